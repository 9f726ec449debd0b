//! Numbers to and from text, as C does it. Old Lua left both jobs to the C library, and the
//! backends each do them a little differently.

mod decimal;
mod digits;
mod format;
mod microsoft;
mod parse;
mod random;

pub(crate) use decimal::decimal;
pub(crate) use format::{Spec, write_general};
pub(crate) use parse::{is_space, parse, parse_prefix, parse_unsigned};
pub(crate) use random::Random;

use crate::dialect::{Numbers, Rounding};

/// Old Lua stays a little short of C's `INT_MAX`.
const MAX_INT: f64 = (i32::MAX - 2) as f64;

/// Appends a number's text in a dialect.
#[inline]
pub(crate) fn write_text(out: &mut Vec<u8>, value: f64, numbers: Numbers) {
    let whole = to_int(value);
    match numbers.short_text {
        false => write_general(out, value, 16, numbers.c_library),
        true if f64::from(whole) == value && value.abs() <= narrow(MAX_INT, numbers) => {
            Spec::default().signed(out, whole)
        }
        true => write_general(out, value, 6, numbers.c_library),
    }
}

/// The number that a string is in a dialect.
#[inline]
pub(crate) fn from_text(text: &[u8], numbers: Numbers) -> Option<f64> {
    if numbers.strings == Rounding::Exact {
        return parse(text).map(|value| narrow(value, numbers));
    }
    let (sign, rest) = match &text[text.iter().position(|&byte| !is_space(byte))?..] {
        [b'-', rest @ ..] => (-1.0, rest),
        [b'+', rest @ ..] | rest => (1.0, rest),
    };
    // A digit in first or second place is all that it asks for, so `e4` is zero.
    rest.iter().take(2).find(|byte| byte.is_ascii_digit())?;
    let numeral = [b"0", crate::pattern::c_string(rest)].concat();
    let end = numeral.iter().rposition(|&byte| !is_space(byte))?;
    decimal(&numeral[..=end], numbers.strings).map(|value| narrow(sign * value, numbers))
}

/// The nearest number that a dialect has.
#[inline]
pub(crate) fn narrow(value: f64, numbers: Numbers) -> f64 {
    if numbers.single_precision { f64::from(value as f32) } else { value }
}

/// C's cast to `int` on x86-64: toward zero, and the most negative value when out of range.
pub(crate) fn to_int(number: f64) -> i32 {
    if number.abs() < 2_147_483_648.0 { number as i32 } else { i32::MIN }
}

/// The same, for a `long` of `bits` bits.
pub(crate) fn to_long(number: f64, bits: u32) -> i64 {
    let least = i64::MIN >> (64 - bits);
    if number.abs() < -(least as f64) { number as i64 } else { least }
}

/// `number` × 2^`exponent`, rounded once.
pub(crate) fn scale(number: f64, exponent: i32) -> f64 {
    libm::scalbn(number, exponent)
}
