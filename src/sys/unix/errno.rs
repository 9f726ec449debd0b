//! C's error numbers, and their messages.

use std::io;

use crate::sys::error_kind::nearest_errno;

pub(in crate::sys) const UNSUPPORTED: i32 = libc::ENOTSUP;

/// The `errno` of an error, or the nearest one to an error that a host made up.
pub(crate) fn of(error: &io::Error) -> i32 {
    error.raw_os_error().unwrap_or_else(|| nearest_errno(error.kind()))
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
