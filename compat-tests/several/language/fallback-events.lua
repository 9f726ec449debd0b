-- The arguments that each fallback receives.
function report(message) write("  error: ", message, "\n") end
if seterrormethod then seterrormethod(report) else setfallback("error", report) end
function put(a, b, c, d) write("  ", tostring(a), " ", tostring(b), " ", tostring(c), " ", tostring(d), "\n") end
function show(code) write(code, "\n") dostring("local a, b, c, d = " .. code .. " put(a, b, c, d)") end
function describe(a, b, c) return type(a) .. " " .. type(b) .. " " .. tostring(c) end
function store(t, k, v) write("  store ", describe(t, k, v), "\n") end
function undefined(name) return "no " .. name end
t, number = {}, 5
power = setfallback("arith", describe)
show('t + 1, "a" - t, nil * 2, t / t') show('-t, 2 ^ 3, "2" + "3", "x" + 1') show('power(2, 3, "pow")') show('power(t, 3, "add")')
show('type(setfallback("order", describe))') show('t < 1, t <= 1, 1 > t, nil >= t') show('1 < "2", t == 1')
show('type(setfallback("concat", describe))') show('t .. "a", 1 .. nil, 1 .. 2')
show('type(setfallback("gettable", describe))') show('number.x, absent[1], t.x, _VERSION.x')
setfallback("settable", store)
number.x = 1
t.x = 1
setfallback("function", describe)
show('t(1, 2), number("a"), absent()')
old = setfallback("index", describe)
show('t.x, t.y, old(t, "y")')
setfallback("getglobal", undefined)
show('absent, getglobal("missing"), number')
show('setfallback("unknown", describe)') show('setfallback("index", nil)')
