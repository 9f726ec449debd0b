//! A runtime in a state of the host's own, beside Lua 5 code. `Lua::new` makes a safe state.

use oldmoon::mlua::{Function, Lua, LuaOptions, StdLib};
use oldmoon::{Dialect, MemoryHost, Runtime};

use crate::{eval, text};

fn installed(lua: &Lua) -> (Runtime, MemoryHost) {
    let world = MemoryHost::new();
    (Runtime::builder().dialect(Dialect::Lua40).host(world.clone()).install(lua).unwrap(), world)
}

#[track_caller]
fn modern(lua: &Lua, source: &str) -> String {
    lua.load(source).eval().unwrap()
}

#[test]
fn legacy_and_modern_chunks_share_globals_and_files() {
    let lua = Lua::new();
    lua.load("function shout(s) return s:upper() end").exec().unwrap();
    let (runtime, world) = installed(&lua);
    world.set_file("f", "one two three");
    runtime
        .run::<()>(
            "readfrom('f') function word() return shout(read('*w')) end first = word()",
            "=old",
        )
        .unwrap();
    assert_eq!(modern(&lua, "return first .. io.read(2) .. word()"), "ONE tWO");
    lua.load("io.write('a') print('b')").exec().unwrap();
    runtime.run::<()>("write('c')", "=old").unwrap();
    assert_eq!(text(world.output()), "ab\nc");
}

#[test]
fn a_shared_global_has_one_value() {
    let lua = Lua::new();
    let (runtime, _) = installed(&lua);
    lua.load("mine, ready, config = 'a', true, {}").exec().unwrap();
    runtime.run::<()>("mine = mine .. ready; yours = 'b'; config.seen = 'c'", "=old").unwrap();
    lua.load("yours = yours .. mine .. config.seen").exec().unwrap();
    assert_eq!(eval(&runtime, "return yours .. type(string) .. type(load)"), "ba1cnilnil");
    runtime.run::<()>("string = 'old'", "=old").unwrap();
    assert_eq!(modern(&lua, "return string.upper('new')"), "NEW");
}

#[test]
fn each_era_keeps_its_own_library() {
    let lua = Lua::new();
    let (runtime, _) = installed(&lua);
    assert_eq!(
        eval(&runtime, "return tostring(next({7})) .. type(1 < 2) .. tonumber('z', 36)"),
        "1number35"
    );
    assert_eq!(
        modern(&lua, "return select(2, pcall(error, 'x', 0)) .. type(1 < 2) .. ('ab'):rep(2)"),
        "xbooleanabab"
    );
    assert_eq!(
        modern(&lua, "local n = 0 for _ in next, {1, 2} do n = n + 1 end return tostring(n)"),
        "2"
    );
}

#[test]
fn the_metatables_of_plain_values_are_left_alone() {
    let lua = Lua::new();
    let probe = "return tostring(getmetatable(nil)) .. tostring(getmetatable(1)) .. tostring(getmetatable(print)) \
                 .. tostring(getmetatable('').__index == string)";
    let (runtime, _) = installed(&lua);
    runtime.run::<()>("t = {1, 2} x = 'a' .. 1", "=old").unwrap();
    assert_eq!(modern(&lua, probe), "nilnilniltrue");
}

#[test]
fn a_safe_state_stays_safe() {
    let libraries = StdLib::STRING | StdLib::TABLE | StdLib::MATH;
    let lua = Lua::new_with(libraries, LuaOptions::new()).unwrap();
    let (runtime, _) = installed(&lua);
    assert_eq!(eval(&runtime, "function f() return getinfo(1).name end return f()"), "f");
    assert_eq!(
        modern(&lua, "return tostring(ffi) .. tostring(io) .. tostring(package) .. type(debug)"),
        "nilnilnilnil"
    );
}

#[test]
fn the_state_keeps_the_runtime() {
    let lua = Lua::new();
    let (runtime, world) = installed(&lua);
    let save: Function = runtime.load("writeto('f') write('late')", "=old").unwrap();
    drop(runtime);
    save.call::<()>(()).unwrap();
    assert!(Runtime::of(&lua).is_some());
    drop((save, lua));
    assert_eq!(world.file("f").unwrap(), b"late");
}

#[test]
fn a_state_takes_one_runtime() {
    let lua = Lua::new();
    let _first = installed(&lua);
    let refusal = Runtime::builder().install(&lua).err().unwrap().to_string();
    assert!(refusal.contains("already"), "{refusal}");
}

#[test]
fn the_io_layer_comes_alone() {
    let (lua, world) = (Lua::new(), MemoryHost::new());
    Runtime::builder().host(world.clone()).install_io(&lua).unwrap();
    world.set_file("f", "key = 12 rest");
    let script =
        "readfrom('f') return read('%a+{ = }') .. read('%d+') .. io.read('a') .. tostring(strfind)";
    assert_eq!(modern(&lua, script), "key12 restnil");
}

#[test]
fn the_io_layer_is_one_call() {
    let lua = Lua::new();
    oldmoon::install_io(&lua).unwrap();
    assert_eq!(modern(&lua, "readfrom('|echo piped') return io.read()"), "piped");
}
