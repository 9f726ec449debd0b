//! Lua 5.4's `io`, on the same handles and current files as the old functions.

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitStatus;

use super::{Functions, file, modern_read};
use crate::runtime::vm::{Arguments, Fault, Item, Reply, Result, State, Value};
use crate::stream::{self, Buffering, Direction, FileId, Files, Stream};
use crate::sys::{names, process};

pub(super) const IO: Functions = &[
    ("close", |state, arguments, reply| {
        let id = if arguments.count() == 0 {
            current(arguments, Direction::Output)?
        } else {
            given(arguments)?
        };
        close(state, id, reply)
    }),
    ("flush", |state, arguments, reply| {
        let id = open_current(state, arguments, Direction::Output)?;
        flush(state, id, reply)
    }),
    ("input", |state, arguments, reply| redirect(state, arguments, reply, Direction::Input)),
    ("open", open),
    ("output", |state, arguments, reply| redirect(state, arguments, reply, Direction::Output)),
    ("popen", popen),
    ("read", |state, arguments, reply| {
        let id = open_current(state, arguments, Direction::Input)?;
        read(state, id, arguments, 1, reply)
    }),
    ("tmpfile", |state, arguments, reply| {
        handle(reply, arguments.opened(state.files.open_temporary())?, None);
        Ok(())
    }),
    ("type", file_type),
    ("write", |state, arguments, reply| {
        let id = open_current(state, arguments, Direction::Output)?;
        write(state, id, arguments, 1, reply)
    }),
];

pub(super) const METHODS: Functions = &[
    ("close", |state, arguments, reply| close(state, given(arguments)?, reply)),
    ("flush", |state, arguments, reply| flush(state, given(arguments)?, reply)),
    ("read", |state, arguments, reply| read(state, given(arguments)?, arguments, 2, reply)),
    ("seek", |state, arguments, reply| {
        let id = given(arguments)?;
        file::seek(id, stream(&mut state.files, id)?, arguments, reply)
    }),
    ("setvbuf", setvbuf),
    ("write", |state, arguments, reply| write(state, given(arguments)?, arguments, 2, reply)),
];

/// The parts of `lines`, which is in `lua/runtime/lua5/io.lua`.
pub(super) const INTERNAL: Functions = &[
    ("check_open", |state, arguments, _| stream(&mut state.files, given(arguments)?).map(drop)),
    ("read", |state, arguments, reply| read(state, given(arguments)?, arguments, 2, reply)),
    ("open_to_read", |state, arguments, reply| {
        reply.push(Item::NewHandle(open_or_raise(state, arguments, Direction::Input)?));
        Ok(())
    }),
];

const CLOSED: &str = "attempt to use a closed file";

fn given(arguments: &Arguments<'_>) -> Result<FileId> {
    match arguments.get(1) {
        Value::File(id) => Ok(id),
        _ => Err(arguments.wrong_type(1, "FILE*")),
    }
}

fn current(arguments: &Arguments<'_>, direction: Direction) -> Result<FileId> {
    arguments.stack.current_file(direction).ok_or_else(|| match direction {
        Direction::Input => "default input file is not a file handle (see _INPUT)".into(),
        Direction::Output => "default output file is not a file handle (see _OUTPUT)".into(),
    })
}

fn open_current(
    state: &mut State,
    arguments: &Arguments<'_>,
    direction: Direction,
) -> Result<FileId> {
    let id = current(arguments, direction)?;
    state.files.stream(id).map(|_| id).ok_or_else(|| match direction {
        Direction::Input => "default input file is closed".into(),
        Direction::Output => "default output file is closed".into(),
    })
}

fn stream(files: &mut Files, id: FileId) -> Result<&mut Stream> {
    files.stream(id).ok_or_else(|| CLOSED.into())
}

/// Lua 5's result for an action: true, or nil, the message and `errno`.
pub(super) fn report(reply: &mut Reply, result: io::Result<()>, name: Option<&[u8]>) {
    match result {
        Ok(()) => reply.push(Item::Boolean(true)),
        Err(error) => reply.failure(&error, name),
    }
}

/// Whether a command succeeded, `"exit"` or `"signal"`, and the number.
pub(super) fn report_status(reply: &mut Reply, status: ExitStatus) {
    reply.push(if status.success() { Item::Boolean(true) } else { Item::Nil });
    let signal = process::fatal_signal(status);
    reply.text(if signal.is_some() { "signal" } else { "exit" });
    reply.push(Item::Integer(signal.or(status.code()).unwrap_or(0).into()));
}

fn handle(reply: &mut Reply, opened: io::Result<FileId>, name: Option<&[u8]>) {
    match opened {
        Ok(id) => reply.push(Item::NewHandle(id)),
        Err(error) => reply.failure(&error, name),
    }
}

fn open(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let name = arguments.name(1)?;
    let mode = arguments.optional(2, Arguments::text)?.unwrap_or(b"r".into());
    let is_valid = matches!(&*mode, [b'r' | b'w' | b'a', b'+', rest @ ..] | [b'r' | b'w' | b'a', rest @ ..]
        if rest.iter().all(|&flag| flag == b'b'));
    if !is_valid {
        return Err(Fault::Argument(2, "invalid mode".into()));
    }
    handle(
        reply,
        arguments.opened(state.files.open(Path::new(&name), &mode))?,
        Some(&names::to_bytes(&name)),
    );
    Ok(())
}

fn popen(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let command = arguments.name(1)?;
    let direction = match arguments.optional(2, Arguments::text)?.as_deref() {
        None | Some(b"r") => Direction::Input,
        Some(b"w") => Direction::Output,
        _ => return Err(Fault::Argument(2, "invalid mode".into())),
    };
    handle(
        reply,
        arguments.opened(state.files.spawn(&command, direction))?,
        Some(&names::to_bytes(&command)),
    );
    Ok(())
}

fn open_or_raise(
    state: &mut State,
    arguments: &Arguments<'_>,
    direction: Direction,
) -> Result<FileId> {
    let name = arguments.name(1)?;
    let mode = if direction == Direction::Input { b"r" } else { b"w" };
    arguments.opened(state.files.open(Path::new(&name), mode))?.map_err(|error| {
        let cause = format!("' ({})", stream::describe(&error));
        Fault::Message([b"cannot open file '", &*names::to_bytes(&name), cause.as_bytes()].concat())
    })
}

/// `io.input` and `io.output`.
fn redirect(
    state: &mut State,
    arguments: &Arguments<'_>,
    reply: &mut Reply,
    direction: Direction,
) -> Result {
    match arguments.get(1) {
        Value::Absent | Value::Nil => reply.push(Item::CurrentHandle(direction)),
        Value::String(_) | Value::Number(_) | Value::Integer(_) => {
            let id = open_or_raise(state, arguments, direction)?;
            reply.current_file(Item::NewHandle(id), direction);
        }
        _ => {
            stream(&mut state.files, given(arguments)?)?;
            reply.current_file(Item::Argument(1), direction);
        }
    }
    Ok(())
}

fn file_type(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    reply.text_or_nil(match arguments.get(1) {
        Value::Absent => return Err(Fault::Argument(1, "value expected".into())),
        Value::File(id) => Some(state.files.stream(id).map_or("closed file", |_| "file")),
        _ => None,
    });
    Ok(())
}

fn close(state: &mut State, id: FileId, reply: &mut Reply) -> Result {
    stream(&mut state.files, id)?;
    match state.files.close(id) {
        _ if id.is_standard() => {
            reply.push(Item::Nil);
            reply.text("cannot close standard file");
        }
        Ok(Some(status)) => report_status(reply, status),
        result => report(reply, result.map(drop), None),
    }
    Ok(())
}

fn flush(state: &mut State, id: FileId, reply: &mut Reply) -> Result {
    report(reply, file::halt_on_broken_pipe(id, stream(&mut state.files, id)?.flush())?, None);
    Ok(())
}

/// The size is only a hint, as in C, and is not taken.
fn setvbuf(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let (id, is_unbuffered) = (given(arguments)?, state.files.is_unbuffered);
    let stream = stream(&mut state.files, id)?;
    let modes = [("no", Buffering::None), ("full", Buffering::Full), ("line", Buffering::Line)];
    arguments.text(2)?;
    let buffering = arguments.choice(2, &modes, "")?;
    arguments.optional(3, Arguments::long)?;
    let flushed = stream.set_buffering(if is_unbuffered { Buffering::None } else { buffering });
    report(reply, file::halt_on_broken_pipe(id, flushed)?, None);
    Ok(())
}

/// Returns the file.
fn write(
    state: &mut State,
    id: FileId,
    arguments: &Arguments<'_>,
    first: usize,
    reply: &mut Reply,
) -> Result {
    let result = file::write(stream(&mut state.files, id)?, arguments, first, &mut reply.bytes)?;
    match file::halt_on_broken_pipe(id, result)? {
        Ok(()) if first == 1 => reply.push(Item::CurrentHandle(Direction::Output)),
        Ok(()) => reply.push(Item::Argument(1)),
        Err(error) => reply.failure(&error, None),
    }
    Ok(())
}

fn read(
    state: &mut State,
    id: FileId,
    arguments: &Arguments<'_>,
    first: usize,
    reply: &mut Reply,
) -> Result {
    modern_read::read(state.files.reader(id).ok_or(CLOSED)?, arguments, first, reply)
}
