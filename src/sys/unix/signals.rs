//! Ctrl-C. The system gives `SIGINT` to any thread, and here it is passed on to the one that asked
//! for it, so that a handler interrupts that thread's script and never runs beside it.

use std::cell::Cell;
use std::ffi::c_int;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::{io, mem, ptr, thread};

pub(crate) use crate::sys::ctrl_c::{CtrlC, is_interrupt_pending, take_interrupt};
use crate::sys::ctrl_c::{IS_PENDING, OWNER, Ownership};

/// How many handlers may be about to signal the owner, which must not end meanwhile.
static FORWARDING: AtomicUsize = AtomicUsize::new(0);
/// How many calls of [`during_command`] are under way.
static IGNORING: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static ON_PRESS: Cell<fn()> = const { Cell::new(|| {}) };
}

/// Our action for `SIGINT`, until it is dropped.
pub(in crate::sys) struct Handler {
    replaced: libc::sigaction,
    ownership: Option<Ownership>,
}

impl Handler {
    /// `on_press` runs in the signal handler.
    pub(in crate::sys) fn install(ownership: Ownership, on_press: fn()) -> Option<Handler> {
        ON_PRESS.set(on_press);
        // SAFETY: all zeros is an action with no flags. Without `SA_RESTART`, the signal ends a
        // read that is waiting.
        unsafe {
            let (mut action, mut replaced): (libc::sigaction, libc::sigaction) = mem::zeroed();
            action.sa_sigaction = on_signal as extern "C" fn(_) as usize;
            libc::sigaction(libc::SIGINT, &action, &mut replaced);
            Some(Handler { replaced, ownership: Some(ownership) })
        }
    }
}

impl Drop for Handler {
    fn drop(&mut self) {
        // SAFETY: this is the action that was there before.
        unsafe { libc::sigaction(libc::SIGINT, &self.replaced, ptr::null_mut()) };
        // From here on, no handler starts to signal this thread.
        self.ownership = None;
        while FORWARDING.load(SeqCst) > 0 {
            thread::yield_now();
        }
    }
}

pub(in crate::sys) fn this_thread() -> usize {
    // SAFETY: this cannot fail.
    unsafe { libc::pthread_self() as usize }
}

/// A second Ctrl-C while the first is pending ends the process, which is the only way out of a
/// call that cannot be interrupted.
extern "C" fn on_signal(signal: c_int) {
    if IGNORING.load(SeqCst) > 0 {
        return;
    }
    FORWARDING.fetch_add(1, SeqCst);
    // SAFETY: a signal handler may call all of these, and the owner waits for `FORWARDING`.
    unsafe {
        match OWNER.load(SeqCst) {
            0 => {}
            owner if owner != this_thread() => {
                libc::pthread_kill(owner as libc::pthread_t, signal);
            }
            _ if IS_PENDING.swap(true, SeqCst) => {
                libc::signal(signal, libc::SIG_DFL);
                libc::raise(signal);
            }
            _ => ON_PRESS.get()(),
        }
    }
    FORWARDING.fetch_sub(1, SeqCst);
}

/// Waits for a command. As in C's `system`, Ctrl-C is for the command meanwhile.
pub(crate) fn during_command<T>(wait: impl FnOnce() -> T) -> T {
    IGNORING.fetch_add(1, SeqCst);
    let result = wait();
    IGNORING.fetch_sub(1, SeqCst);
    result
}

/// Starts a thread that takes no signals, so that they go to a thread that can act on them.
pub(crate) fn spawn_masked(
    builder: thread::Builder,
    work: impl FnOnce() + Send + 'static,
) -> io::Result<()> {
    // SAFETY: the sets are live, and filled before they are read. A thread inherits the mask.
    unsafe {
        let (mut all, mut before): (libc::sigset_t, libc::sigset_t) = mem::zeroed();
        libc::sigfillset(&mut all);
        libc::pthread_sigmask(libc::SIG_SETMASK, &all, &mut before);
        let thread = builder.spawn(work);
        libc::pthread_sigmask(libc::SIG_SETMASK, &before, ptr::null_mut());
        thread.map(drop)
    }
}

/// A sampling profiler that `SIGPROF` drives, so that we can take a sample on demand.
#[cfg_attr(not(feature = "luajit"), expect(dead_code, reason = "only LuaJIT has a profiler"))]
pub(crate) mod profiler {
    use super::{AtomicUsize, SeqCst, mem, ptr};

    /// The milliseconds between the samples that the profiler takes by itself: as many as can be.
    pub(crate) const INTERVAL: u32 = 2_000_000_000;

    /// The profiler's signal handler while we have the profiler, and otherwise `SIG_DFL`.
    static OURS: AtomicUsize = AtomicUsize::new(libc::SIG_DFL);

    fn handler() -> usize {
        // SAFETY: this only reads the action, into a live value.
        unsafe {
            let mut action: libc::sigaction = mem::zeroed();
            libc::sigaction(libc::SIGPROF, ptr::null(), &mut action);
            action.sa_sigaction
        }
    }

    /// Returns whether `start` got the profiler, of which a process has one.
    pub(crate) fn acquire(start: impl FnOnce()) -> bool {
        let before = handler();
        start();
        let is_ours = handler() != before;
        if is_ours {
            OURS.store(handler(), SeqCst);
        }
        is_ours
    }

    pub(crate) fn release() {
        OURS.store(libc::SIG_DFL, SeqCst);
    }

    /// Takes a sample now, if the profiler still handles the signal. Unhandled, it would end the
    /// process. A signal handler may call this.
    pub(crate) fn sample() {
        let ours = OURS.load(SeqCst);
        if ours != libc::SIG_DFL && handler() == ours {
            // SAFETY: the signal has a handler.
            unsafe { libc::raise(libc::SIGPROF) };
        }
    }
}
