//! C's text mode on Windows.

use std::io::{self, SeekFrom};
use std::process::ExitStatus;

use bstr::ByteSlice;

use crate::stream::Device;
use crate::stream::buffered::{retry, send};
use crate::sys::files::HAS_TEXT_MODE;

const CTRL_Z: u8 = 0x1A;

/// `device` as this system's C library presents it.
pub(super) fn as_in_c(device: impl Device + 'static, is_binary: bool) -> Box<dyn Device> {
    let device = Box::new(device);
    if HAS_TEXT_MODE && !is_binary { Box::new(TextMode::new(device)) } else { device }
}

/// As much of a text file as this system's C library reads.
pub(crate) fn up_to_end_mark(text: &[u8]) -> &[u8] {
    let mark = if HAS_TEXT_MODE { text.find_byte(CTRL_Z) } else { None };
    &text[..mark.unwrap_or(text.len())]
}

/// Reads CRLF as LF, up to a Ctrl-Z, and writes LF as CRLF. Positions are those of the bytes in the file.
pub(super) struct TextMode {
    file: Box<dyn Device>,
    /// The file's bytes behind the last read, to find the place of one that is handed back.
    last_read: Vec<u8>,
    /// A byte that was read to see whether it followed a CR as LF, and did not.
    held: Option<u8>,
    /// How many bytes were read from a Ctrl-Z on. While there are any, the file is at its end.
    past_end: usize,
}

impl TextMode {
    pub(super) fn new(file: Box<dyn Device>) -> TextMode {
        TextMode { file, last_read: Vec::new(), held: None, past_end: 0 }
    }
}

impl Device for TextMode {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A user can go on typing after a Ctrl-Z.
        if buffer.is_empty() || self.past_end > 0 && !self.file.is_terminal() {
            return Ok(0);
        }
        let count = match self.held.take() {
            Some(byte) => {
                buffer[0] = byte;
                1
            }
            None => self.file.read(buffer)?,
        };
        let length = buffer[..count].find_byte(CTRL_Z).unwrap_or(count);
        self.past_end = count - length;
        buffer[..length].clone_into(&mut self.last_read);
        let mut next = [0];
        if self.past_end == 0
            && self.last_read.ends_with(b"\r")
            && retry(|| self.file.read(&mut next))? == 1
        {
            if next == *b"\n" { self.last_read.push(b'\n') } else { self.held = Some(next[0]) }
        }
        let text = self.last_read.replace("\r\n", "\n");
        buffer[..text.len()].copy_from_slice(&text);
        Ok(text.len())
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unread(0)?;
        send(&mut *self.file, &bytes.replace("\n", "\r\n")).map(|()| bytes.len())
    }

    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.unread(0)?;
        let position = self.file.seek(to)?;
        self.past_end = 0;
        Ok(position)
    }

    fn unread(&mut self, count: usize) -> io::Result<()> {
        let mut kept = &self.last_read[..];
        for _ in 0..count {
            kept = kept.strip_suffix(b"\r\n").unwrap_or(&kept[..kept.len().saturating_sub(1)]);
        }
        let (kept, held) = (kept.len(), usize::from(self.held.is_some()));
        // As in C, a script that has read up to a Ctrl-Z stands past it.
        let past_end = if count > 0 { self.past_end } else { 0 };
        self.file.unread(self.last_read.len() - kept + held + past_end)?;
        self.last_read.truncate(kept);
        self.held = None;
        self.past_end -= past_end;
        Ok(())
    }

    fn is_terminal(&self) -> bool {
        self.file.is_terminal()
    }

    fn close(self: Box<Self>) -> io::Result<Option<ExitStatus>> {
        self.file.close()
    }

    fn abandon(self: Box<Self>) -> io::Result<()> {
        self.file.abandon()
    }
}
