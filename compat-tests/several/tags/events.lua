-- Tag methods before 4.0, where each comparison has its own event.
function report(message) write("  error: ", message, "\n") end
seterrormethod(report)
release = strsub(_VERSION_ or _VERSION, 5, 7)
function put(a, b, c, d) write("  ", tostring(a), " ", tostring(b), " ", tostring(c), " ", tostring(d), "\n") end
function show(code) write(code, "\n") dostring("local a, b, c, d = " .. code .. " put(a, b, c, d)") end
function describe(a, b, event) return type(a) .. " " .. tostring(event) .. " " .. type(b) end
Value = newtag()
v = {}
show('type(settag(v, Value))') show('settagmethod(Value, "lt", describe)') show('v < 1, 1 < v') show('v > 1') show('v <= v')
settagmethod(Value, "le", describe) settagmethod(Value, "gt", describe) settagmethod(Value, "ge", describe)
show('v <= 1, v > "a", nil >= v')
settagmethod(Value, "unm", describe) settagmethod(Value, "concat", describe) settagmethod(Value, "pow", describe)
show('-v, 1 .. v, v ^ 2, "a" .. "b" .. v')
settagmethod(Value, "index", describe)
show('v.x, rawgettable(v, "x")') show('type(rawsettable(v, "x", 1))') show('rawgettable(1, 1)') show('rawsettable(v, nil, 1)')
show('settagmethod(tag({}), "gettable", describe)') show('settagmethod(tag(1), "add", describe)')
show('settagmethod(Value, "gc", nil)') show('settagmethod(Value, "eq", describe)') show('settagmethod(99, "add", describe)')
show('settag({}, tag({}))') show('settag(1, Value)') show('type(gettagmethod(tag(1), "pow"))')
if release >= "3.1" then
  show('copytagmethods(newtag(), Value) - Value')
end
settagmethod(Value, "getglobal", describe)
show('v, getglobal("v"), type(rawgetglobal("v")), rawsetglobal("v", 3)')
