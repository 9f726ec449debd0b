//! C's error numbers, and their messages.

use std::io::{self, ErrorKind};

/// The `errno` of an error, or the nearest one to an error that a host made up.
pub(crate) fn of(error: &io::Error) -> i32 {
    error.raw_os_error().unwrap_or(match error.kind() {
        ErrorKind::NotFound => libc::ENOENT,
        ErrorKind::PermissionDenied => libc::EACCES,
        ErrorKind::AlreadyExists => libc::EEXIST,
        ErrorKind::InvalidInput => libc::EINVAL,
        ErrorKind::IsADirectory => libc::EISDIR,
        ErrorKind::NotADirectory => libc::ENOTDIR,
        ErrorKind::BrokenPipe => libc::EPIPE,
        ErrorKind::StorageFull => libc::ENOSPC,
        ErrorKind::OutOfMemory => libc::ENOMEM,
        ErrorKind::Unsupported => libc::ENOTSUP,
        _ => libc::EIO,
    })
}

pub(crate) fn is_out_of_descriptors(error: &io::Error) -> bool {
    matches!(error.raw_os_error(), Some(libc::EMFILE | libc::ENFILE))
}

/// Whether a read failed because the file is not open for reading, or is a folder.
pub(crate) fn is_unreadable(error: &io::Error) -> bool {
    matches!(error.raw_os_error(), Some(libc::EBADF | libc::EISDIR))
}

/// A read of a file that is open only for writing, or the reverse.
pub(crate) fn wrong_direction() -> io::Error {
    io::Error::from_raw_os_error(libc::EBADF)
}

pub(crate) fn cannot_seek() -> io::Error {
    io::Error::from_raw_os_error(libc::ESPIPE)
}

/// C's `strerror`.
pub(crate) fn message(number: i32) -> String {
    let text = io::Error::from_raw_os_error(number).to_string();
    text.trim_end_matches(&format!(" (os error {number})")).to_owned()
}
