//! What a host supplies: everything that a script can learn of, or do to, the world outside.

use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind, SeekFrom};
use std::path::{Path, PathBuf};
use std::process::ExitStatus;
use std::time::{Duration, SystemTime};

use cap_std::fs::OpenOptions;

use crate::sys::{clock, errno};

/// An open file, pipe or standard stream, without a buffer. What is left out fails as it
/// would on a descriptor that cannot do it.
pub trait Device {
    /// As [`io::Read::read`].
    fn read(&mut self, _buffer: &mut [u8]) -> io::Result<usize> {
        Err(errno::wrong_direction())
    }

    /// As [`io::Write::write`].
    fn write(&mut self, _bytes: &[u8]) -> io::Result<usize> {
        Err(errno::wrong_direction())
    }

    /// As [`io::Seek::seek`].
    fn seek(&mut self, _to: SeekFrom) -> io::Result<u64> {
        Err(errno::cannot_seek())
    }

    /// Takes back the last `count` bytes that were read.
    fn unread(&mut self, count: usize) -> io::Result<()> {
        if count == 0 { Ok(()) } else { self.seek(SeekFrom::Current(-(count as i64))).map(drop) }
    }

    /// Output to a terminal is written at every line end.
    fn is_terminal(&self) -> bool {
        false
    }

    /// Closes the device. A pipe waits for its command, and returns how that ended.
    fn close(self: Box<Self>) -> io::Result<Option<ExitStatus>> {
        Ok(None)
    }

    /// Closes a device that the script left open, so that nobody waits for the result.
    fn abandon(self: Box<Self>) -> io::Result<()> {
        self.close().map(drop)
    }
}

/// Which way bytes go, as the script sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Into the script.
    Input,
    /// Out of the script.
    Output,
}

/// One of the three streams that a script starts with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StandardStream {
    /// Standard input.
    Input,
    /// Standard output.
    Output,
    /// Standard error.
    Error,
}

/// How to open a file: the meaning of a C mode string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OpenMode {
    /// The file can be read.
    pub read: bool,
    /// The file can be written.
    pub write: bool,
    /// Every write goes to the end. The file is made if it is missing.
    pub append: bool,
    /// The file is emptied, or made if it is missing.
    pub truncate: bool,
    /// The file must not exist yet.
    pub exclusive: bool,
    /// Line ends are not to be translated.
    pub binary: bool,
    /// The file will be removed while it is open.
    pub temporary: bool,
}

impl OpenMode {
    /// Reads a mode as glibc's `fopen` does: `r`, `w` or `a`, then flags, ignoring unknown ones.
    pub fn parse(mode: &[u8]) -> Option<OpenMode> {
        let [kind @ (b'r' | b'w' | b'a'), flags @ ..] = mode else { return None };
        Some(OpenMode {
            read: *kind == b'r' || flags.contains(&b'+'),
            write: *kind != b'r' || flags.contains(&b'+'),
            append: *kind == b'a',
            truncate: *kind == b'w',
            exclusive: *kind != b'r' && flags.contains(&b'x'),
            binary: flags.contains(&b'b'),
            temporary: false,
        })
    }

    /// Whether a file that is missing is made.
    pub fn creates(self) -> bool {
        self.append || self.truncate
    }

    pub(crate) fn options(self) -> OpenOptions {
        let mut options = OpenOptions::new();
        options.read(self.read).write(self.write).append(self.append).truncate(self.truncate);
        options.create(self.creates()).create_new(self.exclusive);
        options
    }
}

/// The part of the locale that `setlocale` is asked about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LocaleCategory {
    /// All the others at once.
    All,
    /// The order of strings.
    Collate,
    /// Character classes and letter case.
    Ctype,
    /// Amounts of money.
    Monetary,
    /// The decimal point.
    Numeric,
    /// Dates and times.
    Time,
}

/// The world of one runtime. Both eras of I/O, and `dofile`, reach nothing except through it.
///
/// Every method but the first has a default that refuses, or knows nothing, so a host writes
/// only what it means to offer. An error reaches the script as nil, a message and a number.
///
/// ```
/// use std::ffi::{OsStr, OsString};
/// use oldmoon::{Device, Host, Runtime, StandardStream, SystemHost};
///
/// /// The console and one variable, but no files or processes.
/// struct Console;
///
/// impl Host for Console {
///     fn standard_stream(&mut self, stream: StandardStream) -> std::io::Result<Box<dyn Device>> {
///         SystemHost.standard_stream(stream)
///     }
///
///     fn environment_variable(&self, name: &OsStr) -> Option<OsString> {
///         (name == "LEVEL").then(|| "3".into())
///     }
/// }
///
/// let runtime = Runtime::builder().host(Console).build()?;
/// let script = "local file, problem = readfrom('save.dat') return getenv('LEVEL'), problem";
/// assert_eq!(runtime.run::<(i32, String)>(script, "=demo")?, (3, "Permission denied".into()));
/// # Ok::<(), oldmoon::Error>(())
/// ```
pub trait Host {
    /// Called once for each stream, when the runtime starts.
    fn standard_stream(&mut self, stream: StandardStream) -> io::Result<Box<dyn Device>>;

    /// Opens a file.
    fn open(&mut self, _path: &Path, _mode: OpenMode) -> io::Result<Box<dyn Device>> {
        refuse()
    }

    /// The names in a folder, where an empty path is the current one. No script can ask for
    /// this; [`WindowsFiles`](crate::WindowsFiles) matches names with it.
    fn list(&mut self, _folder: &Path) -> io::Result<Vec<OsString>> {
        refuse()
    }

    /// Removes a file or an empty folder.
    fn remove(&mut self, _path: &Path) -> io::Result<()> {
        refuse()
    }

    /// Renames a file or a folder.
    fn rename(&mut self, _from: &Path, _to: &Path) -> io::Result<()> {
        refuse()
    }

    /// A name that nobody else has. Where others could take it, an empty file holds it.
    fn temporary_name(&mut self) -> io::Result<PathBuf> {
        refuse()
    }

    /// Starts a shell command, with a pipe from its output or to its input.
    fn spawn(&mut self, _command: &OsStr, _direction: Direction) -> io::Result<Box<dyn Device>> {
        refuse()
    }

    /// Runs a shell command to its end.
    fn execute(&mut self, _command: &OsStr) -> io::Result<ExitStatus> {
        refuse()
    }

    /// The value of an environment variable.
    fn environment_variable(&self, _name: &OsStr) -> Option<OsString> {
        None
    }

    /// The time of day.
    fn now(&self) -> SystemTime {
        SystemTime::now()
    }

    /// The processor time used so far.
    fn processor_time(&self) -> Duration {
        clock::processor_time()
    }

    /// Changes the locale, if a name is given, and returns the name of the one in force.
    /// The default has only the C locale.
    fn set_locale(&mut self, _category: LocaleCategory, name: Option<&OsStr>) -> Option<OsString> {
        name.is_none_or(|name| name == "C" || name == "POSIX" || name.is_empty())
            .then(|| "C".into())
    }

    /// Whether [`Dialect::Lua5`](crate::Dialect::Lua5) scripts, in a state of the runtime's own,
    /// get the ways around this host: `debug`, `ffi`, C modules and binary chunks.
    fn allows_native_code(&self) -> bool {
        false
    }
}

fn refuse<T>() -> io::Result<T> {
    Err(ErrorKind::PermissionDenied.into())
}
