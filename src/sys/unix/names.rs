//! File names and commands, which to a script are bytes, as they are to the system.

use std::borrow::Cow;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};

pub(crate) fn from_bytes<'a>(bytes: impl Into<Cow<'a, [u8]>>) -> Cow<'a, OsStr> {
    match bytes.into() {
        Cow::Borrowed(bytes) => Cow::Borrowed(OsStr::from_bytes(bytes)),
        Cow::Owned(bytes) => Cow::Owned(OsString::from_vec(bytes)),
    }
}

pub(crate) fn to_bytes(name: &(impl AsRef<OsStr> + ?Sized)) -> Cow<'_, [u8]> {
    name.as_ref().as_bytes().into()
}

/// What else the bytes that gave `path` could have meant: nothing.
pub(crate) fn other_reading(_path: &Path) -> Option<PathBuf> {
    None
}

/// A path as reports and patches spell it.
#[cfg(feature = "lint")]
pub(crate) fn portable(path: &Path) -> Cow<'_, [u8]> {
    to_bytes(path)
}

/// A key that is the same for spellings that the system does not tell apart.
pub(crate) fn key(path: &Path) -> Cow<'_, Path> {
    path.into()
}
