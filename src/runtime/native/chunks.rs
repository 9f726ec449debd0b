//! From a script's file to text that the backend can load.

use std::cell::Cell;
use std::io::ErrorKind;
use std::path::Path;

use bstr::ByteSlice;

use super::{Functions, ask_for_memory};
use crate::chunk::{decompile_each, is_precompiled};
use crate::compile::{Compiled, Literal, Mentions, Options, compile};
use crate::pattern::c_string;
use crate::runtime::vm::{Arguments, Fault, Item, Reply, Result, State, Value};
use crate::stream::{cannot_read, up_to_end_mark};
use crate::syntax::{Suggestion, decode_file, line_at, parse};

pub(super) const INTERNAL: Functions = &[
    ("read_script", read_script),
    ("decode_script", decode_script),
    ("decompile", decompile),
    ("translate", translate),
];

/// What the tree and the text of the densest source take.
const MAX_MEMORY_PER_BYTE: usize = 64;

/// Longer strings seldom share a template: see `compile/literals.rs`.
const MAX_TEMPLATE_SOURCE: usize = 1000;

const NEEDS_LEGACY: &str = "the file is precompiled for an old Lua, and the dialect is Lua 5";

/// The bytes of a file, or of standard input; or nil, the message and `errno`.
fn read_script(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let name = arguments.optional(1, Arguments::name)?;
    match arguments.opened(state.files.read_script(name.as_deref().map(Path::new), reply))? {
        Ok(()) => reply.end_text(),
        // A file that is merely missing is no error, so these would go unnoticed.
        Err(error) if error.kind() == ErrorKind::OutOfMemory => {
            return Err(Fault::out_of_memory(error));
        }
        Err(cause) if cause.kind() == ErrorKind::FileTooLarge => {
            let path = Path::new(name.as_deref().unwrap_or("(stdin)".as_ref()));
            return Err(Fault::Message(cannot_read(path, &cause).into()));
        }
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
    match decode_file(&file).as_deref().map(up_to_end_mark) {
        Ok(source) if *source == *file => reply.push(Item::Argument(1)),
        Ok(source) => reply.long_text(source)?,
        Err(problem) => {
            reply.push(Item::Nil);
            reply.text(problem);
        }
    }
    Ok(())
}

/// Nothing, if the bytes are not precompiled. Otherwise the version that compiled them, whether
/// the last script's results count, and each script's source and name; or nil, and the problem.
fn decompile(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let file = arguments.text(1)?;
    if !is_precompiled(&file) {
        return Ok(());
    }
    ask_for_memory(file.len() * MAX_MEMORY_PER_BYTE)?;
    match decompile_each(&file).as_deref() {
        Ok(scripts @ [.., last]) if state.traits.is_legacy => {
            reply.text_or_nil(last.dialect().version());
            reply.push(Item::Boolean(last.keeps_results));
            for script in scripts {
                reply.long_text(script.source())?;
                reply.text_or_nil(script.name());
            }
        }
        outcome => {
            reply.push(Item::Nil);
            reply.text(outcome.map_or_else(ToString::to_string, |_| NEEDS_LEGACY.into()));
        }
    }
    Ok(())
}

/// Takes legacy source, whether it is to be debugged, whether it is its own name, and any version that
/// precompiled it. Returns its data, the Lua 5 text, whether it is debugged, whether it may collate,
/// whether it has looked at the globals, whether it is a template, and then the lifted literals. Or nil,
/// the problem, the last token, its line, perhaps a hint, and whether to keep that from scripts.
fn translate(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let source = arguments.text(1)?;
    ask_for_memory(source.len() * MAX_MEMORY_PER_BYTE)?;
    let is_conditional = Cell::new(false);
    let is_defined = |name: &[u8]| {
        is_conditional.set(true);
        arguments.stack.is_global_defined(name)
    };
    let compiler = match arguments.get(4) {
        Value::String(version) => version.to_str_lossy().parse().ok(),
        _ => None,
    };
    let traits = compiler.map_or(state.traits, |compiler| state.traits.for_chunk_of(compiler));
    match parse(&source, &traits.grammar, &is_defined) {
        Ok(chunk) => {
            let mentions = Mentions::of(&source);
            let is_debugged = arguments.get(2) == Value::Boolean(true) || mentions.debugging;
            // A function inside would get its chunk's name from the shared code.
            let lifts_literals = arguments.get(3) == Value::Boolean(true)
                && !is_debugged
                && source.len() <= MAX_TEMPLATE_SOURCE
                && !source.contains_str("function");
            state.may_collate = state.may_collate || mentions.locale;
            let (polls, may_collate) = (state.polls, state.may_collate);
            let options = Options { is_debugged, polls, may_collate, lifts_literals };
            let Compiled { text, data, literals } = compile(&chunk, &source, traits, options);
            reply.first_text(data);
            reply.long_text(&text)?;
            for answer in [is_debugged, may_collate, is_conditional.get(), lifts_literals] {
                reply.push(Item::Boolean(answer));
            }
            for literal in literals {
                match literal {
                    Literal::Number(value) => reply.push(Item::Number(value)),
                    Literal::String(value) => reply.text(value),
                }
            }
        }
        Err(error) => {
            let advice = error.lookalike_advice();
            // Under an exact dialect, a script that reads the error gets the original's words alone.
            let is_for_user = advice.is_none() && traits.suggestions.is_empty();
            let hint = advice.or_else(|| {
                Some(match Suggestion::find(&source, traits, &is_defined)? {
                    flag @ Suggestion::Version(version) => {
                        format!("this is valid Lua {version}: run it with {flag}")
                    }
                    flag => format!("a patched Lua accepts this: run it with {flag}"),
                })
            });
            reply.push(Item::Nil);
            reply.text(error.problem);
            reply.text(c_string(&error.token));
            reply.count(line_at(&source, error.offset));
            reply.text_or_nil(hint);
            reply.push(Item::Boolean(is_for_user));
        }
    }
    Ok(())
}
