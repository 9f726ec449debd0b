//! Which thread handles Ctrl-C, and whether its script has a press to come. How a press reaches that
//! thread is up to each system's `signals`.

use std::cell::Cell;
use std::marker::PhantomData;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicUsize};

use super::signals::{Handler, this_thread};

/// The thread that handles Ctrl-C, or 0.
pub(super) static OWNER: AtomicUsize = AtomicUsize::new(0);
/// Ctrl-C was pressed, and the script has not got its error yet.
pub(super) static IS_PENDING: AtomicBool = AtomicBool::new(false);

thread_local! {
    /// Kept here so that it ends with its thread, even if the [`CtrlC`] is leaked.
    static HANDLER: Cell<Option<Handler>> = const { Cell::new(None) };
}

/// Handles Ctrl-C on this thread, until it is dropped.
pub(crate) struct CtrlC(PhantomData<*const ()>);

/// This thread is the [`OWNER`], until this is dropped.
pub(super) struct Ownership(());

impl CtrlC {
    /// `None` if there is one already. `on_press` must do no more than a signal handler could, and
    /// may be called several times for one press.
    pub(crate) fn handle(on_press: fn()) -> Option<CtrlC> {
        OWNER.compare_exchange(0, this_thread(), SeqCst, SeqCst).ok()?;
        HANDLER.set(Some(Handler::install(Ownership(()), on_press)?));
        Some(CtrlC(PhantomData))
    }
}

impl Drop for CtrlC {
    fn drop(&mut self) {
        HANDLER.try_with(Cell::take).ok();
    }
}

impl Drop for Ownership {
    fn drop(&mut self) {
        IS_PENDING.store(false, SeqCst);
        OWNER.store(0, SeqCst);
    }
}

/// Whether this thread has a Ctrl-C that its script has not got yet.
#[inline]
pub(crate) fn is_interrupt_pending() -> bool {
    IS_PENDING.load(Relaxed) && OWNER.load(Relaxed) == this_thread()
}

/// The same, after which it is no longer pending.
pub(crate) fn take_interrupt() -> bool {
    is_interrupt_pending() && IS_PENDING.swap(false, SeqCst)
}
