//! What each construct becomes. `programs.rs` shows that these mean what the originals meant.

use oldmoon::Dialect;
use oldmoon::lint::Target;
use oldmoon::migrate::{Migrator, Status};

/// Each pair is a script and its migrated code, without the header.
#[track_caller]
fn check(migrator: Migrator, pairs: &[(&str, &str)]) {
    for (input, output) in pairs {
        let file = migrator.migrate_source("", format!("\n{input}").as_bytes());
        let migrated = String::from_utf8(file.contents().expect(input).to_vec()).unwrap();
        assert_eq!(migrated.split_once('\n').unwrap().1, *output, "{input}");
    }
}

fn lua(dialect: Dialect) -> Migrator {
    Migrator::new().dialect(dialect)
}

fn migrated(source: &str) -> String {
    String::from_utf8(
        Migrator::new().migrate_source("", source.as_bytes()).contents().unwrap().to_vec(),
    )
    .unwrap()
}

#[test]
#[rustfmt::skip]
fn logic() {
    check(Migrator::new(), &[
        ("if a or b and c then end", "if (a or b) and c then end"),
        ("if a or b and c or d and e then end", "if ((a or b) and c or d) and e then end"),
        ("x = a < b", "x = a < b and 1 or nil"),
        ("x = not a == b", "x = (not a and 1 or nil) == b and 1 or nil"),
        ("x = a == b and c", "x = a == b and c or nil"),
        ("x = a == b or c", "x = a == b and 1 or c"),
        ("x = a == b and 'y' or 'n'", "x = a == b and 'y' or 'n'"),
        ("local ok = a == b if ok then end", "local ok = a == b if ok then end"),
        ("local ok = a == b f(ok)", "local ok = a == b and 1 or nil f(ok)"),
        ("sort(t, function(a, b) return a < b end)", "old.sort(t, function(a, b) return a < b end)"),
        ("if a / b <= 1 then end", "if not (a / b > 1) then end"),
        ("x = a / 2 if x >= 1 then end", "x = a / 2 if x >= 1 then end"),
        ("x = a / b if x >= 1 then end", "x = a / b if not (x < 1) then end"),
        ("x = a / b if Level() >= getn(t) then end", "x = a / b if Level() >= old.getn(t) then end"),
        ("local r = a / b print(r) if x >= 1 then end", "local r = a / b old.print(r) if x >= 1 then end"),
    ]);
    check(lua(Dialect::Lua25), &[("if a < 1 then end", "if old.lt(a, 1) then end")]);
}

#[test]
#[rustfmt::skip]
fn numbers_and_their_text() {
    check(Migrator::new(), &[
        ("x = 'n' .. n .. (n / 2)", "x = 'n' .. old.text(n) .. old.text(n / 2)"),
        ("local s = '' for i = 1, 3 do s = s .. i end", "local s = '' for i = 1, 3 do s = s .. i end"),
        ("local n = 1 n = n / 2 x = '' .. n", "local n = 1 n = n / 2 x = '' .. old.text(n)"),
        ("x = 9007199254740993", "x = 9007199254740993.0"),
        ("seed = seed * 69069 + 1", "seed = seed * 69069.0 + 1"),
        ("function f(n) return n * f(n - 1) end", "function f(n) return old.float(n) * f(n - 1) end"),
        ("while a do a, b = b, a + b end", "while a do a, b = b, old.widen(a + b) end"),
        ("function f(a, level, b) return a * level + b end", "function f(a, level, b) return a * level + b end"),
        ("function f(x) return x * 2 end y = f(f(1))", "function f(x) return x * 2.0 end y = f(f(1))"),
        ("function f(x) Pay(x * 2, x + y) end", "function f(x) Pay(x * 2, x + y) end"),
        ("function Pay() end Pay(x * 2, x + y)", "function Pay() end Pay(x * 2, x + y)"),
        ("x = (x + y) * 3 + (x - y) / 2", "x = (x + y) * 3.0 + (x - y) / 2"),
        ("x = Level() * 2 + x", "x = Level() * 2 + x"),
        ("for i = 1, 9 do t[i] = t[i] + i * 2 end", "for i = 1, 9 do t[i] = t[i] + i * 2 end"),
        ("local n = 0 n = n + t.size Pay(n)", "local n = 0 n = n + t.size Pay(n)"),
        ("x = y + -0", "x = y + 0"),
        ("x = y - 0", "x = y + 0"),
        ("if x == 1then end", "if x == 1 then end"),
    ]);
    check(lua(Dialect::Lua32), &[("x = y - 0", "x = y - 0.0")]);
    check(Migrator::new().target(Target::Lua51), &[("seed = seed * 69069", "seed = seed * 69069")]);
}

#[test]
#[rustfmt::skip]
fn strings_and_comments() {
    check(Migrator::new(), &[
        (r#"x = "a\qb\x41\n\65""#, r#"x = "aqbx41\n\65""#),
        ("x = [[a [[b]] c]]", "x = [=[a [[b]] c]=]"),
        ("x = [[\nfirst]]", "x = \"\\n\" .. [[\nfirst]]"),
        ("f[[\nfirst]]", "f(\"\\n\" .. [[\nfirst]])"),
        ("x = [[a\rb]] -- c\rd", "x = \"a\\rb\" -- c d"),
        ("--[[\nx = 1\n--]]", "-- [[\nx = 1\n--]]"),
        ("--[[ a remark ]]", "--[[ a remark ]]"),
        ("$if nil\nx = 1\n$else\nx = 2\n$end\n$endinput\nnotes", "-- $if nil\n-- x = 1\n-- $else\nx = 2\n-- $end\n-- $endinput\n-- notes"),
    ]);
    check(lua(Dialect::Lua30), &[(r#"x = "\65\a""#, r#"x = "65a""#)]);
    check(lua(Dialect::Lua25), &[("$debug x = 1", "--[[$debug ]]x = 1")]);
}

#[test]
#[rustfmt::skip]
fn functions_and_calls() {
    check(Migrator::new(), &[
        ("local t = {} function f() return %t end", "local t = {} function f() return t end"),
        ("local n function f() return %n end n = 1", "local n do local n_copy = n; function f() return n_copy end end n = 1"),
        ("f(function() return %g end)", "f((function(g_copy) return function() return g_copy end end)(g))"),
        ("function f(...) return arg.n end", "function f(...) local arg = {n = select(\"#\", ...), ...}; return arg.n end"),
        ("function f(select, ...) return arg end", "function f(select, ...) local arg = old.pack(...); return arg end"),
        ("function f(...) end", "function f(...) end"),
        ("t = {f(), g()}", "t = {f(), (g())}"),
        ("a, b = (f())", "a, b = f()"),
        ("f\n(1)", "f(\n1)"),
        ("f\n{1}", "f\n{1}"),
        ("f\n[[\na]]", "f(\n\"\\n\" .. [[\na]])"),
        ("function spin() return spin() end", "function spin() return (spin()) end"),
        ("dostring('x = 1')", "old.dostring('x = 1')"),
        ("dostring('x = a < b')", "old.dostring('--[[oldmoon: migrated]] x = a < b and 1 or nil')"),
    ]);
    check(lua(Dialect::Lua32), &[("g(f())", "g((f()))")]);
}

#[test]
#[rustfmt::skip]
fn loops() {
    check(Migrator::new(), &[
        ("for k, v in t do f(k) end", "for k, v in old.pairs(t) do f(k) end"),
        ("for k, v in t do u[k] = v n = n + 1 end", "for k, v in pairs(t) do u[k] = v n = n + 1 end"),
        ("for k, v in {1, 2} do f(v) end", "for k, v in ipairs({1, 2}) do f(v) end"),
        ("for k, v in {a, b} do f(v) end", "for k, v in old.pairs({a, b}) do f(v) end"),
        ("for k, v in pairs(t) do f(v) end", "for k, v in old.pairs(t) do f(v) end"),
        ("for k, v in pairs(t) do u[k] = v end", "for k, v in pairs(t) do u[k] = v end"),
        ("for i = 1, 9 do i = i + 1 end", "for i, steer in old.range(1, 9) do i = i + 1 steer(i) end"),
        ("for i = 1, 9, step do end", "for i in old.range(1, 9, step) do end"),
        ("repeat local x = 1 until x", "repeat do local x = 1 end until x"),
    ]);
}

#[test]
#[rustfmt::skip]
fn names_and_constructors() {
    check(Migrator::new(), &[
        ("true = t.in", "_G[\"true\"] = t[\"in\"]"),
        ("local goto, goto_ = 1 f(goto)", "local goto__, goto_ = 1 f(goto__)"),
        ("function t:in(a) end t:in(1)", "t[\"in\"] = function(self, a) end old.bind(t, \"in\")(1)"),
        ("old = getn(t)", "old = old_.getn(t)"),
        ("t = {; in = 1}", "t = { [\"in\"] = 1}"),
        ("t = {a = 1, a = 2, b = 3}", "t = {a = 1, --[=[a = 2,]=] b = 3}"),
        ("t = {'a'; [1] = 'b'}", "t = old.merge({'a'}, { [1] = 'b'})"),
    ]);
    check(lua(Dialect::Lua30), &[("local x function f() return x end", "local x function f() return _G.x end")]);
}

#[test]
#[rustfmt::skip]
fn the_library_is_plain_only_where_that_means_the_same() {
    check(Migrator::new(), &[
        ("x = strsub('moon', 2, -2)", "x = string.sub('moon', 2, -2)"),
        ("x = strsub(s, i)", "x = old.strsub(s, i)"),
        ("local string x = strlen('a')", "local string x = old.strlen('a')"),
        ("write('a', 1)", "io.write('a', 1)"),
        ("write(x)", "old.write(x)"),
        ("ok = write('a')", "ok = old.write('a')"),
        ("print('a' .. x)", "print('a' .. old.text(x))"),
        ("print(gsub(s, 'a', 'b'))", "old.print(old.gsub(s, 'a', 'b'))"),
        ("x = format('%5d%s', strlen('a'), 'b')", "x = string.format('%5d%s', string.len('a'), 'b')"),
        ("x = format('%d', n)", "x = old.format('%d', n)"),
        ("x = floor(y + 0.5) + sin(PI)", "x = math.floor(y + 0.5) + old.sin(math.pi)"),
        ("if next(t) == nil then k = next(u) end", "if next(t) == nil then k = old.next(u) end"),
        ("_OUTPUT = _STDERR", "old._OUTPUT = io.stderr"),
        ("function getn() end x = getn(t)", "function getn() end x = getn(t)"),
    ]);
    check(lua(Dialect::Lua31), &[("x = strsub('moon', 2, 9)", "x = old.strsub('moon', 2, 9)")]);
}

#[test]
#[rustfmt::skip]
fn what_is_known_of_a_value_needs_no_guard() {
    check(Migrator::new(), &[
        ("s = '' function add(i) s = s .. 'Save' .. i end add(1)", "s = '' function add(i) s = s .. 'Save' .. i end add(1)"),
        ("t = {{'a', 0.5}} x = t[1][1] .. t[1][2]", "t = {{'a', 0.5}} x = t[1][1] .. old.text(t[1][2])"),
        ("function f(v) if type(v) == 'string' then return v .. '!' end end", "function f(v) if type(v) == 'string' then return v .. '!' end end"),
        ("t = {} tinsert(t, 1) x = tremove(t) + getn(t)", "t = {} table.insert(t, 1) x = table.remove(t) + #t"),
        ("local t = {} t[getn(t) + 1] = Name() Show(getn (t), 1, t)", "local t = {} t[#t + 1] = Name() Show(#t, 1, t)"),
        ("local t = {} tinsert(t, 'a') Say(getn(t), t)", "local t = {} table.insert(t, 'a') Say(#t, t)"),
        ("local t = {} tinsert(t, 'a') n = getn(t) Say(t)", "local t = {} old.tinsert(t, 'a') n = #t Say(t)"),
        ("t = {1} x = getn(t) ^ 2 + getn(nil or t)", "t = {1} x = (#t) ^ 2 + #(nil or t)"),
        ("Move(floor(X() / 32) + mod(X(), 60))", "Move(math.floor(X() / 32) + math.fmod(X(), 60))"),
        ("x = floor(X() / 32) + 1 Say(format('%d', mod(X(), 60)))", "x = math.floor(X() / 32) + 1 Say(old.format('%d', math.fmod(X(), 60)))"),
        ("s, n = 'a', 3 x = format('%s: %d', s, n)", "s, n = 'a', 3 x = string.format('%s: %d', s, n)"),
        ("string = 'a' x = format('%s: %d', 'b', 3)", "string = 'a' x = ('%s: %d'):format('b', 3)"),
        ("x = tonumber(date('%H%M')) .. tostring(1)", "x = tonumber(os.date('%H%M')) .. tostring(1)"),
        ("x = tonumber(Cell())", "x = old.tonumber(Cell())"),
        ("function log() end function f() %log() end", "function log() end function f() log() end"),
        ("function log() end function f() %log() end log = nil", "function log() end do local log_copy = log; function f() log_copy() end end log = nil"),
        ("t = {'a'} for i, v in t do print(i, v) end", "t = {'a'} for i, v in ipairs(t) do print(i, v) end"),
        ("t = {a = 1} n = 0 for k, v in t do n = n + v end", "t = {a = 1} n = 0 for k, v in pairs(t) do n = n + v end"),
        ("for i = 2, 9 do for k = i, 99, i do end end", "for i = 2, 9 do for k = i, 99, i do end end"),
        ("s = '{' settagmethod(T, 'concat', f) s = s .. '}'", "s = '{' old.settagmethod(T, 'concat', f) s = s .. '}'"),
        ("function size(t) return t and size(t.a) + size(t.b) or 1 end", "function size(t) return t and size(t.a) + size(t.b) or 1 end"),
    ]);
    check(lua(Dialect::Lua32), &[
        ("x = type(v) y, z = type(v)", "x = type(v) y, z = old.type(v)"),
        ("function one() return 1 end g(one())", "function one() return 1 end g(one())"),
    ]);
}

#[test]
#[rustfmt::skip]
fn methods_reach_the_operators() {
    check(Migrator::new(), &[
        ("settagmethod(T, 'concat', f) x = a .. 1", "old.settagmethod(T, 'concat', f) x = old.join({a, 1}, 2)"),
        ("settagmethod(T, 'add', f) x = a - 1", "old.settagmethod(T, 'add', f) x = a + -1"),
        ("settagmethod(T, 'lt', f) x = a >= b", "old.settagmethod(T, 'lt', f) x = old.ge(a, b)"),
        ("settagmethod(tag({}), 'index', f)", "old.settagmethod(old.tag(old.table({})), 'index', f)"),
    ]);
}

#[test]
#[rustfmt::skip]
fn readable_code_has_no_guards() {
    check(Migrator::new().readable(true), &[
        ("x = 'n' .. n", "x = 'n' .. n"),
        ("x = a < b", "x = a < b"),
        ("print(strlen(s))", "print(string.len(s))"),
        ("for k, v in t do f(k) end", "for k, v in pairs(t) do f(k) end"),
        ("x = getn(t) or a and b", "x = (old.getn(t) or a) and b"),
    ]);
}

#[test]
fn the_header_takes_a_line_that_is_there() {
    let header = "--[[oldmoon: migrated]] local old = require \"oldmoon_lua4\"";
    assert_eq!(
        migrated("#!lua\n-- a\n\nx = getn(t)\n"),
        format!("#!lua\n-- a\n{header}\nx = old.getn(t)\n")
    );
    assert_eq!(migrated("-- a\nx = getn(t)"), format!("-- a\n{header}; x = old.getn(t)"));
    assert_eq!(migrated("x = not y"), "--[[oldmoon: migrated]] x = not y and 1 or nil");
}

#[test]
fn a_script_that_means_the_same_is_not_touched() {
    let source = b"-- data\nitems = {{name = 'sword', cost = 10}}\n";
    let file = Migrator::new().migrate_source("", source);
    assert_eq!((file.status(), file.contents()), (Status::Unchanged, Some(&source[..])));
}
