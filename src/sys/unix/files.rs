//! Files, below the buffers.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::mem::ManuallyDrop;
use std::os::fd::{AsRawFd, FromRawFd, IntoRawFd};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;

use rustix::fs::{Mode, OFlags};

use crate::stream::{Direction, OpenMode, StandardStream};

/// Whether a file that is opened without `b` has CRLF line ends.
pub(crate) const HAS_TEXT_MODE: bool = false;
/// Whether a file that is opened with `a` stands at its end even before the first write.
pub(crate) const APPENDING_STARTS_AT_END: bool = true;

/// The permissions of a temporary file.
pub(super) const PRIVATE: u32 = 0o600;

/// Unlike `File::open`, this stops waiting for a named pipe on Ctrl-C.
pub(crate) fn open(path: &Path, mode: OpenMode) -> io::Result<File> {
    let mut flags = OFlags::CLOEXEC
        | match (mode.read, mode.write) {
            (true, true) => OFlags::RDWR,
            (false, true) => OFlags::WRONLY,
            (_, false) => OFlags::RDONLY,
        };
    flags.set(OFlags::APPEND, mode.append);
    flags.set(OFlags::TRUNC, mode.truncate);
    flags.set(OFlags::CREATE, mode.creates());
    flags.set(OFlags::EXCL, mode.exclusive);
    Ok(rustix::fs::open(path, flags, Mode::from_raw_mode(0o666))?.into())
}

/// C's `remove`, which takes an empty folder too.
pub(crate) fn remove(path: &Path) -> io::Result<()> {
    fs::remove_file(path).or_else(|error| {
        let is_folder = path.symlink_metadata().is_ok_and(|found| found.is_dir());
        if is_folder { fs::remove_dir(path) } else { Err(error) }
    })
}

pub(crate) fn rename(from: &Path, to: &Path) -> io::Result<()> {
    fs::rename(from, to)
}

/// Takes a temporary name, by making a new file that only this user can read.
pub(crate) fn reserve(path: &Path) -> io::Result<()> {
    OpenOptions::new().write(true).create_new(true).mode(PRIVATE).open(path).map(drop)
}

/// A standard stream, past the standard library's buffers. It takes no descriptor of its own.
pub(crate) fn standard(stream: StandardStream) -> ManuallyDrop<File> {
    let descriptor = match stream {
        StandardStream::Input => libc::STDIN_FILENO,
        StandardStream::Output => libc::STDOUT_FILENO,
        StandardStream::Error => libc::STDERR_FILENO,
    };
    // SAFETY: any code may use these descriptors, and the file is never closed.
    ManuallyDrop::new(unsafe { File::from_raw_fd(descriptor) })
}

pub(crate) fn read(file: &File, buffer: &mut [u8]) -> io::Result<usize> {
    blocking(file, Direction::Input, |file| file.read(buffer))
}

pub(crate) fn write(file: &File, bytes: &[u8]) -> io::Result<usize> {
    blocking(file, Direction::Output, |file| file.write(bytes))
}

pub(crate) fn seek(mut file: &File, to: SeekFrom) -> io::Result<u64> {
    file.seek(to)
}

/// Repeats a read or write on a terminal or pipe that another program has left non-blocking.
fn blocking(
    mut file: &File,
    direction: Direction,
    mut attempt: impl FnMut(&mut &File) -> io::Result<usize>,
) -> io::Result<usize> {
    let events = if direction == Direction::Input { libc::POLLIN } else { libc::POLLOUT };
    loop {
        match attempt(&mut file) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => {}
            result => return result,
        }
        let mut watched = libc::pollfd { fd: file.as_raw_fd(), events, revents: 0 };
        // SAFETY: the pointer is to one live value.
        if unsafe { libc::poll(&mut watched, 1, -1) } == -1 {
            return Err(io::Error::last_os_error());
        }
    }
}

/// Dropping a `File` ignores the error, which a network file system may report only here.
pub(crate) fn close(file: File) -> io::Result<()> {
    // SAFETY: the descriptor was ours alone, and is not used again.
    match unsafe { libc::close(file.into_raw_fd()) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}
