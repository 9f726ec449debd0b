//! File names and commands, which to a script are bytes. [`OsStr::as_encoded_bytes`] goes the other way.

use std::borrow::Cow;
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::{OsStrExt, OsStringExt};

pub(crate) fn from_bytes<'a>(bytes: impl Into<Cow<'a, [u8]>>) -> Cow<'a, OsStr> {
    match bytes.into() {
        Cow::Borrowed(bytes) => Cow::Borrowed(OsStr::from_bytes(bytes)),
        Cow::Owned(bytes) => Cow::Owned(OsString::from_vec(bytes)),
    }
}
