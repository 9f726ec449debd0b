//! Users' bytes as text that is safe to show.

use std::ops::Range;

use bstr::ByteSlice;

use crate::syntax::tree::Span;

/// How many bytes of a line are kept on each side of a finding's start. A data file may be one line.
const REACH: usize = 160;

/// The line on which a finding starts.
#[derive(Clone, Debug)]
pub(in crate::lint) struct Excerpt {
    pub(super) text: String,
    pub(super) marked: Range<usize>,
}

impl Excerpt {
    pub(in crate::lint) fn new(source: &[u8], span: Span) -> Excerpt {
        let start = character_start(source, span.start().saturating_sub(REACH));
        let before = &source[start..span.start()];
        let before = before.rsplit_once_str("\n").map_or(before, |(_, last)| last);
        let rest = &source[span.start()..character_start(source, span.start() + REACH)];
        let rest = rest.split_once_str("\n").map_or(rest, |(first, _)| first);
        let (marked, after) = rest.split_at(span.len().min(rest.len()));
        let [before, marked, after] = [before, marked, after].map(printable);
        Excerpt {
            marked: before.len()..before.len() + marked.len(),
            text: before + &marked + &after,
        }
    }
}

/// The start of the UTF-8 character that holds the byte at `offset`, so that a cut leaves it whole.
fn character_start(source: &[u8], offset: usize) -> usize {
    let offset = offset.min(source.len());
    let reaches_offset = |&start: &usize| matches!(bstr::decode_utf8(&source[start..]), (Some(_), length) if start + length > offset);
    (offset.saturating_sub(3)..offset).find(reaches_offset).unwrap_or(offset)
}

/// One character for each column: U+FFFD stands for a control character or a stray byte.
pub(crate) fn printable(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.extend(
            chunk
                .valid()
                .chars()
                .map(|each| if each.is_control() && each != '\t' { '\u{FFFD}' } else { each }),
        );
        text.extend(chunk.invalid().iter().map(|_| '\u{FFFD}'));
    }
    text
}

/// How many columns `bytes` take.
pub(in crate::lint) fn width(bytes: &[u8]) -> usize {
    bytes.utf8_chunks().map(|chunk| chunk.valid().chars().count() + chunk.invalid().len()).sum()
}
