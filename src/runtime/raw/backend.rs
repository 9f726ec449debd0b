//! Everything that depends on which Lua mlua was built with.

#[cfg(not(any(feature = "luajit", feature = "lua54")))]
compile_error!("oldmoon needs a backend: enable its `luajit` or its `lua54` feature");

pub(crate) use chosen::*;

#[cfg(feature = "luajit")]
mod chosen {
    use std::ffi::{c_char, c_int, c_void};

    use mlua::StdLib;
    use mlua::ffi::{self, lua_State};

    pub(crate) const HAS_INTEGERS: bool = false;
    pub(crate) const HAS_JIT: bool = true;
    pub(crate) const OPEN_FFI: Option<ffi::lua_CFunction> = Some(ffi::luaopen_ffi);

    /// Opening `jit` is what turns the compiler on.
    pub(crate) fn runtime_libraries() -> StdLib {
        StdLib::STRING | StdLib::TABLE | StdLib::MATH | StdLib::JIT
    }

    pub(crate) fn harmless_libraries() -> StdLib {
        StdLib::BIT
    }

    /// The thread that needs a hook of its own, besides `_state`: none, since hooks are shared.
    pub(crate) unsafe fn main_thread(_state: *mut lua_State) -> Option<*mut lua_State> {
        None
    }

    type Sampler = unsafe extern "C" fn(*mut c_void, *mut lua_State, c_int, c_int);

    unsafe extern "C" {
        fn luaJIT_profile_start(
            state: *mut lua_State,
            mode: *const c_char,
            on: Sampler,
            data: *mut c_void,
        );
    }

    /// Compiled code calls no hooks. But while the profiler is on, it looks out for a
    /// sample at every call, and goes back to the interpreter to take one. We take none but
    /// on demand. Code whose loops need not call anything has to look out `at_every_line`.
    ///
    /// # Safety
    /// `state` is live.
    pub(crate) unsafe fn prepare_to_wake(state: *mut lua_State, at_every_line: bool) {
        unsafe extern "C" fn ignore(_: *mut c_void, _: *mut lua_State, _: c_int, _: c_int) {}
        let mode = if at_every_line { c"li2000000000" } else { c"fi2000000000" };
        // SAFETY: the mode ends in a zero. Closing the state stops the profiler.
        unsafe { luaJIT_profile_start(state, mode.as_ptr(), ignore, std::ptr::null_mut()) }
    }

    /// Makes running code notice a new hook. A signal handler may call this.
    ///
    /// # Safety
    /// The state given to [`prepare_to_wake`] is live.
    pub(crate) unsafe fn wake() {
        // SAFETY: the profiler handles this signal.
        unsafe { libc::raise(libc::SIGPROF) };
    }
}

#[cfg(all(feature = "lua54", not(feature = "luajit")))]
mod chosen {
    use mlua::StdLib;
    use mlua::ffi::{self, lua_State};

    pub(crate) const HAS_INTEGERS: bool = true;
    pub(crate) const HAS_JIT: bool = false;
    pub(crate) const OPEN_FFI: Option<ffi::lua_CFunction> = None;

    pub(crate) fn runtime_libraries() -> StdLib {
        StdLib::STRING | StdLib::TABLE | StdLib::MATH
    }

    pub(crate) fn harmless_libraries() -> StdLib {
        StdLib::COROUTINE | StdLib::UTF8
    }

    /// # Safety
    /// `state` is live, and has room for a value.
    pub(crate) unsafe fn main_thread(state: *mut lua_State) -> Option<*mut lua_State> {
        // SAFETY: the registry keeps the main thread at this index.
        unsafe {
            ffi::lua_rawgeti(state, ffi::LUA_REGISTRYINDEX, ffi::LUA_RIDX_MAINTHREAD);
            let main = ffi::lua_tothread(state, -1);
            ffi::lua_pop(state, 1);
            Some(main)
        }
    }

    /// An interpreter notices a new hook by itself.
    pub(crate) unsafe fn prepare_to_wake(_state: *mut lua_State, _at_every_line: bool) {}

    pub(crate) unsafe fn wake() {}
}
