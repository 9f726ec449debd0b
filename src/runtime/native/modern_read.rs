//! The formats of Lua 5's `read`.

use std::io::{self, BufRead};

use crate::runtime::vm::{Arguments, Fault, Item, Reply, Result, Value};
use crate::stream::Stream;
use crate::stream::formats::{self, Number};

#[derive(Clone, Copy)]
enum Format {
    Count(usize),
    Number,
    Integer,
    Line { keeps_end: bool },
    All,
}

/// Adds a result for each format from `first` on, up to the first that fails, which gives nil.
pub(super) fn read(
    stream: &mut Stream,
    arguments: &Arguments<'_>,
    first: usize,
    reply: &mut Reply,
) -> Result {
    stream.forget_end();
    for position in first..=arguments.count().max(first) {
        match take(stream, format(arguments, position)?, reply) {
            Ok(true) => continue,
            Ok(false) => reply.push(Item::Nil),
            Err(error) if error.kind() == io::ErrorKind::OutOfMemory => {
                return Err(Fault::out_of_memory(error));
            }
            Err(error) => {
                reply.clear();
                reply.failure(&error, None);
            }
        }
        break;
    }
    Ok(())
}

fn format(arguments: &Arguments<'_>, position: usize) -> Result<Format> {
    let text = match arguments.get(position) {
        Value::Absent => b"l",
        Value::String(text) => text.strip_prefix(b"*").unwrap_or(text),
        Value::Number(_) | Value::Integer(_) => {
            return Ok(Format::Count(arguments.long(position)? as usize));
        }
        _ => return Err(arguments.wrong_type(position, "string")),
    };
    Ok(match text.first() {
        Some(b'n') => Format::Number,
        Some(b'i') => Format::Integer,
        Some(b'l') => Format::Line { keeps_end: false },
        Some(b'L') => Format::Line { keeps_end: true },
        Some(b'a') => Format::All,
        _ => return Err(Fault::Argument(position, "invalid format".into())),
    })
}

/// Adds one result to the reply, if the format can be met.
fn take(stream: &mut Stream, format: Format, reply: &mut Reply) -> io::Result<bool> {
    let may_be_empty = match format {
        Format::Number => {
            return Ok(add_number(formats::lua_number(stream, &mut reply.bytes)?, reply));
        }
        Format::Integer => {
            return Ok(add_number(
                formats::integer(stream, &mut reply.bytes)?.map(Number::Integer),
                reply,
            ));
        }
        Format::Count(0) => !stream.fill_buf()?.is_empty(),
        Format::Count(count) => formats::bytes(stream, count, reply).map(|()| false)?,
        Format::Line { keeps_end } => {
            let has_end = formats::line(stream, reply)?;
            reply.bytes.extend((has_end && keeps_end).then_some(b'\n'));
            has_end
        }
        Format::All => formats::all(stream, reply).map(|()| true)?,
    };
    let is_met = may_be_empty || reply.has_text();
    if is_met {
        reply.end_text();
    }
    Ok(is_met)
}

fn add_number(number: Option<Number>, reply: &mut Reply) -> bool {
    match number {
        Some(Number::Integer(value)) => reply.push(Item::Integer(value)),
        Some(Number::Float(value)) => reply.push(Item::Number(value)),
        None => return false,
    }
    true
}
