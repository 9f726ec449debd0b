//! Short scripts that Lua 5 would answer otherwise. Each expected output is the original's.

use crate::tests::support::{Folder, OLDMOON};

#[track_caller]
fn check(pairs: &[(&str, &str)]) {
    check_as("4.0", pairs);
}

#[track_caller]
fn check_as(version: &str, pairs: &[(&str, &str)]) {
    for (script, expected) in pairs {
        let folder = Folder::new().with("main.lua", script);
        folder.run(OLDMOON, &["migrate", "--lua", version, "--write", "."], "").success();
        for interpreter in ["lua5.4", "lua5.1", "luajit"] {
            let output = folder.run(interpreter, &["main.lua"], "").success();
            assert_eq!(output.trim_end(), *expected, "{interpreter}: {script}");
        }
    }
}

#[test]
#[rustfmt::skip]
fn the_old_library_does_not_show_the_globals_of_lua_5() {
    check(&[
        ("print(getglobal('select'), getglobal('os'), getglobal('_G'))", "nil\tnil\tnil"),
        ("print(globals().load, rawget(globals(), 'package'), strlen('ab'))", "nil\tnil\t2"),
        ("for k, v in globals() do if k == 'math' or k == 'pcall' then print(k) end end", ""),
        ("require = 1 print(globals().OLDMOON, getglobal('require'))", "nil\t1"),
        ("local g = globals() setglobal('lo' .. 'ad', 1) print(g.load, getglobal('load'))", "1\t1"),
        ("local g = globals() table = 1 table = nil print(table, g.table)", "nil\tnil"),
        ("globals() settagmethod(tag(nil), 'getglobal', strupper) print(getglobal('os'), strlen('a'))", "OS\t1"),
    ]);
}

#[test]
fn a_name_of_lua_5_that_a_script_assigns_starts_as_nil() {
    check(&[("os = os or 'unix' io = io or 1 print(os, io, strlen('a'))", "unix\t1\t1")]);
}

#[test]
fn code_that_is_built_at_run_time_has_the_globals_of_lua_5() {
    let script = "local g = globals() print(dostring('return math.' .. 'max(1, getn{4, 5})'))";
    let folder = Folder::new().with("main.lua", script);
    folder.run(OLDMOON, &["migrate", "--write", "."], "").success();
    assert_eq!(folder.shell("lua5.4 main.lua").success(), "2\n");
}

#[test]
#[rustfmt::skip]
fn a_quoted_cr_is_read_back() {
    check(&[
        (r#"s = 'a\r\n\\\r"\r' print(dostring('return ' .. format('%q', s)) == s)"#, "1"),
        (r#"writeto('saved') write("-- it's\r\ny = {[[']], -1} ", format('x = %q\r\n', 'a\r\nb')) writeto()
            dofile('saved') print(strlen(x))"#, "4"),
    ]);
}

#[test]
#[rustfmt::skip]
fn numbers_grow_past_the_integers_by_any_way() {
    check(&[
        ("local h = 5381 for i = 1, 20 do local t = h * 33; h = t + strbyte('moon', 1) end print(h)", "1.263038582326412e+34"),
        ("function double(x) return x * 2 end local n = 1 for i = 1, 64 do n = double(n) end print(n)", "1.844674407370955e+19"),
        ("function fib(n, a, b) if n == 0 then return a end return fib(n - 1, b, a + b) end print(fib(100, 0, 1))", "3.54224848179262e+20"),
        ("local row = {1} for i = 1, 70 do local new = {1} for j = 2, i + 1 do new[j] = row[j - 1] + (row[j] or 0) end row = new end print(row[36])", "1.121862778166629e+20"),
        ("local v = 0 for i = 1, 21 do local w = v * 10; v = w + mod(i, 10) end print(v)", "1.234567890123457e+20"),
        ("local s = {1} for i = 1, 50 do local top = tremove(s) tinsert(s, max(top * 3, 1)) end print(s[1])", "7.178979876918526e+23"),
        ("local s = {1} for i = 1, 50 do local new = {} for k, v in s do new[k * 3] = 1 end s = new end print((next(s)))", "7.178979876918526e+23\t1"),
        ("function two(x) return 0, x end local n = 1 for i = 1, 70 do local _, m = two(n) n = m + m end print(n)", "1.180591620717411e+21"),
        ("local a = strlen('moon') * 2000000 local b = a * 2000000 print(b * 2000000)", "3.2e+19"),
    ]);
}

#[test]
fn a_method_gets_a_guarded_factor_as_it_was() {
    let script = "T = newtag() settagmethod(T, 'mul', function(a) return type(a) end) \
                  s, t = '8', {} settag(t, T) s = s * t print(s)";
    check_as("3.2", &[(script, "string")]);
    check_as("4.0", &[(script, "number")]);
}
