//! `read`, `write` and `print` as direct natives. They work within a stream's buffer, and decline
//! whatever needs its device.

use std::io::BufRead;

use super::legacy_io::given_or_current;
use super::legacy_read;
use crate::runtime::vm::{Arguments, Fault, Item, Reply, Result, State, Value};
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
    append(state, id, arguments, first)?;
    reply.push(Item::Success);
    Ok(())
}

pub(super) fn print(state: &mut State, arguments: &Arguments<'_>, _: &mut Reply) -> Result {
    append(state, FileId::OUTPUT, arguments, 1)
}

/// Adds all the arguments from `first` on to the pending output, or none of them.
#[inline(always)]
fn append(state: &mut State, id: FileId, arguments: &Arguments<'_>, first: usize) -> Result {
    let fill = |pending: &mut Vec<u8>, room: usize| {
        (first..arguments.count() + 1).all(|position| match arguments.get(position) {
            Value::String(text) if text.len() > room => false,
            Value::String(text) => {
                pending.extend_from_slice(text);
                true
            }
            _ => arguments.write_text(position, pending).is_ok(),
        })
    };
    let is_done = state.files.stream(id).is_some_and(|stream| stream.try_append(fill));
    if is_done { Ok(()) } else { Err(Fault::Declined) }
}
