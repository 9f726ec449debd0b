//! `strtod` and `strtoul`.

use super::scale;

/// C's `isspace`, which unlike Rust's takes the vertical tab.
pub(crate) fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// The number that `text` is, with spaces allowed around it.
pub(crate) fn parse(text: &[u8]) -> Option<f64> {
    let (number, rest) = parse_prefix(skip(text, is_space))?;
    is_finished(rest).then_some(number)
}

/// The longest number at the start of `text`, and what follows it.
pub(crate) fn parse_prefix(text: &[u8]) -> Option<(f64, &[u8])> {
    if let (negative, [b'0', b'x' | b'X', digits @ ..]) = sign(text)
        && let Some((magnitude, rest)) = hexadecimal(digits)
    {
        return Some((if negative { -magnitude } else { magnitude }, rest));
    }
    let (number, length) = fast_float2::parse_partial(text).ok()?;
    Some((number, &text[length..]))
}

fn hexadecimal(text: &[u8]) -> Option<(f64, &[u8])> {
    let (mut mantissa, mut exponent) = (0u64, 0i32);
    let (mut has_digits, mut has_point) = (false, false);
    let mut rest = text;
    while let [byte, tail @ ..] = rest {
        match char::from(*byte).to_digit(16) {
            Some(digit) if mantissa >> 60 == 0 => {
                mantissa = mantissa << 4 | u64::from(digit);
                exponent = exponent.saturating_sub(if has_point { 4 } else { 0 });
            }
            // A digit past the mantissa's room only decides which way it rounds.
            Some(digit) => {
                mantissa |= u64::from(digit != 0);
                exponent = exponent.saturating_add(if has_point { 0 } else { 4 });
            }
            None if *byte == b'.' && !has_point => has_point = true,
            None => break,
        }
        has_digits |= *byte != b'.';
        rest = tail;
    }
    if let [b'p' | b'P', tail @ ..] = rest
        && let (negative, tail) = sign(tail)
        && let Some((power, tail)) = digits(tail, 10)
    {
        let power = power.unwrap_or(u64::MAX).min(1 << 30) as i32;
        exponent = exponent.saturating_add(if negative { -power } else { power });
        rest = tail;
    }
    has_digits.then(|| (scale(mantissa as f64, exponent), rest))
}

/// The `unsigned long` of `bits` bits that `text` is in `base`. As in C, a negative number wraps
/// around, and one that is too large becomes the largest.
pub(crate) fn parse_unsigned(text: &[u8], base: u32, bits: u32) -> Option<u64> {
    let (negative, text) = sign(skip(text, is_space));
    let text = match text {
        [b'0', b'x' | b'X', rest @ ..] if base == 16 => rest,
        _ => text,
    };
    let (value, rest) = digits(text, base)?;
    let largest = u64::MAX >> (64 - bits);
    let value = value.filter(|&value| value <= largest);
    let value = value.map(|value| if negative { value.wrapping_neg() & largest } else { value });
    is_finished(rest).then_some(value.unwrap_or(largest))
}

/// The value of one or more digits, unless it overflows, and what follows them.
fn digits(text: &[u8], base: u32) -> Option<(Option<u64>, &[u8])> {
    let rest = skip(text, |byte| char::from(byte).is_digit(base));
    let digits = str::from_utf8(&text[..text.len() - rest.len()]).ok()?;
    (!digits.is_empty()).then(|| (u64::from_str_radix(digits, base).ok(), rest))
}

fn sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] | rest => (false, rest),
    }
}

fn skip(text: &[u8], unwanted: impl Fn(u8) -> bool) -> &[u8] {
    &text[text.iter().position(|&byte| !unwanted(byte)).unwrap_or(text.len())..]
}

/// A C string ends at its first zero byte.
fn is_finished(rest: &[u8]) -> bool {
    matches!(skip(rest, is_space), [] | [0, ..])
}
