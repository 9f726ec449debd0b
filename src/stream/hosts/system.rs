//! The operating system as a host.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, IsTerminal, Read, Seek, SeekFrom, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};
use std::process::ExitStatus;

use rustix::fs::{Mode, OFlags};

use super::command::{self, Pipe};
use crate::stream::{Device, Direction, Host, LocaleCategory, OpenMode, StandardStream, c_library};

/// The permissions of a temporary file.
pub(super) const PRIVATE: u32 = 0o600;

/// The files, processes, environment and standard streams of this process.
///
/// A script's `setlocale` changes the locale of the whole process, as it does in C.
#[derive(Clone, Copy, Debug, Default)]
pub struct SystemHost;

impl Host for SystemHost {
    fn standard_stream(&mut self, stream: StandardStream) -> io::Result<Box<dyn Device>> {
        // A duplicate of the descriptor goes around the standard library's own buffers.
        let descriptor = match stream {
            StandardStream::Input => io::stdin().as_fd().try_clone_to_owned(),
            StandardStream::Output => io::stdout().as_fd().try_clone_to_owned(),
            StandardStream::Error => io::stderr().as_fd().try_clone_to_owned(),
        };
        Ok(Box::new(File::from(descriptor?)))
    }

    fn open(&mut self, path: &Path, mode: OpenMode) -> io::Result<Box<dyn Device>> {
        // `File::open` would go on waiting for a named pipe after Ctrl-C.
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
        Ok(Box::new(File::from(rustix::fs::open(path, flags, Mode::from_raw_mode(0o666))?)))
    }

    fn list(&mut self, folder: &Path) -> io::Result<Vec<OsString>> {
        fs::read_dir(Path::new(".").join(folder))?.map(|entry| Ok(entry?.file_name())).collect()
    }

    fn remove(&mut self, path: &Path) -> io::Result<()> {
        fs::remove_file(path).or_else(|error| {
            let is_folder = path.symlink_metadata().is_ok_and(|found| found.is_dir());
            if is_folder { fs::remove_dir(path) } else { Err(error) }
        })
    }

    fn rename(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        fs::rename(from, to)
    }

    fn temporary_name(&mut self) -> io::Result<PathBuf> {
        create_temporary(&std::env::temp_dir(), |path| {
            OpenOptions::new().write(true).create_new(true).mode(PRIVATE).open(path)
        })
    }

    fn spawn(&mut self, command: &OsStr, direction: Direction) -> io::Result<Box<dyn Device>> {
        Ok(Box::new(Pipe::spawn(command, direction)?))
    }

    fn execute(&mut self, command: &OsStr) -> io::Result<ExitStatus> {
        command::execute(command)
    }

    fn environment_variable(&self, name: &OsStr) -> Option<OsString> {
        std::env::var_os(name)
    }

    fn set_locale(&mut self, category: LocaleCategory, name: Option<&OsStr>) -> Option<OsString> {
        c_library::set_locale(category, name)
    }

    fn allows_native_code(&self) -> bool {
        true
    }
}

/// Offers `create` new names in `folder` until one is free. Its error is passed on as it is,
/// which `tempfile` would not do if it made the file.
pub(super) fn create_temporary<F>(
    folder: &Path,
    create: impl FnMut(&Path) -> io::Result<F>,
) -> io::Result<PathBuf> {
    let mut names = tempfile::Builder::new();
    Ok(names.prefix("file").disable_cleanup(true).make_in(folder, create)?.path().into())
}

impl Device for File {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        until_ready(self, Direction::Input, |file| file.read(buffer))
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        until_ready(self, Direction::Output, |file| file.write(bytes))
    }

    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        Seek::seek(self, to)
    }

    fn is_terminal(&self) -> bool {
        IsTerminal::is_terminal(self)
    }

    fn close(self: Box<Self>) -> io::Result<Option<ExitStatus>> {
        c_library::close(*self).map(|()| None)
    }
}

/// A terminal or a pipe that another program has left non-blocking asks to be tried again.
fn until_ready(
    mut file: &File,
    direction: Direction,
    mut attempt: impl FnMut(&mut &File) -> io::Result<usize>,
) -> io::Result<usize> {
    loop {
        match attempt(&mut file) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => {
                c_library::poll(file.as_fd(), direction)?;
            }
            result => return result,
        }
    }
}
