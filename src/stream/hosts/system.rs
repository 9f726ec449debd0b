//! The operating system as a host.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, IsTerminal, Read, Seek, SeekFrom, Write};
use std::os::fd::AsFd;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::thread;
use std::time::Duration;

use crate::stream::{Device, Direction, Host, LocaleCategory, OpenMode, StandardStream, c_library};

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
        let file = OpenOptions::new()
            .read(mode.read)
            .write(mode.write)
            .append(mode.append)
            .truncate(mode.truncate)
            .create(mode.creates())
            .create_new(mode.exclusive)
            .open(path)?;
        Ok(Box::new(file))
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
        Ok(tempfile::Builder::new().prefix("file").tempfile()?.keep()?.1)
    }

    fn spawn(&mut self, command: &OsStr, direction: Direction) -> io::Result<Box<dyn Device>> {
        let child = match direction {
            Direction::Input => shell(command).stdout(Stdio::piped()).spawn(),
            Direction::Output => shell(command).stdin(Stdio::piped()).spawn(),
        };
        Ok(Box::new(Pipe(child?)))
    }

    fn execute(&mut self, command: &OsStr) -> io::Result<ExitStatus> {
        shell(command).status()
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

fn shell(command: &OsStr) -> Command {
    let mut shell = Command::new("/bin/sh");
    shell.arg0("sh").arg("-c").arg(command);
    shell
}

impl Device for File {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        Read::read(self, buffer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        Write::write(self, bytes)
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

struct Pipe(Child);

impl Device for Pipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.stdout.as_mut().ok_or(ErrorKind::Unsupported)?.read(buffer)
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.stdin.as_mut().ok_or(ErrorKind::Unsupported)?.write(bytes)
    }

    fn close(mut self: Box<Self>) -> io::Result<Option<ExitStatus>> {
        self.0.stdout = None;
        self.0.wait().map(Some)
    }

    /// A command that we wrote to is waited for, so that its work is done when we end. One
    /// that we read from may run for ever, so after a moment a thread is left to reap it.
    fn abandon(mut self: Box<Self>) -> io::Result<()> {
        if self.0.stdout.take().is_none() {
            return self.close().map(drop);
        }
        for milliseconds in [0, 1, 2, 4, 8, 16, 32, 64, 128] {
            thread::sleep(Duration::from_millis(milliseconds));
            if self.0.try_wait()?.is_some() {
                return Ok(());
            }
        }
        thread::Builder::new().spawn(move || self.0.wait()).map(drop)
    }
}
