//! Turns Ctrl-C into an error in the running script.

use std::ptr;
use std::rc::Rc;
use std::sync::atomic::{AtomicPtr, Ordering};

use mlua::{Function, Lua, Thread};

use super::backend;
use super::core::Core;
use super::stopping::{displace, hook_of};
use crate::sys::signals;

/// The runtime that Ctrl-C interrupts.
static TARGET: AtomicPtr<Core> = AtomicPtr::new(ptr::null_mut());

/// Handles Ctrl-C until it is dropped.
pub(crate) struct CtrlC {
    core: Rc<Core>,
    /// The thread that the handler sets its hook on, kept from the collector.
    thread: Thread,
    _lua: Lua,
    _handler: signals::CtrlC,
}

impl CtrlC {
    /// `None` if another runtime has the signal already.
    pub(crate) fn handle(lua: &Lua, core: &Rc<Core>) -> mlua::Result<Option<CtrlC>> {
        let Some(handler) = signals::CtrlC::handle(on_press) else { return Ok(None) };
        let thread = backend::hook_thread(lua)?;
        core.ctrl_c_target.set(Some(thread.state()));
        TARGET.store(Rc::as_ptr(core).cast_mut(), Ordering::SeqCst);
        let ctrl_c = CtrlC { core: Rc::clone(core), thread, _lua: lua.clone(), _handler: handler };
        backend::prepare_to_wake(lua, !core.traits.is_legacy).map(|()| Some(ctrl_c))
    }

    /// A function to call once a script has stopped the profiler, through which Ctrl-C wakes compiled code.
    pub(crate) fn profiler_restarter(&self, lua: &Lua) -> mlua::Result<Function> {
        let core = Rc::clone(&self.core);
        lua.create_function(move |lua, ()| match core.ctrl_c_target.get() {
            Some(_) => backend::prepare_to_wake(lua, !core.traits.is_legacy),
            None => Ok(()),
        })
    }
}

impl Drop for CtrlC {
    fn drop(&mut self) {
        TARGET.store(ptr::null_mut(), Ordering::SeqCst);
        self.core.ctrl_c_target.set(None);
        let state = self.thread.state();
        // SAFETY: the thread is live until our fields are dropped.
        unsafe {
            hook_of(state, &self.core).set(state);
            backend::stop_waking(state);
        }
    }
}

/// Runs in the signal handler, on the target's own thread.
fn on_press() {
    // SAFETY: a `CtrlC` keeps the core and its thread alive while they are the target.
    unsafe {
        if let Some(core) = TARGET.load(Ordering::SeqCst).as_ref()
            && let Some(state) = core.ctrl_c_target.get()
        {
            displace(state, core, hook_of(state, core));
            backend::wake();
        }
    }
}
