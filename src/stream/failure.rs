//! I/O errors as scripts and users see them.

use std::io;
use std::path::Path;

use crate::sys::errno;
use crate::terminal::escape_controls;

/// The message that a script gets for `error`: what `strerror` says, or the text of a host
/// that gave its own.
pub fn describe(error: &io::Error) -> String {
    error.get_ref().map_or_else(|| errno::message(errno::of(error)), ToString::to_string)
}

pub(crate) fn cannot_read(path: &Path, cause: &io::Error) -> String {
    format!("cannot read {}: {}", escape_controls(&path.to_string_lossy()), describe(cause))
}
