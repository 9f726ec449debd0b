-- Numbers are single-precision floats up to 3.0, and doubles from 3.1.
function report(message) write("  error: ", message, "\n") end
if seterrormethod then seterrormethod(report) else setfallback("error", report) end
function put(a, b, c, d) write("  ", tostring(a), " ", tostring(b), " ", tostring(c), " ", tostring(d), "\n") end
function show(code) write(code, "\n") dostring("local a, b, c, d = " .. code .. " put(a, b, c, d)") end
show('123456789, 16777217, 2^24 + 1') show('0.1 + 0.2 == 0.3, format("%.10f", 0.1), 1e38 * 10')
