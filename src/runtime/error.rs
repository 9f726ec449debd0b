//! Why a script did not run to its end.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;

use bstr::BString;

use crate::stream::describe;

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
    #[error("cannot read {}: {}", path.display(), describe(cause))]
    Unreadable {
        /// As it was given.
        path: PathBuf,
        /// What the host said.
        cause: io::Error,
    },
    /// The script called `exit` or `os.exit`, with this status. Its output has been flushed.
    #[error("the script exited with status {0}")]
    Exit(i32),
    /// Whoever was reading standard output has stopped, so the script was stopped too.
    #[error("standard output was closed by its reader")]
    OutputClosed,
    /// Output could not be written, at a moment when the script could not be told.
    #[error("cannot write to {}: {}", file.display(), describe(cause))]
    LostOutput {
        /// The name or command that the file was opened with.
        file: OsString,
        /// What the host said.
        cause: io::Error,
    },
    /// The host could not supply a standard stream.
    #[error("cannot open the standard streams: {}", describe(.0))]
    NoStandardStreams(io::Error),
    /// A failure in mlua itself, such as a value that cannot be converted.
    #[error(transparent)]
    Lua(#[from] mlua::Error),
}

/// An error in a script.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct ScriptError {
    pub(super) kind: ScriptErrorKind,
    pub(super) message: BString,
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
}
