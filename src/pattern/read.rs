//! Read patterns. Nothing backtracks, so the automaton is a chain: each item takes bytes of
//! its class from the reader's buffer, then moves on or fails.

use std::io::{self, BufRead, ErrorKind, Write};
use std::sync::Arc;

use super::class::{ReadItem, Repeat};
use super::record::Record;
use super::{Alphabet, ByteSet, Compiler, MAX_ITEMS, PatternError, Run, TOO_LONG, c_string};
use crate::Dialect;

/// A compiled read pattern, such as `{%s*}%a+`. It works on any [`BufRead`], without a Lua item.
///
/// What is matched stays consumed, even if the pattern then fails. At most one byte is
/// looked at without being consumed, and none once the pattern is complete.
///
/// ```
/// use oldmoon::{Dialect, ReadPattern};
///
/// let word = ReadPattern::new(b"{%s*}%a+", Dialect::Lua40)?;
/// let (mut input, mut found) = (&b"  old moon"[..], Vec::new());
/// assert!(word.read(&mut input, &mut found)?);
/// assert_eq!((&found[..], input), (&b"old"[..], &b" moon"[..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ReadPattern {
    items: Vec<ReadItem>,
    record: Option<Arc<Record>>,
    /// The mistake that follows the last item.
    pub(crate) mistake: Option<PatternError>,
}

impl ReadPattern {
    /// Compiles `pattern` as `dialect` reads it, with the classes of the C locale.
    pub fn new(pattern: &[u8], dialect: Dialect) -> Result<ReadPattern, PatternError> {
        let compiler =
            Compiler { syntax: &dialect.traits().patterns, alphabet: &Alphabet::ascii() };
        let compiled = ReadPattern::compile(pattern, compiler);
        compiled.mistake.map_or(Ok(compiled), Err)
    }

    pub(crate) fn compile(pattern: &[u8], compiler: Compiler<'_>) -> ReadPattern {
        let mut items = Vec::new();
        let mistake = add_items(c_string(pattern), compiler, &mut items).err();
        ReadPattern { record: Record::new(&items).map(Arc::new), items, mistake }
    }

    /// Whether no input can match, because a repetition takes every byte that a later item needs.
    pub fn is_impossible(&self) -> bool {
        // What the next byte cannot be, since a repetition has stopped at it.
        let mut excluded = ByteSet::default();
        for item in &self.items {
            let can_match = item.class.members().any(|byte| !excluded.contains(byte));
            match item.repeat {
                Repeat::Once | Repeat::OneOrMore if !can_match => return true,
                _ if !can_match => {}
                Repeat::ZeroOrMore | Repeat::OneOrMore => excluded = item.class,
                _ => excluded = ByteSet::default(),
            }
        }
        false
    }

    /// Writes to `out` what the pattern matches outside its `{skips}`, and returns whether
    /// the whole pattern matched.
    pub fn read(&self, input: &mut impl BufRead, out: &mut impl Write) -> io::Result<bool> {
        // A terminal goes on after an end of file, so the end is asked for only once.
        let mut at_end = false;
        if let Some(record) = &self.record {
            let buffer = match input.fill_buf() {
                Err(error) if error.kind() == ErrorKind::Interrupted => None,
                result => Some(result?),
            };
            at_end = buffer.is_some_and(<[u8]>::is_empty);
            if let Some((text, length)) = buffer.and_then(|buffer| record.find(&self.items, buffer))
            {
                out.write_all(text)?;
                input.consume(length);
                return Ok(true);
            }
        }
        for item in &self.items {
            let mut taken = 0;
            while !at_end {
                let buffer = match input.fill_buf() {
                    Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                    result => result?,
                };
                at_end = buffer.is_empty();
                let (length, wants_more) = item.step(buffer);
                if !item.is_skip {
                    out.write_all(&buffer[..length])?;
                }
                input.consume(length);
                taken += length;
                if !wants_more {
                    break;
                }
            }
            if taken < item.repeat.minimum() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl ReadItem {
    /// How many bytes of `buffer` this item takes, and whether it could take more.
    #[inline]
    fn step(&self, buffer: &[u8]) -> (usize, bool) {
        if let Repeat::ZeroOrMore | Repeat::OneOrMore = self.repeat {
            let length = self.run.length(buffer);
            return (length, length == buffer.len());
        }
        (usize::from(buffer.first().is_some_and(|&byte| self.class.contains(byte))), false)
    }
}

fn add_items(
    mut pattern: &[u8],
    compiler: Compiler<'_>,
    items: &mut Vec<ReadItem>,
) -> Result<(), PatternError> {
    let mut open_skips: usize = 0;
    while let [first, rest @ ..] = pattern {
        match first {
            b'{' | b'}' if !compiler.syntax.nested_skips => {
                open_skips = usize::from(*first == b'{')
            }
            b'{' => open_skips += 1,
            b'}' if open_skips == 0 => {
                return Err(PatternError("unbalanced braces in read pattern"));
            }
            b'}' => open_skips -= 1,
            _ if items.len() == MAX_ITEMS => return Err(TOO_LONG),
            _ => {
                let (class, rest) = compiler.class(pattern)?;
                let (repeat, rest) = compiler.repeat(rest);
                items.push(ReadItem {
                    class,
                    run: Run::new(class),
                    repeat,
                    is_skip: open_skips > 0,
                });
                pattern = rest;
                continue;
            }
        }
        pattern = rest;
    }
    Ok(())
}
