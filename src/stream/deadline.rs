//! When work that may have no end has to stop.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

use crate::sys::signals::is_interrupt_pending;

/// The end of a runtime's time. Clones are the same deadline.
#[derive(Clone, Default)]
pub(crate) struct Deadline(Rc<Cell<Option<Instant>>>);

impl Deadline {
    pub(crate) fn set_after(&self, time: Option<Duration>) {
        self.0.set(time.and_then(|time| Instant::now().checked_add(time)));
    }

    #[inline]
    pub(crate) fn has_passed(&self) -> bool {
        self.0.get().is_some_and(|end| Instant::now() >= end)
    }

    /// Whether to give up, because of the deadline or because of Ctrl-C.
    pub(crate) fn is_cancelled(&self) -> bool {
        is_interrupt_pending() || self.has_passed()
    }
}
