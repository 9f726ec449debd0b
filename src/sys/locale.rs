//! The process's locale, which is standard C on every system.

use std::cmp::Ordering;
use std::ffi::{CStr, CString, OsStr, OsString, c_int};
use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) use libc::{LC_ALL, LC_COLLATE, LC_CTYPE, LC_MONETARY, LC_NUMERIC, LC_TIME};

use super::names;
use crate::pattern::Alphabet;

/// Keeps one runtime from changing the locale while another, on another thread, uses it.
pub(super) fn lock() -> MutexGuard<'static, ()> {
    static LOCALE: Mutex<()> = Mutex::new(());
    LOCALE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// C's `setlocale`.
pub(crate) fn set(category: c_int, name: Option<&OsStr>) -> Option<OsString> {
    let name = name.map(|name| CString::new(names::to_bytes(name))).transpose().ok()?;
    let _locale = lock();
    // SAFETY: the name is null or ends in a zero, and the answer is copied under the lock.
    unsafe {
        let answer =
            libc::setlocale(category, name.as_deref().map_or(std::ptr::null(), CStr::as_ptr));
        (!answer.is_null()).then(|| names::from_bytes(CStr::from_ptr(answer).to_bytes()).into())
    }
}

/// The order of two strings in the process's locale. Each piece between zero bytes is compared by itself.
pub(crate) fn collate(left: &[u8], right: &[u8]) -> Ordering {
    let pieces = |text| <[u8]>::split(text, |&byte| byte == 0).flat_map(CString::new);
    let _locale = lock();
    // SAFETY: both strings end in a zero.
    let compare =
        |(a, b): (CString, CString)| unsafe { libc::strcoll(a.as_ptr(), b.as_ptr()) }.cmp(&0);
    let difference = pieces(left).zip(pieces(right)).map(compare).find(|order| order.is_ne());
    difference.unwrap_or_else(|| pieces(left).count().cmp(&pieces(right).count()))
}

/// The character classes of the process's locale.
pub(crate) fn alphabet() -> Alphabet {
    type Ctype = unsafe extern "C" fn(c_int) -> c_int;
    // SAFETY: the functions of ctype.h are defined for every byte value.
    let ask = |function: Ctype, byte: u8| unsafe { function(byte.into()) };
    let is_in = |letter: u8, byte: u8| {
        let function: Ctype = match letter {
            b'a' => libc::isalpha,
            b'c' => libc::iscntrl,
            b'd' => libc::isdigit,
            b'l' => libc::islower,
            b'p' => libc::ispunct,
            b's' => libc::isspace,
            b'u' => libc::isupper,
            b'w' => libc::isalnum,
            b'x' => libc::isxdigit,
            _ => return byte == 0,
        };
        ask(function, byte) != 0
    };
    let _locale = lock();
    Alphabet::new(
        is_in,
        |byte| ask(libc::toupper, byte) as u8,
        |byte| ask(libc::tolower, byte) as u8,
    )
}
