//! How the subcommands write their results, and give up.

use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::os::fd::AsFd;
use std::process::ExitCode;

use crate::session::complain;

/// Writes to standard output. A reader that leaves early has had all that it wanted.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), String> {
    // `io::stdout` would take a write to a closed stream for a success.
    let written = io::stdout().as_fd().try_clone_to_owned().and_then(|descriptor| {
        let mut out = BufWriter::with_capacity(1 << 16, File::from(descriptor));
        write(&mut out).and_then(|()| out.flush())
    });
    match written {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {}", oldmoon::describe_io_error(&cause)))
        }
        _ => Ok(()),
    }
}

/// Says why the command cannot do its job.
pub fn fail(problem: String) -> ExitCode {
    complain(format!("oldmoon: {problem}\n"));
    ExitCode::from(2)
}
