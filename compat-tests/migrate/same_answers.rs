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
        (r#"dostring(format('x = [[a\r"\\\nb]]')) print(strlen(x), strbyte(x, 2))"#, "6\t13"),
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

#[test]
fn a_hot_loop_around_another_goes_through_its_whole_table() {
    let script = |body: &str| {
        format!(
            "function pause(...) for step = 1, 100 do end end
             function walk(row) local n = 0 for k, v in row do n = n + 1 end end
             local row, short = {{1, 2, 3, 4, 5}}, 0
             for round = 1, 100000 do
               pause()
               local rows, cells = 0, 0
               for k, v in {{row, row, row, row, row}} do {body} rows = rows + 1 end
               if rows ~= 5 then short = short + 1 end
             end
             print(short)"
        )
    };
    for body in ["for a, b in v do cells = cells + 1 end", "walk(v)"] {
        check(&[(&script(body), "0")]);
    }
}

#[test]
#[rustfmt::skip]
fn arithmetic_converts_a_string_as_old_lua_does() {
    check(&[
        ("seen = {} seen[tonumber('76561198000000001')] = 1 print(seen['76561198000000001' + 0])", "1"),
        ("id = '9007199254740993' print(id - 1, 1 * id == id / 1, -id == -(2 ^ 53))", "9007199254740991\t1\t1"),
        ("id = '9007199254740992' print(id + 1 == id + 0)", "1"),
        ("if '9007199254740993' + 0 == 2 ^ 53 then print('rounded') end", "rounded"),
        ("print('0xffffffffffffffff' + 0, 'inf' + 1, '10' + 1)", "1.844674407370955e+19\tinf\t11"),
    ]);
}

#[test]
fn arithmetic_on_a_word_fails_at_the_scripts_line() {
    let folder = Folder::new().with("main.lua", "word = strsub(arg[1], 1)\nprint(word + 1)");
    folder.run(OLDMOON, &["migrate", "--write", "."], "").success();
    let message = folder.run("lua5.4", &["main.lua", "moon"], "").failure(1);
    assert!(message.starts_with("lua5.4: main.lua:2: attempt to"), "{message}");
}

#[test]
#[rustfmt::skip]
fn nan_compares_as_in_old_lua_wherever_it_goes() {
    for (script, lua_3, lua_4) in [
        ("function ratio(a, b) return a / b end x = ratio(0, 0) print(ratio(0, 0) >= 0.9, x > 0, x <= 0)", "1\t1\tnil", "1\tnil\t1"),
        ("t = {won = 0} t.rate = t.won / t.won print(t.rate >= 1, 1 <= t.rate, t.rate < 1)", "1\tnil\tnil", "1\t1\tnil"),
        ("function high(x) local y = x + 1 return y >= 2 end print(high(sqrt(-1)))", "1", "1"),
        ("z = 0 list = {} tinsert(list, mod(1, z)) print(tremove(list) >= 1)", "1", "1"),
        ("local z = 0 print(floor(z / z) >= 1, abs(log(z - 1)) >= 1, sin(z / z) >= 1)", "1\t1\t1", "1\t1\t1"),
        ("z = 0 local r = z and z / z or 1 print(not (r >= 1), (r >= 1) + 1, r >= 1 == 1)", "nil\t2\t1", "nil\t2\t1"),
    ] {
        check_as("3.2", &[(script, lua_3)]);
        check_as("4.0", &[(script, lua_4)]);
    }
}

#[test]
fn nan_is_followed_from_one_script_to_another() {
    let folder = Folder::new()
        .with("rates.lua", "function ratio(a, b) return a / b end")
        .with("main.lua", "dofile('rates.lua') print(ratio(0, 0) >= 0.9)");
    folder.run(OLDMOON, &["migrate", "--write", "."], "").success();
    assert_eq!(folder.run("lua5.4", &["main.lua"], "").success(), "1\n");
}
