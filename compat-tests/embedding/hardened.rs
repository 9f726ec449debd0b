//! A runtime in a state from which its host has taken things away.

use oldmoon::mlua::{Lua, LuaOptions, StdLib};
use oldmoon::{Dialect, MemoryHost, Runtime};

use crate::{eval, text};

fn hardened(script: &str) -> Lua {
    let lua = Lua::new();
    lua.load(script).exec().unwrap();
    lua
}

#[test]
fn what_was_removed_stays_away() {
    for install in [oldmoon::install_io, |lua: &Lua| Runtime::builder().install(lua)] {
        let lua = hardened("os.execute, os.remove, io.popen, io.open, dofile = nil");
        let runtime = install(&lua).unwrap();
        let probe = "return type(os.execute) .. type(io.popen) .. type(io.openx) .. type(execute) .. type(remove)";
        assert_eq!(lua.load(probe).eval::<String>().unwrap(), "nil".repeat(5));
        assert_eq!(eval(&runtime, probe), "nil".repeat(5));
        let script = "local _, problem = readfrom('|echo') return problem .. type(os.time()) .. type(rename)";
        assert_eq!(eval(&runtime, script), "Permission deniednumberfunction");
    }
}

#[test]
fn a_host_that_is_given_decides_for_the_legacy_functions() {
    let (lua, world) = (hardened("os.getenv = nil"), MemoryHost::new());
    world.set_variable("HOME", "/moon");
    let runtime = Runtime::builder().host(world).install(&lua).unwrap();
    assert_eq!(eval(&runtime, "return getenv('HOME') .. type(os.getenv)"), "/moonnil");
}

#[test]
fn what_was_replaced_or_added_stays() {
    let lua = hardened("function os.execute() return 'a' end function os.uptime() return 'b' end");
    lua.globals().set("dofile", lua.create_function(|_, ()| Ok("c")).unwrap()).unwrap();
    oldmoon::install_io(&lua).unwrap();
    assert_eq!(
        lua.load("return os.execute('true') .. os.uptime() .. dofile()").eval::<String>().unwrap(),
        "abc"
    );
}

#[test]
fn the_runtime_needs_nothing_from_the_state() {
    let text_only =
        "local real = load function load(chunk, name) return real(chunk, name, 't') end";
    let gutted = "string.find, string.rep, table.concat, math.floor = nil
                  local g, next = _G, next for name in next, g do g[name] = nil end";
    let locked = "setmetatable(_G, {__index = error, __newindex = error})";
    let bare = Lua::new_with(StdLib::NONE, LuaOptions::new()).unwrap();
    for lua in [hardened(text_only), hardened(gutted), hardened(locked), bare] {
        let names = || lua.globals().pairs::<String, oldmoon::mlua::Value>().count();
        let (names_before, world) = (names(), MemoryHost::new());
        let runtime =
            Runtime::builder().dialect(Dialect::Lua40).host(world.clone()).install(&lua).unwrap();
        runtime
            .run::<()>(
                "for k, v in {a = 2.5} do print(k, floor(v), dostring('return strrep(1, 2)')) end",
                "=test",
            )
            .unwrap();
        assert_eq!((text(world.output()).as_str(), names()), ("a\t2\t11\n", names_before));
    }
}

#[test]
fn strings_get_no_removed_method_back() {
    let lua = hardened("string.rep = nil");
    Runtime::builder().install(&lua).unwrap();
    assert_eq!(
        lua.load("return type(('').rep) .. ('a'):upper()").eval::<String>().unwrap(),
        "nilA"
    );
}

#[test]
fn the_time_limit_needs_no_jit_library() {
    let lua = hardened("jit, package.loaded.jit = nil");
    let runtime =
        Runtime::builder().time_limit(std::time::Duration::from_millis(50)).install(&lua).unwrap();
    assert!(matches!(
        runtime.run::<()>("while 1 do end", "=test"),
        Err(oldmoon::Error::TimeLimit(_))
    ));
}
