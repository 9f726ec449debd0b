//! Decimal numerals. Before 4.0, Lua had its own arithmetic for these, which rounds several
//! times: `0.3` in 3.1 is not the double nearest to three tenths.

use crate::dialect::Rounding;

/// The value of digits, with an optional point and exponent, and nothing else.
pub(crate) fn decimal(text: &[u8], rounding: Rounding) -> Option<f64> {
    if !matches!(text, [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) {
        return None;
    }
    if rounding == Rounding::Exact {
        return fast_float2::parse(text).ok();
    }
    let (whole, rest) = split_digits(text);
    let (fraction, rest) = rest.strip_prefix(b".").map_or((&[][..], rest), split_digits);
    let exponent = match rest {
        [] => Some(0),
        [b'e' | b'E', exponent @ ..] => str::from_utf8(exponent).ok()?.parse::<i32>().ok(),
        _ => None,
    };
    // What is left is no numeral, or has an exponent that makes it zero or infinite.
    let Some(exponent) = exponent else { return fast_float2::parse(text).ok() };
    let append = |value: f64, digit: &u8| 10.0 * value + f64::from(digit - b'0');
    let mut value = whole.iter().fold(0.0, append);
    if rounding == Rounding::Scaled {
        let exponent = exponent.saturating_sub(fraction.len() as i32);
        let scale = times_power(1.0, 10.0, exponent.unsigned_abs());
        value = fraction.iter().fold(value, append);
        return Some(if exponent < 0 { value / scale } else { value * scale });
    }
    let mut weight = 0.1;
    for digit in fraction {
        value += f64::from(digit - b'0') * weight;
        weight /= 10.0;
    }
    Some(times_power(value, if exponent < 0 { 0.1 } else { 10.0 }, exponent.unsigned_abs()))
}

fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(text.len()))
}

/// `value` × `base`^`exponent`, by repeated squaring.
fn times_power(value: f64, base: f64, exponent: u32) -> f64 {
    let squares = std::iter::successors(Some(base), |square| Some(square * square));
    let wanted = (0..u32::BITS - exponent.leading_zeros())
        .zip(squares)
        .filter(|(bit, _)| exponent >> bit & 1 == 1);
    wanted.fold(value, |value, (_, square)| value * square)
}
