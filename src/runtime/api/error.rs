//! Why a script did not run to its end.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;
use std::time::Duration;
use std::{fmt, io};

use bstr::BString;
use mlua::{Table, Value};

use crate::ImpossibleVariant;
use crate::stream::{cannot_read, describe};
use crate::sys::names;
use crate::terminal::escape_controls;

/// The result of anything that a [`Runtime`](crate::Runtime) does.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a script did not run to its end.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The script has an error. Its `_ERRORMESSAGE` has been told, and by default that has
    /// written the message and the call stack to standard error.
    #[error(transparent)]
    Script(#[from] ScriptError),
    /// The script's file cannot be read.
    #[error("{}", cannot_read(path, cause))]
    Unreadable {
        /// As it was given.
        path: PathBuf,
        /// What the host said.
        cause: io::Error,
    },
    /// The script called `exit` or `os.exit`, with this status. Its output has been flushed.
    #[error("the script exited with status {0}")]
    Exit(i32),
    /// The script ran for longer than this.
    #[error("the time limit of {} s was exceeded", .0.as_secs_f64())]
    TimeLimit(Duration),
    /// The script needed more than this many bytes.
    #[error("the memory limit of {0} bytes was exceeded")]
    MemoryLimit(usize),
    /// Whoever was reading standard output has stopped, so the script was stopped too.
    #[error("standard output was closed by its reader")]
    OutputClosed,
    /// The script went on after Ctrl-C, and so a second one has ended it.
    #[error("interrupted again")]
    Interrupted,
    /// Output could not be written, at a moment when the script could not be told.
    #[error("cannot write to {}: {}", shown(file), describe(cause))]
    LostOutput {
        /// The name or command that the file was opened with.
        file: OsString,
        /// What the host said.
        cause: io::Error,
    },
    /// The host could not supply a standard stream.
    #[error("cannot open the standard streams: {}", describe(.0))]
    NoStandardStreams(io::Error),
    /// The builder was given a variant that its dialect cannot have.
    #[error(transparent)]
    ImpossibleVariant(#[from] ImpossibleVariant),
    /// A failure in mlua itself, such as a value that cannot be converted.
    #[error(transparent)]
    Lua(#[from] mlua::Error),
}

impl Error {
    /// Wraps an error of the host's own, for one of its functions to return.
    pub fn external(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Error {
        Error::Lua(mlua::Error::external(error))
    }

    /// The host's own error behind this one, if there is one of type `T`.
    ///
    /// ```
    /// use std::num::ParseIntError;
    /// use oldmoon::{Error, Runtime};
    ///
    /// let runtime = Runtime::builder().host(oldmoon::MemoryHost::new()).build()?;
    /// let parse = runtime.create_function(|_, text: String| text.parse::<u8>().map_err(Error::external))?;
    /// runtime.set_global("parse", parse)?;
    /// let error = runtime.run::<()>("parse('many')", "=demo").unwrap_err();
    /// assert!(error.downcast_ref::<ParseIntError>().is_some());
    /// # Ok::<(), Error>(())
    /// ```
    pub fn downcast_ref<T: std::error::Error + 'static>(&self) -> Option<&T> {
        let cause = match self {
            Error::Script(error) => error.origin.cause.as_ref()?,
            Error::Lua(cause) => cause,
            _ => return None,
        };
        cause.downcast_ref().or_else(|| cause.downcast_ref::<Error>()?.downcast_ref())
    }
}

fn shown(name: &impl AsRef<OsStr>) -> String {
    escape_controls(&name.as_ref().to_string_lossy())
}

/// An error in a script. It shows as its position and its message. If a function of the host's raised
/// it, that function's error is its [`source`](std::error::Error::source).
#[derive(Clone, Debug)]
pub struct ScriptError {
    kind: ScriptErrorKind,
    message: BString,
    position: Position,
    stack: Vec<StackFrame>,
    origin: Box<Origin>,
}

#[derive(Clone, Debug)]
struct Origin {
    /// The runtime whose `_ERRORMESSAGE` has been told.
    runtime: u64,
    /// What a function of the host's returned.
    cause: Option<mlua::Error>,
}

/// A place in a script. A function of the library or of the host has none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Position {
    /// The chunk's file or label. A chunk that is just a string has neither.
    pub file: Option<PathBuf>,
    /// Counted from 1.
    pub line: Option<u32>,
}

/// A call that was under way.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct StackFrame {
    /// The function's name, if it has one, or the event of a tag method.
    pub function: Option<String>,
    /// How far it had come.
    pub position: Position,
}

/// The kinds of error that old Lua tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ScriptErrorKind {
    /// The chunk does not parse, and none of it has run.
    Syntax,
    /// An error while it ran.
    Runtime,
    /// Memory ran out. `_ERRORMESSAGE` is not told.
    Memory,
    /// `_ERRORMESSAGE` kept failing itself.
    Handler,
}

impl ScriptError {
    /// What kind of error this is.
    pub fn kind(&self) -> ScriptErrorKind {
        self.kind
    }

    /// The message as the script would see it: bytes, in the script's own encoding.
    pub fn message(&self) -> &[u8] {
        &self.message
    }

    /// Where it happened: in the innermost function that is a script's.
    pub fn position(&self) -> &Position {
        &self.position
    }

    /// The calls that were under way, innermost first. Of a deep stack, only both ends.
    pub fn stack(&self) -> &[StackFrame] {
        &self.stack
    }

    pub(super) fn is_from(&self, runtime: u64) -> bool {
        self.origin.runtime == runtime
    }

    /// Reads what `lua/runtime/host/entries.lua` says of a failure.
    pub(super) fn from_table(failure: &Table, runtime: u64) -> mlua::Result<ScriptError> {
        let error_in = |field: &str| -> mlua::Result<Option<mlua::Error>> {
            Ok(match failure.raw_get(field)? {
                Value::Error(error) => Some(*error),
                _ => None,
            })
        };
        if let Some(rethrown) =
            error_in("rethrown")?.as_ref().and_then(mlua::Error::downcast_ref::<Self>)
        {
            return Ok(rethrown.clone());
        }
        let position = |place: &Table| -> mlua::Result<Position> {
            Ok(Position::new(&place.raw_get::<BString>("source")?, place.raw_get("line")?))
        };
        let frame = |frame: mlua::Result<Table>| {
            let frame = frame?;
            let function = frame.raw_get::<Option<BString>>("name")?.map(|name| name.to_string());
            Ok(StackFrame { function, position: position(&frame)? })
        };
        let kind = match &*failure.raw_get::<String>("status")? {
            "syntax error" => ScriptErrorKind::Syntax,
            "run-time error" => ScriptErrorKind::Runtime,
            "memory error" => ScriptErrorKind::Memory,
            _ => ScriptErrorKind::Handler,
        };
        let stack = failure.sequence_values().map(frame).collect::<mlua::Result<_>>()?;
        Ok(ScriptError {
            kind,
            message: failure.raw_get("message")?,
            position: position(failure)?,
            stack,
            origin: Box::new(Origin { runtime, cause: error_in("cause")? }),
        })
    }
}

impl std::error::Error for ScriptError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.origin.cause.as_ref()?.chain().last()
    }
}

impl fmt::Display for ScriptError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.position.line {
            Some(_) => write!(formatter, "{}: {}", self.position, self.message),
            None => self.message.fmt(formatter),
        }
    }
}

impl Position {
    /// From a chunk's name, and a line that is not positive if there is none.
    pub(super) fn new(source: &[u8], line: i64) -> Position {
        let line = u32::try_from(line).ok().filter(|&line| line > 0);
        let file = match source {
            [b'@' | b'=', name @ ..] if line.is_some() => {
                Some(names::from_bytes(name).into_owned().into())
            }
            _ => None,
        };
        Position { file, line }
    }
}

/// Shows as `file:line`, with control characters in the name escaped.
impl fmt::Display for Position {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.file.as_ref().map_or("(string)".into(), shown))?;
        self.line.map_or(Ok(()), |line| write!(formatter, ":{line}"))
    }
}
