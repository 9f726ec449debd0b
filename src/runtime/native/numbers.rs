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
    ("hash", hash),
    ("hash_remainder", hash_remainder),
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

/// The low half of the hash that decides a string's place in a Lua 4.0.1 table. Of a long
/// string, only the start counts.
pub(super) fn hash(_: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let text = arguments.text(1)?;
    let counted = &text[..text.len() / (text.len() >> 5 | 1)];
    let mask = u64::MAX >> (64 - arguments.traits.numbers.long_bits);
    let hash = counted.iter().fold(text.len() as u64, |hash, &byte| {
        hash ^ (hash << 5).wrapping_add((hash & mask) >> 2).wrapping_add(byte.into())
    });
    reply.push(Item::Number((hash as u32).into()));
    Ok(())
}

/// What is left of a string's hash in Lua 2.5 and 3.0 after dividing by the second argument.
/// The hash itself has more bits than a Lua number.
fn hash_remainder(_: &mut State, arguments: &Arguments<'_>, reply: &mut Reply) -> Result {
    let text = arguments.text(1)?;
    let hash = text.iter().fold(0i64, |hash, &byte| hash.wrapping_mul(31) ^ i64::from(byte));
    let hash = if arguments.traits.numbers.long_bits == 32 { (hash as i32).into() } else { hash };
    let remainder = hash.unsigned_abs().checked_rem(arguments.long(2)? as u64);
    reply.count(remainder.unwrap_or(0) as usize);
    Ok(())
}
