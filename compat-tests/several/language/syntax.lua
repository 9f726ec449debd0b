-- Which constructs a release accepts, and its words for those that it refuses.
function report(message) write("  error: ", message, "\n") end
if seterrormethod then seterrormethod(report) else setfallback("error", report) end
function run(code) write(code, "\n") dostring(code) end
function id(x) return x end
t = {id = id}
run('do print(1) end') run('local a = 1 print(a)') run('for = 1 break = 2 print(for + break)')
run('f = function() return 1 end print(f())') run('function f() return %id(1) end print(f())')
run('function f(a, ...) return arg.n end print(f(1, 2, 3))')
run('function f() function g() return 1 end end f() print(g())')
run('function t["k"]() return 1 end print(t.k())') run('t.u = {} function t.u.f() return 1 end print(t.u.f())')
run('t.u = {} function t.u:m() return 1 end print(t.u:m())')
run('print(id"text")') run('print(id(t).id(1))') run('id(t).x = 1 print(t.x)') run('print(id(id)(1))')
run('print(type(t:id{}))') run('print((t).x)')
run('x = {[1 + 1] = "two"} print(x[2])') run('x = {1, 2; a = 3} print(x.a)') run('x = {a = 3; 1, 2} print(x[2])')
run('x = {1, 2,} x = {a = 1,} x = {;}') run('x = {1, a = 2}')
run('print(2^3^2)') run('print(-2^2)') run('print(1 or nil and nil)') run('print(1 < 2 == 1)')
run('print(strlen("\\65\\a\\q\\n"))') run('print([[a[[b]]c]])') run('print(.5 + 5. + 1e1)') run('print(1..2)')
run('x =') run('if x then') run('x = "open') run('x = 1 != 2') run('x = 1;;') run('return 1 x = 2') run('x')
run('$debug\nprint(1)') run('$if nil\nprint(1)\n$else\nprint(2)\n$end\n') run('$unknown\n')
