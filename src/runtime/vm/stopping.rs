//! The hooks that stop a running script: for good after `exit` or past a limit, and once on Ctrl-C.

use mlua::ffi::{self, lua_Debug, lua_State};

use super::backend;
use super::core::{Core, HALT_VALUE};
use super::hook::Hook;
use super::state::Halt;
use crate::sys::signals;

/// Checks the limits now and then.
pub(super) const WATCH: Hook = Hook::every(1000, watch);
pub(super) const WATCH_NOW: Hook = Hook::every(1, watch);
pub(super) const KEEP_HALTING: Hook = Hook::every(1, keep_halting);
const INTERRUPT: Hook = Hook::every(1, interrupt);

/// The hook of `state`, apart from a Ctrl-C that has displaced it for a moment.
///
/// # Safety
/// `state` is a live thread of `core`'s.
pub(super) unsafe fn hook_of(state: *mut lua_State, core: &Core) -> Hook {
    // SAFETY: the caller's promise.
    let hook = unsafe { Hook::of(state) };
    if hook.has_function_of(INTERRUPT) { core.displaced_hook.get() } else { hook }
}

/// Sets a hook without losing a Ctrl-C that is pending.
///
/// # Safety
/// As for [`hook_of`].
pub(super) unsafe fn set_hook(state: *mut lua_State, core: &Core, hook: Hook) {
    // SAFETY: the caller's promise.
    unsafe {
        hook.set(state);
        let shares_hook = |target| backend::HAS_SHARED_HOOK || target == state;
        if core.ctrl_c_target.get().is_some_and(shares_hook) && signals::is_interrupt_pending() {
            displace(state, core, hook);
        }
    }
}

/// Makes the next instruction take a pending Ctrl-C, and then put `hook` back.
///
/// # Safety
/// As for [`hook_of`]. A signal handler on the state's thread may call this.
pub(super) unsafe fn displace(state: *mut lua_State, core: &Core, hook: Hook) {
    core.displaced_hook.set(hook);
    // SAFETY: the caller's promise.
    unsafe { INTERRUPT.set(state) };
}

/// Unwinds to the host. Our own `call` lets the error through; the hook raises it again
/// after a `pcall` of Lua 5. Without a guard, nobody would take the hook off.
///
/// # Safety
/// `state` is running a C function, with nothing to drop.
pub(super) unsafe fn halt(state: *mut lua_State, core: &Core) -> ! {
    // SAFETY: the caller's promise.
    unsafe {
        if core.is_entered() {
            set_hook(state, core, KEEP_HALTING);
            if let Some(main) = backend::main_thread(state) {
                set_hook(main, core, KEEP_HALTING);
            }
        }
        ffi::lua_getfield(state, ffi::LUA_REGISTRYINDEX, HALT_VALUE.as_ptr());
        ffi::lua_error(state)
    }
}

unsafe extern "C-unwind" fn keep_halting(state: *mut lua_State, details: *mut lua_Debug) {
    // SAFETY: only a state with a core has these hooks. A hook may raise an error, and has room.
    unsafe {
        // On Lua 5.4, a coroutine keeps this hook after the halt is over.
        if !(*Core::of(state)).is_halted() {
            return watch(state, details);
        }
        ffi::lua_getfield(state, ffi::LUA_REGISTRYINDEX, HALT_VALUE.as_ptr());
        ffi::lua_error(state)
    }
}

unsafe extern "C-unwind" fn watch(state: *mut lua_State, _: *mut lua_Debug) {
    // SAFETY: as in `keep_halting`. A hook may also collect.
    unsafe {
        let core = &*Core::of(state);
        if core.limits.is_over_memory() {
            ffi::lua_gc(state, ffi::LUA_GCCOLLECT, 0);
        }
        let still_over = || core.limits.is_over_memory().then_some(Halt::MemoryLimit);
        if let Some(reason) = core.limits.breach().or_else(still_over) {
            core.halt(reason);
        }
        if core.is_halted() && core.is_entered() {
            halt(state, core);
        }
        set_hook(state, core, WATCH);
    }
}

unsafe extern "C-unwind" fn interrupt(state: *mut lua_State, _: *mut lua_Debug) {
    // SAFETY: as in `keep_halting`.
    unsafe {
        let core = &*Core::of(state);
        let is_pending = core.ctrl_c_target.get().is_some() && signals::take_interrupt();
        set_hook(state, core, core.displaced_hook.get());
        if !is_pending {
            return;
        }
        // The script has caught the first. In the original, the second ends the process.
        if core.was_interrupted.replace(true) {
            core.halt(Halt::Interrupted);
            halt(state, core)
        }
        ffi::lua_pushstring(state, c"interrupted!".as_ptr());
        ffi::lua_error(state)
    }
}
