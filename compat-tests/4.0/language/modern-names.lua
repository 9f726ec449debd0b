-- Names that 5.x reserves or relies on are ordinary ones.
true, false, goto, in = "yes", "no", "there", "inside"
print(true, false, goto, in)
local t = {true = 1, goto = 2, in = 3}
function t:false(goto) return self.true + goto end
function t.in(in) return in end
print(t:false(10), t.in(4), t["goto"])
for in, true in {"only"} do print(in, true) end
for goto = 1, 2 do local false = goto * 2 print(false) end
function capture(true) return function() return %true, %goto end end
print(capture("kept")())

_ENV, _G = "environment", "globals"
do local _ENV = 5 marker = _ENV end
print(_ENV, _G, marker, getglobal("true"))
print(string, table, math, pairs, pcall, select, unpack, setmetatable, require, jit, coroutine)

type, next, rawget, rawset, error, getn = 1, 2, 3, 4, 5, 6
function count(...) return arg.n end
for k, v in {a = count(nil, nil)} do print(k .. v, 1 < 2) end
t = {__index = print, __newindex = print, __metatable = 1}
t.fresh = 1
print(t.absent, t.fresh)
