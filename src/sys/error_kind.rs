//! C's error numbers for the errors that a host makes up, which have no code of the system's.

use std::io::ErrorKind;

use super::errno::UNSUPPORTED;

pub(super) fn nearest_errno(kind: ErrorKind) -> i32 {
    match kind {
        ErrorKind::NotFound => libc::ENOENT,
        ErrorKind::PermissionDenied => libc::EACCES,
        ErrorKind::AlreadyExists => libc::EEXIST,
        ErrorKind::InvalidInput => libc::EINVAL,
        ErrorKind::IsADirectory => libc::EISDIR,
        ErrorKind::NotADirectory => libc::ENOTDIR,
        ErrorKind::BrokenPipe => libc::EPIPE,
        ErrorKind::StorageFull => libc::ENOSPC,
        ErrorKind::OutOfMemory => libc::ENOMEM,
        ErrorKind::Unsupported => UNSUPPORTED,
        _ => libc::EIO,
    }
}
