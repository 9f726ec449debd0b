//! The lexer's rules for the comments that only variants have. No pragma counts inside one.

use bstr::ByteSlice;

use super::error::Result;
use super::lexer::Lexer;
use super::tree::Span;

impl Lexer<'_, '_> {
    /// `--[[ ]]`, which nests as a long string does.
    #[cold]
    pub(super) fn bracketed_comment(&mut self) -> Result<()> {
        let (mut end, mut depth) = (self.position + "--[[".len(), 1_usize);
        while depth > 0 {
            (end, depth) = match self.source[end..] {
                [] => return self.end_comment(None),
                [b'[', b'[', ..] => (end + 2, depth + 1),
                [b']', b']', ..] => (end + 2, depth - 1),
                _ => (end + 1, depth),
            };
        }
        self.end_comment(Some(end))
    }

    /// `/* */`, which does not nest.
    #[cold]
    pub(super) fn c_comment(&mut self) -> Result<()> {
        let inside = self.position + "/*".len();
        self.end_comment(self.source[inside..].find("*/").map(|at| inside + at + "*/".len()))
    }

    /// An unfinished comment is reported where it opens: the end of the file would say nothing.
    fn end_comment(&mut self, end: Option<usize>) -> Result<()> {
        let Some(end) = end else { return self.fail("unfinished comment", b"<eof>") };
        self.block_comments.push(Span::new(self.position, end));
        self.position = end;
        Ok(())
    }
}
