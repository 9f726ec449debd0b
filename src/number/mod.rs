//! Numbers to and from text, as C does it. Old Lua left both jobs to the C library, and the
//! backends each do them a little differently.

mod format;
mod parse;

pub(crate) use format::{Spec, write_general};
pub(crate) use parse::{is_space, parse, parse_prefix, parse_unsigned};

/// C's cast to `int` on x86-64: toward zero, and the most negative value when out of range.
pub(crate) fn to_int(number: f64) -> i32 {
    if number.abs() < 2_147_483_648.0 { number as i32 } else { i32::MIN }
}

/// The same, for `long`.
pub(crate) fn to_long(number: f64) -> i64 {
    if number.abs() < 9_223_372_036_854_775_808.0 { number as i64 } else { i64::MIN }
}

/// `number` × 2^`exponent`, rounded once.
pub(crate) fn scale(number: f64, exponent: i32) -> f64 {
    libm::scalbn(number, exponent)
}
