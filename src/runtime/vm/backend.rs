//! Everything that depends on which Lua mlua was built with.

#[cfg(not(any(feature = "luajit", feature = "lua54")))]
compile_error!("oldmoon needs a backend: enable its `luajit` or its `lua54` feature");

pub(crate) use chosen::*;

#[cfg(feature = "luajit")]
mod chosen {
    use std::ffi::{c_char, c_int, c_void};

    use mlua::ffi::{self, lua_State};
    use mlua::{Lua, StdLib, Thread};

    use crate::sys::signals::profiler;

    pub(crate) const HAS_INTEGERS: bool = false;
    pub(crate) const HAS_JIT: bool = true;
    /// Whether it collects garbage and asks again, when it is refused memory.
    pub(crate) const RETRIES_ALLOCATIONS: bool = false;
    /// All threads of a state have one hook.
    pub(crate) const HAS_SHARED_HOOK: bool = true;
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

    /// A thread on which to set a hook for the whole state.
    pub(crate) fn hook_thread(lua: &Lua) -> mlua::Result<Thread> {
        lua.create_thread(lua.create_function(|_, ()| Ok(()))?)
    }

    type Sampler = unsafe extern "C" fn(*mut c_void, *mut lua_State, c_int, c_int);

    unsafe extern "C-unwind" {
        fn luaJIT_setmode(state: *mut lua_State, index: c_int, mode: c_int) -> c_int;
        fn luaJIT_profile_start(
            state: *mut lua_State,
            mode: *const c_char,
            on: Sampler,
            data: *mut c_void,
        );
        fn luaJIT_profile_stop(state: *mut lua_State);
    }

    /// `jit.off()` and `jit.flush()`, which a host's state may lack.
    pub(crate) fn disable_jit(lua: &Lua) -> mlua::Result<()> {
        const OFF: c_int = 0;
        const FLUSH: c_int = 0x200;
        // SAFETY: both are modes of the whole engine, and an error is caught.
        unsafe {
            lua.exec_raw((), |state| {
                luaJIT_setmode(state, 0, OFF);
                luaJIT_setmode(state, 0, FLUSH);
            })
        }
    }

    /// Compiled code calls no hooks. But while the profiler is on, it looks out for a
    /// sample at every call, and goes back to the interpreter to take one. We take as few
    /// as the system allows. Code whose loops need not call anything has to look out `at_every_line`.
    ///
    /// A process has one profiler. If another state has it, this one does without the JIT.
    pub(crate) fn prepare_to_wake(lua: &Lua, at_every_line: bool) -> mlua::Result<()> {
        unsafe extern "C" fn ignore(_: *mut c_void, _: *mut lua_State, _: c_int, _: c_int) {}
        let mode = format!("{}i{}\0", if at_every_line { 'l' } else { 'f' }, profiler::INTERVAL);
        // SAFETY: the state is live, and the mode ends in a zero.
        let is_ours = unsafe {
            stop_waking(lua.state());
            profiler::acquire(|| {
                luaJIT_profile_start(
                    lua.state(),
                    mode.as_ptr().cast(),
                    ignore,
                    std::ptr::null_mut(),
                );
            })
        };
        if is_ours { Ok(()) } else { disable_jit(lua) }
    }

    /// # Safety
    /// `state` is live.
    pub(crate) unsafe fn stop_waking(state: *mut lua_State) {
        profiler::release();
        // SAFETY: this does nothing unless the state has the profiler.
        unsafe { luaJIT_profile_stop(state) }
    }

    /// Makes running code notice a new hook. A signal handler may call this.
    pub(crate) fn wake() {
        profiler::sample();
    }
}

#[cfg(all(feature = "lua54", not(feature = "luajit")))]
mod chosen {
    use mlua::ffi::{self, lua_State};
    use mlua::{Lua, StdLib, Thread};

    pub(crate) const HAS_INTEGERS: bool = true;
    pub(crate) const HAS_JIT: bool = false;
    pub(crate) const RETRIES_ALLOCATIONS: bool = true;
    pub(crate) const HAS_SHARED_HOOK: bool = false;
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

    pub(crate) fn hook_thread(lua: &Lua) -> mlua::Result<Thread> {
        // SAFETY: as above.
        unsafe {
            lua.exec_raw((), |state| {
                ffi::lua_rawgeti(state, ffi::LUA_REGISTRYINDEX, ffi::LUA_RIDX_MAINTHREAD);
            })
        }
    }

    pub(crate) fn disable_jit(_: &Lua) -> mlua::Result<()> {
        Ok(())
    }

    /// An interpreter notices a new hook by itself.
    pub(crate) fn prepare_to_wake(_: &Lua, _at_every_line: bool) -> mlua::Result<()> {
        Ok(())
    }

    pub(crate) unsafe fn stop_waking(_: *mut lua_State) {}

    pub(crate) fn wake() {}
}
