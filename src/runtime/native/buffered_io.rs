//! `read`, `write` and `print` as direct natives. They work within a stream's buffer, and decline
//! whatever needs its device.

use std::io::{BufRead, Write};

use super::legacy_io::given_or_current;
use super::legacy_read;
use crate::runtime::arguments::{Arguments, Fault, Result};
use crate::runtime::raw::Value;
use crate::runtime::reply::{Item, Reply};
use crate::runtime::state::State;
use crate::stream::{Direction, FileId};

/// A longer read gains nothing from being direct, and one that declines is wasted.
const MAX_READ: usize = 2048;

pub(super) fn read(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let (id, first) = given_or_current(arguments, Direction::Input)?;
    if state.files.flushes_before_reading(id) {
        return Err(Fault::Declined);
    }
    let stream = state.files.stream(id).ok_or(Fault::Declined)?;
    let available = stream.buffered().len().min(MAX_READ);
    let mut rest = &stream.buffered()[..available];
    legacy_read::read(&mut rest, &mut state.patterns, arguments, first, reply)?;
    // With a byte left over, the formats cannot have taken the buffer's end for the file's.
    if rest.is_empty() {
        return Err(Fault::Declined);
    }
    stream.consume(available - rest.len());
    Ok(())
}

pub(super) fn write(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let (id, first) = given_or_current(arguments, Direction::Output)?;
    append(state, id, arguments, first, &mut reply.bytes)?;
    reply.push(Item::Success);
    Ok(())
}

pub(super) fn print(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    append(state, FileId::OUTPUT, arguments, 1, &mut reply.bytes)
}

/// Adds all the arguments from `first` on to the pending output, or none of them.
#[inline]
fn append(
    state: &mut State,
    id: FileId,
    arguments: &Arguments<'_>,
    first: usize,
    text: &mut Vec<u8>,
) -> Result {
    let stream = state.files.stream(id).ok_or(Fault::Declined)?;
    let room = stream.room().ok_or(Fault::Declined)?;
    for position in first..=arguments.count() {
        match arguments.get(position) {
            Value::String(long) if long.len() > room => return Err(Fault::Declined),
            _ => arguments.write_text(position, text)?,
        }
    }
    if text.len() > room {
        return Err(Fault::Declined);
    }
    stream.write_all(text).map_err(|_| Fault::Declined)
}
