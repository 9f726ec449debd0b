//! A command's own standard streams.

use std::fs::File;
use std::io;
use std::os::fd::AsFd;

/// Standard output. `io::stdout` would take a write to a closed stream for a success.
pub fn standard_output() -> io::Result<File> {
    io::stdout().as_fd().try_clone_to_owned().map(File::from)
}
