//! Ctrl-C, for a host that wants it to reach its scripts.

use super::error::Result;
use super::runtime::Runtime;
use crate::runtime::vm::{CtrlC, HAS_JIT};

impl Runtime {
    /// Makes Ctrl-C raise the error `interrupted!` in scripts loaded from now on, for as long as the
    /// host keeps this runtime. A second one ends the call with [`Error::Interrupted`](crate::Error::Interrupted).
    ///
    /// This takes over `SIGINT`, and returns false if another runtime has it. On LuaJIT it also takes
    /// the profiler and `SIGPROF`; if another state is being profiled, it turns the JIT off instead.
    pub fn interrupt_on_ctrl_c(&self) -> bool {
        self.0.ctrl_c.borrow().is_some() || self.take_ctrl_c().unwrap_or(false)
    }

    fn take_ctrl_c(&self) -> Result<bool> {
        let Some(ctrl_c) = CtrlC::handle(self.lua(), &self.0.core)? else { return Ok(false) };
        self.state()?.polls = HAS_JIT;
        if HAS_JIT {
            self.enter::<()>("share_profiler", ctrl_c.profiler_restarter(self.lua())?)?;
        }
        self.0.ctrl_c.replace(Some(ctrl_c));
        Ok(true)
    }
}
