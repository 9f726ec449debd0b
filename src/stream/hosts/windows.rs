//! Windows' habits with files, on top of any host.

use std::ffi::{OsStr, OsString};
use std::io::{self, SeekFrom};
use std::path::{Path, PathBuf};
use std::process::ExitStatus;
use std::time::{Duration, SystemTime};

use bstr::ByteSlice;

use crate::stream::{Device, Direction, Host, LocaleCategory, OpenMode, StandardStream, send};
use crate::sys::{errno, names};

/// Makes a host's files behave as on Windows: backslashes separate folders, ASCII letters in
/// names match in either case, and files opened without `b` have CRLF line ends.
#[derive(Clone, Debug)]
pub struct WindowsFiles<H>(pub H);

impl<H: Host> WindowsFiles<H> {
    /// The host's own name for `path`. A part that matches nothing stays, to be made or missed.
    fn resolve(&mut self, path: &Path) -> io::Result<PathBuf> {
        let forward = path.as_os_str().as_encoded_bytes().replace("\\", "/");
        let mut resolved = PathBuf::new();
        for part in Path::new(&names::from_bytes(forward)) {
            let mut matches = match self.0.list(&resolved) {
                Err(cause) if errno::is_out_of_descriptors(&cause) => return Err(cause),
                listed => listed.unwrap_or_default(),
            };
            matches.retain(|name| name.eq_ignore_ascii_case(part));
            let best = matches.iter().min_by_key(|&name| (name != part, name));
            resolved.push(best.map_or(part, OsString::as_os_str));
        }
        Ok(resolved)
    }
}

impl<H: Host> Host for WindowsFiles<H> {
    fn open(&mut self, path: &Path, mode: OpenMode) -> io::Result<Box<dyn Device>> {
        let path = self.resolve(path)?;
        let file = self.0.open(&path, mode)?;
        Ok(if mode.binary {
            file
        } else {
            Box::new(TextFile { file, last_read: Vec::new(), held: None })
        })
    }

    fn list(&mut self, folder: &Path) -> io::Result<Vec<OsString>> {
        let folder = self.resolve(folder)?;
        self.0.list(&folder)
    }

    fn remove(&mut self, path: &Path) -> io::Result<()> {
        let path = self.resolve(path)?;
        self.0.remove(&path)
    }

    fn rename(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        let (from, to) = (self.resolve(from)?, self.resolve(to)?);
        self.0.rename(&from, &to)
    }

    fn standard_stream(&mut self, stream: StandardStream) -> io::Result<Box<dyn Device>> {
        self.0.standard_stream(stream)
    }

    fn temporary_name(&mut self) -> io::Result<PathBuf> {
        self.0.temporary_name()
    }

    fn spawn(&mut self, command: &OsStr, direction: Direction) -> io::Result<Box<dyn Device>> {
        self.0.spawn(command, direction)
    }

    fn execute(&mut self, command: &OsStr) -> io::Result<ExitStatus> {
        self.0.execute(command)
    }

    fn environment_variable(&self, name: &OsStr) -> Option<OsString> {
        self.0.environment_variable(name)
    }

    fn now(&self) -> SystemTime {
        self.0.now()
    }

    fn processor_time(&self) -> Duration {
        self.0.processor_time()
    }

    fn set_locale(&mut self, category: LocaleCategory, name: Option<&OsStr>) -> Option<OsString> {
        self.0.set_locale(category, name)
    }

    fn allows_native_code(&self) -> bool {
        self.0.allows_native_code()
    }
}

/// Reads CRLF as LF, and writes LF as CRLF. Positions are those of the bytes in the file.
struct TextFile {
    file: Box<dyn Device>,
    /// The file's bytes behind the last read, to find the place of one that is handed back.
    last_read: Vec<u8>,
    /// A byte that was read to see whether it followed a CR as LF, and did not.
    held: Option<u8>,
}

impl Device for TextFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = match (self.held.take(), buffer.first_mut()) {
            (Some(byte), Some(first)) => {
                *first = byte;
                1
            }
            _ => self.file.read(buffer)?,
        };
        self.last_read = buffer[..count].to_vec();
        let mut next = [0];
        if self.last_read.ends_with(b"\r") && self.file.read(&mut next)? == 1 {
            if next == *b"\n" { self.last_read.push(b'\n') } else { self.held = Some(next[0]) }
        }
        let text = self.last_read.replace("\r\n", "\n");
        buffer[..text.len()].copy_from_slice(&text);
        Ok(text.len())
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unread(0)?;
        send(&mut *self.file, &bytes.replace("\n", "\r\n")).map(|()| bytes.len())
    }

    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.unread(0)?;
        self.file.seek(to)
    }

    fn unread(&mut self, count: usize) -> io::Result<()> {
        let mut kept = &self.last_read[..];
        for _ in 0..count {
            kept = kept.strip_suffix(b"\r\n").unwrap_or(&kept[..kept.len().saturating_sub(1)]);
        }
        let (kept, held) = (kept.len(), usize::from(self.held.is_some()));
        self.file.unread(self.last_read.len() - kept + held)?;
        self.last_read.truncate(kept);
        self.held = None;
        Ok(())
    }

    fn close(self: Box<Self>) -> io::Result<Option<ExitStatus>> {
        self.file.close()
    }
}
