//! Windows' habits with files, on top of any host.

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf};
use std::process::ExitStatus;
use std::time::{Duration, SystemTime};

use bstr::ByteSlice;

use super::text::TextMode;
use crate::stream::{Device, Direction, Host, LocaleCategory, OpenMode, StandardStream};
use crate::sys::{errno, names};

/// Makes a host's files behave as on Windows: backslashes separate folders, ASCII letters in
/// names match in either case, and files opened without `b` have CRLF line ends and end at a Ctrl-Z.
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
        let file = self.0.open(&path, OpenMode { binary: true, ..mode })?;
        Ok(if mode.binary { file } else { Box::new(TextMode::new(file)) })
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
