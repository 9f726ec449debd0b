//! The lexer's rules for numerals and strings.

use std::borrow::Cow;

use super::error::Result;
use super::lexer::Lexer;
use super::token::Kind;
use crate::dialect::Rounding;
use crate::number::decimal;

/// A whole number of this many digits needs no rounding, and neither does a power of ten up to here.
const EXACT_DIGITS: usize = 15;

impl Lexer<'_, '_> {
    /// Reads the numeral at `start` if it is short and has no exponent. One division then rounds it correctly.
    #[inline(never)]
    pub(super) fn short_numeral(&mut self, start: usize) -> bool {
        let (mut digits, mut scale, mut has_point) = (0_i64, 1_i64, false);
        for (length, &byte) in self.source[start..].iter().take(EXACT_DIGITS + 1).enumerate() {
            match byte {
                b'0'..=b'9' => {
                    digits = 10 * digits + i64::from(byte - b'0');
                    scale *= if has_point { 10 } else { 1 };
                }
                b'.' if !has_point && self.grammar.numerals != Rounding::Summed => has_point = true,
                b'.' | b'e' | b'E' => break,
                _ => {
                    (self.position, self.number) = (start + length, digits as f64 / scale as f64);
                    return true;
                }
            }
        }
        false
    }

    /// A numeral ends where its syntax does, so `1and 2` is three tokens.
    pub(super) fn numeral(&mut self) -> Result<Kind> {
        let start = self.position;
        self.accept(b".");
        self.take_while(|byte| byte.is_ascii_digit());
        if self.accept(b".") && self.accept(b".") {
            let problem = "ambiguous syntax (decimal point x string concatenation)";
            return self.fail(problem, &self.source[start..self.position]);
        }
        self.take_while(|byte| byte.is_ascii_digit());
        if self.accept(b"eE") {
            // Lua 3.2 takes whatever comes next for the sign.
            let takes_any = self.grammar.numerals == Rounding::Scaled && self.peek().is_some();
            if !self.accept(b"+-") && takes_any {
                self.position += 1;
            }
            self.take_while(|byte| byte.is_ascii_digit());
        }
        let text = &self.source[start..self.position];
        match decimal(text, self.grammar.numerals) {
            Some(number) => self.number = number,
            None => return self.fail("malformed number", text),
        }
        Ok(Kind::Number)
    }

    pub(super) fn quoted_string(&mut self, quote: u8) -> Result<Kind> {
        let is_plain = |byte: u8| byte != quote && byte != b'\\' && byte != b'\n';
        self.position += 1;
        self.string = Cow::Borrowed(self.take_while(is_plain));
        while !self.accept(&[quote]) {
            if !self.accept(b"\\") {
                return self.fail_in_string("unfinished string", &[quote]);
            }
            self.escape(quote)?;
            let plain = self.take_while(is_plain);
            self.string.to_mut().extend_from_slice(plain);
        }
        Ok(Kind::String)
    }

    /// After a backslash. An unknown escape stands for its own character.
    fn escape(&mut self, quote: u8) -> Result<()> {
        let Some(byte) = self.peek() else { return Ok(()) };
        self.position += 1;
        let value = match byte {
            b'\n' => return self.line_end_in_string(),
            b'n' => b'\n',
            b'r' => b'\r',
            b't' => b'\t',
            _ if !self.grammar.all_escapes => byte,
            b'a' => 0x07,
            b'b' => 0x08,
            b'f' => 0x0C,
            b'v' => 0x0B,
            b'0'..=b'9' => match u8::try_from(self.decimal_escape(byte)) {
                Ok(value) => value,
                Err(_) => return self.fail_in_string("escape sequence too large", &[quote]),
            },
            _ => byte,
        };
        self.string.to_mut().push(value);
        Ok(())
    }

    fn decimal_escape(&mut self, first: u8) -> u32 {
        let mut value = u32::from(first - b'0');
        for _ in 0..2 {
            let Some(digit @ b'0'..=b'9') = self.peek() else { break };
            value = value * 10 + u32::from(digit - b'0');
            self.position += 1;
        }
        value
    }

    /// Long strings nest, and keep a first newline.
    pub(super) fn long_string(&mut self) -> Result<Kind> {
        self.position += 2;
        self.string = Cow::default();
        let mut depth: usize = 0;
        loop {
            let plain = self.take_while(|byte| !matches!(byte, b'[' | b']' | b'\n'));
            self.string.to_mut().extend_from_slice(plain);
            let rest = &self.source[self.position..];
            let length = match rest {
                [] => return self.fail_in_string("unfinished long string", b"[["),
                [b'\n', ..] => {
                    self.position += 1;
                    self.line_end_in_string()?;
                    continue;
                }
                [b']', b']', ..] if depth == 0 => {
                    self.position += 2;
                    return Ok(Kind::String);
                }
                [b']', b']', ..] => {
                    depth -= 1;
                    2
                }
                [b'[', b'[', ..] => {
                    depth += 1;
                    2
                }
                _ => 1,
            };
            self.string.to_mut().extend_from_slice(&rest[..length]);
            self.position += length;
        }
    }

    fn line_end_in_string(&mut self) -> Result<()> {
        self.string.to_mut().push(b'\n');
        if self.grammar.pragmas_in_strings { self.pragmas() } else { Ok(()) }
    }

    fn fail_in_string<T>(&self, problem: &str, opening: &[u8]) -> Result<T> {
        self.fail(problem, &[opening, &self.string].concat())
    }
}
