-- Oddities of 3.2's own parser, number reader and `call`.
function report(message) print(message) end
seterrormethod(report)
dostring("local a return function () return {a = 1} end")
dostring("local a return function () return function () return %a end end")
dostring("x = 1e then")
dostring("$ 'x'")
print(tonumber("e4"), tonumber("-.5e1 "), tonumber("0x10"), tonumber("inf"), tonumber("- 5"))
function two() return 1, 2 end
local a, b, c = call(two, {}, "", two) print(a, b, c == two)
call(nil, {}, "x")
call(call, {}, "x")
