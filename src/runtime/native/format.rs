//! `format`: C's `printf` as old Lua passes it on, with `%q` and `%2$s`.

use super::Functions;
use crate::dialect::{CLibrary, Numbers};
use crate::number::{self, Spec};
use crate::pattern::c_string;
use crate::runtime::vm::{Arguments, Fault, Reply, Result, State};

pub(super) const GLOBALS: Functions = &[("format", format)];

/// The longest run of flags, width and precision.
const MAX_SPEC: usize = 18;
/// A string of this length, with no precision, does not go through `printf`.
const LONG_STRING: usize = 100;
/// More than the widest field, or the largest number at the greatest precision.
const MAX_CONVERSION: usize = 2048;

pub(super) fn format(_: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let template = arguments.text(1)?;
    let mut rest = c_string(&template);
    let mut position = 1;
    let Numbers { newer_format: is_newer, c_library, .. } = arguments.traits.numbers;
    while let Some(percent) = rest.iter().position(|&byte| byte == b'%') {
        make_room(&mut reply.bytes, percent)?;
        reply.bytes.extend_from_slice(&rest[..percent]);
        rest = &rest[percent + 1..];
        match rest {
            [b'%', tail @ ..] => {
                reply.bytes.push(b'%');
                rest = tail;
                continue;
            }
            [digit @ b'0'..=b'9', b'$', tail @ ..] if is_newer => {
                (position, rest) = (usize::from(digit - b'0'), tail)
            }
            _ => {}
        }
        position += 1;
        let spec = spec(&mut rest, if is_newer { 2 } else { 3 }, c_library)?;
        let conversion = rest
            .split_off_first()
            .copied()
            .filter(|&letter| is_newer || letter != b'G')
            .unwrap_or(0);
        convert(&spec, conversion, arguments, position, &mut reply.bytes)?;
    }
    reply.long_text(rest)
}

/// Reserves `length` bytes and one conversion's worth more, if the system has them.
fn make_room(out: &mut Vec<u8>, length: usize) -> Result {
    out.try_reserve(length + MAX_CONVERSION).map_err(Fault::out_of_memory)
}

/// Takes the flags, width and precision off the start of `text`.
fn spec(text: &mut &[u8], max_digits: usize, library: CLibrary) -> Result<Spec> {
    const TOO_LONG: &str = "invalid format (width or precision too long)";
    let digits = |text: &mut &[u8]| {
        let (digits, rest) =
            text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count());
        *text = rest;
        let value = || digits.iter().fold(0, |value, digit| value * 10 + usize::from(digit - b'0'));
        (digits.len() <= max_digits).then(value).ok_or(TOO_LONG)
    };
    let (mut spec, length) = (Spec::new(library), text.len());
    while text.first().is_some_and(|&byte| spec.flag(byte)) {
        *text = &text[1..];
    }
    spec.width = digits(text)?;
    if let [b'.', rest @ ..] = text {
        *text = rest;
        spec.precision = Some(digits(text)?);
    }
    if length - text.len() > MAX_SPEC { Err(TOO_LONG.into()) } else { Ok(spec) }
}

fn convert(
    spec: &Spec,
    conversion: u8,
    arguments: &Arguments<'_>,
    position: usize,
    out: &mut Vec<u8>,
) -> Result {
    match conversion {
        b'd' | b'i' => spec.signed(out, arguments.int(position)?),
        b'o' | b'u' | b'x' | b'X' => {
            // The cast to `unsigned` goes through 64 bits, whatever the size of a `long`.
            spec.unsigned(out, number::to_long(arguments.number(position)?, 64) as u32, conversion);
        }
        b'e' | b'E' | b'f' | b'g' | b'G' => {
            spec.float(out, arguments.number(position)?, conversion)
        }
        b'c' => {
            // The result is a C string, so a zero byte ends it.
            let (start, mut spec) = (out.len(), *spec);
            spec.precision = None;
            spec.text(out, &[arguments.int(position)? as u8]);
            out.truncate(start + c_string(&out[start..]).len());
        }
        b's' => match arguments.text(position)? {
            text if text.len() >= LONG_STRING && spec.precision.is_none() => {
                make_room(out, text.len())?;
                out.extend_from_slice(&text)
            }
            text => spec.text(out, c_string(&text)),
        },
        b'q' => quote(&arguments.text(position)?, out)?,
        _ => return Err("invalid option in `format'".into()),
    }
    Ok(())
}

fn quote(text: &[u8], out: &mut Vec<u8>) -> Result {
    out.push(b'"');
    for &byte in text {
        make_room(out, 1)?;
        match byte {
            b'"' | b'\\' | b'\n' => out.extend([b'\\', byte]),
            0 => out.extend(b"\\000"),
            _ => out.push(byte),
        }
    }
    out.push(b'"');
    Ok(())
}
