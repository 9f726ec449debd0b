-- Which variable a run-time error blames.
function _ERRORMESSAGE(message) print("  error: " .. message) end
function run(code) print(code) dostring(code, "chunk") end
t = {inner = {}, text = "words"}
run('local a; a()') run('t.inner.f()') run('t:method()') run('t[1]()') run('t["key"]()')
run('local k = "key"; t[k]()') run('t.text()') run('local a; function f() %a() end f()')
run('x = t.a.b') run('t.a.b = 1') run('x = t.text.b') run('x = print.b') run('absent:method()')
run('local n = 1; n[1] = 2') run('x = strlen("a").b') run('x = t[nil]') run('t[nil] = 1')
run('x = {[absent] = 1}')
run('x = absent + 1') run('x = 1 - absent') run('x = t * absent')
run('local a = {}; x = -a') run('x = "a" + 1') run('x = 2 ^ t') run('x = t ^ 2')
run('x = (absent) + 1') run('x = (absent or t.a) + 1') run('x = absent + 1.5')
run('x = "a" .. absent') run('x = t .. "a"') run('x = "a" .. t.a .. "b"') run('x = absent .. t')
run('x = 1 < absent') run('x = 1 > absent') run('x = "a" <= 1') run('x = "a" >= 1')
run('x = print < print') run('x = nil < nil') run('x = _STDIN + 1')
run('for i = "a", 2 do end') run('for i = 1, {} do end') run('for i = 1, 2, nil do end')
run('for i = nil, nil, nil do end') run('for k, v in absent do end')
run('for i = 1, 2 do i = "a" end')
