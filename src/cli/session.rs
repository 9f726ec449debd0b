//! What every command does around its scripts: start a runtime, and end with the right status.

#[path = "allocator/mod.rs"]
mod allocator;
#[path = "../sys/commands.rs"]
pub mod sys;

use std::ffi::OsString;
use std::process::ExitCode;

use bstr::BStr;
use oldmoon::mlua::Table;
use oldmoon::{Builder, Error, Runtime, ScriptErrorKind};

/// What a shell reports for a program that wrote to a pipe with no reader.
const BROKEN_PIPE: i32 = 141;

/// Runs `work` in a new runtime. Our own messages start with `program`.
pub fn run(
    program: &str,
    builder: Builder,
    work: impl FnOnce(&Runtime) -> oldmoon::Result<u8>,
) -> ExitCode {
    let status_of =
        |result: oldmoon::Result<i32>| result.unwrap_or_else(|error| explain(program, &error));
    sys::exit_code(status_of(builder.without_raw_stores().build().map(|runtime| {
        runtime.interrupt_on_ctrl_c();
        let status = status_of(work(&runtime).map(i32::from));
        status_of(runtime.close_for_exit().map(|()| status))
    })))
}

/// Says what the script has not said already, and returns the exit status.
fn explain(program: &str, error: &Error) -> i32 {
    match error {
        Error::Exit(status) => return *status,
        Error::OutputClosed => return BROKEN_PIPE,
        Error::Script(error)
            if matches!(error.kind(), ScriptErrorKind::Syntax | ScriptErrorKind::Runtime) => {}
        _ => complain(format!("{program}: {error}\n")),
    }
    1
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn complain(message: impl AsRef<[u8]>) {
    sys::write_error(message.as_ref()).ok();
}

/// The table `arg`: the words from index 0 on, and in `n` the index of the last.
pub fn argument_table(runtime: &Runtime, words: &[OsString]) -> oldmoon::Result<Table> {
    let table = runtime.create_table()?;
    for (index, word) in words.iter().enumerate() {
        runtime.set(&table, index, BStr::new(&sys::names::to_bytes(word)))?;
    }
    runtime.set(&table, "n", words.len().saturating_sub(1))?;
    Ok(table)
}
