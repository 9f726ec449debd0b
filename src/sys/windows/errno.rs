//! C's error numbers, and their messages. An `io::Error` holds the system's own code, of which the
//! C library makes a far coarser `errno`.

use std::ffi::CStr;
use std::io;

use windows_sys::Win32::Foundation::*;

use crate::sys::error_kind::nearest_errno;

/// `msvcrt.dll` has no message for `ENOTSUP`.
pub(in crate::sys) const UNSUPPORTED: i32 = libc::ENOSYS;

/// The `errno` of an error, or the nearest one to an error that a host made up.
pub(crate) fn of(error: &io::Error) -> i32 {
    code(error).map_or_else(|| nearest_errno(error.kind()), of_code)
}

pub(super) fn code(error: &io::Error) -> Option<WIN32_ERROR> {
    error.raw_os_error().map(i32::cast_unsigned)
}

pub(super) fn error(code: WIN32_ERROR) -> io::Error {
    io::Error::from_raw_os_error(code.cast_signed())
}

fn of_code(code: WIN32_ERROR) -> i32 {
    match code {
        ERROR_FILE_NOT_FOUND | ERROR_PATH_NOT_FOUND | ERROR_NO_MORE_FILES => libc::ENOENT,
        ERROR_INVALID_DRIVE | ERROR_BAD_NETPATH | ERROR_BAD_NET_NAME => libc::ENOENT,
        ERROR_BAD_PATHNAME | ERROR_FILENAME_EXCED_RANGE => libc::ENOENT,
        ERROR_ACCESS_DENIED | ERROR_NETWORK_ACCESS_DENIED | ERROR_CURRENT_DIRECTORY => libc::EACCES,
        ERROR_CANNOT_MAKE | ERROR_DRIVE_LOCKED | ERROR_LOCK_FAILED => libc::EACCES,
        // The faults of a drive, and files that another program has open.
        ERROR_WRITE_PROTECT..=ERROR_SHARING_BUFFER_EXCEEDED => libc::EACCES,
        ERROR_FILE_EXISTS | ERROR_ALREADY_EXISTS => libc::EEXIST,
        ERROR_NOT_ENOUGH_MEMORY | ERROR_OUTOFMEMORY | ERROR_NOT_ENOUGH_QUOTA => libc::ENOMEM,
        ERROR_TOO_MANY_OPEN_FILES => libc::EMFILE,
        ERROR_INVALID_HANDLE => libc::EBADF,
        ERROR_NOT_SAME_DEVICE => libc::EXDEV,
        ERROR_BROKEN_PIPE => libc::EPIPE,
        ERROR_DISK_FULL | ERROR_HANDLE_DISK_FULL => libc::ENOSPC,
        ERROR_DIR_NOT_EMPTY => libc::ENOTEMPTY,
        _ => libc::EINVAL,
    }
}

pub(crate) fn is_out_of_descriptors(error: &io::Error) -> bool {
    code(error) == Some(ERROR_TOO_MANY_OPEN_FILES)
}

/// Whether a read failed because the file is not open for reading.
pub(crate) fn is_unreadable(error: &io::Error) -> bool {
    matches!(code(error), Some(ERROR_INVALID_HANDLE | ERROR_ACCESS_DENIED))
}

/// A read of a file that is open only for writing, or the reverse.
pub(crate) fn wrong_direction() -> io::Error {
    error(ERROR_INVALID_HANDLE)
}

pub(crate) fn cannot_seek() -> io::Error {
    error(ERROR_INVALID_FUNCTION)
}

/// C's `strerror`.
pub(crate) fn message(number: i32) -> String {
    // SAFETY: any number has a message, in a buffer of this thread's own.
    unsafe { CStr::from_ptr(libc::strerror(number)) }.to_string_lossy().into_owned()
}
