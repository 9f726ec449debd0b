-- The mathematical functions at their edges.
function _ERRORMESSAGE(message) print("  error: " .. message) end
function show(code) print(code) dostring("print('', " .. code .. ")") end
show('mod(-7, 3), mod(7, -3), mod(5.5, 2), mod(1, 1/0), mod("7", "4")')
show('floor(-0.5), ceil(-0.5), floor(1e20), ceil("1.2"), abs(-0), floor(2^53 + 2)')
show('sin(30), cos(60), tan(45), sin(180), asin(1), acos(0), atan(1), atan2(-1, -1)')
show('deg(PI), rad(180), log(0), log10(1000), exp(1), sqrt(2)')
show('frexp(8)') show('frexp(0)') show('frexp(-0.3)') show('ldexp(1, 10), ldexp(3, -1.9), ldexp(1, 5000)')
show('min(3), max("10", 9), type(min("1")), min(2, -1/0)')
show('min()') show('max(1, nil)') show('mod(1)') show('sqrt("x")') show('atan2(1)') show('log(8, 2)')
show('randomseed(7)') show('random(), random(10), random(-5, 5), random(3, 3), random(2.9)')
show('random(0)') show('random(2, 1)') show('random(1, 2, 3)') show('random(nil)') show('randomseed()')
show('random(1000)')
show('randomseed(0), random(1000), randomseed(-1), random(1000), randomseed(1.9), random(1000)')
show('2^62 * 4, 9007199254740992 + 1, 7/7, 0^0, 2^0.5, 1e308 * 10, 123456789012345678')
