//! What the I/O functions of both eras have in common.

use std::io::{self, ErrorKind, SeekFrom, Write};

use super::Functions;
use crate::runtime::vm::{Arguments, Fault, Halt, Item, Reply, Result, State, Value};
use crate::stream::{FileId, Stream, is_stdout_broken};

pub(super) const INTERNAL: Functions = &[
    ("standard_files", standard_files),
    ("is_open", is_open),
    ("has_open_files", has_open_files),
    ("offered_file", offered_file),
    ("refuse_pipes", refuse_pipes),
    ("print", print),
    ("alert", alert),
];

pub(super) const FINALIZERS: Functions = &[("abandon", abandon)];

/// Writes the arguments from `first` on. A failure leaves the later ones unwritten.
#[inline]
pub(super) fn write(
    stream: &mut Stream,
    arguments: &Arguments<'_>,
    first: usize,
    scratch: &mut Vec<u8>,
) -> Result<io::Result<()>> {
    let mut result = Ok(());
    for position in first..=arguments.count() {
        let text = match arguments.get(position) {
            Value::String(text) => text,
            _ => {
                scratch.clear();
                arguments.write_text(position, scratch)?;
                &scratch[..]
            }
        };
        result = result.and_then(|()| stream.write_all(text));
    }
    scratch.clear();
    Ok(result)
}

/// Passes on the result of writing, unless the reader of standard output has left. In C that
/// ends the program, and scripts count on it.
#[inline]
pub(super) fn halt_on_broken_pipe<T>(id: FileId, result: io::Result<T>) -> Result<io::Result<T>> {
    match result {
        Err(cause) if is_stdout_broken(id, &cause) => Err(Fault::Halt(Halt::OutputClosed)),
        result => Ok(result),
    }
}

/// `seek(file, whence, offset)`
pub(super) fn seek(
    id: FileId,
    stream: &mut Stream,
    arguments: &Arguments<'_>,
    reply: &mut Reply,
) -> Result {
    type Origin = fn(i64) -> Option<SeekFrom>;
    let origins: [(&str, Origin); 3] = [
        ("cur", |offset| Some(SeekFrom::Current(offset))),
        ("set", |offset| offset.try_into().ok().map(SeekFrom::Start)),
        ("end", |offset| Some(SeekFrom::End(offset))),
    ];
    let origin = arguments.choice(2, &origins, "invalid mode")?;
    let offset = arguments.optional(3, Arguments::long)?.unwrap_or(0);
    let to = origin(offset).ok_or(ErrorKind::InvalidInput.into());
    match halt_on_broken_pipe(id, to.and_then(|to| stream.seek(to)))? {
        Ok(position) => reply.push(Item::Integer(position as i64)),
        Err(error) => reply.failure(&error, None),
    }
    Ok(())
}

fn standard_files(_: &mut State, _: &Arguments<'_>, reply: &mut Reply) -> Result {
    for id in [FileId::INPUT, FileId::OUTPUT, FileId::ERROR] {
        reply.push(Item::NewHandle(id));
    }
    Ok(())
}

fn offered_file(state: &mut State, _: &Arguments<'_>, reply: &mut Reply) -> Result {
    reply.push(state.offered_file.take().map_or(Item::Nil, Item::NewHandle));
    Ok(())
}

fn refuse_pipes(state: &mut State, _: &Arguments<'_>, _: &mut Reply) -> Result {
    state.files.refuses_pipes = true;
    Ok(())
}

/// 1 or 0 for a handle, and nothing for any other value.
fn is_open(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    if let Value::File(id) = arguments.get(1) {
        reply.count(state.files.stream(id).is_some().into());
    }
    Ok(())
}

/// A handle's finalizer.
fn abandon(state: &mut State, arguments: &Arguments<'_>, _: &mut Reply) -> Result {
    if let Value::File(id) = arguments.get(1) {
        state.files.abandon(id);
    }
    Ok(())
}

/// Writes to standard output. `print` has no result, so a failure is kept for the end.
fn print(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let Some(stream) = state.files.stream(FileId::OUTPUT) else { return Ok(()) };
    let result =
        halt_on_broken_pipe(FileId::OUTPUT, write(stream, arguments, 1, &mut reply.bytes)?)?;
    state.files.defer_error(FileId::OUTPUT, |_| result);
    Ok(())
}

/// Writes to standard error, which is where a failure to do so would be told.
fn alert(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let Some(stream) = state.files.stream(FileId::ERROR) else { return Ok(()) };
    write(stream, arguments, 1, &mut reply.bytes).map(drop)
}

fn has_open_files(state: &mut State, _: &Arguments<'_>, reply: &mut Reply) -> Result {
    reply.push(Item::Boolean(state.files.has_others_open()));
    Ok(())
}
