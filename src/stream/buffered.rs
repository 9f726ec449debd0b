//! A device with its buffers: what C calls a `FILE`. Every function of either era reads
//! through the same buffer, so look-ahead is never lost between them.

use std::io::{self, BufRead, ErrorKind, Read, SeekFrom, Write};
use std::process::ExitStatus;

use super::{Deadline, Device};
use crate::sys::errno;
use crate::sys::signals::is_interrupt_pending;

/// The input buffer starts at C's size, and doubles while reads keep filling it.
pub(super) const FIRST_INPUT_SIZE: usize = 4096;
const LARGEST_INPUT_SIZE: usize = 64 * 1024;
const OUTPUT_SIZE: usize = 32 * 1024;

/// When output goes to the device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Buffering {
    None,
    Line,
    Full,
}

pub(crate) struct Stream {
    device: Box<dyn Device>,
    can_read: bool,
    can_write: bool,
    /// Bytes `next..filled` are read from the device, but not yet by the script.
    input: Vec<u8>,
    next: usize,
    filled: usize,
    /// As in C, an end of file holds until a seek.
    at_end: bool,
    output: Vec<u8>,
    buffering: Buffering,
    deadline: Deadline,
}

impl Stream {
    pub(crate) fn new(
        device: Box<dyn Device>,
        can_read: bool,
        can_write: bool,
        deadline: Deadline,
    ) -> Stream {
        let buffering =
            if can_write && device.is_terminal() { Buffering::Line } else { Buffering::Full };
        let (input, output) = (Vec::new(), Vec::new());
        Stream {
            device,
            can_read,
            can_write,
            input,
            next: 0,
            filled: 0,
            at_end: false,
            output,
            buffering,
            deadline,
        }
    }

    pub(crate) fn buffering(&self) -> Buffering {
        self.buffering
    }

    pub(crate) fn set_buffering(&mut self, buffering: Buffering) -> io::Result<()> {
        self.buffering = buffering;
        self.flush()
    }

    /// The input that can be read without asking the device.
    #[inline]
    pub(crate) fn buffered(&self) -> &[u8] {
        &self.input[self.next..self.filled]
    }

    /// How many bytes can be written without the device hearing of it, if that is known.
    #[inline]
    fn room(&self) -> Option<usize> {
        // Pending output proves that the stream can be written, and has no look-ahead.
        let is_known = !self.output.is_empty() && self.buffering == Buffering::Full;
        OUTPUT_SIZE.checked_sub(self.output.len()).filter(|_| is_known)
    }

    /// Lets `fill` append to the pending output, for which it is told the room. Takes that back
    /// if `fill` fails or overruns, and returns whether it stands.
    #[inline]
    pub(crate) fn try_append(&mut self, fill: impl FnOnce(&mut Vec<u8>, usize) -> bool) -> bool {
        let (Some(room), length) = (self.room(), self.output.len()) else { return false };
        let stands = fill(&mut self.output, room) && self.output.len() <= OUTPUT_SIZE;
        if !stands {
            self.output.truncate(length);
        }
        stands
    }

    /// Lets the next read ask the device again, as Lua 5 does before every read.
    pub(crate) fn forget_end(&mut self) {
        self.at_end = false;
    }

    pub(crate) fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.flush()?;
        self.unread()?;
        let position = self.device.seek(to)?;
        self.at_end = false;
        Ok(position)
    }

    /// Hands the look-ahead back, so that the device stands where the script thinks it does.
    /// If the device cannot seek, the look-ahead stays with us.
    pub(crate) fn unread(&mut self) -> io::Result<()> {
        if self.next < self.filled {
            self.device.unread(self.filled - self.next)?;
            self.next = self.filled;
        }
        Ok(())
    }

    pub(crate) fn close(mut self) -> io::Result<Option<ExitStatus>> {
        let flushed = self.flush();
        let closed = self.device.close();
        flushed.and(closed)
    }

    pub(crate) fn abandon(mut self) -> io::Result<()> {
        let flushed = self.flush();
        flushed.and(self.device.abandon())
    }

    #[cold]
    fn refill(&mut self) -> io::Result<()> {
        if !self.can_read {
            return Err(errno::wrong_direction());
        }
        if self.deadline.is_cancelled() {
            return Err(io::Error::other("interrupted!"));
        }
        self.flush()?;
        if self.filled == self.input.len() {
            let size = (2 * self.filled).clamp(FIRST_INPUT_SIZE, LARGEST_INPUT_SIZE);
            self.input.try_reserve_exact(size - self.filled)?;
            self.input.resize(size, 0);
        }
        let count = retry(|| self.device.read(&mut self.input))?;
        (self.next, self.filled, self.at_end) = (0, count.min(self.input.len()), count == 0);
        Ok(())
    }

    /// The first write, and any that does not just go into the buffer.
    #[cold]
    fn write_slowly(&mut self, bytes: &[u8]) -> io::Result<()> {
        if !self.can_write {
            return Err(errno::wrong_direction());
        }
        self.unread().ok();
        let due = match self.buffering {
            _ if bytes.len() >= OUTPUT_SIZE => bytes.len(),
            Buffering::None => bytes.len(),
            Buffering::Line => memchr::memrchr(b'\n', bytes).map_or(0, |at| at + 1),
            Buffering::Full => 0,
        };
        if due > 0 || self.output.len() + bytes.len() > OUTPUT_SIZE {
            self.flush()?;
            send(&mut *self.device, &bytes[..due])?;
        }
        if due < bytes.len() {
            self.output.try_reserve_exact(OUTPUT_SIZE - self.output.len())?;
        }
        self.output.extend_from_slice(&bytes[due..]);
        Ok(())
    }
}

impl BufRead for Stream {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.next == self.filled && !self.at_end {
            self.refill()?;
        }
        Ok(self.buffered())
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        self.next += count;
    }
}

impl Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl Write for Stream {
    /// Takes all of `bytes`, or fails.
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.room().is_some_and(|room| bytes.len() <= room) {
            self.output.extend_from_slice(bytes);
        } else {
            self.write_slowly(bytes)?;
        }
        Ok(bytes.len())
    }

    /// As in C, output that could not be written is dropped, so each loss is reported once.
    fn flush(&mut self) -> io::Result<()> {
        let result = send(&mut *self.device, &self.output);
        self.output.clear();
        result
    }
}

pub(super) fn send(device: &mut dyn Device, mut bytes: &[u8]) -> io::Result<()> {
    while !bytes.is_empty() {
        match retry(|| device.write(bytes))? {
            0 => return Err(ErrorKind::WriteZero.into()),
            count => bytes = &bytes[count.min(bytes.len())..],
        }
    }
    Ok(())
}

/// Tries again after any signal but Ctrl-C.
pub(super) fn retry<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    loop {
        match attempt() {
            Err(error) if error.kind() == ErrorKind::Interrupted => {
                if is_interrupt_pending() {
                    return Err(io::Error::other("interrupted!"));
                }
            }
            result => return result,
        }
    }
}
