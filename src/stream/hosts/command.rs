//! Shell commands, as C's `system` and `popen` run them.

use std::cell::Cell;
use std::ffi::OsStr;
use std::fs::File;
use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::process::CommandExt;
use std::process::{Child, Command, ExitStatus};
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use crate::stream::c_library::AWAITED_COMMANDS;
use crate::stream::{Device, Direction};

/// How long a command gets to end, once nobody reads its output.
const LAST_MOMENT: Duration = Duration::from_millis(250);
/// Enough for a thread that only waits.
const REAPER_STACK: usize = 64 * 1024;

thread_local! {
    /// When a command last outlasted its moment. Those that are dropped soon after it get none.
    static OUTLASTED: Cell<Option<Instant>> = const { Cell::new(None) };
}

fn shell(command: &OsStr) -> Command {
    let mut shell = Command::new("/bin/sh");
    shell.arg0("sh").arg("-c").arg(command);
    shell
}

pub(super) fn execute(command: &OsStr) -> io::Result<ExitStatus> {
    AWAITED_COMMANDS.fetch_add(1, Ordering::SeqCst);
    let status = shell(command).status();
    AWAITED_COMMANDS.fetch_sub(1, Ordering::SeqCst);
    status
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
        let (mut shell, (reader, writer)) = (shell(command), io::pipe()?);
        let (shell, our_end): (_, OwnedFd) = match direction {
            Direction::Input => (shell.stdout(writer), reader.into()),
            Direction::Output => (shell.stdin(reader), writer.into()),
        };
        // The thread comes first, so that no command runs if there is none to be had.
        let ((hand_over, children), (report, status)) = (mpsc::channel::<Child>(), mpsc::channel());
        let reap = move || children.recv().map(|mut child| report.send(child.wait()));
        thread::Builder::new().stack_size(REAPER_STACK).spawn(reap)?;
        hand_over.send(shell.spawn()?).map_err(io::Error::other)?;
        Ok(Pipe { our_end: our_end.into(), direction, status })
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
        } else if OUTLASTED.get().is_none_or(|then| then.elapsed() > 4 * LAST_MOMENT)
            && self.status.recv_timeout(LAST_MOMENT).is_err()
        {
            OUTLASTED.set(Some(Instant::now()));
        }
        Ok(())
    }
}
