//! The formats of old Lua's `read`.

use std::io;

use super::ask_for_memory_to_compile;
use crate::dialect::{Numbers, ReadFormats};
use crate::number;
use crate::pattern::{Compiler, ReadPattern};
use crate::runtime::vm::{Arguments, Fault, Item, Patterns, Reply, Result, Value};
use crate::stream::formats;
use crate::sys::errno;

#[derive(Clone, Copy)]
enum Format<'a> {
    Count(usize),
    Line,
    Word,
    Number,
    All,
    Pattern(&'a ReadPattern),
}

/// Adds a result for each format from `first` on, up to the first that fails.
#[inline]
pub(super) fn read(
    stream: &mut impl io::BufRead,
    patterns: &mut Patterns,
    arguments: &Arguments<'_>,
    first: usize,
    reply: &mut Reply,
) -> Result {
    let rules = arguments.traits.files;
    let last =
        if rules.formats == ReadFormats::OnePattern { first } else { arguments.count().max(first) };
    for position in first..last + 1 {
        let format = format(arguments, position, patterns)?;
        let is_complete = match take(stream, format, &arguments.traits.numbers, reply) {
            Ok(is_complete) => is_complete,
            // C makes no difference between a file that cannot be read and an empty one.
            Err(error) if errno::is_unreadable(&error) => {
                take_nothing(format, &arguments.traits.numbers, reply)
            }
            Err(error) if error.kind() == io::ErrorKind::OutOfMemory => {
                return Err(Fault::out_of_memory(error));
            }
            Err(error) => {
                reply.failure(&error, None);
                break;
            }
        };
        match format {
            Format::Pattern(ReadPattern { mistake: Some(mistake), .. }) if is_complete => {
                return Err((*mistake).into());
            }
            Format::Number if is_complete => {}
            _ if is_complete || rules.partial_reads && reply.has_text() => reply.end_text(),
            _ => break,
        }
    }
    Ok(())
}

#[inline(always)]
fn format<'p>(
    arguments: &Arguments<'_>,
    position: usize,
    patterns: &'p mut Patterns,
) -> Result<Format<'p>> {
    let formats = arguments.traits.files.formats;
    let count = |count: f64| Format::Count(number::to_long(count, 64) as usize);
    let text = match arguments.get(position) {
        Value::Absent => return Ok(Format::Line),
        Value::Number(value) if formats == ReadFormats::Prefixes => return Ok(count(value)),
        _ => arguments.text(position)?,
    };
    Ok(match (formats, &*text) {
        (ReadFormats::Prefixes, [b'*', b'l', ..]) | (ReadFormats::Names, b"*l") => Format::Line,
        (ReadFormats::Prefixes, [b'*', b'w', ..]) | (ReadFormats::Names, b"*w") => Format::Word,
        (ReadFormats::Prefixes, [b'*', b'n', ..]) | (ReadFormats::Names, b"*n") => Format::Number,
        (ReadFormats::Prefixes, [b'*', b'a', ..]) | (ReadFormats::Names, b"*a") => Format::All,
        (ReadFormats::Prefixes, [b'*', ..]) => {
            return Err(Fault::Argument(position, "invalid format".into()));
        }
        (ReadFormats::Prefixes, text @ [first, ..])
            if !b"%[{".contains(first)
                && let Some(value) = number::parse(text) =>
        {
            count(value)
        }
        (_, text) => {
            ask_for_memory_to_compile(text)?;
            let compiler =
                Compiler { syntax: &arguments.traits.patterns, alphabet: &patterns.alphabet };
            Format::Pattern(patterns.reads.get(text, || ReadPattern::compile(text, compiler)))
        }
    })
}

/// Adds a number to the reply, or writes text to it. Returns whether the format was met.
#[inline(always)]
fn take(
    input: &mut impl io::BufRead,
    format: Format<'_>,
    numbers: &Numbers,
    reply: &mut Reply,
) -> io::Result<bool> {
    Ok(match format {
        Format::Count(count) => {
            formats::bytes(input, count, reply)?;
            count == 0 || reply.has_text()
        }
        Format::Line => formats::line(input, reply)? || reply.has_text(),
        Format::Word => {
            formats::word(input, reply)?;
            reply.has_text()
        }
        Format::Number => {
            let number = formats::c_number(input, &mut reply.bytes)?;
            number.map(|value| reply.push(Item::Number(number::narrow(value, *numbers)))).is_some()
        }
        Format::All => formats::all(input, reply).map(|()| true)?,
        Format::Pattern(pattern) => pattern.read(input, reply)?,
    })
}

#[cold]
fn take_nothing(format: Format<'_>, numbers: &Numbers, reply: &mut Reply) -> bool {
    take(&mut io::empty(), format, numbers, reply).unwrap_or(false)
}
