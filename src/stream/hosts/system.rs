//! The operating system as a host.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{self, IsTerminal, SeekFrom};
use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::process::ExitStatus;

use super::command::{self, Pipe};
use super::text::as_in_c;
use crate::stream::{Device, Direction, Host, LocaleCategory, OpenMode, StandardStream};
use crate::sys::{files, locale};

/// The files, processes, environment and standard streams of this process. On Windows they have
/// C's text mode, unless they are opened with `b`.
///
/// A script's `setlocale` changes the locale of the whole process, as it does in C.
#[derive(Clone, Copy, Debug, Default)]
pub struct SystemHost;

impl Host for SystemHost {
    fn standard_stream(&mut self, stream: StandardStream) -> io::Result<Box<dyn Device>> {
        Ok(as_in_c(Standard(files::standard(stream)), false))
    }

    fn open(&mut self, path: &Path, mode: OpenMode) -> io::Result<Box<dyn Device>> {
        Ok(as_in_c(files::open(path, mode)?, mode.binary))
    }

    fn list(&mut self, folder: &Path) -> io::Result<Vec<OsString>> {
        fs::read_dir(Path::new(".").join(folder))?.map(|entry| Ok(entry?.file_name())).collect()
    }

    fn remove(&mut self, path: &Path) -> io::Result<()> {
        files::remove(path)
    }

    fn rename(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        files::rename(from, to)
    }

    fn temporary_name(&mut self) -> io::Result<PathBuf> {
        temporary_name(&std::env::temp_dir(), files::reserve)
    }

    fn spawn(&mut self, command: &OsStr, direction: Direction) -> io::Result<Box<dyn Device>> {
        Ok(as_in_c(Pipe::spawn(command, direction)?, false))
    }

    fn execute(&mut self, command: &OsStr) -> io::Result<ExitStatus> {
        command::execute(command)
    }

    fn environment_variable(&self, name: &OsStr) -> Option<OsString> {
        std::env::var_os(name)
    }

    fn set_locale(&mut self, category: LocaleCategory, name: Option<&OsStr>) -> Option<OsString> {
        let category = match category {
            LocaleCategory::All => locale::LC_ALL,
            LocaleCategory::Collate => locale::LC_COLLATE,
            LocaleCategory::Ctype => locale::LC_CTYPE,
            LocaleCategory::Monetary => locale::LC_MONETARY,
            LocaleCategory::Numeric => locale::LC_NUMERIC,
            LocaleCategory::Time => locale::LC_TIME,
        };
        locale::set(category, name)
    }

    fn allows_native_code(&self) -> bool {
        true
    }
}

/// Offers `reserve` new names in `folder` until one is free. Its error is passed on as it is,
/// which `tempfile` would not do if it made the file.
pub(super) fn temporary_name(
    folder: &Path,
    reserve: impl FnMut(&Path) -> io::Result<()>,
) -> io::Result<PathBuf> {
    let mut names = tempfile::Builder::new();
    Ok(names.prefix("file").disable_cleanup(true).make_in(folder, reserve)?.path().into())
}

impl Device for File {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        files::read(self, buffer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        files::write(self, bytes)
    }

    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        files::seek(self, to)
    }

    fn is_terminal(&self) -> bool {
        IsTerminal::is_terminal(self)
    }

    fn close(self: Box<Self>) -> io::Result<Option<ExitStatus>> {
        files::close(*self).map(|()| None)
    }
}

/// A standard stream, which every runtime shares and none closes.
struct Standard(ManuallyDrop<File>);

impl Device for Standard {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        Device::read(&mut *self.0, buffer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Device::write(&mut *self.0, bytes)
    }

    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        Device::seek(&mut *self.0, to)
    }

    fn is_terminal(&self) -> bool {
        Device::is_terminal(&*self.0)
    }
}
