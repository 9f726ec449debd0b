//! Old Lua's functions for the rest of the operating system.

use std::path::Path;
use std::time::UNIX_EPOCH;

use super::Functions;
use super::legacy_io::report;
use crate::pattern::{Alphabet, c_string};
use crate::runtime::vm::{Arguments, Era, Fault, Halt, Item, Patterns, Reply, Result, State};
use crate::stream::{self, LocaleCategory};
use crate::sys::{self, names, process};

pub(super) const GLOBALS: Functions = &[
    ("clock", clock),
    ("date", date),
    ("execute", execute),
    ("exit", exit),
    ("getenv", getenv),
    ("remove", remove),
    ("rename", rename),
    ("setlocale", setlocale),
    ("tmpname", tmpname),
];

/// The original's buffer for a date.
const DATE_ROOM: usize = 256;

pub(super) fn clock(state: &mut State, _: &Arguments<'_>, reply: &mut Reply) -> Result {
    reply.push(Item::Number(state.files.host.processor_time().as_micros() as f64 / 1e6));
    Ok(())
}

/// The host's time, in seconds since 1970.
pub(super) fn now(state: &State) -> i64 {
    match state.files.host.now().duration_since(UNIX_EPOCH) {
        Ok(after) => after.as_secs() as i64,
        Err(before) => -(before.duration().as_secs_f64().ceil() as i64),
    }
}

fn date(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let format = arguments.optional(1, Arguments::text)?.unwrap_or(b"%c".into());
    if let Some(date) = sys::clock::local_date(now(state)) {
        sys::clock::strftime(&date, c_string(&format), DATE_ROOM, &mut reply.bytes);
    }
    if !reply.has_text() {
        return Err("invalid `date' format".into());
    }
    reply.end_text();
    Ok(())
}

/// Returns what C's `system` does.
fn execute(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    match state.files.execute(&arguments.name(1)?) {
        Err(refusal) if refusal.kind() == std::io::ErrorKind::PermissionDenied => {
            reply.failure(&refusal, None)
        }
        status => reply
            .push(Item::Integer(status.map_or(process::NO_SHELL, process::system_result).into())),
    }
    Ok(())
}

fn exit(state: &mut State, arguments: &Arguments<'_>, _: &mut Reply) -> Result {
    Err(exit_with(state, arguments.optional(1, Arguments::int)?.unwrap_or(0)))
}

pub(super) fn exit_with(state: &mut State, status: i32) -> Fault {
    state.files.flush_deferring_errors();
    Fault::Halt(Halt::Exit(status))
}

pub(super) fn getenv(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let value = state.files.host.environment_variable(&arguments.name(1)?);
    reply.text_or_nil(value.as_deref().map(names::to_bytes));
    Ok(())
}

fn remove(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    report(reply, arguments.opened(state.files.host.remove(Path::new(&arguments.name(1)?)))?);
    Ok(())
}

fn rename(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    // The original looks at its last argument first.
    let (to, from) = (arguments.name(2)?, arguments.name(1)?);
    report(reply, arguments.opened(state.files.host.rename(Path::new(&from), Path::new(&to)))?);
    Ok(())
}

/// Lua 5 may leave out the name, to ask for the locale in force.
pub(super) fn setlocale(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let categories = [
        ("all", LocaleCategory::All),
        ("collate", LocaleCategory::Collate),
        ("ctype", LocaleCategory::Ctype),
        ("monetary", LocaleCategory::Monetary),
        ("numeric", LocaleCategory::Numeric),
        ("time", LocaleCategory::Time),
    ];
    let category = arguments.choice(2, &categories, "invalid option")?;
    let name = match arguments.era {
        Era::Legacy => Some(arguments.name(1)?),
        Era::Modern => arguments.optional(1, Arguments::name)?,
    };
    let locale = state.files.host.set_locale(category, name.as_deref());
    if let Some(locale) = locale.as_ref().filter(|_| name.is_some()) {
        if matches!(category, LocaleCategory::All | LocaleCategory::Ctype) {
            let alphabet = if locale == "C" { Alphabet::ascii() } else { sys::locale::alphabet() };
            state.patterns = Patterns::new(alphabet);
        }
        if matches!(category, LocaleCategory::All | LocaleCategory::Collate) {
            state.collates = locale != "C";
        }
    }
    reply.text_or_nil(locale.as_deref().map(names::to_bytes));
    Ok(())
}

/// On Unix the file exists, empty, so that nobody else can take the name.
pub(super) fn tmpname(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    match (arguments.opened(state.files.host.temporary_name())?, arguments.era) {
        (Ok(path), _) => reply.text(names::to_bytes(&path)),
        (Err(error), Era::Legacy) => reply.failure(&error, None),
        (Err(error), Era::Modern) => {
            let cause = stream::describe(&error);
            return Err(Fault::Message(
                format!("unable to generate a unique filename ({cause})").into(),
            ));
        }
    }
    Ok(())
}
