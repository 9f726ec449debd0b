//! The file functions of old Lua. The current files are whatever `_INPUT` and `_OUTPUT` hold.

use std::io::{self, Write};
use std::path::Path;

use super::{Functions, file, legacy_read};
use crate::runtime::vm::{Arguments, Fault, Item, Reply, Result, State, Value};
use crate::stream::{Direction, FileId, Files, Stream};
use crate::sys::names;

pub(super) const GLOBALS: Functions = &[
    ("appendto", appendto),
    ("closefile", closefile),
    ("flush", flush),
    ("openfile", openfile),
    ("read", read),
    ("readfrom", |state, arguments, reply| redirect(state, arguments, reply, Direction::Input)),
    ("seek", seek),
    ("write", write),
    ("writeto", |state, arguments, reply| redirect(state, arguments, reply, Direction::Output)),
];

const CLOSED: &str = "cannot access a closed file";

/// Old Lua's result for an action: a userdata, or nil, the message and `errno`.
pub(super) fn report<T>(reply: &mut Reply, result: io::Result<T>) {
    match result {
        Ok(_) => reply.push(Item::Success),
        Err(error) => reply.failure(&error, None),
    }
}

#[inline]
fn current(arguments: &Arguments<'_>, direction: Direction) -> Result<FileId> {
    arguments.stack.current_file(direction).ok_or_else(|| match direction {
        Direction::Input => "global variable `_INPUT' is not a file handle".into(),
        Direction::Output => "global variable `_OUTPUT' is not a file handle".into(),
    })
}

/// The file that a call works on, and the position of its other arguments.
#[inline]
pub(super) fn given_or_current(
    arguments: &Arguments<'_>,
    direction: Direction,
) -> Result<(FileId, usize)> {
    match arguments.get(1) {
        Value::File(id) if arguments.traits.files.handle_arguments => Ok((id, 2)),
        _ => Ok((current(arguments, direction)?, 1)),
    }
}

fn given(arguments: &Arguments<'_>) -> Result<FileId> {
    match arguments.get(1) {
        Value::File(id) => Ok(id),
        _ => Err(Fault::Argument(1, "invalid file handle".into())),
    }
}

#[inline]
fn stream(files: &mut Files, id: FileId) -> Result<&mut Stream> {
    files.stream(id).ok_or_else(|| CLOSED.into())
}

/// `readfrom` and `writeto`. A name leaves the previous file open; no argument closes it.
fn redirect(
    state: &mut State,
    arguments: &Arguments<'_>,
    reply: &mut Reply,
    direction: Direction,
) -> Result {
    match arguments.get(1) {
        Value::Absent => {
            let id = current(arguments, direction)?;
            stream(&mut state.files, id)?;
            reply.current_file(Item::StandardHandle(direction), direction);
            if let Err(error) = state.files.close(id) {
                reply.push(Item::Discard);
                reply.failure(&error, None);
            }
        }
        Value::File(id) if state.files.stream(id).is_some() => {
            reply.current_file(Item::Argument(1), direction);
        }
        _ => {
            let name = arguments.name(1)?;
            let opened = match (&*names::to_bytes(&name), direction) {
                ([b'|', command @ ..], _) => {
                    state.files.spawn(&names::from_bytes(command), direction)
                }
                (_, Direction::Input) => state.files.open(Path::new(&name), b"r"),
                (_, Direction::Output) => state.files.open(Path::new(&name), b"w"),
            };
            make_current(reply, arguments.opened(opened)?, direction);
        }
    }
    Ok(())
}

fn appendto(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let opened = state.files.open(Path::new(&arguments.name(1)?), b"a");
    make_current(reply, arguments.opened(opened)?, Direction::Output);
    Ok(())
}

fn make_current(reply: &mut Reply, opened: io::Result<FileId>, direction: Direction) {
    match opened {
        Ok(id) => reply.current_file(Item::NewHandle(id), direction),
        Err(error) => reply.failure(&error, None),
    }
}

fn openfile(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    // The original looks at its last argument first.
    let (mode, name) = (arguments.text(2)?, arguments.name(1)?);
    match arguments.opened(state.files.open(Path::new(&name), &mode))? {
        Ok(id) => reply.push(Item::NewHandle(id)),
        Err(error) => reply.failure(&error, None),
    }
    Ok(())
}

fn closefile(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let id = given(arguments)?;
    stream(&mut state.files, id)?;
    report(reply, state.files.close(id));
    Ok(())
}

fn seek(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let id = given(arguments)?;
    file::seek(id, stream(&mut state.files, id)?, arguments, reply)
}

/// With no argument, flushes every file.
fn flush(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let id = if arguments.count() == 0 { FileId::OUTPUT } else { given(arguments)? };
    let result = file::halt_on_broken_pipe(id, stream(&mut state.files, id)?.flush())?;
    let others = if arguments.count() == 0 { state.files.flush() } else { Ok(()) };
    report(reply, result.and(others));
    Ok(())
}

fn write(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let (id, first) = given_or_current(arguments, Direction::Output)?;
    let result = file::write(stream(&mut state.files, id)?, arguments, first, &mut reply.bytes)?;
    report(reply, file::halt_on_broken_pipe(id, result)?);
    Ok(())
}

fn read(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let (id, first) = given_or_current(arguments, Direction::Input)?;
    let stream = state.files.reader(id).ok_or(CLOSED)?;
    legacy_read::read(stream, &mut state.patterns, arguments, first, reply)
}
