-- The basic and mathematical functions: results and errors.
function report(message) write("  error: ", message, "\n") end
if seterrormethod then seterrormethod(report) else setfallback("error", report) end
release = strsub(_VERSION_ or _VERSION, 5, 7)
function put(a, b, c, d) write("  ", tostring(a), " ", tostring(b), " ", tostring(c), " ", tostring(d), "\n") end
function show(code) write(code, "\n") dostring("local a, b, c, d = " .. code .. " put(a, b, c, d)") end
function two() return 1, 2 end
show('_VERSION, _VERSION_, PI') show('type(nil)') show('type(1)') show('type("")') show('type({})')
show('type(two)') show('type(print)') show('type(dostring("x = 1"))') show('type()')
if release >= "3.0" then
  show('tag(nil), tag(1), tag(""), tag({})') show('tag(two), tag(print), tag(_STDIN), newtag()')
end
show('gsub(tostring({}), " .*", "")') show('gsub(tostring(print), " .*", "")')
show('1e6, 1234567, 2^31, 1e15') show('0.1, 1/3, 1e-5, 100000.5') show('-0, -2^31')
if release <= "3.1" then
  show('tonumber(" 1 "), tonumber("1x"), tonumber("0x10"), tonumber("")') show('tonumber("ff", 16)') show('tonumber()')
end
if release == "3.2" then
  show('tonumber(" 1 "), tonumber("1x"), tonumber("0x10")') show('tonumber("ff", 16)') show('tonumber()')
end
show('assert(nil, "why")') show('error()') show('setglobal("g", 5)') show('getglobal()')
show('call(two, {})') show('call(max, {1, 5, 9; n = 2})') show('type(call(two, {}, "pack"))') show('call(1, {})')
show('dostring("return 1, 2")') show('dofile("absent")') show('next({7}, nil)') show('next({7})') show('next(1, nil)')
show('max(0, two()), (two())') show('(two())')
show('mod(-7, 3), mod(5.5, 2), floor(-1.5), sin(30)') show('atan2(1, 1), sqrt(2), 2^0.5') show('min()') show('sqrt("x")')
show('randomseed(1)') show('random()') show('random(10)') show('random(5, 6)')
show('absent + 1') show('absent .. "a"') show('absent.field') show('absent()') show('1 < "2", "10" < 9') show('{} < {}')
show('two[1]') show('-"x"')
