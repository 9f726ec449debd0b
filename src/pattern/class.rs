//! Character classes: `x`, `.`, `%a` and `[set]`.

use super::{ByteSet, PatternError, Run};
use crate::dialect::PatternSyntax;
use crate::number::is_space;

/// What a locale says about single bytes.
#[derive(Clone, Debug)]
pub(crate) struct Alphabet {
    /// The classes of [`Alphabet::LETTERS`], in that order.
    classes: [ByteSet; 10],
    pub(crate) upper: [u8; 256],
    pub(crate) lower: [u8; 256],
}

impl Alphabet {
    const LETTERS: [u8; 10] = *b"acdlpsuwxz";

    /// `is_in(letter, byte)` says whether `byte` is in the class `%letter`.
    pub(crate) fn new(
        is_in: impl Fn(u8, u8) -> bool,
        upper: impl Fn(u8) -> u8,
        lower: impl Fn(u8) -> u8,
    ) -> Alphabet {
        Alphabet {
            classes: Self::LETTERS.map(|letter| ByteSet::matching(|byte| is_in(letter, byte))),
            upper: std::array::from_fn(|byte| upper(byte as u8)),
            lower: std::array::from_fn(|byte| lower(byte as u8)),
        }
    }

    /// The C locale's.
    pub(crate) fn ascii() -> Alphabet {
        let is_in = |letter: u8, byte: u8| match letter {
            b'a' => byte.is_ascii_alphabetic(),
            b'c' => byte.is_ascii_control(),
            b'd' => byte.is_ascii_digit(),
            b'l' => byte.is_ascii_lowercase(),
            b'p' => byte.is_ascii_punctuation(),
            b's' => is_space(byte),
            b'u' => byte.is_ascii_uppercase(),
            b'w' => byte.is_ascii_alphanumeric(),
            b'x' => byte.is_ascii_hexdigit(),
            _ => byte == 0,
        };
        Alphabet::new(is_in, |byte| byte.to_ascii_uppercase(), |byte| byte.to_ascii_lowercase())
    }
}

/// Everything, besides its text, that decides what a pattern means.
#[derive(Clone, Copy)]
pub(crate) struct Compiler<'a> {
    pub(crate) syntax: &'a PatternSyntax,
    pub(crate) alphabet: &'a Alphabet,
}

impl Compiler<'_> {
    /// The class at the start of `pattern`, and what follows it.
    pub(crate) fn class(self, pattern: &[u8]) -> Result<(ByteSet, &[u8]), PatternError> {
        match pattern {
            [b'.', rest @ ..] => Ok((!ByteSet::default(), rest)),
            [b'%'] => Err(PatternError(self.syntax.ends_with_escape)),
            [b'%', letter, rest @ ..] => Ok((self.escape(*letter), rest)),
            [b'[', b'^', rest @ ..] => self.set(rest).map(|(set, rest)| (!set, rest)),
            [b'[', rest @ ..] => self.set(rest),
            [byte, rest @ ..] => Ok((ByteSet::of([*byte]), rest)),
            [] => Ok((ByteSet::default(), pattern)),
        }
    }

    /// What follows a `%` stands for itself, unless it names a class.
    fn escape(self, byte: u8) -> ByteSet {
        let letter = byte.to_ascii_lowercase();
        let index = Alphabet::LETTERS.iter().position(|&known| known == letter);
        match index.filter(|_| self.syntax.class_letters.contains(&letter)) {
            Some(index) if byte == letter => self.alphabet.classes[index],
            Some(index) => !self.alphabet.classes[index],
            None => ByteSet::of([byte]),
        }
    }

    /// After the `[` or `[^`. A `]` in first place is a member.
    fn set(self, pattern: &[u8]) -> Result<(ByteSet, &[u8]), PatternError> {
        let mut end = 0;
        loop {
            match pattern.get(end) {
                None => return Err(PatternError(self.syntax.unclosed_set)),
                Some(b']') if end > 0 => break,
                Some(b'%') if self.syntax.escapes_hide_brackets => end += 2,
                Some(_) => end += 1,
            }
        }
        let mut set = ByteSet::default();
        let mut members = &pattern[..end];
        loop {
            let (more, rest) = match members {
                [] | [b'%'] => return Ok((set, &pattern[end + 1..])),
                [b'%', letter, rest @ ..] => (self.escape(*letter), rest),
                [low, b'-', high, rest @ ..] => (ByteSet::of(*low..=*high), rest),
                [byte, rest @ ..] => (ByteSet::of([*byte]), rest),
            };
            (set, members) = (set | more, rest);
        }
    }

    /// The repetition at the start of `pattern`, and what follows it.
    pub(super) fn repeat(self, pattern: &[u8]) -> (Repeat, &[u8]) {
        match pattern {
            [b'?', rest @ ..] => (Repeat::Optional, rest),
            [b'*', rest @ ..] => (Repeat::ZeroOrMore, rest),
            [b'+', rest @ ..] if self.syntax.plus => (Repeat::OneOrMore, rest),
            _ => (Repeat::Once, pattern),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Repeat {
    Once,
    Optional,
    ZeroOrMore,
    OneOrMore,
}

impl Repeat {
    pub(super) fn minimum(self) -> usize {
        usize::from(matches!(self, Repeat::Once | Repeat::OneOrMore))
    }
}

/// One step of a read pattern.
#[derive(Clone, Debug)]
pub(super) struct ReadItem {
    pub(super) class: ByteSet,
    pub(super) run: Run,
    pub(super) repeat: Repeat,
    pub(super) is_skip: bool,
}
