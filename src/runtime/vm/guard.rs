//! The span of one call from the host into a script.

use mlua::Lua;
use mlua::ffi::lua_State;

use super::backend;
use super::core::Core;
use super::hook::Hook;
use super::state::Halt;
use super::stopping::{KEEP_HALTING, WATCH, WATCH_NOW, hook_of, set_hook};

/// Stands while the host waits for a script. The outermost one starts the limits, and takes
/// our hooks off again when it goes.
pub(crate) struct Guard<'a> {
    core: &'a Core,
    state: *mut lua_State,
    hook_before: Hook,
}

impl<'a> Guard<'a> {
    /// Readies a new runtime for its limits. Compiled code would call no hook. And where each thread
    /// has its own, the main one keeps ours between calls, for the host's threads to inherit.
    pub(crate) fn prepare(lua: &Lua, core: &Core) -> mlua::Result<()> {
        if !core.limits.are_set() {
            return Ok(());
        }
        backend::disable_jit(lua)?;
        // SAFETY: the closure gets a live thread of the core's state, with room on its stack.
        unsafe {
            lua.exec_raw((), |state| {
                if let Some(main) =
                    backend::main_thread(state).filter(|&main| Hook::of(main).is_unset())
                {
                    WATCH.set(main);
                }
            })
        }
    }

    pub(crate) fn enter(lua: &'a Lua, core: &'a Core) -> Guard<'a> {
        let state = lua.state();
        core.entries.update(|entries| entries + 1);
        // SAFETY: this thread of the state is running, or is the main one, so it outlives the guard.
        unsafe {
            let guard = Guard { core, state, hook_before: hook_of(state, core) };
            if guard.is_outermost() {
                core.halted.take();
                core.was_interrupted.set(false);
                if core.limits.are_set() {
                    core.limits.start(state, WATCH_NOW);
                    set_hook(state, core, WATCH);
                }
            }
            guard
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
        if self.core.is_entered() {
            return;
        }
        self.core.limits.stop();
        // SAFETY: the state is the one that was entered, and is still live.
        unsafe {
            let hook = hook_of(self.state, self.core);
            if hook.has_function_of(KEEP_HALTING) || hook.has_function_of(WATCH) {
                set_hook(self.state, self.core, self.hook_before);
            }
        }
    }
}
