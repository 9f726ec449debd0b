//! What it takes to replace a user's file in one step.

use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind};
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::AsRawHandle;
use std::path::Path;

use tempfile::{NamedTempFile, TempPath};
use windows_sys::Win32::Foundation::ERROR_SHARING_VIOLATION;
use windows_sys::Win32::Storage::FileSystem::{
    BY_HANDLE_FILE_INFORMATION, DELETE, FILE_FLAG_BACKUP_SEMANTICS, GetFileInformationByHandle,
};

use super::errno;

/// What tells a file from all others, under any of its names.
pub(crate) fn identity(path: &Path) -> Option<(u64, u64)> {
    let file = File::options().access_mode(0).custom_flags(FILE_FLAG_BACKUP_SEMANTICS).open(path);
    let (file, mut found) = (file.ok()?, BY_HANDLE_FILE_INFORMATION::default());
    // SAFETY: the handle and the record are live.
    (unsafe { GetFileInformationByHandle(file.as_raw_handle(), &mut found) } != 0).then(|| {
        let index = u64::from(found.nFileIndexHigh) << 32 | u64::from(found.nFileIndexLow);
        (found.dwVolumeSerialNumber.into(), index)
    })
}

/// A new file in `folder`, with the permissions that the folder hands down.
pub(crate) fn temporary_in(
    folder: &Path,
    replaced: Option<&Metadata>,
) -> io::Result<NamedTempFile> {
    if replaced.is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
    }
    tempfile::Builder::new().prefix(".oldmoon-").tempfile_in(folder)
}

/// Gives `new` the name `target`. A file that is open cannot be replaced, and the system then says
/// only that access is denied.
pub(crate) fn persist(new: TempPath, target: &Path) -> io::Result<()> {
    new.persist(target).map_err(|failure| {
        let alone = fs::OpenOptions::new().access_mode(DELETE).share_mode(0).open(target);
        match alone.err().as_ref().and_then(errno::code) {
            Some(ERROR_SHARING_VIOLATION) => {
                io::Error::new(ErrorKind::ResourceBusy, "it is locked by another program")
            }
            _ => failure.error,
        }
    })
}
