//! Compiles the patterns of `strfind` and `gsub`. They have no alternatives, so which
//! capture each parenthesis belongs to is known before any match.

use std::cell::OnceCell;

use regex_automata::meta::Regex;

use super::class::Repeat;
use super::landmark::Landmark;
use super::{ByteSet, Compiler, MAX_ITEMS, PatternError, Run, TOO_LONG, c_string};

pub(super) const BAD_CAPTURE_INDEX: PatternError = PatternError("invalid capture index");

#[derive(Debug)]
pub(crate) struct StringPattern {
    pub(super) items: Vec<Item>,
    pub(super) is_anchored: bool,
    /// Passes over the bytes at which no match can start.
    pub(super) skip: Option<Run>,
    /// Made by the matcher when a search first has to go on from a false start.
    pub(super) landmark: OnceCell<Option<Box<Landmark>>>,
    /// For each capture, whether the pattern closes it.
    pub(super) closed: Vec<bool>,
    /// Made by `regex.rs` when a search first needs it.
    pub(super) regex: OnceCell<Option<Box<Regex>>>,
}

#[derive(Debug)]
pub(super) enum Item {
    One(ByteSet),
    /// `?`. It `gives_back` what it took only if the rest of the pattern can start with such a byte.
    Optional {
        class: ByteSet,
        gives_back: bool,
    },
    /// `*` and `+`, which do the same, down to the `least` number of bytes that will do.
    Longest {
        run: Run,
        least: usize,
        gives_back: bool,
    },
    /// `-`, with the bytes of its class at which the rest of the pattern cannot start.
    Shortest(ByteSet, Run),
    Open(usize),
    Close(usize),
    /// `%1` to `%9`
    BackReference(usize),
    /// `%bxy`
    Balanced(u8, u8),
    End,
    Mistake(PatternError),
}

impl StringPattern {
    pub(crate) fn compile(pattern: &[u8], compiler: Compiler<'_>) -> StringPattern {
        let pattern = c_string(pattern);
        let is_anchored = pattern.starts_with(b"^");
        let mut compiled = StringPattern {
            items: Vec::new(),
            is_anchored,
            skip: None,
            landmark: OnceCell::new(),
            closed: Vec::new(),
            regex: OnceCell::new(),
        };
        let mut rest = &pattern[usize::from(is_anchored)..];
        while !rest.is_empty() {
            let item;
            (item, rest) =
                compiled.item(rest, compiler).unwrap_or_else(|e| (Item::Mistake(e), &[]));
            compiled.items.push(item);
        }
        compiled.look_ahead();
        compiled
    }

    /// Works out, from the end, with which bytes the rest of the pattern can start.
    fn look_ahead(&mut self) {
        let mut starters = ByteSet::ALL;
        for item in self.items.iter_mut().rev() {
            starters = match item {
                Item::One(class) => *class,
                Item::Optional { class, gives_back } => {
                    *gives_back = class.overlaps(starters);
                    *class | starters
                }
                Item::Longest { run, least, gives_back } => {
                    *gives_back = run.bytes().overlaps(starters);
                    if *least == 0 { run.bytes() | starters } else { run.bytes() }
                }
                Item::Shortest(class, skip) => {
                    *skip = Run::new(!(!*class | starters));
                    *class | starters
                }
                Item::Open(_) | Item::Close(_) => starters,
                Item::Balanced(open, _) => ByteSet::of([*open]),
                Item::End => ByteSet::default(),
                Item::BackReference(_) | Item::Mistake(_) => ByteSet::ALL,
            };
        }
        self.skip = (!self.is_anchored).then(|| Run::new(!starters));
    }

    pub(crate) fn is_anchored(&self) -> bool {
        self.is_anchored
    }

    pub(crate) fn capture_count(&self) -> usize {
        self.closed.len()
    }

    /// The capture that `%digit` names, if it is closed.
    pub(crate) fn capture_named(&self, digit: u8) -> Result<usize, PatternError> {
        let index = usize::from(digit.wrapping_sub(b'1'));
        if self.closed.get(index) == Some(&true) { Ok(index) } else { Err(BAD_CAPTURE_INDEX) }
    }

    pub(crate) fn check_captures_closed(&self) -> Result<(), PatternError> {
        if self.closed.contains(&false) { Err(PatternError("unfinished capture")) } else { Ok(()) }
    }

    /// The error that a match raises, if it gets that far.
    #[cfg(feature = "lint")]
    pub(crate) fn mistake(&self) -> Option<PatternError> {
        match self.items.last() {
            Some(&Item::Mistake(mistake)) => Some(mistake),
            _ => self.check_captures_closed().err(),
        }
    }

    fn item<'p>(
        &mut self,
        pattern: &'p [u8],
        compiler: Compiler<'_>,
    ) -> Result<(Item, &'p [u8]), PatternError> {
        Ok(match pattern {
            _ if self.items.len() == MAX_ITEMS => return Err(TOO_LONG),
            [b'(', ..] if self.closed.len() == compiler.syntax.max_captures => {
                return Err(PatternError("too many captures"));
            }
            [b'(', rest @ ..] => {
                self.closed.push(false);
                (Item::Open(self.closed.len() - 1), rest)
            }
            [b')', rest @ ..] => {
                let index = self.closed.iter().rposition(|closed| !closed);
                let index = index.ok_or(PatternError("invalid pattern capture"))?;
                self.closed[index] = true;
                (Item::Close(index), rest)
            }
            [b'%', digit @ b'0'..=b'9', rest @ ..] => {
                (Item::BackReference(self.capture_named(*digit)?), rest)
            }
            [b'%', b'b', open, close, rest @ ..] => (Item::Balanced(*open, *close), rest),
            [b'%', b'b', ..] => return Err(PatternError(compiler.syntax.short_balance)),
            [b'$'] => (Item::End, &[]),
            _ => Self::repeated_class(pattern, compiler)?,
        })
    }

    fn repeated_class<'p>(
        pattern: &'p [u8],
        compiler: Compiler<'_>,
    ) -> Result<(Item, &'p [u8]), PatternError> {
        let (class, rest) = compiler.class(pattern)?;
        if let ([b'-', rest @ ..], true) = (rest, compiler.syntax.shortest) {
            return Ok((Item::Shortest(class, Run::Endless), rest));
        }
        let (repeat, rest) = compiler.repeat(rest);
        let item = match repeat {
            Repeat::Once => Item::One(class),
            Repeat::Optional => Item::Optional { class, gives_back: true },
            _ => Item::Longest { run: Run::new(class), least: repeat.minimum(), gives_back: true },
        };
        Ok((item, rest))
    }
}
