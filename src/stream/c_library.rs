//! The calls into the C library that Rust has no safe form of: dates, locales, the processor
//! clock, `poll`, a checked `close`, and the flags that a signal handler shares.
#![allow(unsafe_code)]

use std::ffi::{CStr, CString, OsStr, OsString, c_int};
use std::fs::File;
use std::io;
use std::os::fd::{AsRawFd, BorrowedFd, IntoRawFd};
use std::os::unix::ffi::OsStrExt;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use super::{Direction, LocaleCategory};
use crate::pattern::Alphabet;

/// Ctrl-C was pressed, and the script has not heard of it yet. While this is set, a read or
/// write that a signal cut short is not tried again.
pub(crate) static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// How many commands scripts are waiting for. As in C's `system`, Ctrl-C is then for the command.
pub(crate) static AWAITED_COMMANDS: AtomicUsize = AtomicUsize::new(0);

/// Keeps one runtime from changing the locale while another, on another thread, uses it.
static LOCALE: Mutex<()> = Mutex::new(());

/// A moment as a calendar shows it. The fields are C's: years from 1900, months from 0.
pub(crate) struct Date(pub(crate) libc::tm);

impl Date {
    pub(crate) fn blank() -> Date {
        // SAFETY: `tm` is integers and a pointer that may be null.
        Date(unsafe { std::mem::zeroed() })
    }

    /// `None` if the year does not fit.
    pub(crate) fn at(seconds: i64, in_utc: bool) -> Option<Date> {
        let convert = if in_utc { libc::gmtime_r } else { libc::localtime_r };
        let mut date = Date::blank();
        // SAFETY: both pointers are to live values.
        let result = unsafe { convert(&(seconds as libc::time_t), &mut date.0) };
        (!result.is_null()).then_some(date)
    }

    /// Takes the fields as local time, and brings them into their ranges.
    pub(crate) fn normalize(&mut self) -> Option<i64> {
        // SAFETY: the pointer is to a live value.
        let seconds = unsafe { libc::mktime(&mut self.0) };
        (seconds != -1).then_some(seconds as i64)
    }

    /// Appends what `strftime` makes of `format`: nothing, if that takes `room` bytes or more.
    pub(crate) fn format(&self, format: &[u8], room: usize, out: &mut Vec<u8>) {
        // So long a format has no result that fits, and is not worth copying.
        if format.len() > 1000 * room {
            return;
        }
        let Ok(format) = CString::new(format) else { return };
        let start = out.len();
        out.resize(start + room, 0);
        let _locale = LOCALE.lock().unwrap_or_else(PoisonError::into_inner);
        // SAFETY: the buffer has `room` bytes, and the format ends in a zero.
        let length = unsafe {
            libc::strftime(out[start..].as_mut_ptr().cast(), room, format.as_ptr(), &self.0)
        };
        out.truncate(start + length);
    }
}

pub(super) fn processor_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a live value, which stays zero if the call fails.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

/// Waits until a read or a write would not have to.
pub(super) fn poll(descriptor: BorrowedFd<'_>, direction: Direction) -> io::Result<()> {
    let events = if direction == Direction::Input { libc::POLLIN } else { libc::POLLOUT };
    let mut watched = libc::pollfd { fd: descriptor.as_raw_fd(), events, revents: 0 };
    // SAFETY: the pointer is to one live value.
    match unsafe { libc::poll(&mut watched, 1, -1) } {
        -1 => Err(io::Error::last_os_error()),
        _ => Ok(()),
    }
}

/// Dropping a `File` ignores the error, which a network file system may report only here.
pub(crate) fn close(file: File) -> io::Result<()> {
    // SAFETY: the descriptor was ours alone, and is not used again.
    match unsafe { libc::close(file.into_raw_fd()) } {
        0 => Ok(()),
        _ => Err(io::Error::last_os_error()),
    }
}

pub(crate) fn set_locale(category: LocaleCategory, name: Option<&OsStr>) -> Option<OsString> {
    let category = match category {
        LocaleCategory::All => libc::LC_ALL,
        LocaleCategory::Collate => libc::LC_COLLATE,
        LocaleCategory::Ctype => libc::LC_CTYPE,
        LocaleCategory::Monetary => libc::LC_MONETARY,
        LocaleCategory::Numeric => libc::LC_NUMERIC,
        LocaleCategory::Time => libc::LC_TIME,
    };
    let name = name.map(|name| CString::new(name.as_bytes())).transpose().ok()?;
    let _locale = LOCALE.lock().unwrap_or_else(PoisonError::into_inner);
    // SAFETY: the name is null or ends in a zero, and the answer is copied under the lock.
    unsafe {
        let answer =
            libc::setlocale(category, name.as_deref().map_or(std::ptr::null(), CStr::as_ptr));
        (!answer.is_null()).then(|| OsStr::from_bytes(CStr::from_ptr(answer).to_bytes()).into())
    }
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
    let _locale = LOCALE.lock().unwrap_or_else(PoisonError::into_inner);
    Alphabet::new(
        is_in,
        |byte| ask(libc::toupper, byte) as u8,
        |byte| ask(libc::tolower, byte) as u8,
    )
}
