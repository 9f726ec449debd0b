//! Files, below the buffers and the translation of line ends.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::mem::ManuallyDrop;
use std::os::windows::ffi::OsStrExt;
use std::os::windows::fs::OpenOptionsExt;
use std::os::windows::io::{AsRawHandle, FromRawHandle, IntoRawHandle};
use std::path::Path;

use windows_sys::Win32::Foundation::CloseHandle;
use windows_sys::Win32::Storage::FileSystem::{
    DeleteFileW, FILE_SHARE_DELETE, FILE_SHARE_READ, FILE_SHARE_WRITE, FILE_TYPE_DISK, GetFileType,
    MOVEFILE_COPY_ALLOWED, MoveFileExW,
};
use windows_sys::core::BOOL;

use super::console::Console;
use super::{errno, signals};
use crate::stream::{OpenMode, StandardStream};

/// Whether a file that is opened without `b` has CRLF line ends.
pub(crate) const HAS_TEXT_MODE: bool = true;
/// Whether a file that is opened with `a` stands at its end even before the first write.
pub(crate) const APPENDING_STARTS_AT_END: bool = false;

pub(crate) fn open(path: &Path, mode: OpenMode) -> io::Result<File> {
    let mut options = OpenOptions::new();
    options.read(mode.read).write(mode.write).append(mode.append).share_mode(sharing(mode));
    let file = options.create(mode.creates()).create_new(mode.exclusive).open(path)?;
    // The standard library would also try to empty a device such as `NUL`, and fail.
    if mode.truncate && is_on_disk(&file) {
        file.set_len(0)?;
    }
    Ok(file)
}

fn is_on_disk(file: &File) -> bool {
    // SAFETY: the handle is live.
    unsafe { GetFileType(file.as_raw_handle()) == FILE_TYPE_DISK }
}

/// As in C, an open file can be neither removed nor renamed.
pub(super) fn sharing(mode: OpenMode) -> u32 {
    FILE_SHARE_READ | FILE_SHARE_WRITE | if mode.temporary { FILE_SHARE_DELETE } else { 0 }
}

/// C's `remove`, which takes neither a folder nor a read-only file.
pub(crate) fn remove(path: &Path) -> io::Result<()> {
    let path = wide(path)?;
    // SAFETY: the name ends in a zero.
    check(unsafe { DeleteFileW(path.as_ptr()) })
}

/// C's `rename`, which replaces no file, and moves one to another drive.
pub(crate) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    let (from, to) = (wide(from)?, wide(to)?);
    // SAFETY: both names end in a zero.
    check(unsafe { MoveFileExW(from.as_ptr(), to.as_ptr(), MOVEFILE_COPY_ALLOWED) })
}

/// Checks that a temporary name can be used. No file stays, since a script could not `rename`
/// another to it. The user has the temporary folder to themselves.
pub(crate) fn reserve(path: &Path) -> io::Result<()> {
    drop(File::create_new(path)?);
    fs::remove_file(path)
}

/// A standard stream, past the standard library's buffers. It takes no handle of its own.
pub(crate) fn standard(stream: StandardStream) -> ManuallyDrop<File> {
    let handle = match stream {
        StandardStream::Input => io::stdin().as_raw_handle(),
        StandardStream::Output => io::stdout().as_raw_handle(),
        StandardStream::Error => io::stderr().as_raw_handle(),
    };
    // SAFETY: any code may use these handles, and the file is never closed. A stream that the
    // process lacks is null, on which every call fails.
    ManuallyDrop::new(unsafe { File::from_raw_handle(handle) })
}

pub(crate) fn read(mut file: &File, buffer: &mut [u8]) -> io::Result<usize> {
    signals::interruptible(match Console::of(file) {
        Some(console) => console.read(buffer),
        None => file.read(buffer),
    })
}

pub(crate) fn write(mut file: &File, bytes: &[u8]) -> io::Result<usize> {
    signals::interruptible(match Console::of(file) {
        Some(mut console) => console.write(bytes),
        None => file.write(bytes),
    })
}

/// The system would report a seek on a pipe as done.
pub(crate) fn seek(mut file: &File, to: SeekFrom) -> io::Result<u64> {
    if is_on_disk(file) { file.seek(to) } else { Err(errno::cannot_seek()) }
}

/// Dropping a `File` ignores the error.
pub(crate) fn close(file: File) -> io::Result<()> {
    // SAFETY: the handle was ours alone, and is not used again.
    check(unsafe { CloseHandle(file.into_raw_handle()) })
}

fn check(is_done: BOOL) -> io::Result<()> {
    if is_done == 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

fn wide(path: &Path) -> io::Result<Vec<u16>> {
    if path.as_os_str().as_encoded_bytes().contains(&0) {
        return Err(ErrorKind::InvalidInput.into());
    }
    Ok(path.as_os_str().encode_wide().chain([0]).collect())
}
