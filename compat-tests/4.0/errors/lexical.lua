-- What the lexer refuses, and the token and line that it names.
function _ERRORMESSAGE(message) print("  error: " .. message) end
function run(code) print(code) dostring(code, "chunk") end
run('x = "open')
run("x = 'one\ntwo'")
run('x = [[never\nclosed')
run('x = [[a [[b]] c')
run('x = "\\256"')
run('x = 1e') run('x = 1e+') run('x = 1..2') run('x = 1.2.3') run('x = 3x')
run('x = 0x10') run('x = 1 ~ 2') run('x = 1 != 2') run('x = #t') run('x = @')
run('x = \1') run('$debug') run('\n\nx = $')
run('x = [=[a]=]') run('--[[ one\ntwo ]]')
run('print(.5, 5., 1e2, 1E-2, 007, 1 .. 2)')
run('print("\\65\\0661\\z", "a\\\nb")')
run('#!/usr/bin/lua\nprint(1)')
