//! Finds the tokens that the syntax tree has no node for, such as operators and brackets.

use crate::syntax::lexeme::Lexeme;
use crate::syntax::tree::Span;

/// The lexemes of one script.
#[derive(Clone, Copy)]
pub(crate) struct Tokens<'a> {
    source: &'a [u8],
    lexemes: &'a [(Lexeme, Span)],
}

impl<'a> Tokens<'a> {
    pub(crate) fn new(source: &'a [u8], lexemes: &'a [(Lexeme, Span)]) -> Tokens<'a> {
        Tokens { source, lexemes }
    }

    /// The tokens that start at or after `offset`.
    pub(crate) fn starting_at(
        self,
        offset: usize,
    ) -> impl Iterator<Item = (Lexeme, Span)> + use<'a> {
        let first = self.lexemes.partition_point(|(_, span)| span.start() < offset);
        self.lexemes[first..].iter().copied().filter(|(lexeme, _)| lexeme.is_token())
    }

    /// The tokens, and the comments that have an end of their own.
    pub(crate) fn with_block_comments(self) -> impl Iterator<Item = (Lexeme, Span)> + use<'a> {
        let lexemes = self.lexemes.iter().copied();
        lexemes.filter(|&(lexeme, _)| lexeme.is_token() || lexeme == Lexeme::BlockComment)
    }

    /// The first token that starts at or after `offset`, or else the empty span there.
    pub(crate) fn after(self, offset: usize) -> Span {
        self.starting_at(offset).next().map_or(Span::new(offset, offset), |(_, span)| span)
    }

    /// The last token that starts before `offset`, or else the empty span there.
    pub(crate) fn before(self, offset: usize) -> Span {
        let count = self.lexemes.partition_point(|(_, span)| span.start() < offset);
        let last = self.lexemes[..count].iter().rfind(|(lexeme, _)| lexeme.is_token());
        last.map_or(Span::new(offset, offset), |&(_, span)| span)
    }

    /// The text of each token in `span`.
    pub(crate) fn texts_in(self, span: Span) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        self.starting_at(span.start())
            .take_while(move |(_, token)| token.end() <= span.end())
            .map(move |(_, token)| token.of(self.source))
    }

    /// The text of every name, keyword, and operator of several bytes.
    pub(crate) fn words(self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let words = self.lexemes.iter().filter(|(lexeme, _)| *lexeme == Lexeme::Other);
        words.map(move |(_, span)| span.of(self.source))
    }

    /// `token`, from the end of the token before it if only spaces come between.
    pub(crate) fn with_spaces_before(self, token: Span) -> Span {
        let gap = Span::new(self.before(token.start()).end(), token.start());
        if self.is_spaces(gap) { gap.to(token) } else { token }
    }

    pub(crate) fn with_spaces_after(self, token: Span) -> Span {
        let gap = Span::new(token.end(), self.after(token.end()).start());
        if self.is_spaces(gap) { token.to(gap) } else { token }
    }

    fn is_spaces(self, gap: Span) -> bool {
        gap.of(self.source).iter().all(|byte| b" \t".contains(byte))
    }
}
