(print)("first", 1 / 2 .. "")
local t = {list = {10, 20}, size = function(self) return getn(self.list) end}
print((t).list[2], (nil or t):size(), ({"a", "b"})[2], (function(x) return x + 1 end)(1), (strlen)"abc")
local text = "n" .. 1.5
;(t or nil).name = text
t.count, (t).other = 2, 3
print(t.name, t.count, t.other, -(t).count ^ 2)
function pair() return pair, "second" end
print(type((pair())()))
text = text .. 2.5
;(print)(text, (2 > 1 and t or nil).count)
text = text .. 3.5 (print)(text)
A = {b = {c = {}}}
function A.b.c:goto(where) return self == A.b.c and where end
print((A.b.c):goto("home"))
local set = (settagmethod)(tag({}), "concat", function(left, right) return type(left) .. type(right) end)
print(t .. 1)
