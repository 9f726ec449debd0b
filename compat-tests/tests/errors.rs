//! What an uncaught error shows. The expected text is the original's, for a file `s.lua`.

use super::support::run;

const LUA_4: &[&str] = &["--lua", "4.0"];

#[test]
fn a_traceback_has_the_scripts_frames_and_the_librarys() {
    let script = "\
t = {}
function t:method(x)
  return x.missing.field
end
function global(x)
  local copy = function() return %t:method(%x) end
  x = nil
  return gsub('a', 'a', copy)
end
call(global, {{}})
";
    let expected = "\
error: attempt to index field `missing' (a nil value)
stack traceback:
   1:  method `method' at line 3 [file `s.lua']
   2:  function <6:file `s.lua'> at line 6
   3:  function `gsub' [C]
   4:  function `global' at line 8 [file `s.lua']
   5:  function `call' [C]
   6:  main of file `s.lua' at line 10
";
    assert_eq!(run(LUA_4, script).failure(1), expected);
}

#[test]
fn tag_methods_are_named_by_their_event() {
    let script = "\
local T = newtag()
settagmethod(T, 'gettable', function(t, key) return 'x' .. t end)
settagmethod(T, 'concat', function() error('no') end)
x = settag({}, T)
y = x.y
";
    let expected = "\
error: no
stack traceback:
   1:  function `error' [C]
   2:  `concat' tag method at line 3 [file `s.lua']
   3:  `gettable' tag method at line 2 [file `s.lua']
   4:  main of file `s.lua' at line 5
";
    assert_eq!(run(LUA_4, script).failure(1), expected);
}

#[test]
fn a_syntax_error_runs_nothing() {
    let outcome = run(LUA_4, "print(1)\nif x then\n  y = = 2\nend");
    assert_eq!(outcome.stdout, "");
    assert_eq!(
        outcome.failure(1),
        "error: <expression> expected;\n  last token read: `=' at line 3 in file `s.lua'\n"
    );
}

#[test]
fn endless_recursion_shows_both_ends_of_the_stack() {
    let message = run(LUA_4, "function spin()\n  return spin()\nend\nspin()").failure(1);
    let lines: Vec<&str> = message.lines().collect();
    assert_eq!(lines[..2], ["error: stack overflow", "stack traceback:"]);
    assert_eq!(lines[3], "   2:  function `spin' at line 2 [file `s.lua']");
    assert_eq!(lines[13], "       ...");
    assert_eq!(lines.len(), 24);
    assert!(lines[23].ends_with(":  main of file `s.lua' at line 4"), "{message}");
}

#[test]
fn recursion_through_callbacks_is_an_error_too() {
    for script in [
        "function f() gsub('a', 'a', f) end f()",
        "function f() call(f, {}) end f()",
        "function f() sort({1, 2}, f) end f()",
        "settagmethod(tag({}), 'index', function(t, k) return 1 + t[k] end) x = {} print(x.y)",
    ] {
        let message = run(LUA_4, script).failure(1);
        assert!(message.starts_with("error: stack overflow\n"), "{script}: {message}");
    }
}

#[test]
fn a_handler_that_keeps_failing_ends() {
    let message = run(LUA_4, "_ERRORMESSAGE = error error('x')").failure(1);
    assert_eq!(message, "oldmoon: error in error handling\n");
}

#[test]
fn a_file_of_an_older_lua_gets_the_flag_to_use() {
    assert!(run(&[], "for = 1").failure(1).contains("run it with --lua 3.2"));
    assert!(run(&[], "t = {} function t['f']() end").failure(1).contains("run it with --lua 3.0"));
    assert!(!run(&[], "x = = 1").failure(1).contains("--lua"));
}

#[test]
fn a_lua_5_error_keeps_its_position() {
    let message = run(&["--lua", "5"], "local function f() error('bad') end\nf()\n").failure(1);
    assert!(message.starts_with("error: s.lua:1: bad\nstack traceback:\n"), "{message}");
    assert!(
        message.contains("main of file `s.lua' at line 2") && !message.contains("oldmoon"),
        "{message}"
    );
}

#[test]
fn scripts_cannot_reach_the_compilers_names() {
    let script = "
        __om_table, __om_shapes, _ENV, setmetatable = 1, 2, 3, 4
        local __om_concat2, __om_local_x, x, __om_main = 5, 6, 7, 8
        local t = {__om_pass = __om_table .. __om_concat2}
        function f(__om_part) return %__om_local_x .. %x .. __om_part end
        print(t.__om_pass, f(__om_main), __om_shapes, _ENV, getglobal('__om_table'), __om_support)";
    assert_eq!(run(LUA_4, script).success(), "15\t678\t2\t3\t1\tnil\n");
}

/// Lua 5.4 gives the operands to the strings' metamethod, which cannot learn their names.
#[test]
#[cfg(feature = "luajit")]
fn arithmetic_with_a_string_names_the_wrong_operand() {
    for (sum, operand) in
        [("t.text / 2", "field `text' (a string value)"), ("'1' + t.a", "field `a' (a nil value)")]
    {
        let message = run(&[], format!("t = {{text = 'x'}} x = {sum}")).failure(1);
        assert!(
            message.starts_with(&format!("error: attempt to perform arithmetic on {operand}\n")),
            "{message}"
        );
    }
}

#[test]
fn endless_protected_calls_are_a_stack_overflow() {
    for again in ["dostring('f()')", "dostring('f()', 'named')", "call(f, {}, 'x')"] {
        let outcome = run(&[], format!("function f() {again} end f() print('went on')"));
        assert_eq!(outcome.stdout, "went on\n");
        let message = outcome.stderr;
        assert!(message.starts_with("error: stack overflow\nstack traceback:\n"), "{message}");
    }
}

#[test]
fn a_handler_that_overflows_the_stack_is_tried_twice() {
    let script = "
        n = 0 function f() f() end
        function _ERRORMESSAGE() n = n + 1 f() end
        print(dostring('error(1)')) print(n)";
    assert_eq!(run(&[], script).success(), "nil\terror in error handling\n2\n");
}
