//! The text being generated, kept on the same line as the source it comes from.

use super::PREFIX;

pub(super) struct Output<'s> {
    text: Vec<u8>,
    source: &'s [u8],
    /// The source's first line end that the text does not have yet.
    line_end: usize,
    line: usize,
    helpers: Vec<&'static str>,
}

impl<'s> Output<'s> {
    pub(super) fn new(source: &'s [u8]) -> Output<'s> {
        Output {
            text: Vec::with_capacity(2 * source.len() + 256),
            source,
            line_end: line_end(source, 0),
            line: 1,
            helpers: Vec::new(),
        }
    }

    /// The text, with `prologue` put in front. That is done in place, since the text may be huge.
    pub(super) fn into_bytes_after(mut self, prologue: &Output<'_>) -> Vec<u8> {
        let (length, shift) = (self.text.len(), prologue.text.len());
        self.text.resize(length + shift, 0);
        self.text.copy_within(..length, shift);
        self.text[..shift].copy_from_slice(&prologue.text);
        self.text
    }

    /// The runtime's functions that the text uses.
    pub(super) fn helpers(&self) -> &[&'static str] {
        &self.helpers
    }

    pub(super) fn line(&self) -> usize {
        self.line
    }

    /// Moves down to the line of the source's byte at `offset`.
    #[inline]
    pub(super) fn go_to(&mut self, offset: usize) {
        if self.line_end < offset {
            let lines = memchr::memchr_iter(b'\n', &self.source[self.line_end..offset]).count();
            self.text.resize(self.text.len() + lines, b'\n');
            (self.line_end, self.line) = (line_end(self.source, offset), self.line + lines);
        }
    }

    /// Writes code of our own, in which `$` starts a name that no script can mean.
    #[inline]
    pub(super) fn put(&mut self, code: &str) {
        for byte in code.bytes() {
            match byte {
                b'$' => self.text.extend_from_slice(PREFIX.as_bytes()),
                _ => self.text.push(byte),
            }
        }
    }

    /// Writes a name from the script.
    pub(super) fn name(&mut self, name: &[u8]) {
        self.text.extend_from_slice(name);
    }

    pub(super) fn helper(&mut self, name: &'static str) {
        if !self.helpers.contains(&name) {
            self.helpers.push(name);
        }
        self.put("$");
        self.put(name);
    }

    /// Writes a number for our own code to count with.
    pub(super) fn count(&mut self, count: usize) {
        self.text.extend_from_slice(itoa::Buffer::new().format(count).as_bytes());
    }

    /// Writes a script's number: always as a float, since Lua 5.4's integers wrap around.
    pub(super) fn number(&mut self, value: f64) {
        if value.is_sign_negative() {
            self.put("(-");
            self.number(-value);
            self.put(")");
        } else if value.is_infinite() {
            self.put("1e999");
        } else if value < 1e15 && value == (value as usize) as f64 {
            self.count(value as usize);
            self.put(".0");
        } else {
            self.put(&format!("{value:e}"));
        }
    }

    /// Writes a string on one line, whatever bytes it holds.
    pub(super) fn string(&mut self, value: &[u8]) {
        self.text.push(b'"');
        let mut rest = value;
        while let Some(length) = rest.iter().position(|byte| matches!(byte, b'"' | b'\\' | 0..32)) {
            self.text.extend_from_slice(&rest[..length]);
            match rest[length] {
                byte @ 0..32 => self.text.extend([b'\\', b'0', b'0' + byte / 10, b'0' + byte % 10]),
                byte => self.text.extend([b'\\', byte]),
            }
            rest = &rest[length + 1..];
        }
        self.text.extend_from_slice(rest);
        self.text.push(b'"');
    }
}

fn line_end(source: &[u8], from: usize) -> usize {
    memchr::memchr(b'\n', &source[from..]).map_or(usize::MAX, |length| from + length)
}
