//! Stopping a running script from outside it: for good on `exit`, and once on Ctrl-C. Both
//! work through a hook on the next instruction.

use std::ffi::{c_int, c_void};
use std::ptr;
use std::sync::atomic::{AtomicPtr, Ordering};

use mlua::Lua;
use mlua::ffi::{self, lua_Debug, lua_State};

use super::core::HALT_VALUE;
use super::{Core, backend, limits};
use crate::runtime::state::Halt;
use crate::stream::c_library::{AWAITED_COMMANDS, INTERRUPTED};

/// Stands while the host waits for a script. The outermost one starts the limits, and takes
/// our hooks off again when it goes.
pub(crate) struct Guard<'a> {
    core: &'a Core,
    state: *mut lua_State,
    hook: (Option<ffi::lua_Hook>, c_int, c_int),
}

impl<'a> Guard<'a> {
    pub(crate) fn enter(lua: &'a Lua, core: &'a Core) -> Guard<'a> {
        let state = lua.state();
        core.entries.update(|entries| entries + 1);
        // SAFETY: `lua` keeps the state alive, and this thread of it is running or at rest.
        unsafe {
            let hook = (
                ffi::lua_gethook(state),
                ffi::lua_gethookmask(state),
                ffi::lua_gethookcount(state),
            );
            if core.entries.get() == 1 {
                core.halted.take();
                core.was_interrupted.set(false);
                core.limits.start(state);
            }
            Guard { core, state, hook }
        }
    }

    pub(crate) fn is_outermost(&self) -> bool {
        self.core.entries.get() == 1
    }

    /// Why the script was halted. An inner guard leaves the reason there for the outer ones, so
    /// that a host's callback cannot swallow it.
    pub(crate) fn halt(&self) -> Option<Halt> {
        if let Some(reason) = self.core.limits.breach() {
            self.core.halt(reason);
        }
        let halt = self.core.halted.take()?;
        if !self.is_outermost() {
            self.core.halted.replace(halt.duplicate());
        }
        Some(halt)
    }
}

impl Drop for Guard<'_> {
    fn drop(&mut self) {
        self.core.entries.update(|entries| entries - 1);
        if self.core.entries.get() > 0 {
            return;
        }
        self.core.limits.stop();
        let ((hook, mask, count), ours) =
            (self.hook, [keep_halting as ffi::lua_Hook, limits::watch]);
        // SAFETY: the state is the one that was entered, and is still live.
        unsafe {
            let current = ffi::lua_gethook(self.state);
            if ours.iter().any(|&our| current.is_some_and(|current| ptr::fn_addr_eq(current, our)))
            {
                ffi::lua_sethook(self.state, hook, mask, count);
            }
        }
    }
}

/// Unwinds to the host. Our own `call` lets the error through; the hook raises it again
/// after a `pcall` of Lua 5. Without a guard, nobody would take the hook off.
///
/// # Safety
/// `state` is running a C function, with nothing to drop.
pub(super) unsafe fn halt(state: *mut lua_State, core: &Core) -> ! {
    // SAFETY: the caller's promise.
    unsafe {
        if core.entries.get() > 0 {
            ffi::lua_sethook(state, Some(keep_halting), ffi::LUA_MASKCOUNT, 1);
            if let Some(main) = backend::main_thread(state) {
                ffi::lua_sethook(main, Some(keep_halting), ffi::LUA_MASKCOUNT, 1);
            }
        }
        ffi::lua_getfield(state, ffi::LUA_REGISTRYINDEX, HALT_VALUE.as_ptr());
        ffi::lua_error(state)
    }
}

unsafe extern "C-unwind" fn keep_halting(state: *mut lua_State, _: *mut lua_Debug) {
    // SAFETY: a hook may raise an error, and has room on the stack.
    unsafe {
        // On Lua 5.4, a coroutine keeps this hook after the halt is over.
        if !(*Core::of(state)).is_halted() {
            return limits::watch(state, ptr::null_mut());
        }
        ffi::lua_getfield(state, ffi::LUA_REGISTRYINDEX, HALT_VALUE.as_ptr());
        ffi::lua_error(state)
    }
}

/// The state that Ctrl-C interrupts.
static TARGET: AtomicPtr<lua_State> = AtomicPtr::new(ptr::null_mut());

/// Handles Ctrl-C until it is dropped.
pub(crate) struct CtrlC {
    previous: libc::sigaction,
    /// Keeps the target alive.
    _lua: Lua,
}

/// `None` if another runtime has the signal already.
pub(crate) fn interrupt_on_ctrl_c(lua: &Lua, core: &Core) -> Option<CtrlC> {
    let state = lua.state();
    TARGET.compare_exchange(ptr::null_mut(), state, Ordering::SeqCst, Ordering::SeqCst).ok()?;
    // SAFETY: the state lives until the handler is taken off. Leaving out `SA_RESTART` lets
    // the signal end a read that is waiting.
    unsafe {
        backend::prepare_to_wake(state, !core.is_legacy);
        let (mut action, mut previous): (libc::sigaction, libc::sigaction) = std::mem::zeroed();
        action.sa_sigaction = on_signal as extern "C" fn(_, _, _) as usize;
        action.sa_flags = libc::SA_SIGINFO;
        libc::sigaction(libc::SIGINT, &action, &mut previous);
        Some(CtrlC { previous, _lua: lua.clone() })
    }
}

impl Drop for CtrlC {
    fn drop(&mut self) {
        // SAFETY: this is the action that was there before.
        unsafe { libc::sigaction(libc::SIGINT, &self.previous, ptr::null_mut()) };
        TARGET.store(ptr::null_mut(), Ordering::SeqCst);
        INTERRUPTED.store(false, Ordering::SeqCst);
    }
}

/// A second Ctrl-C before the script has heard of the first ends the process, which is the only way
/// out of a call that cannot be interrupted.
extern "C" fn on_signal(signal: c_int, details: *mut libc::siginfo_t, _: *mut c_void) {
    // SAFETY: under `SA_SIGINFO`, the system passes the details.
    let is_from_terminal = unsafe { (*details).si_pid() } == 0;
    if is_from_terminal && AWAITED_COMMANDS.load(Ordering::SeqCst) > 0 {
        return;
    }
    let state = TARGET.load(Ordering::SeqCst);
    // SAFETY: all of these may be called from a signal handler, and the target is live.
    unsafe {
        if INTERRUPTED.swap(true, Ordering::SeqCst) || state.is_null() {
            libc::signal(signal, libc::SIG_DFL);
            libc::raise(signal);
            return;
        }
        ffi::lua_sethook(state, Some(interrupt), ffi::LUA_MASKCOUNT, 1);
        backend::wake();
    }
}

unsafe extern "C-unwind" fn interrupt(state: *mut lua_State, _: *mut lua_Debug) {
    // SAFETY: a hook may raise an error, and has room on the stack.
    unsafe {
        ffi::lua_sethook(state, None, 0, 0);
        if !INTERRUPTED.swap(false, Ordering::SeqCst) {
            return;
        }
        // The script has caught the first. In the original, the second ends the process.
        let core = &*Core::of(state);
        if core.was_interrupted.replace(true) {
            core.halt(Halt::Interrupted);
            halt(state, core)
        }
        ffi::lua_pushstring(state, c"interrupted!".as_ptr());
        ffi::lua_error(state)
    }
}
