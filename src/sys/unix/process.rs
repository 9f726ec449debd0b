//! The shell, and how its commands end.

use std::ffi::OsStr;
use std::fs::File;
use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, ExitStatus};

/// What C's `system` returns if the shell cannot be started: the status of an exit with 127.
pub(crate) const NO_SHELL: i32 = 127 << 8;

pub(crate) fn shell(command: &OsStr) -> Command {
    let mut shell = Command::new("/bin/sh");
    shell.arg0("sh").arg("-c").arg(command);
    shell
}

/// The reading end and the writing end of a new pipe.
pub(crate) fn pipe() -> io::Result<(File, File)> {
    let (reader, writer) = io::pipe()?;
    Ok((OwnedFd::from(reader).into(), OwnedFd::from(writer).into()))
}

/// What C's `system` returns: the wait status, which is 256 times the exit status.
pub(crate) fn system_result(status: ExitStatus) -> i32 {
    status.into_raw()
}

/// The signal that ended a command, if one did.
pub(crate) fn fatal_signal(status: ExitStatus) -> Option<i32> {
    status.signal()
}
