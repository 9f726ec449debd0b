//! Shell commands, as C's `system` and `popen` run them.

use std::cell::Cell;
use std::ffi::OsStr;
use std::fs::File;
use std::io;
use std::process::{Child, ExitStatus};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use crate::stream::{Device, Direction};
use crate::sys::{process, signals};

/// How long a command gets to end, once nobody reads its output.
const GRACE_PERIOD: Duration = Duration::from_millis(250);
/// Enough for a thread that only waits.
const REAPER_STACK: usize = 64 * 1024;

thread_local! {
    /// When a command last ran past its grace period. Those that are dropped soon after it get none.
    static LAST_TIMEOUT: Cell<Option<Instant>> = const { Cell::new(None) };
}

pub(super) fn execute(command: &OsStr) -> io::Result<ExitStatus> {
    signals::during_command(|| process::shell(command).status())
}

/// Old scripts seldom close what they read from. So that no command stays as a zombie
/// meanwhile, a thread waits for each from its start.
pub(super) struct Pipe {
    our_end: File,
    direction: Direction,
    status: Receiver<io::Result<ExitStatus>>,
}

impl Pipe {
    pub(super) fn spawn(command: &OsStr, direction: Direction) -> io::Result<Pipe> {
        let (mut shell, (reader, writer)) = (process::shell(command), process::pipe()?);
        let (shell, our_end) = match direction {
            Direction::Input => (shell.stdout(writer), reader),
            Direction::Output => (shell.stdin(reader), writer),
        };
        // The thread comes first, so that no command runs if there is none to be had.
        let ((hand_over, children), (report, status)) = (mpsc::channel::<Child>(), mpsc::channel());
        let reap = move || {
            if let Ok(mut child) = children.recv() {
                report.send(child.wait()).ok();
            }
        };
        signals::spawn_masked(thread::Builder::new().stack_size(REAPER_STACK), reap)?;
        hand_over.send(shell.spawn()?).map_err(io::Error::other)?;
        Ok(Pipe { our_end, direction, status })
    }
}

impl Device for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.our_end.read(buffer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.our_end.write(bytes)
    }

    fn close(self: Box<Self>) -> io::Result<Option<ExitStatus>> {
        drop(self.our_end);
        self.status.recv().map_err(io::Error::other)?.map(Some)
    }

    /// A command that we wrote to is waited for, so that its work is done when we end. One
    /// that we read from may run for ever.
    fn abandon(self: Box<Self>) -> io::Result<()> {
        drop(self.our_end);
        if self.direction == Direction::Output {
            self.status.recv().ok();
        } else if LAST_TIMEOUT.get().is_none_or(|then| then.elapsed() > 4 * GRACE_PERIOD)
            && self.status.recv_timeout(GRACE_PERIOD).is_err()
        {
            LAST_TIMEOUT.set(Some(Instant::now()));
        }
        Ok(())
    }
}
