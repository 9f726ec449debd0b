//! A command's own arguments, standard streams and exit status.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::process::ExitCode;

/// Runs a command's `main`.
pub fn start(main: impl FnOnce() -> ExitCode + Send) -> ExitCode {
    main()
}

/// The command line, in which the shell has expanded the wildcards.
pub fn arguments() -> Vec<OsString> {
    std::env::args_os().collect()
}

/// Standard output. `io::stdout` would take a write to a closed stream for a success.
pub fn standard_output() -> io::Result<impl Write> {
    io::stdout().as_fd().try_clone_to_owned().map(File::from)
}

/// Writes a message to standard error.
pub fn write_error(message: &[u8]) -> io::Result<()> {
    io::stderr().write_all(message)
}

/// Makes the terminal on standard output obey escape sequences, and returns whether it does.
pub fn enable_escapes() -> bool {
    true
}

/// What `main` returns for C's `exit(status)`.
pub fn exit_code(status: i32) -> ExitCode {
    ExitCode::from(status as u8)
}

/// Asks the system to back a range of whole pages with huge ones, if it has them.
pub fn prefer_huge_pages(_start: *mut u8, _length: usize) {
    // SAFETY: the advice changes no contents.
    #[cfg(target_os = "linux")]
    unsafe {
        libc::madvise(_start.cast(), _length, libc::MADV_HUGEPAGE);
    }
}
