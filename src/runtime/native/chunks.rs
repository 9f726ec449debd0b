//! From a script's file to text that the backend can load.

use std::path::Path;

use super::Functions;
use crate::compile::{Options, compile};
use crate::pattern::c_string;
use crate::runtime::arguments::{Arguments, Result};
use crate::runtime::raw::Value;
use crate::runtime::reply::{Item, Reply};
use crate::runtime::state::State;
use crate::syntax::{decode_file, line_at, parse, suggested_version};

pub(super) const INTERNAL: Functions =
    &[("read_script", read_script), ("decode_script", decode_script), ("translate", translate)];

/// The bytes of a file, or of standard input; or nil, the message and `errno`.
fn read_script(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let name = arguments.optional(1, Arguments::name)?;
    match arguments.opened(state.files.read_all(name.as_deref().map(Path::new), reply))? {
        Ok(()) => reply.end_text(),
        Err(error) => {
            reply.omits_error_numbers = false;
            reply.failure(&error, None);
        }
    }
    Ok(())
}

/// The source in a file's bytes; or nil, and why there is none.
fn decode_script(_: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let file = arguments.text(1)?;
    match decode_file(&file) {
        Ok(source) => reply.text(source),
        Err(problem) => {
            reply.push(Item::Nil);
            reply.text(problem);
        }
    }
    Ok(())
}

/// The Lua 5 text for legacy source, to be debugged if the second argument is true. Or nil, the problem, the last token, its line, and the
/// version of a dialect that does accept the source.
fn translate(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let source = arguments.text(1)?;
    let is_defined = |name: &[u8]| arguments.stack.is_global_defined(name);
    match parse(&source, &state.traits.grammar, &is_defined) {
        Ok(chunk) => {
            let options = Options {
                is_debugged: arguments.get(2) == Value::Boolean(true),
                polls: state.polls,
            };
            reply.text(compile(&chunk, &source, state.traits, options));
        }
        Err(error) => {
            reply.push(Item::Nil);
            reply.text(error.problem);
            reply.text(c_string(&error.token));
            reply.count(line_at(&source, error.offset));
            reply.text_or_nil(suggested_version(&source, state.traits, &is_defined));
        }
    }
    Ok(())
}
