-- Tag methods that meet one another and the library.
function _ERRORMESSAGE(message) print("error: " .. message) end
Logged = newtag()
settagmethod(Logged, "index", function(t, k) return "index " .. k end)
t = settag({10, 20}, Logged)
print(t[1], t.x, rawget(t, "x"), getn(t))
settagmethod(Logged, "gettable", function(t, k) return "get " .. tostring(k), "dropped" end)
settagmethod(Logged, "settable", function(t, k, v) print("set", k, v) end)
print(t[1], t.x, t[nil])
t[1], t[nil] = "a", "b"
tinsert(t, 5) sort(t) foreachi(t, print) print(tremove(t), call(max, t))
settagmethod(Logged, "gettable", nil)
print(t[1], t.x)

Copy = copytagmethods(newtag(), Logged)
settagmethod(Logged, "index", nil)
print(t.x, settag(t, Copy).x)

Callable = newtag()
settagmethod(Callable, "function", function(self, ...) return self.name, arg.n end)
f = settag({name = "callable"}, Callable)
print(f(1, nil)) print(f"text") print(call(f, {1, 2, 3}))
holder = {method = f} print(holder:method())
dostring("print(gsub('a', 'a', f))")

Value = newtag()
v = settag({}, Value)
function describe(a, b, event) return type(a) .. " " .. tostring(event) .. " " .. type(b) end
for i, event in {"add", "pow", "unm", "concat"} do settagmethod(Value, event, describe) end
print(v + 1, "1" + v, nil + v, v ^ 2, -v)
print("a" .. "b" .. v, v .. 1 .. 2)
settagmethod(Value, "lt", function(a, b, event) print(describe(a, b, event)) return 0 end)
print(v < 1, v > 1, v <= "s", v >= v)
settagmethod(0, "sub", function() return "tag 0 is the last resort" end)
print(1 - {}, v - v)
print(v - 1)   -- subtracting a small constant is compiled as an addition

settagmethod(Value, "getglobal", function(name, value) return name .. " is watched" end)
settagmethod(Value, "setglobal", function(name, old, new) print("assign", name, tag(old) == Value, new) end)
v = 1 setglobal("v", 2)
function captured() return %v end
print(v, getglobal("v"), captured(), type(globals().v))
