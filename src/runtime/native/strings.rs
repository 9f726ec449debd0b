//! The string functions that need patterns or the locale.

use std::io::Write;
use std::ops::Range;

use super::{Functions, ask_for_memory_to_compile};
use crate::pattern::{Compiler, Matcher, StringPattern, c_string};
use crate::runtime::vm::{Arguments, Fault, Item, Patterns, Reply, Result, State};
use crate::stream::Deadline;
use crate::sys::locale;

pub(super) const GLOBALS: Functions =
    &[("strfind", strfind), ("strlower", strlower), ("strupper", strupper)];

/// The order of strings, and the parts of `gsub`, which is in `lua/common/library/strings.lua`.
pub(super) const INTERNAL: Functions =
    &[("collate", collate), ("next_match", next_match), ("substitute", substitute)];

/// -1, 0 or 1, as the first string comes before the second, with it or after it.
fn collate(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let (left, right) = (arguments.text(1)?, arguments.text(2)?);
    let order = if state.collates { locale::collate(&left, &right) } else { left.cmp(&right) };
    reply.push(Item::Integer(order as i64));
    Ok(())
}

pub(super) fn strlower(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    map(&state.patterns.alphabet.lower, arguments, reply)
}

pub(super) fn strupper(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    map(&state.patterns.alphabet.upper, arguments, reply)
}

fn map(table: &[u8; 256], arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let text = arguments.text(1)?;
    reply.bytes.try_reserve(text.len()).map_err(Fault::out_of_memory)?;
    reply.bytes.extend(text.iter().map(|&byte| table[usize::from(byte)]));
    reply.end_text();
    Ok(())
}

/// A pattern at work on a subject.
struct Search<'a> {
    pattern: &'a StringPattern,
    matcher: &'a mut Matcher,
    subject: &'a [u8],
    deadline: &'a Deadline,
}

impl<'a> Search<'a> {
    fn new(state: &'a mut State, subject: &'a [u8], pattern: &[u8]) -> Result<Search<'a>> {
        ask_for_memory_to_compile(pattern)?;
        let Patterns { alphabet, strings, matcher, .. } = &mut state.patterns;
        let compiler = Compiler { syntax: &state.traits.patterns, alphabet };
        Ok(Search {
            pattern: strings.get(pattern, || StringPattern::compile(pattern, compiler)),
            matcher,
            subject,
            deadline: &state.files.deadline,
        })
    }

    fn find(&mut self, from: usize) -> Result<Option<Range<usize>>> {
        Ok(self.matcher.find(self.pattern, self.subject, from, &|| self.deadline.is_cancelled())?)
    }

    /// The first and last position of a match and then its captures, or nil.
    fn reply(&mut self, from: usize, reply: &mut Reply) -> Result {
        let found = self.find(from)?;
        let is_found = found.is_some();
        add_positions(found, reply);
        if is_found {
            self.pattern.check_captures_closed()?;
            for capture in self.matcher.captures() {
                reply.long_text(&self.subject[capture.clone()])?;
            }
        }
        Ok(())
    }

    /// Appends `template`, with `%1` to `%9` replaced by the last match's captures.
    fn expand(&self, mut template: &[u8], out: &mut Reply) -> Result {
        while !template.is_empty() {
            let (text, rest) = match template {
                [b'%', digit @ b'0'..=b'9', rest @ ..] => {
                    let capture = &self.matcher.captures()[self.pattern.capture_named(*digit)?];
                    (&self.subject[capture.clone()], rest)
                }
                // The original goes on to the zero byte that ends its string.
                [b'%'] => (&b"\0"[..], &[][..]),
                [b'%', rest @ ..] => rest.split_at(1),
                _ => template.split_at(memchr::memchr(b'%', template).unwrap_or(template.len())),
            };
            out.write_all(text).map_err(Fault::out_of_memory)?;
            template = rest;
        }
        Ok(())
    }
}

fn add_positions(found: Option<Range<usize>>, reply: &mut Reply) {
    let Some(found) = found else { return reply.push(Item::Nil) };
    reply.count(found.start + 1);
    reply.count(found.end);
}

/// Any fourth argument, even nil, asks for plain text.
pub(super) fn strfind(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let (subject, pattern) = (arguments.text(1)?, arguments.text(2)?);
    let start = arguments.optional(3, Arguments::long)?.unwrap_or(1);
    let from = if start < 0 { start.saturating_add(subject.len() as i64) } else { start - 1 };
    let from = usize::try_from(from).ok().filter(|&from| from <= subject.len());
    let from = from.ok_or(Fault::Argument(3, "out of range".into()))?;
    let syntax = &arguments.traits.patterns;
    let is_special = |byte: u8| match byte {
        b'+' => syntax.plus,
        b'-' => syntax.shortest,
        _ => b"^$*?.([%".contains(&byte),
    };
    if arguments.count() <= 3 && c_string(&pattern).iter().any(|byte| is_special(*byte)) {
        return Search::new(state, &subject, &pattern)?.reply(from, reply);
    }
    let (rest, pattern) = match syntax.finds_c_strings {
        true => (c_string(&subject[from..]), c_string(&pattern)),
        false => (&subject[from..], &*pattern),
    };
    let found = memchr::memmem::find(rest, pattern);
    add_positions(found.map(|at| from + at..from + at + pattern.len()), reply);
    Ok(())
}

/// As `strfind`, always with a pattern, and from an offset that may be past the end.
pub(super) fn next_match(
    state: &mut State,
    arguments: &Arguments<'_>,
    reply: &mut Reply,
) -> Result {
    let (subject, pattern) = (arguments.text(1)?, arguments.text(2)?);
    Search::new(state, &subject, &pattern)?.reply(arguments.long(3)? as usize, reply)
}

/// `gsub` with a string to put in.
pub(super) fn substitute(
    state: &mut State,
    arguments: &Arguments<'_>,
    reply: &mut Reply,
) -> Result {
    let (subject, pattern) = (arguments.text(1)?, arguments.text(2)?);
    let limit = arguments.optional(4, Arguments::int)?.map_or(i64::MAX, i64::from);
    let template =
        arguments.text(3).map_err(|_| Fault::Argument(3, "string or function expected".into()))?;
    let mut search = Search::new(state, &subject, &pattern)?;
    let limit = if search.pattern.is_anchored() { limit.min(1) } else { limit };
    let (mut count, mut copied, mut from) = (0, 0, 0);
    while count < limit
        && let Some(found) = search.find(from)?
    {
        reply.write_all(&subject[copied..found.start]).map_err(Fault::out_of_memory)?;
        search.expand(&template, reply)?;
        (count, copied, from) = (count + 1, found.end, found.end + usize::from(found.is_empty()));
    }
    reply.long_text(&subject[copied..])?;
    reply.push(Item::Integer(count));
    Ok(())
}
