/* Above the code,

with a blank line, brackets t[a[1]] and an opener --[[ */ local half = 1 / 2
--[[ a [[nested]] one, with /* and t[i] ]] print(half .. "")
print(5 -/**/ 2, 5 - --[[]] 1, 6 /*/ t[1]*// 2) -- /* not opened
print("--[[ text ]]", [[/* text */]])
--[=[ one line only
local t = {a = 1, a = /* ]] */ 2, b = 3}
print(t.a, t.b)
print(dostring("return /* inside */ 7 --[[ a string ]]"))
