//! Message handlers that nest, as old Lua's did. LuaJIT calls none while the thread's status says that
//! one is running, and its API clears that only by unwinding, which would double the cost of an error.

use std::ffi::c_int;

use mlua::ffi::{self, lua_State};
use mlua::{Function, Lua};

/// In LuaJIT, the status comes after the collector's link, its two bytes, and one more.
const STATUS_OFFSET: usize = size_of::<usize>() + 3;

/// A function that clears its thread's status, and tells whether that is now clear.
pub(crate) fn status_clearer(lua: &Lua) -> mlua::Result<Function> {
    // SAFETY: it takes no arguments.
    unsafe { lua.create_c_function(clear_status) }
}

unsafe extern "C-unwind" fn clear_status(state: *mut lua_State) -> c_int {
    // SAFETY: the byte is within any thread, and is put back if it turns out not to be the status.
    unsafe {
        let byte = state.cast::<u8>().add(STATUS_OFFSET);
        if ffi::lua_status(state) == ffi::LUA_ERRERR && c_int::from(*byte) == ffi::LUA_ERRERR {
            let before = byte.replace(ffi::LUA_OK as u8);
            if ffi::lua_status(state) != ffi::LUA_OK {
                byte.write(before);
            }
        }
        ffi::lua_pushboolean(state, (ffi::lua_status(state) == ffi::LUA_OK).into());
    }
    1
}
