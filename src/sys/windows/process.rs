//! The shell, and how its commands end.

use std::env;
use std::ffi::OsStr;
use std::fs::File;
use std::io;
use std::os::windows::io::OwnedHandle;
use std::os::windows::process::CommandExt;
use std::process::{Command, ExitStatus};

/// What C's `system` returns if the shell cannot be started.
pub(crate) const NO_SHELL: i32 = -1;

/// As in C, the command goes to the shell as it stands, and the quoting is `cmd.exe`'s own.
pub(crate) fn shell(command: &OsStr) -> Command {
    let mut shell = Command::new(env::var_os("COMSPEC").unwrap_or("cmd.exe".into()));
    shell.arg("/c").raw_arg(command);
    shell
}

/// The reading end and the writing end of a new pipe.
pub(crate) fn pipe() -> io::Result<(File, File)> {
    let (reader, writer) = io::pipe()?;
    Ok((OwnedHandle::from(reader).into(), OwnedHandle::from(writer).into()))
}

/// What C's `system` returns: the exit status itself.
pub(crate) fn system_result(status: ExitStatus) -> i32 {
    status.code().unwrap_or(NO_SHELL)
}

/// The signal that ended a command: there are none.
pub(crate) fn fatal_signal(_status: ExitStatus) -> Option<i32> {
    None
}
