//! The unsafe core: the few places that use Lua's C API directly. An mlua callback costs
//! nearly three times a raw one, and raises userdata where scripts expect strings.
//!
//! One rule keeps this sound. Lua raises errors by jumping over Rust frames, so no call that
//! can raise is made while a value with a destructor is alive. That is why natives only
//! read the stack, and leave their results in a [`Reply`](super::reply::Reply).
#![allow(unsafe_code)]

mod backend;
mod call;
mod core;
mod direct;
mod hook;
mod limits;
mod memory;
mod stack;

pub(super) use self::core::Core;
pub(super) use backend::{HAS_INTEGERS, HAS_JIT};
pub(super) use call::create_native;
pub(super) use direct::direct_calls;
pub(super) use hook::{CtrlC, Guard, interrupt_on_ctrl_c};
pub(super) use limits::Limits;
pub(super) use memory::FallibleAllocator;
use mlua::{Lua, LuaOptions, StdLib, Table, ffi};
pub(super) use stack::{Stack, Value};

/// A state of our own. Legacy scripts never see its libraries, so it gets only those that the
/// runtime is written with. Lua 5 scripts get all if they are trusted, and otherwise those that
/// `lua/host/sealed.lua` can make harmless.
pub(super) fn new_state(is_legacy: bool, is_trusted: bool) -> Lua {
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

pub(super) fn private_debug_library(lua: &Lua) -> mlua::Result<Table> {
    private_library(lua, "debug", ffi::luaopen_debug)
}

/// One of the backend's libraries, for the runtime alone. A state that lacks it goes on lacking it.
fn private_library(lua: &Lua, name: &str, open: ffi::lua_CFunction) -> mlua::Result<Table> {
    // LuaJIT's openers fill, or make, the library under both of these.
    let loaded: Table = lua.named_registry_value("_LOADED")?;
    let homes = [lua.globals(), loaded];
    let before: Vec<mlua::Value> =
        homes.iter().map(|home| home.raw_get(name)).collect::<Result<_, _>>()?;
    homes.iter().try_for_each(|home| home.raw_remove(name))?;
    // SAFETY: an opener is a C function of the right signature, made to be called from Lua.
    let library = unsafe { lua.create_c_function(open) }?.call(());
    homes.iter().zip(before).try_for_each(|(home, value)| home.raw_set(name, value))?;
    library
}
