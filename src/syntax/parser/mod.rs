//! Recursive descent over the tokens. Each rule's function carries the rule as its comment.
//! This file has the token cursor that the rules share.

mod constructor;
mod expression;
mod function;
mod statement;

use super::error::Result;
use super::lexer::{Lexer, is_name_byte};
use super::scope::Scopes;
use super::source::{MIGRATED, after_migration_mark, line_at};
use super::token::{Kind, Token};
use super::tree::{Chunk, Expression, Function, Span};
use crate::dialect::Grammar;

/// Both backends stop at 200 levels, so nothing deeper could run.
const MAX_DEPTH: usize = 200;
const MAX_LOCALS: usize = 200;

/// Parses a whole chunk. `is_defined` answers `$if name`.
pub(crate) fn parse<'s>(
    source: &'s [u8],
    grammar: &Grammar,
    is_defined: &dyn Fn(&[u8]) -> bool,
) -> Result<Chunk<'s>> {
    if source.len() > Span::MAX_SOURCE {
        return super::error::fail("chunk is too long (limit=1 GiB)", b"", 0);
    }
    if let Some(rest) = after_migration_mark(source) {
        let problem = "the script is migrated already: run it on Lua 5";
        return super::error::fail(problem, MIGRATED.as_bytes(), source.len() - rest.len());
    }
    let mut lexer = Lexer::new(source, grammar, is_defined)?;
    let token = lexer.next_token()?;
    let (previous, scopes) = (Span::default(), Scopes::default());
    let (open_items, open_fields) = (Vec::new(), Vec::new());
    Parser {
        lexer,
        grammar,
        token,
        lookahead: None,
        previous,
        scopes,
        depth: 0,
        open_items,
        open_fields,
    }
    .chunk()
}

struct Parser<'s, 'd> {
    lexer: Lexer<'s, 'd>,
    grammar: &'d Grammar,
    token: Token,
    lookahead: Option<Token>,
    /// The last token that was consumed.
    previous: Span,
    scopes: Scopes<'s>,
    depth: usize,
    /// What the constructors that are open have so far.
    open_items: Vec<Expression<'s>>,
    open_fields: Vec<[Expression<'s>; 2]>,
}

/// The token that opened a construct, for the message if nothing closes it.
#[derive(Clone, Copy)]
struct Opener {
    kind: Kind,
    offset: usize,
}

impl<'s> Parser<'s, '_> {
    /// chunk → block EOF
    fn chunk(mut self) -> Result<Chunk<'s>> {
        let body = self.block()?;
        self.require(self.at(Kind::EndOfInput), "<eof> expected")?;
        let main = Function {
            header: Span::default(),
            closing: self.previous,
            parameters: Vec::new(),
            varargs: None,
            upvalues: Vec::new(),
            body,
            tokens: self.scopes.function().tokens,
        };
        Ok(Chunk { main, locals: self.scopes.locals, forgotten: self.scopes.forgotten })
    }

    /// Consumes the current token, and returns its span.
    #[inline]
    fn advance(&mut self) -> Result<Span> {
        self.step().map(|()| self.previous)
    }

    /// Its result fits a register.
    #[inline(never)]
    fn step(&mut self) -> Result<()> {
        self.previous = self.token.span;
        self.scopes.function().tokens += 1;
        match self.lookahead.take() {
            Some(token) => self.token = token,
            None => self.lexer.read_into(&mut self.token)?,
        }
        Ok(())
    }

    fn peek(&mut self) -> Result<Kind> {
        let token = self.lookahead.insert(self.token);
        self.lexer.read_into(token).map(|()| token.kind)
    }

    fn at(&self, kind: Kind) -> bool {
        self.token.kind == kind
    }

    #[inline]
    fn accept(&mut self, kind: Kind) -> Result<bool> {
        let found = self.at(kind);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    #[inline]
    fn expect(&mut self, kind: Kind) -> Result<Span> {
        if self.at(kind) { self.advance() } else { self.fail_for_want_of(kind, None) }
    }

    #[inline]
    fn name(&mut self) -> Result<&'s [u8]> {
        self.require(self.at(Kind::Name), "<name> expected")?;
        let name = self.token.span.of(self.lexer.source);
        self.advance()?;
        Ok(name)
    }

    /// Consumes the token that opens a construct.
    fn open(&mut self) -> Result<Opener> {
        let opener = Opener { kind: self.token.kind, offset: self.lexer.position };
        self.advance()?;
        Ok(opener)
    }

    fn close(&mut self, opener: Opener, closer: Kind) -> Result<Span> {
        if self.at(closer) { self.advance() } else { self.fail_for_want_of(closer, Some(opener)) }
    }

    #[cold]
    fn fail_for_want_of(&self, kind: Kind, opener: Option<Opener>) -> Result<Span> {
        let (wanted, line_of) = (kind.spelling(), |offset| line_at(self.lexer.source, offset));
        match opener.map(|opener| (opener.kind.spelling(), line_of(opener.offset))) {
            Some((opener, line)) if line != line_of(self.lexer.position) => {
                self.fail(format!("`{wanted}' expected (to close `{opener}' at line {line})"))
            }
            _ => self.fail(format!("`{wanted}' expected")),
        }
    }

    /// Goes one level deeper. The caller restores `depth`.
    #[inline]
    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        self.limit(self.depth, MAX_DEPTH, "nested levels")
    }

    fn room_for_locals(&self, count: usize) -> Result<()> {
        self.limit(self.scopes.slots_in_use() + count, MAX_LOCALS, "local variables")
    }

    #[inline]
    fn limit(&self, count: usize, limit: usize, what: &str) -> Result<()> {
        if count > limit { self.fail_at_limit(limit, what) } else { Ok(()) }
    }

    #[cold]
    fn fail_at_limit(&self, limit: usize, what: &str) -> Result<()> {
        self.fail(format!("too many {what} (limit={limit})"))
    }

    fn require(&self, holds: bool, problem: &str) -> Result<()> {
        if holds { Ok(()) } else { self.fail(problem) }
    }

    #[cold]
    fn fail<T>(&self, problem: impl Into<String>) -> Result<T> {
        self.lexer.fail(problem, &self.last_token_read())
    }

    /// The original shows a name from its scratch buffer, which a word or literal that was
    /// looked ahead at has overwritten.
    fn last_token_read(&self) -> Vec<u8> {
        let text = |token: Token| token.span.of(self.lexer.source);
        let is_buffered = |token: &Token| {
            matches!(token.kind, Kind::Number | Kind::String)
                || text(*token).first().is_some_and(|&first| is_name_byte(first))
        };
        let token = self.lookahead.filter(is_buffered).unwrap_or(self.token);
        match (token.kind, text(token)) {
            (Kind::EndOfInput, _) => b"<eof>".to_vec(),
            (Kind::String, [b'[', ..]) => [b"[[", &*self.lexer.string, b"]]"].concat(),
            (Kind::String, &[quote, ..]) => [&[quote], &*self.lexer.string, &[quote]].concat(),
            (_, text) => text.to_vec(),
        }
    }
}
