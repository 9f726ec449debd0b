//! A command's own arguments, standard streams and exit status.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Write};
use std::os::windows::io::{AsHandle, AsRawHandle};
use std::process::{self, ExitCode};
use std::{panic, thread};

use bstr::ByteSlice;
use glob::MatchOptions;
use windows_sys::Win32::System::Console::{
    ENABLE_VIRTUAL_TERMINAL_PROCESSING, GetConsoleMode, SetConsoleMode,
};
use windows_sys::Win32::System::Environment::GetCommandLineW;

use super::console::Console;

/// Runs a command's `main`, on as much stack as Linux gives it. A linker here gives 1 or 2 MiB.
pub fn start(main: impl FnOnce() -> ExitCode + Send) -> ExitCode {
    const STACK_SIZE: usize = 8 << 20;
    let builder = thread::Builder::new().name("main".into()).stack_size(STACK_SIZE);
    thread::scope(|scope| match builder.spawn_scoped(scope, main) {
        Ok(thread) => thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause)),
        Err(cause) => {
            write_error(format!("cannot start a thread: {cause}\n").as_bytes()).ok();
            ExitCode::from(2)
        }
    })
}

/// The command line, with wildcards expanded, since `cmd.exe` leaves that to each program. As in a
/// Unix shell, a word that matches no file stays as it is, and so does one in quotes, unless it
/// needs them for a space.
pub fn arguments() -> Vec<OsString> {
    let line = command_line();
    let mut words = std::env::args_os().zip(are_quoted(&line).chain(std::iter::repeat(false)));
    let mut expanded = Vec::from_iter(words.next().map(|(program, _)| program));
    for (word, is_quoted) in words {
        let is_pattern =
            |word: &&str| word.contains(['*', '?']) && (!is_quoted || word.contains(' '));
        match word.to_str().filter(is_pattern).map(matches) {
            Some(names) if !names.is_empty() => expanded.extend(names),
            _ => expanded.push(word),
        }
    }
    expanded
}

/// For each word of a command line, whether it ends in quotes.
fn are_quoted(line: &str) -> impl Iterator<Item = bool> {
    let (mut is_in_quotes, mut is_escaped) = (false, false);
    let words = line.split(move |each| {
        is_in_quotes ^= each == '"' && !is_escaped;
        is_escaped = each == '\\' && !is_escaped;
        !is_in_quotes && matches!(each, ' ' | '\t')
    });
    words.filter(|word| !word.is_empty()).map(|word| word.ends_with('"'))
}

fn command_line() -> String {
    // SAFETY: the line ends in a zero, and lasts as long as the process.
    unsafe {
        let line = GetCommandLineW();
        String::from_utf16_lossy(std::slice::from_raw_parts(line, libc::wcslen(line)))
    }
}

fn matches(pattern: &str) -> Vec<OsString> {
    let options = MatchOptions { case_sensitive: false, ..MatchOptions::new() };
    // On Windows a bracket is no wildcard, and mods often have one in their name.
    let paths = glob::glob_with(&pattern.replace('[', "[[]"), options);
    paths.into_iter().flatten().flatten().map(OsString::from).collect()
}

/// Standard output, in binary mode. `io::stdout` would take a write to a closed stream for a
/// success, and refuse bytes for a console.
pub fn standard_output() -> io::Result<impl Write> {
    io::stdout().as_handle().try_clone_to_owned().map(|handle| Output(handle.into()))
}

struct Output(File);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match Console::of(&self.0) {
            Some(mut console) => console.write(bytes),
            None => self.0.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Writes a message to standard error, in text mode like a script's own.
pub fn write_error(message: &[u8]) -> io::Result<()> {
    let handle = io::stderr().as_handle().try_clone_to_owned()?;
    Output(handle.into()).write_all(&message.replace("\n", "\r\n"))
}

/// Makes the console on standard output obey escape sequences, and returns whether it does.
pub fn enable_escapes() -> bool {
    let (handle, mut mode) = (io::stdout().as_raw_handle(), 0);
    // SAFETY: the mode is live, and a handle that is no console's only makes the calls fail.
    unsafe {
        GetConsoleMode(handle, &mut mode) != 0
            && SetConsoleMode(handle, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != 0
    }
}

/// What `main` returns for C's `exit(status)`. An `ExitCode` has only 8 of the 32 bits, so a
/// larger status ends the process here.
pub fn exit_code(status: i32) -> ExitCode {
    u8::try_from(status).map_or_else(|_| process::exit(status), ExitCode::from)
}

/// Windows keeps huge pages for processes with a privilege.
pub fn prefer_huge_pages(_start: *mut u8, _length: usize) {}
