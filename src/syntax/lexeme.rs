//! A chunk as it is spelt: the tokens, and the comments and pragmas that the tree leaves out.

use bstr::ByteSlice;

use super::lexer::Lexer;
use super::token::Kind;
use super::tree::Span;
use crate::dialect::Grammar;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lexeme {
    /// From `--` to the end of the line.
    Comment,
    /// `--[[ ]]` or `/* */`, under the variant that has it.
    BlockComment,
    Pragma,
    Number,
    String,
    Symbol(u8),
    /// A name, a keyword, or an operator of several bytes.
    Other,
}

impl Lexeme {
    pub(crate) fn is_token(self) -> bool {
        !self.is_comment() && self != Lexeme::Pragma
    }

    pub(crate) fn is_comment(self) -> bool {
        matches!(self, Lexeme::Comment | Lexeme::BlockComment)
    }
}

/// Everything in `source`, in order, up to the first thing that the lexer refuses.
pub(crate) fn lexemes(
    source: &[u8],
    grammar: &'static Grammar,
    is_defined: &dyn Fn(&[u8]) -> bool,
) -> Vec<(Lexeme, Span)> {
    let mut found = Vec::new();
    let Ok(mut lexer) = Lexer::new(source, grammar, is_defined) else { return found };
    let mut gap_start = 0;
    while let Ok(token) = lexer.next_token() {
        for comment in lexer.block_comments.drain(..) {
            add_gap(source, Span::new(gap_start, comment.start()), &mut found);
            found.push((Lexeme::BlockComment, comment));
            gap_start = comment.end();
        }
        add_gap(source, Span::new(gap_start, token.span.start()), &mut found);
        gap_start = token.span.end();
        let lexeme = match token.kind {
            Kind::EndOfInput => break,
            Kind::Number => Lexeme::Number,
            Kind::String => Lexeme::String,
            Kind::Symbol(byte) => Lexeme::Symbol(byte),
            _ => Lexeme::Other,
        };
        found.push((lexeme, token.span));
    }
    found
}

/// Between two tokens there are only blanks, line comments, pragmas and the lines that those leave out.
fn add_gap(source: &[u8], gap: Span, found: &mut Vec<(Lexeme, Span)>) {
    if gap.len() < 2 {
        return;
    }
    let mut start = gap.start();
    for line in gap.of(source).split(|&byte| byte == b'\n') {
        let rest = |text: &[u8]| Span::new(start + line.len() - text.len(), start + line.len());
        match line.trim_ascii_start() {
            text if text.starts_with_str("--") => found.push((Lexeme::Comment, rest(text))),
            _ if line.starts_with_str("$") => found.push((Lexeme::Pragma, rest(line))),
            _ => {}
        }
        start += line.len() + 1;
    }
}
