//! File names and commands, which are bytes to a script and UTF-16 to the system.
//!
//! Bytes are read as UTF-8 if they are valid UTF-8, and otherwise in the system's ANSI code page, as
//! C would read them. A script gets text in that code page, or in UTF-8 if it would not read back.

use std::borrow::Cow;
use std::ffi::{OsStr, OsString};
use std::os::windows::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};
use std::ptr;

use bstr::ByteSlice;
use windows_sys::Win32::Globalization::{CP_ACP, MultiByteToWideChar, WideCharToMultiByte};

pub(crate) fn from_bytes<'a>(bytes: impl Into<Cow<'a, [u8]>>) -> Cow<'a, OsStr> {
    match bytes.into() {
        Cow::Borrowed(bytes) => match str::from_utf8(bytes) {
            Ok(text) => Cow::Borrowed(text.as_ref()),
            Err(_) => Cow::Owned(from_ansi(bytes)),
        },
        Cow::Owned(bytes) => Cow::Owned(from_bytes(&bytes[..]).into_owned()),
    }
}

pub(crate) fn to_bytes(name: &(impl AsRef<OsStr> + ?Sized)) -> Cow<'_, [u8]> {
    let name = name.as_ref();
    let ansi = (!name.is_ascii()).then(|| to_ansi(name));
    ansi.filter(|ansi| from_bytes(&ansi[..]) == name)
        .map_or(name.as_encoded_bytes().into(), Cow::Owned)
}

/// What else the bytes that gave `path` could have meant. Some GBK is valid UTF-8 by chance.
pub(crate) fn other_reading(path: &Path) -> Option<PathBuf> {
    let name = path.as_os_str();
    (!name.is_ascii()).then(|| from_ansi(name.as_encoded_bytes()).into())
}

/// A path as reports and patches spell it: in UTF-8, with `/`, and without the `\\?\` that
/// `canonicalize` adds.
pub(crate) fn portable(path: &Path) -> Cow<'_, [u8]> {
    let name = path.as_os_str().as_encoded_bytes().replace("\\", "/");
    match (name.strip_prefix(b"//?/UNC/"), name.strip_prefix(b"//?/")) {
        (Some(share), _) => [b"//", share].concat().into(),
        (None, Some(plain)) => plain.to_vec().into(),
        (None, None) => name.into(),
    }
}

/// A key that is the same for spellings that the system does not tell apart.
pub(crate) fn key(path: &Path) -> Cow<'_, Path> {
    // A letter is compared with one letter only, so `ß` is not `SS`.
    let upper = |letter: char| {
        let mut upper = letter.to_uppercase();
        upper.next().filter(|_| upper.len() == 0).unwrap_or(letter)
    };
    match portable(path).to_str() {
        Ok(name) => PathBuf::from(name.chars().map(upper).collect::<String>()).into(),
        Err(_) => PathBuf::from(path.as_os_str().to_ascii_uppercase()).into(),
    }
}

fn length<T>(units: &[T]) -> i32 {
    units.len().try_into().unwrap_or(i32::MAX)
}

fn from_ansi(bytes: &[u8]) -> OsString {
    let mut wide = vec![0; bytes.len()];
    let (source, room) = (bytes.as_ptr(), length(&wide));
    // SAFETY: neither length exceeds its buffer.
    let count =
        unsafe { MultiByteToWideChar(CP_ACP, 0, source, length(bytes), wide.as_mut_ptr(), room) };
    OsString::from_wide(&wide[..count as usize])
}

/// A character that the code page lacks becomes a similar one, or `?`.
fn to_ansi(name: &OsStr) -> Vec<u8> {
    const MOST_BYTES_PER_UNIT: usize = 4;
    let wide: Vec<u16> = name.encode_wide().collect();
    let mut bytes = vec![0; wide.len() * MOST_BYTES_PER_UNIT];
    let (source, room, out) = (wide.as_ptr(), length(&bytes), bytes.as_mut_ptr());
    // SAFETY: neither length exceeds its buffer.
    let count = unsafe {
        WideCharToMultiByte(
            CP_ACP,
            0,
            source,
            length(&wide),
            out,
            room,
            ptr::null(),
            ptr::null_mut(),
        )
    };
    bytes.truncate(count as usize);
    bytes
}
