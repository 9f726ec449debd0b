//! Bytes to tokens, on demand, so that errors come in the order that the original finds them.

use std::borrow::Cow;

use super::error::{Result, fail};
use super::pragma::Conditions;
use super::token::{Kind, Token};
use super::tree::Span;
use crate::dialect::{Grammar, Pragmas};

pub(super) struct Lexer<'s, 'd> {
    /// `$endinput` cuts this short.
    pub(super) source: &'s [u8],
    pub(super) position: usize,
    pub(super) grammar: &'d Grammar,
    pub(super) conditions: Conditions<'d>,
    /// The value of the last number token.
    pub(super) number: f64,
    /// The value of the last string token.
    pub(super) string: Cow<'s, [u8]>,
    /// The `--[[ ]]` and `/* */` comments that have been passed.
    pub(super) block_comments: Vec<Span>,
}

impl<'s, 'd> Lexer<'s, 'd> {
    pub(super) fn new(
        source: &'s [u8],
        grammar: &'d Grammar,
        is_defined: &'d dyn Fn(&[u8]) -> bool,
    ) -> Result<Self> {
        let conditions = Conditions::new(is_defined);
        let (string, block_comments) = Default::default();
        let mut lexer =
            Lexer { source, position: 0, grammar, conditions, number: 0.0, string, block_comments };
        if lexer.peek() == Some(b'#') {
            lexer.skip_line();
        }
        lexer.pragmas()?;
        Ok(lexer)
    }

    pub(super) fn next_token(&mut self) -> Result<Token> {
        let mut token = Token { kind: Kind::EndOfInput, span: Span::default() };
        self.read_into(&mut token).map(|()| token)
    }

    /// Blanks, punctuation, words and numerals are most of any script, and are told by their first byte.
    /// To return the token would stall the processor for longer than all this takes.
    #[inline(always)]
    pub(super) fn read_into(&mut self, token: &mut Token) -> Result<()> {
        let mut start = self.position;
        token.kind = loop {
            let [first, second, ..] = self.source[start..] else {
                return self.read_any(start, token);
            };
            match first {
                b' ' | b'\t' | b'\r' => start += 1,
                b'\n' if second != b'$' => start += 1,
                b',' | b'{' | b'}' | b'(' | b')' => break self.symbol(start, first),
                b'=' | b'-' if second != first => break self.symbol(start, first),
                b'a'..=b'z' | b'A'..=b'Z' | b'_' => break self.word(start),
                b'0'..=b'9' if self.short_numeral(start) => break Kind::Number,
                _ => return self.read_any(start, token),
            }
        };
        token.span = Span::new(start, self.position);
        Ok(())
    }

    #[inline(never)]
    fn read_any(&mut self, position: usize, token: &mut Token) -> Result<()> {
        self.position = position;
        self.skip_blanks()?;
        let start = self.position;
        token.kind = self.kind()?;
        token.span = Span::new(start, self.position);
        Ok(())
    }

    fn symbol(&mut self, start: usize, byte: u8) -> Kind {
        self.position = start + 1;
        Kind::Symbol(byte)
    }

    fn skip_blanks(&mut self) -> Result<()> {
        loop {
            self.take_while(is_blank);
            match self.source[self.position..] {
                [b'-', b'-', b'[', b'[', ..] if self.grammar.block_comments => {
                    self.bracketed_comment()?
                }
                [b'-', b'-', ..] => self.skip_line(),
                [b'/', b'*', ..] if self.grammar.c_comments => self.c_comment()?,
                [b'\n', ..] => {
                    self.position += 1;
                    self.pragmas()?;
                }
                _ => return Ok(()),
            }
        }
    }

    fn kind(&mut self) -> Result<Kind> {
        let (kind, length) = match self.source[self.position..] {
            [] => return self.end_of_input(),
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => return Ok(self.word(self.position)),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => return self.numeral(),
            [quote @ (b'"' | b'\''), ..] => return self.quoted_string(quote),
            [b'[', b'[', ..] => return self.long_string(),
            [b'.', b'.', b'.', ..] => (Kind::Dots, 3),
            [b'.', b'.', ..] => (Kind::Concat, 2),
            [b'=', b'=', ..] => (Kind::Equal, 2),
            [b'~', b'=', ..] => (Kind::NotEqual, 2),
            [b'<', b'=', ..] => (Kind::LessEqual, 2),
            [b'>', b'=', ..] => (Kind::GreaterEqual, 2),
            [b'$', ..] if self.grammar.pragmas == Pragmas::Refused => {
                return self.fail("unexpected `$' (pragmas are no longer supported)", b"$");
            }
            [byte, ..] if byte.is_ascii_control() => {
                return self.fail("invalid control char", format!("0x{byte:02X}").as_bytes());
            }
            [byte @ ..0x80, ..] => (Kind::Symbol(byte), 1),
            // The original takes one byte, and so shows a part of the character in its message.
            [byte, ..] => match bstr::decode_utf8(&self.source[self.position..]) {
                (Some(_), length) => (Kind::Symbol(byte), length),
                (None, _) => (Kind::Symbol(byte), 1),
            },
        };
        self.position += length;
        Ok(kind)
    }

    #[inline(never)]
    fn word(&mut self, start: usize) -> Kind {
        self.position = start;
        match Kind::keyword(self.take_while(is_name_byte)) {
            Some(Kind::For | Kind::Break) if !self.grammar.for_loops => Kind::Name,
            keyword => keyword.unwrap_or(Kind::Name),
        }
    }

    pub(super) fn peek(&self) -> Option<u8> {
        self.source.get(self.position).copied()
    }

    /// Steps over the next byte if it is one of `bytes`.
    #[inline]
    pub(super) fn accept(&mut self, bytes: &[u8]) -> bool {
        let found = self.peek().is_some_and(|next| bytes.contains(&next));
        self.position += usize::from(found);
        found
    }

    #[inline]
    pub(super) fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'s [u8] {
        let rest = &self.source[self.position..];
        let length = rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len());
        self.position += length;
        &rest[..length]
    }

    /// Stops in front of the line end.
    pub(super) fn skip_line(&mut self) {
        let rest = &self.source[self.position..];
        self.position += memchr::memchr(b'\n', rest).unwrap_or(rest.len());
    }

    pub(super) fn fail<T>(&self, problem: impl Into<String>, token: &[u8]) -> Result<T> {
        fail(problem, token, self.position)
    }
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r')
}

pub(super) fn is_name_byte(byte: u8) -> bool {
    const NAME_BYTES: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0u8);
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        table
    };
    NAME_BYTES[usize::from(byte)]
}

/// Whether `text` is a name in Lua 4.0: a word, and not a keyword.
pub(crate) fn is_name(text: &[u8]) -> bool {
    !matches!(text, [] | [b'0'..=b'9', ..])
        && text.iter().all(|&byte| is_name_byte(byte))
        && Kind::keyword(text).is_none()
}
