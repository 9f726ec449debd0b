//! Conversions, and the mathematics that some backend lacks.

use super::Functions;
use crate::number;
use crate::runtime::vm::{Arguments, Fault, Item, Reply, Result, State};

pub(super) const GLOBALS: Functions = &[("frexp", frexp), ("ldexp", ldexp)];

pub(super) const INTERNAL: Functions = &[
    ("number_text", number_text),
    ("parse_number", parse_number),
    ("parse_in_base", parse_in_base),
    ("narrow", narrow),
    ("power", power),
];

fn frexp(_: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let (fraction, exponent) = libm::frexp(arguments.number(1)?);
    reply.push(Item::Number(fraction));
    reply.push(Item::Integer(exponent.into()));
    Ok(())
}

fn ldexp(_: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    // The original looks at its last argument first.
    let (exponent, fraction) = (arguments.int(2)?, arguments.number(1)?);
    reply.push(Item::Number(number::scale(fraction, exponent)));
    Ok(())
}

/// C's `pow`.
pub(super) fn power(_: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    reply.push(Item::Number(arguments.number(1)?.powf(arguments.number(2)?)));
    Ok(())
}

pub(super) fn number_text(_: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    arguments.write_text(1, &mut reply.bytes)?;
    reply.end_text();
    Ok(())
}

pub(super) fn parse_number(_: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    reply.push(arguments.number(1).map_or(Item::Nil, Item::Number));
    Ok(())
}

fn narrow(_: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    reply.push(Item::Number(number::narrow(arguments.number(1)?, arguments.traits.numbers)));
    Ok(())
}

/// `tonumber(text, base)`
fn parse_in_base(_: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let text = arguments.text(1)?;
    let base @ 2..=36 = arguments.int(2)? else {
        return Err(Fault::Argument(2, "base out of range".into()));
    };
    let value = number::parse_unsigned(&text, base as u32, arguments.traits.numbers.long_bits);
    reply.push(value.map_or(Item::Nil, |value| Item::Number(value as f64)));
    Ok(())
}
