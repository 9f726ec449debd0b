//! Byte offsets to and from the protocol's positions: a line, and a count of UTF-16 units in it.

use bstr::ByteSlice;
use serde_json::{Value, json};

use crate::syntax::tree::Span;

pub(super) struct Lines<'t> {
    text: &'t [u8],
    starts: Vec<usize>,
}

impl<'t> Lines<'t> {
    pub(super) fn new(text: &'t [u8]) -> Lines<'t> {
        let later = memchr::memchr_iter(b'\n', text).map(|end| end + 1);
        Lines { text, starts: std::iter::once(0).chain(later).collect() }
    }

    /// Counted from 0.
    pub(super) fn line(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    pub(super) fn range(&self, span: Span) -> Value {
        json!({ "start": self.position(span.start()), "end": self.position(span.end()) })
    }

    fn position(&self, offset: usize) -> Value {
        // A file may have changed on disk since the offset was taken.
        let offset = offset.min(self.text.len());
        let line = self.line(offset);
        let before = &self.text[self.starts[line]..offset];
        let units = if before.is_ascii() {
            before.len()
        } else {
            characters(before).map(|(_, units)| units).sum()
        };
        json!({ "line": line, "character": units })
    }

    /// A position past the end of its line, or of the text, means that end.
    pub(super) fn offset(&self, position: &Value) -> usize {
        let [line, wanted] =
            ["line", "character"].map(|key| position[key].as_u64().unwrap_or(0) as usize);
        let Some(&start) = self.starts.get(line) else { return self.text.len() };
        let end = self.starts.get(line + 1).map_or(self.text.len(), |next| next - 1);
        let mut passed = 0;
        let before = characters(&self.text[start..end]).take_while(|(_, units)| {
            passed += units;
            passed <= wanted
        });
        start + before.map(|(bytes, _)| bytes).sum::<usize>()
    }
}

/// The length of each character, in bytes and in UTF-16 units. A stray byte is one character.
fn characters(text: &[u8]) -> impl Iterator<Item = (usize, usize)> {
    ByteSlice::utf8_chunks(text).flat_map(|chunk| {
        let valid = chunk.valid().chars().map(|each| (each.len_utf8(), each.len_utf16()));
        valid.chain(chunk.invalid().iter().map(|_| (1, 1)))
    })
}
