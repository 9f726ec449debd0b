//! How the subcommands write their results, and give up.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;

use anyhow::{Context, Result, anyhow};

use crate::session::{complain, sys};

/// Writes to standard output. A reader that leaves early has had all that it wanted.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let written = sys::standard_output().and_then(|stream| {
        let mut out = BufWriter::with_capacity(1 << 16, stream);
        write(&mut out).and_then(|()| out.flush())
    });
    match written {
        Err(cause) if cause.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.map_err(system_error).context("cannot write to standard output"),
    }
}

/// The error in the C library's words, without Rust's "(os error 2)".
pub fn system_error(cause: io::Error) -> anyhow::Error {
    anyhow!(oldmoon::describe_io_error(&cause))
}

/// Tells of a problem, on standard error.
pub fn warn(problem: anyhow::Error) {
    let text = format!("{problem:#}").replace(|each: char| each.is_control() && each != '\n', "");
    complain(format!("oldmoon: {}\n", text.trim_end()));
}

/// Says why the command cannot do its job.
pub fn fail(problem: anyhow::Error) -> ExitCode {
    warn(problem);
    ExitCode::from(2)
}
