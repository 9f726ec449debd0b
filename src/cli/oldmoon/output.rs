//! How the subcommands write their results, and give up.

use std::io::{self, BufWriter, ErrorKind, Write};
use std::process::ExitCode;

use crate::session::complain;

/// Writes to standard output. A reader that leaves early has had all that it wanted.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), String> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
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
