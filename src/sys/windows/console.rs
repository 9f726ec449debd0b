//! The console, which holds characters and not bytes. Text goes to and from it as names do.

use std::ffi::OsString;
use std::io::{self, Write};
use std::os::windows::ffi::{OsStrExt, OsStringExt};
use std::os::windows::io::{AsHandle, AsRawHandle, BorrowedHandle};
use std::ptr;

use windows_sys::Win32::Foundation::{ERROR_OPERATION_ABORTED, SetLastError};
use windows_sys::Win32::System::Console::{GetConsoleMode, ReadConsoleW, WriteConsoleW};

use super::names;

/// How many UTF-16 units one call moves at most.
const PIECE: usize = 8192;

pub(super) struct Console<'a> {
    handle: BorrowedHandle<'a>,
}

impl Console<'_> {
    /// `None` if the stream is a file, a pipe or another device.
    pub(super) fn of(stream: &impl AsHandle) -> Option<Console<'_>> {
        let handle = stream.as_handle();
        // SAFETY: the handle and the mode are live.
        (unsafe { GetConsoleMode(handle.as_raw_handle(), &mut 0) } != 0)
            .then_some(Console { handle })
    }

    /// Reads what was typed. Ctrl-C ends the wait with `ERROR_OPERATION_ABORTED`.
    pub(super) fn read(&self, buffer: &mut [u8]) -> io::Result<usize> {
        const MOST_BYTES_PER_UNIT: usize = 3;
        let mut wide = vec![0_u16; (buffer.len() / MOST_BYTES_PER_UNIT).clamp(1, PIECE)];
        let (handle, room, mut count) = (self.handle.as_raw_handle(), wide.len() as u32, 0);
        // SAFETY: the buffer has that much room, and the count is live.
        let is_done = unsafe {
            SetLastError(0);
            ReadConsoleW(handle, wide.as_mut_ptr().cast(), room, &mut count, ptr::null()) != 0
        };
        let error = io::Error::last_os_error();
        if !is_done || count == 0 && error.raw_os_error() == Some(ERROR_OPERATION_ABORTED as i32) {
            return Err(error);
        }
        let text = OsString::from_wide(&wide[..count as usize]);
        io::Read::read(&mut &*names::to_bytes(&text), buffer)
    }
}

impl Write for Console<'_> {
    /// Takes any bytes, where the standard library refuses those that are not UTF-8.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut wide = Vec::with_capacity(bytes.len());
        for line in bytes.split_inclusive(|&byte| byte == b'\n') {
            wide.extend(names::from_bytes(line).encode_wide());
        }
        let (handle, mut rest) = (self.handle.as_raw_handle(), &wide[..]);
        while !rest.is_empty() {
            let splits_pair = rest.get(PIECE).is_some_and(|unit| (0xDC00..0xE000).contains(unit));
            let (length, mut count) = (rest.len().min(PIECE - usize::from(splits_pair)) as u32, 0);
            // SAFETY: the text has that many units, and the count is live.
            if unsafe { WriteConsoleW(handle, rest.as_ptr(), length, &mut count, ptr::null()) } == 0
            {
                return Err(io::Error::last_os_error());
            } else if count == 0 {
                return Err(io::ErrorKind::WriteZero.into());
            }
            rest = &rest[count as usize..];
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
