//! Changes to ranges of a source, which leave every other byte as it is.

use bstr::ByteSlice;

use crate::syntax::tree::Span;

struct Edit {
    span: Span,
    text: Vec<u8>,
    /// It stands between tokens, which must not run together.
    is_code: bool,
}

/// Insertions at one place come out in the order that they were made. So whoever wraps a node
/// opens before visiting it, and closes after.
#[derive(Default)]
pub(super) struct Edits(Vec<Edit>);

pub(super) struct Reservation(usize);

impl Edits {
    pub(super) fn is_empty(&self) -> bool {
        self.0.iter().all(|edit| edit.text.is_empty() && edit.span.len() == 0)
    }

    pub(super) fn replace(&mut self, span: Span, code: impl Into<Vec<u8>>) {
        self.0.push(Edit { span, text: code.into(), is_code: true });
    }

    /// A change inside a string or a comment.
    pub(super) fn replace_text(&mut self, span: Span, text: impl Into<Vec<u8>>) {
        self.0.push(Edit { span, text: text.into(), is_code: false });
    }

    pub(super) fn insert(&mut self, offset: usize, code: impl Into<Vec<u8>>) {
        self.replace(Span::new(offset, offset), code);
    }

    /// Inserts in front of all else that is inserted at `offset`.
    pub(super) fn insert_first(&mut self, offset: usize, code: impl Into<Vec<u8>>) {
        self.insert(offset, code);
        self.0.rotate_right(1);
    }

    /// Keeps the turn for an insertion whose text is not known yet.
    pub(super) fn reserve(&mut self, offset: usize) -> Reservation {
        self.insert(offset, "");
        Reservation(self.0.len() - 1)
    }

    /// Whether an edit made after `reservation` starts at `offset`.
    pub(super) fn has_since(&self, reservation: &Reservation, offset: usize) -> bool {
        self.0[reservation.0 + 1..].iter().any(|edit| edit.span.start() == offset)
    }

    pub(super) fn fill(&mut self, reservation: Reservation, code: String) {
        self.0[reservation.0].text = code.into();
    }

    pub(super) fn delete(&mut self, span: Span) {
        self.replace(span, "");
    }

    pub(super) fn apply(mut self, source: &[u8]) -> Vec<u8> {
        self.0.sort_by_key(|edit| (edit.span.start(), edit.span.len() > 0));
        let mut result = Vec::with_capacity(source.len() + source.len() / 4);
        let (mut copied, mut follows_code) = (0, false);
        for edit in &self.0 {
            append(&mut result, &source[copied..edit.span.start()], follows_code);
            append(&mut result, &edit.text, edit.is_code);
            (copied, follows_code) = (edit.span.end(), edit.is_code);
        }
        append(&mut result, &source[copied..], follows_code);
        result
    }
}

fn append(result: &mut Vec<u8>, piece: &[u8], starts_token: bool) {
    let is_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let runs_together = match (&result[..], piece) {
        ([.., b'-'], [b'-', ..]) => true,
        ([.., b'0'..=b'9', b'.'], [next, ..]) => is_word(next),
        ([.., last], [next, ..]) => is_word(last) && is_word(next),
        _ => false,
    };
    if starts_token && runs_together {
        result.push(b' ');
    }
    result.extend_from_slice(piece);
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct LineCount {
    pub(super) all: usize,
    pub(super) changed: usize,
}

/// No edit adds or removes a line, so the lines pair up.
pub(super) fn count_lines(before: &[u8], after: &[u8]) -> LineCount {
    let changed = before.lines().zip(after.lines()).filter(|(old, new)| old != new).count();
    LineCount { all: before.lines().count(), changed }
}
