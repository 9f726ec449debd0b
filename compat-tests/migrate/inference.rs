//! Following values across a tree: the guards that go, and those that must stay. Each expected
//! output is that of Lua 4.0.1.

use oldmoon::migrate::Migrator;

use crate::tests::support::{Folder, OLDMOON};

fn migrate(folder: &Folder, flags: &[&str]) -> String {
    folder
        .run(OLDMOON, &[&["migrate", "--lua", "4.0", "--write", "."], flags].concat(), "")
        .success()
}

#[track_caller]
fn check(folder: Folder, start: &str, expected: &str) {
    migrate(&folder, &[]);
    for interpreter in ["lua5.4", "lua5.1", "luajit"] {
        let output = folder.run(interpreter, &[start], "").success();
        assert_eq!(output.trim_end(), expected, "{interpreter}: {:?}", folder.files(""));
    }
}

const VALUES: &str =
    "x, t = 1, {y = 2} function set(v) x = v end set(2) dofile('other.lua') print(x .. ' ' .. t.y)";
const LIST: &str = "t = {'a'} tinsert(t, 'b') tinsert(t, 'c') dofile('other.lua') tinsert(t, 'd') print(getn(t), t[getn(t)])";

#[test]
fn what_no_script_spoils_has_no_guard() {
    for (main, plain) in
        [(VALUES, "print(x .. ' ' .. t.y)"), (LIST, "table.insert(t, 'd') print(#t, t[#t])")]
    {
        let folder = Folder::new().with("main.lua", main).with("other.lua", "size = 1");
        migrate(&folder, &[]);
        assert!(folder.read("main.lua").ends_with(plain), "{}", folder.read("main.lua"));
    }
}

#[test]
#[rustfmt::skip]
fn a_number_is_followed_by_every_route() {
    for (other, expected) in [
        ("x = 1 / 3", "0.3333333333333333 2"),
        ("setglobal('x', 1 / 3)", "0.3333333333333333 2"),
        ("setglobal('x' .. '', 1 / 3)", "0.3333333333333333 2"),
        ("dostring('x = 1 / 3')", "0.3333333333333333 2"),
        ("dostring('x = 1 / ' .. 3)", "0.3333333333333333 2"),
        ("globals().x = 1 / 3", "0.3333333333333333 2"),
        ("local run = dostring run('x = 1 / 3')", "0.3333333333333333 2"),
        ("getglobal('set')(1 / 3)", "0.3333333333333333 2"),
        ("getglobal('s' .. 'et')(1 / 3)", "0.3333333333333333 2"),
        ("call(set, {1 / 3})", "0.3333333333333333 2"),
        ("foreachi({1 / 3}, function(i, v) set(v) end)", "0.3333333333333333 2"),
        ("foreach({[1 / 3] = 1}, set)", "0.3333333333333333 2"),
        ("local f = {set} f[1](1 / 3)", "0.3333333333333333 2"),
        ("t.y = 1 / 3", "2 0.3333333333333333"),
        ("t['y' .. ''] = 1 / 3", "2 0.3333333333333333"),
        ("rawset(t, 'y', 1 / 3)", "2 0.3333333333333333"),
        ("local u = t u.y = 6 / 2", "2 3"),
        ("for k, v in {t} do v.y = 1 / 3 end", "2 0.3333333333333333"),
        ("gsub('a', 'a', function() t.y = 1 / 3 end)", "2 0.3333333333333333"),
        ("sort({t, t}, function(a, b) a.y = 1 / 3 end)", "2 0.3333333333333333"),
        ("local T = newtag() settagmethod(T, 'index', function() return 1 / 3 end) settag(t, T) t.y = nil", "2 0.3333333333333333"),
        ("local T, o = newtag(), {} settagmethod(T, 'add', function(a, b) b.y = 1 / 3 return 6 / 2 end) x = settag(o, T) + t", "3 0.3333333333333333"),
        ("settagmethod(tag(nil), 'getglobal', function() return 1 / 3 end) x = nil", "0.3333333333333333 2"),
        ("NIL = 1 settagmethod(NIL, 'gettable', function() return 1 / 3 end) t = nil", "2 0.3333333333333333"),
        ("local s = 1 for i = 1, 70 do s = s + s end x = s", "1.180591620717411e+21 2"),
        ("x = 0 * -1", "-0 2"),
        ("local f = floor function floor(v) return 1 end x = f(1e17)", "1e+17 2"),
        ("function g() return max(1, 6 / 2) end x = g() function max() return 1 end", "3 2"),
        ("x = ceil(-1 / 2)", "-0 2"),
        ("x = floor(t.y * 0 * -1 / 2)", "-0 2"),
        ("x = mod(-4, 2)", "-0 2"),
        ("x = 99999999 * 99999999", "9999999800000000 2"),
        ("x = tonumber('4294967296') t.y = x * x", "4294967296 1.844674407370955e+19"),
        ("writeto('oth' .. 'er.lua') write('x = 1 / 3') writeto() if x == 2 then x = 3 dofile('other.lua') end", "0.3333333333333333 2"),
        ("settagmethod(tag(nil), 'gettable', function() return 1 / 3 end) t = nil", "2 0.3333333333333333"),
        ("settagmethod(tag(nil), 'unm', function() return 1 / 3 end) x = -t", "0.3333333333333333 2"),
        ("TABLE = 4 settagmethod(TABLE, 'index', function() return 1 / 3 end) t = {}", "2 0.3333333333333333"),
        ("local set = settagmethod set(4, 'index', function() return 1 / 3 end) t = {}", "2 0.3333333333333333"),
        ("getglobal('settagmethod')(tag{}, 'index', function() return 1 / 3 end) t = {}", "2 0.3333333333333333"),
        ("local T, o = newtag(), {} settagmethod(T, 'index', function(_, key) return key end) settag(o, T) x = o[ceil(-0.5)]", "-0 2"),
        ("x = mod(getn{n = -4}, 2)", "-0 2"),
        ("local u = {} rawset(u, 'n', -4) x = mod(getn(u), 2)", "-0 2"),
        ("local v = -1 for i = 1, 1100 do v = v / 2 end x = floor(v)", "-0 2"),
        ("local v = ceil(-0.5) x = format('%d %s', v, ceil(-0.5))", "0 -0 2"),
        ("writeto('other.txt') write('x = 1 / 3') writeto() dofile('other.txt')", "0.3333333333333333 2"),
    ] {
        check(Folder::new().with("main.lua", VALUES).with("other.lua", other), "main.lua", expected);
    }
}

#[test]
#[rustfmt::skip]
fn all_the_uses_of_a_list_change_together() {
    for (other, expected) in [
        ("", "4\td"),
        ("t[9] = 1", "4\td"),
        ("t[1] = nil", "4\td"),
        ("t.n = 1", "2\td"),
        ("print(t.n)", "3\n4\td"),
        ("print(t['' .. 'n'])", "3\n4\td"),
        ("tinsert(t, nil)", "5\td"),
        ("tinsert(t, 7, 'x')", "5\td"),
        ("tremove(t, 2)", "3\td"),
        ("t[getn(t) + 1] = 'x'", "4\td"),
        ("tinsert(t, tremove(t, 1))", "4\td"),
        ("function two() return 9, 'x' end tinsert(t, two())", "5\td"),
        ("local add = tinsert add(t, 'x')", "5\td"),
        ("local n = 0 for k, v in t do n = n + 1 end print(n)", "4\n4\td"),
        ("dostring('tinsert(t, ' .. 1 .. ')')", "5\td"),
        ("local table = 1 tinsert(t, table)", "5\td"),
        ("rawset(t, 8, 'x')", "4\td"),
        ("tremove(t) tremove(t) tremove(t) function count(...) return arg.n end print(count(tremove(t)))", "0\n1\td"),
        ("local u = {1} for i = 1, 2 do print(getn(u)) t = u t[5] = 1 end", "1\n5\n6\td"),
        ("local u = {1} local f = function() %u[5] = 1 end f() print(getn(u))", "5\n4\td"),
        ("local u = {1} function u:grow() self[5] = 1 end u:grow() print(getn(u))", "5\n4\td"),
        ("u = {} function none() u[getn(u) + 1] = 1 u[getn(u) + 1] = 2 end for i = 1, 2 do u[getn(u) + 1] = none() end print(getn(u))", "4\n4\td"),
        ("function none(u) u[getn(u) + 1] = 1 u[getn(u) + 1] = 2 end local u = {} for i = 1, 2 do u[getn(u) + 1] = none(u) end print(getn(u))", "4\n4\td"),
        ("function grow(u) u[5] = 1 end local u = {1} local v = {x = grow(u); getn(u)} print(v[1])", "5\n4\td"),
        ("print(getn(t) ^ 2, -getn(t), getn(nil or t), getn{1, 2} .. '')", "9\t-3\t3\t2\n4\td"),
    ] {
        check(Folder::new().with("main.lua", LIST).with("other.lua", other), "main.lua", expected);
    }
}

#[test]
#[rustfmt::skip]
fn what_the_host_can_reach_keeps_its_guard() {
    for (main, host, expected) in [
        ("function show(n) print('n' .. n) end show(1) function main() end", "dofile('main.lua') show(1 / 3)", "n1\nn0.3333333333333333"),
        ("o = {v = 1} function o:set(v) self.v = v end function main() print('v' .. o.v) end", "dofile('main.lua') o:set(1 / 3) main()", "v0.3333333333333333"),
        ("function new() return {v = 1} end function set(o) o.v = 1 / 3 end last = new() function get() return last end function main() print('v' .. last.v) end", "dofile('main.lua') set(get()) main()", "v0.3333333333333333"),
        ("local t = {1} Fill(t) print(getn(t), 'v' .. t[1])", "function Fill(t) t[1] = 1 / 3 t[5] = 1 end dofile('main.lua')", "5\tv0.3333333333333333"),
        ("local t = {1} Fill(getn(t), t) print(getn(t), 'v' .. t[1])", "function Fill(n, t) t[n] = 1 / 3 end dofile('main.lua')", "1\tv0.3333333333333333"),
        ("t = {} tinsert(t, 1) function main() end", "dofile('main.lua') print(t.n)", "1"),
        ("local f = function(n) print('n' .. n) end f(1) Later(f)", "function Later(f) f(1 / 3) end dofile('main.lua')", "n1\nn0.3333333333333333"),
        ("level = level or 1 print('l' .. level)", "level = 1 / 3 dofile('main.lua')", "l0.3333333333333333"),
        ("function reset() Player = 0 end function main() print('p' .. Player) end", "dofile('main.lua') Player = 1 / 3 main()", "p0.3333333333333333"),
        ("x = 1 Include('../outside.lua') print('x' .. x)", "function Include() x = 1 / 3 end dofile('main.lua')", "x0.3333333333333333"),
        ("o = {v = 1} function o.set(o, v) o.v = v end function main() print('v' .. o.v) end", "dofile('main.lua') o:set(1 / 3) main()", "v0.3333333333333333"),
        ("local t = Table() t.f = function(n) print(n) end t.f(ceil(-0.5))", "function Table() return {} end dofile('main.lua')", "-0"),
        ("n = ceil(-0.5) function show(v) print(v) end", "dofile('main.lua') show(n)", "-0"),
        ("t = {{mod(-4, 2)}} function show(v) print(floor(v)) end", "dofile('main.lua') show(t[1][1])", "-0"),
        ("s = '-0' function show(v) print(floor(v)) end", "dofile('main.lua') show(s)", "-0"),
        ("s = 'a\\0b' function show(v) print('s' .. v) end", "dofile('main.lua') show(s)", "sa"),
        ("local t = Table() t.h = 1 for i = 1, 70 do t.h = t.h * 2 end print(t.h)", "function Table() return {} end dofile('main.lua')", "1.180591620717411e+21"),
    ] {
        check(Folder::new().with("main.lua", main).with("host.txt", host), "host.txt", expected);
    }
}

#[test]
fn a_mock_does_not_speak_for_the_host() {
    let folder = Folder::new()
        .with("mock.lua", "function GetLevel() return 1 end")
        .with("lib.lua", "function Rank() return 2 end")
        .with("quest.lua", "Include('lib.lua') Say(GetLevel() .. Rank())");
    migrate(&folder, &[]);
    assert!(folder.read("quest.lua").ends_with("Say(old.text(GetLevel()) .. Rank())"));
}

#[test]
fn a_mock_of_the_function_that_includes_hides_nothing() {
    let folder = Folder::new()
        .with("mock.lua", "function Include(path) end function GetLevel() return 1 end")
        .with("lib.lua", "function Rank() return 2 end")
        .with("quest.lua", "Include('lib.lua') Say(GetLevel() .. Rank())");
    migrate(&folder, &[]);
    assert!(folder.read("quest.lua").ends_with("Say(old.text(GetLevel()) .. Rank())"));
}

#[test]
fn an_included_script_is_found_as_on_windows_even_if_it_does_not_parse() {
    for (name, included, is_found) in [
        ("lib/a.lua", r"\\LIB\\A.lua", true),
        ("lib/\u{f0}\u{df}.lua", r"lib/\240\223.lua", true),
        ("lib/a.lua", "lib/b.lua", false),
    ] {
        let script = format!("LIMIT = 3 Include('{included}') Say('at ' .. LIMIT)");
        let folder = Folder::new().with(name, "size =").with("quest.lua", &script);
        Migrator::new().migrate_paths(&[folder.path("")]).write_in_place().unwrap();
        assert_eq!(folder.read("quest.lua").ends_with("'at ' .. LIMIT)"), is_found, "{included}");
    }
}

#[test]
fn a_guarded_product_needs_no_guard_around_it() {
    let script = "a, b = 1, 1 for i = 1, 70 do a, b = b, a * i + b end print(b)";
    let folder = Folder::new().with("main.lua", script);
    migrate(&folder, &[]);
    assert!(folder.read("main.lua").contains("a, b = b, 1.0 * a * i + b"));
    check(Folder::new().with("main.lua", script), "main.lua", "5.20854778126602e+53");
}

#[test]
fn the_summary_names_the_declarations_that_remove_guards() {
    let script = "LIMIT = 3 Say(GetName() .. LIMIT .. GetLevel() .. GetName())";
    let folder = Folder::new().with("main.lua", script);
    let summary = migrate(&folder, &[]);
    assert!(summary.contains("the most guards for: GetName (2), GetLevel (1).\n"), "{summary}");
    assert!(summary.contains("The host is taken not to change the scripts' own globals"));

    let api =
        "---@return string\nfunction GetName() end\n---@return integer\nfunction GetLevel() end";
    let folder = Folder::new().with("main.lua", script).with("api.txt", api);
    migrate(&folder, &["--api", "api.txt", "--globals", "LIMIT"]);
    let plain = "Say(GetName() .. old.text(LIMIT) .. GetLevel() .. GetName())";
    assert!(folder.read("main.lua").ends_with(plain), "{}", folder.read("main.lua"));
}

#[test]
fn a_script_that_counts_on_the_others_is_marked_and_a_later_one_is_reported() {
    let folder = Folder::new()
        .with("label.lua", "function label(n) return 'Save' .. n end")
        .with("main.lua", "first = label(1)");
    migrate(&folder, &[]);
    let migrated = folder.files("");
    assert!(
        folder.read("label.lua").starts_with("--[[oldmoon: migrated; inferred from 2 scripts]]")
    );
    assert!(!migrate(&folder, &[]).contains("late-script"));
    assert_eq!(folder.files(""), migrated);

    let folder = folder.with("new.lua", "second = label(1 / 3)");
    assert!(migrate(&folder, &[]).contains("new.lua:1:10\n"));
    assert!(!migrate(&folder, &[]).contains("late-script"));
}

fn findings(folder: &Folder) -> Vec<String> {
    let migration = Migrator::new().migrate_paths(&[folder.path("")]);
    let found = migration.report().findings().map(|(path, found)| {
        format!("{}:{} {}", path.file_name().unwrap().display(), found.line, found.rule.name())
    });
    found.collect()
}

#[test]
fn a_dofile_is_reported_unless_its_file_is_migrated_too() {
    let folder = Folder::new()
        .with("main.lua", "dofile('lib/a.lua')\ndofile('missing.lua')\ndofile('lib/' .. name)")
        .with("lib/a.lua", "dofile('./lib/b.lua')\ndofile('lib/broken.lua')")
        .with("lib/b.lua", "")
        .with("lib/broken.lua", "x =");
    let expected = [
        "a.lua:2 runtime-code",
        "broken.lua:1 syntax-error",
        "main.lua:2 runtime-code",
        "main.lua:3 runtime-code",
    ];
    assert_eq!(findings(&folder), expected);
}

#[test]
fn a_dofile_is_reported_if_the_tree_may_write_its_file() {
    for (other, writer, is_reported) in [
        ("", "writeto('log.txt')", false),
        ("Spawn('npc/' .. name .. '.lua')", "writeto('log.txt')", false),
        ("", "function Log() writeto('log.txt') end Spawn(name .. '.lua')", false),
        ("", "function Save() local path = name .. '.lua' writeto(path) end", true),
        ("", "writeto('../game/data/saved.lua')", true),
        ("Save(folder .. 'saved.lua')", "function Save(path) writeto(path) end", true),
        ("Save('./data/saved.lua')", "function Save(path) writeto(path) end", true),
    ] {
        let folder = Folder::new()
            .with("main.lua", "dofile('data/saved.lua')")
            .with("data/saved.lua", "")
            .with("other.lua", other)
            .with("writer.lua", writer);
        assert_eq!(!findings(&folder).is_empty(), is_reported, "{other} {writer}");
    }
}

#[test]
fn an_assigned_name_of_lua_5_is_reported_once() {
    let folder = Folder::new()
        .with("a.lua", "select(1)")
        .with("b.lua", "\nfunction select() end select(2)")
        .with("c.lua", "select = nil");
    assert_eq!(findings(&folder), ["b.lua:2 modern-global"]);
}

#[test]
fn a_computed_name_is_reported_where_it_is_trusted() {
    let script = "local name = 'x' .. 1\nx = getglobal(name)";
    assert_eq!(findings(&Folder::new().with("a.lua", script)), [""; 0]);
    let hosted = Folder::new().with("a.lua", script).with("b.lua", "Say()");
    assert_eq!(findings(&hosted), ["a.lua:2 computed-global"]);
}
