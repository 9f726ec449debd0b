//! The backend's own libraries: those that a new state gets, and the runtime's private copies.

use mlua::{Lua, LuaOptions, LuaString, StdLib, Table, Value, ffi};

use super::backend;

/// A state of our own. Legacy scripts never see its libraries, so it gets few. Lua 5 scripts get all if
/// they are trusted, and otherwise those that `lua/runtime/lua5/sandbox.lua` can make harmless.
pub(crate) fn new_state(is_legacy: bool, is_trusted: bool) -> Lua {
    let libraries = match (is_legacy, is_trusted) {
        (true, _) => backend::runtime_libraries(),
        (false, true) => StdLib::ALL,
        (false, false) => backend::runtime_libraries() | backend::harmless_libraries(),
    };
    // SAFETY: what is unsafe is to give Lua 5 scripts `debug`, `ffi` and C modules, which
    // `Host::allows_native_code` documents.
    let lua = unsafe { Lua::unsafe_new_with(libraries, LuaOptions::new()) };
    // The first handle would collect all garbage when dropped, just before the state is closed.
    lua.clone()
}

/// The globals that the runtime's Lua is written against. They are opened anew, so that neither a
/// script nor a host that has hardened its state can change what the runtime calls.
pub(crate) fn private_libraries(lua: &Lua) -> mlua::Result<Table> {
    let libraries = open_privately(
        lua,
        &[
            ("_G", ffi::luaopen_base),
            ("string", ffi::luaopen_string),
            ("table", ffi::luaopen_table),
            ("math", ffi::luaopen_math),
            ("debug", ffi::luaopen_debug),
        ],
    )?;
    libraries.raw_set("_G", lua.globals())?;
    Ok(libraries)
}

/// A table of globals with only these libraries. The state is left as it was.
pub(super) fn open_privately(
    lua: &Lua,
    openers: &[(&str, ffi::lua_CFunction)],
) -> mlua::Result<Table> {
    // An opener also writes to these, and to the globals and the metatable of strings.
    const MODULE_TABLES: [&str; 2] = ["_LOADED", "_PRELOAD"];
    let [loaded, preloaded] = MODULE_TABLES.map(|name| lua.named_registry_value::<Value>(name));
    let (modules, globals) = ([loaded?, preloaded?], lua.globals());
    let (string_metatable, private) = (lua.type_metatable::<LuaString>(), lua.create_table()?);
    let open = || {
        lua.set_globals(private.clone())?;
        for name in MODULE_TABLES {
            lua.set_named_registry_value(name, lua.create_table()?)?;
        }
        openers.iter().try_for_each(|&(name, opener)| {
            // SAFETY: an opener is a C function of the right signature, made to be called from Lua.
            private.raw_set(name, unsafe { lua.create_c_function(opener) }?.call::<Table>(())?)
        })
    };
    let opened = open();
    lua.set_globals(globals)?;
    lua.set_type_metatable::<LuaString>(string_metatable);
    for (name, table) in MODULE_TABLES.into_iter().zip(modules) {
        lua.set_named_registry_value(name, table)?;
    }
    opened.map(|()| private)
}
