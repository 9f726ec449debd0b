//! Ctrl-C. The system reports it on a new thread. From there, the thread that asked for it is
//! suspended while its handler runs, so that the handler interrupts the script and never runs beside it.

use std::io::{self, ErrorKind};
use std::os::windows::io::{AsRawHandle, HandleOrNull, OwnedHandle};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use windows_sys::Win32::Foundation::{ERROR_OPERATION_ABORTED, FALSE, TRUE};
use windows_sys::Win32::System::Console::{CTRL_C_EVENT, SetConsoleCtrlHandler};
use windows_sys::Win32::System::Diagnostics::Debug::{CONTEXT, GetThreadContext};
use windows_sys::Win32::System::IO::CancelSynchronousIo;
use windows_sys::Win32::System::Threading::{
    GetCurrentThreadId, OpenThread, ResumeThread, SuspendThread, THREAD_ALL_ACCESS,
};
use windows_sys::core::BOOL;

use super::errno;
pub(crate) use crate::sys::ctrl_c::{CtrlC, is_interrupt_pending, take_interrupt};
use crate::sys::ctrl_c::{IS_PENDING, Ownership};

/// Each wait here looks this often, [`LOOKS`] times at most.
const PAUSE: Duration = Duration::from_millis(10);
const LOOKS: usize = 50;

/// The thread that handles Ctrl-C, and its handler. It cannot resign while this is locked.
static TARGET: Mutex<Option<Target>> = Mutex::new(None);

/// Our entry among the console's handlers, until it is dropped.
pub(in crate::sys) struct Handler {
    _ownership: Ownership,
}

struct Target {
    thread: OwnedHandle,
    on_press: fn(),
}

impl Handler {
    pub(in crate::sys) fn install(ownership: Ownership, on_press: fn()) -> Option<Handler> {
        // SAFETY: the handle is new, or null.
        let handle = unsafe {
            HandleOrNull::from_raw_handle(OpenThread(
                THREAD_ALL_ACCESS,
                FALSE,
                GetCurrentThreadId(),
            ))
        };
        *target() = Some(Target { thread: handle.try_into().ok()?, on_press });
        // SAFETY: the handler may run at any time, on any thread.
        unsafe { SetConsoleCtrlHandler(Some(on_event), TRUE) };
        Some(Handler { _ownership: ownership })
    }
}

impl Drop for Handler {
    fn drop(&mut self) {
        *target() = None;
        // SAFETY: this only takes the handler off the list.
        unsafe { SetConsoleCtrlHandler(Some(on_event), FALSE) };
    }
}

fn target() -> MutexGuard<'static, Option<Target>> {
    TARGET.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(in crate::sys) fn this_thread() -> usize {
    // SAFETY: this cannot fail.
    unsafe { GetCurrentThreadId() as usize }
}

/// Waits a little for `condition`.
fn wait_for(mut condition: impl FnMut() -> bool) {
    for _ in 0..LOOKS {
        if condition() {
            return;
        }
        thread::sleep(PAUSE);
    }
}

/// A second Ctrl-C while the first is pending is left to the system, which ends the process. That
/// is the only way out of a call that cannot be interrupted.
extern "system" fn on_event(event: u32) -> BOOL {
    if event != CTRL_C_EVENT || IS_PENDING.swap(true, SeqCst) {
        return FALSE;
    }
    // The thread may have been about to start a read, or to overwrite its hook, so this is repeated.
    let deliver = || {
        wait_for(|| {
            target().as_ref().map(Target::interrupt);
            !IS_PENDING.load(SeqCst)
        });
    };
    // The system may hold back the next press until this call returns.
    thread::Builder::new().spawn(deliver).is_ok().into()
}

impl Target {
    /// Runs the handler while the thread stands still, and ends a read or write that it waits in.
    ///
    /// The handler's last step may need a lock of the backend's that the thread holds. So it runs on
    /// a thread of its own, and the target is resumed after a while even if it has not returned.
    fn interrupt(&self) {
        let (is_suspended, is_done) = (AtomicBool::new(false), AtomicBool::new(false));
        let press = || {
            if self.suspend() {
                is_suspended.store(true, SeqCst);
                if IS_PENDING.load(SeqCst) {
                    (self.on_press)();
                    // SAFETY: the handle is live.
                    unsafe { CancelSynchronousIo(self.thread.as_raw_handle()) };
                }
            }
            is_done.store(true, SeqCst);
        };
        thread::scope(|scope| {
            if thread::Builder::new().spawn_scoped(scope, press).is_err() {
                return;
            }
            while !is_suspended.load(SeqCst) && !is_done.load(SeqCst) {
                thread::yield_now();
            }
            wait_for(|| is_done.load(SeqCst));
            if is_suspended.load(SeqCst) {
                // SAFETY: the handle is live.
                unsafe { ResumeThread(self.thread.as_raw_handle()) };
            }
        });
    }

    /// Suspending takes effect later. Asking for the thread's registers waits until it has.
    fn suspend(&self) -> bool {
        /// `CONTEXT_CONTROL`, without the bit that names the processor.
        const CONTROL_REGISTERS: u32 = 1;
        #[repr(align(16))]
        struct Aligned(CONTEXT);
        let mut registers =
            Aligned(CONTEXT { ContextFlags: CONTROL_REGISTERS, ..CONTEXT::default() });
        // SAFETY: the handle and the record are live, and the caller resumes the thread.
        unsafe {
            let is_suspended = SuspendThread(self.thread.as_raw_handle()) != u32::MAX;
            GetThreadContext(self.thread.as_raw_handle(), &mut registers.0);
            is_suspended
        }
    }
}

/// Turns a read or write that Ctrl-C has ended into one that was interrupted.
pub(super) fn interruptible(result: io::Result<usize>) -> io::Result<usize> {
    match result {
        Err(error) if errno::code(&error) == Some(ERROR_OPERATION_ABORTED) => {
            // A console ends the read before it reports the press.
            wait_for(|| IS_PENDING.load(SeqCst));
            Err(ErrorKind::Interrupted.into())
        }
        result => result,
    }
}

/// Waits for a command. As in C's `system`, Ctrl-C is for the script as well as for the command.
pub(crate) fn during_command<T>(wait: impl FnOnce() -> T) -> T {
    wait()
}

/// Starts a thread that takes no signals, as none does here.
pub(crate) fn spawn_masked(
    builder: thread::Builder,
    work: impl FnOnce() + Send + 'static,
) -> io::Result<()> {
    builder.spawn(work).map(drop)
}

/// A sampling profiler that a thread of its own drives. No sample can be taken on demand.
#[cfg_attr(not(feature = "luajit"), expect(dead_code, reason = "only LuaJIT has a profiler"))]
pub(crate) mod profiler {
    /// The milliseconds between samples. Stopping the profiler waits for the next one.
    pub(crate) const INTERVAL: u32 = 10;

    /// Returns whether `start` got the profiler. There is no telling, so it is taken to have.
    pub(crate) fn acquire(start: impl FnOnce()) -> bool {
        start();
        true
    }

    pub(crate) fn release() {}

    /// The next sample is soon enough.
    pub(crate) fn sample() {}
}
