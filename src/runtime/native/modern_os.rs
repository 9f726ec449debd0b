//! Lua 5.4's `os`. The halves of `date` and `time` that touch tables are in `lua/runtime/lua5/os.lua`.

use std::path::Path;

use super::modern_io::{report, report_status};
use super::{Functions, legacy_os};
use crate::runtime::vm::{Arguments, Fault, Item, Reply, Result, State, Value};
use crate::sys::{Date, clock, names};

pub(super) const OS: Functions = &[
    ("clock", legacy_os::clock),
    ("difftime", difftime),
    ("execute", execute),
    ("exit", exit),
    ("getenv", legacy_os::getenv),
    ("remove", remove),
    ("rename", rename),
    ("setlocale", legacy_os::setlocale),
    ("tmpname", legacy_os::tmpname),
];

pub(super) const INTERNAL: Functions = &[("date", date), ("now", now), ("time", time)];

/// Enough for any one conversion of `strftime`.
const CONVERSION_ROOM: usize = 250;

fn difftime(_: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let (later, earlier) = (arguments.long(1)?, arguments.long(2)?);
    reply.push(Item::Number((i128::from(later) - i128::from(earlier)) as f64));
    Ok(())
}

/// With no command, tells whether there is a shell.
fn execute(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    match arguments.optional(1, Arguments::name)?.map(|command| state.files.execute(&command)) {
        Some(Ok(status)) => report_status(reply, status),
        Some(Err(error)) => reply.failure(&error, None),
        None => {
            let status = state.files.execute("exit 0".as_ref());
            reply.push(Item::Boolean(status.is_ok_and(|status| status.success())));
        }
    }
    Ok(())
}

fn exit(state: &mut State, arguments: &Arguments<'_>, _: &mut Reply) -> Result {
    let status = match arguments.get(1) {
        Value::Boolean(is_success) => i32::from(!is_success),
        _ => arguments.optional(1, Arguments::long)?.unwrap_or(0) as i32,
    };
    Err(legacy_os::exit_with(state, status))
}

fn remove(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let name = arguments.name(1)?;
    let removed = arguments.opened(state.files.host.remove(Path::new(&name)))?;
    report(reply, removed, Some(&names::to_bytes(&name)));
    Ok(())
}

fn rename(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let (from, to) = (arguments.name(1)?, arguments.name(2)?);
    let renamed = arguments.opened(state.files.host.rename(Path::new(&from), Path::new(&to)))?;
    report(reply, renamed, None);
    Ok(())
}

fn now(state: &mut State, _: &Arguments<'_>, reply: &mut Reply) -> Result {
    reply.push(Item::Integer(legacy_os::now(state)));
    Ok(())
}

/// Returns the text; or, for `*t`, nil and the fields.
fn date(state: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let format = arguments.optional(1, Arguments::text)?.unwrap_or(b"%c".into());
    let seconds = arguments.optional(2, Arguments::long)?.unwrap_or_else(|| legacy_os::now(state));
    let in_utc = format.starts_with(b"!");
    let date = if in_utc { Date::utc(seconds) } else { clock::local_date(seconds) };
    let date = date.ok_or("date result cannot be represented in this installation")?;
    let mut rest = &format[usize::from(in_utc)..];
    if rest == b"*t" {
        reply.push(Item::Nil);
        add_fields(&date, reply);
        return Ok(());
    }
    while let Some(percent) = memchr::memchr(b'%', rest) {
        reply.bytes.extend_from_slice(&rest[..percent]);
        let conversion = conversion(&rest[percent..])?;
        clock::c99_conversion(&date, conversion, CONVERSION_ROOM, &mut reply.bytes);
        rest = &rest[percent + conversion.len()..];
    }
    reply.text(rest);
    Ok(())
}

/// The conversion at the start of `format`, if C99 has it.
fn conversion(format: &[u8]) -> Result<&[u8]> {
    match format {
        [_, letter, ..] if b"aAbBcCdDeFgGhHIjmMnprRStTuUVwWxXyYzZ%".contains(letter) => {
            Ok(&format[..2])
        }
        [_, b'E', letter, ..] if b"cCxXyY".contains(letter) => Ok(&format[..3]),
        [_, b'O', letter, ..] if b"deHImMSuUVwWy".contains(letter) => Ok(&format[..3]),
        _ => {
            let problem =
                format!("invalid conversion specifier '{}'", String::from_utf8_lossy(format));
            Err(Fault::Argument(1, problem.into()))
        }
    }
}

/// Takes the year, month, day, hour, minute and second as C counts them, and whether it is
/// summer time (1, 0 or -1). Returns the time, and the fields brought into their ranges.
fn time(_: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let field = |position| arguments.long(position).map(|value| value as i32);
    let date = Date {
        year: field(1)?,
        month: field(2)?,
        day: field(3)?,
        hour: field(4)?,
        minute: field(5)?,
        second: field(6)?,
        is_daylight_saving: Some(field(7)?).filter(|&flag| flag >= 0).map(|flag| flag > 0),
        ..Date::default()
    };
    let (seconds, date) = clock::local_seconds(&date)
        .ok_or("time result cannot be represented in this installation")?;
    reply.push(Item::Integer(seconds));
    add_fields(&date, reply);
    Ok(())
}

fn add_fields(date: &Date, reply: &mut Reply) {
    for (field, origin) in [
        (date.year, 1900),
        (date.month, 1),
        (date.day, 0),
        (date.hour, 0),
        (date.minute, 0),
        (date.second, 0),
        (date.day_of_year, 1),
        (date.weekday, 1),
    ] {
        reply.push(Item::Integer(i64::from(field) + origin));
    }
    reply.push(Item::Boolean(date.is_daylight_saving == Some(true)));
}
