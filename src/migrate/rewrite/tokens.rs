//! Finds the tokens that the tree has no node for, such as operators and brackets.

use super::Rewriter;
use crate::syntax::tree::Span;

impl<'a> Rewriter<'a> {
    /// The first token that starts at or after `offset`.
    pub(super) fn token_from(&self, offset: usize) -> Span {
        self.checker.tokens_from(offset).next().map_or(Span::new(offset, offset), |(_, span)| span)
    }

    /// The last token that starts before `offset`.
    pub(super) fn token_before(&self, offset: usize) -> Span {
        self.checker.token_before(offset).map_or(Span::new(offset, offset), |(_, span)| span)
    }

    /// The text of each token in `span`.
    pub(super) fn tokens_in(&self, span: Span) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let (tokens, source) = (self.checker.tokens_from(span.start()), self.source);
        tokens
            .take_while(move |(_, token)| token.end() <= span.end())
            .map(move |(_, token)| token.of(source))
    }

    /// `token`, from the end of the token before it if only spaces come between.
    pub(super) fn with_spaces_before(&self, token: Span) -> Span {
        let gap = Span::new(self.token_before(token.start()).end(), token.start());
        if self.is_spaces(gap) { gap.to(token) } else { token }
    }

    pub(super) fn with_spaces_after(&self, token: Span) -> Span {
        let gap = Span::new(token.end(), self.token_from(token.end()).start());
        if self.is_spaces(gap) { token.to(gap) } else { token }
    }

    fn is_spaces(&self, gap: Span) -> bool {
        gap.of(self.source).iter().all(|byte| b" \t".contains(byte))
    }
}
