//! The correctly rounded decimal digits of a number. Everyday sizes take one multiplication in 128
//! bits, and the rest go through Rust's formatter, which is several times slower.

use std::io::Write;

/// Below 10^-4, a number is no longer of an everyday size.
const SMALLEST_EXPONENT: i32 = -4;

/// Writes `magnitude` with `decimals` digits after the point.
pub(super) fn fixed_digits(out: &mut Vec<u8>, magnitude: f64, decimals: usize) {
    let Some(Scaled { rounded, .. }) = scale(magnitude, decimals) else {
        return append(out, format_args!("{magnitude:.decimals$}"));
    };
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(rounded).as_bytes();
    out.resize(out.len() + (decimals + 1).saturating_sub(digits.len()), b'0');
    out.extend_from_slice(digits);
    if decimals > 0 {
        out.insert(out.len() - decimals, b'.');
    }
}

/// Writes `count` digits with no point, and returns the power of ten of the first.
pub(super) fn significant_digits(out: &mut Vec<u8>, magnitude: f64, count: usize) -> i32 {
    if let Some(exponent) = everyday_exponent(magnitude)
        && let Some(decimals) = (count - 1).checked_add_signed(-exponent as isize)
        && let Some(Scaled { rounded, .. }) = scale(magnitude, decimals)
    {
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(rounded).as_bytes();
        out.extend_from_slice(&digits[..count]);
        // Rounding up may have reached the next power of ten.
        return exponent + i32::from(digits.len() > count);
    }
    let start = out.len();
    append(out, format_args!("{magnitude:.*e}", count - 1));
    if count > 1 {
        out.remove(start + 1);
    }
    let exponent =
        str::from_utf8(&out[start + count + 1..]).ok().and_then(|text| text.parse().ok());
    out.truncate(start + count);
    exponent.unwrap_or_default()
}

pub(super) fn append(out: &mut Vec<u8>, text: std::fmt::Arguments<'_>) {
    out.write_fmt(text).expect("a vector takes every write");
}

fn everyday_exponent(magnitude: f64) -> Option<i32> {
    let scaled = scale(magnitude, SMALLEST_EXPONENT.unsigned_abs() as usize)?;
    Some(scaled.truncated.checked_ilog10()? as i32 + SMALLEST_EXPONENT)
}

/// A product with its fraction cut off, and rounded to the nearest, with a tie going to even.
struct Scaled {
    truncated: u64,
    rounded: u64,
}

/// `magnitude` × 10^`power`, if integers can work that out exactly.
fn scale(magnitude: f64, power: usize) -> Option<Scaled> {
    // A normal number is `mantissa` / 2^`shift`.
    let bits = magnitude.to_bits();
    let mantissa = bits & ((1 << 52) - 1) | 1 << 52;
    let shift = 1075u64.checked_sub(bits >> 52).filter(|shift| (1..128).contains(shift))?;
    let product = u128::from(mantissa) * u128::from(10u64.checked_pow(power.try_into().ok()?)?);
    let truncated = u64::try_from(product >> shift).ok()?;
    let (fraction, half) = (product & ((1 << shift) - 1), 1 << (shift - 1));
    let rounds_up = fraction > half || fraction == half && truncated % 2 == 1;
    Some(Scaled { truncated, rounded: truncated.checked_add(rounds_up.into())? })
}
