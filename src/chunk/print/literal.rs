//! Numerals and strings that read back as exactly their value.

use bstr::ByteSlice;

use crate::chunk::code::Compiler;
use crate::number::decimal;
use crate::syntax::push_escaped;

/// The shortest numeral that `compiler` turns into `value`, perhaps after a minus sign.
///
/// There is none for NaN or for -0.
pub(super) fn numeral(value: f64, compiler: Compiler) -> Option<String> {
    if value.is_nan() || value == 0.0 && value.is_sign_negative() {
        return None;
    }
    let (sign, magnitude) = (if value < 0.0 { "-" } else { "" }, value.abs());
    let rounding = compiler.engine.dialect.traits().grammar.numerals;
    let is_exact = |text: &String| {
        let narrow =
            |read| if compiler.engine.is_single_precision { f64::from(read as f32) } else { read };
        decimal(text.as_bytes(), rounding).map(narrow) == Some(magnitude)
    };
    let shortest = match magnitude {
        f64::INFINITY => "1e999".into(),
        _ if compiler.engine.is_single_precision => tidy(&format!("{:e}", magnitude as f32)),
        _ => tidy(&format!("{magnitude:e}")),
    };
    // Lua 3.2 rounds several times as it reads, so the digits of a neighbour may be needed.
    let neighbours = (0..24).flat_map(|places| neighbours(magnitude, places));
    let numeral = std::iter::once(shortest).chain(neighbours).find(is_exact)?;
    Some(format!("{sign}{numeral}"))
}

/// The numerals with this many decimal places that agree with `value` in about 14 digits, from
/// the nearest on. They differ in none but the first 17 digits.
fn neighbours(value: f64, places: u32) -> impl Iterator<Item = String> {
    let nearest = format!("{value:.*e}", places as usize);
    let parts = nearest.split_once('e').and_then(|(mantissa, exponent)| {
        Some((mantissa.replace('.', "").parse::<i128>().ok()?, exponent.parse::<i32>().ok()?))
    });
    let (reach, step) =
        (10_i128.pow(places.clamp(13, 16) - 13), 10_i128.pow(places.saturating_sub(16)));
    let offsets = (0..=reach).flat_map(|offset| [offset, -offset - 1]);
    offsets.filter_map(move |offset| {
        let (mantissa, exponent) = parts?;
        let digits = u128::try_from(mantissa + offset * step).ok()?.to_string();
        let exponent = exponent + digits.len() as i32 - 1 - places as i32;
        let point = if digits.len() > 1 { "." } else { "" };
        Some(tidy(&format!("{}{point}{}e{exponent}", &digits[..1], &digits[1..])))
    })
}

/// Takes the exponent out of a numeral such as `1.25e2`, unless that needs many zeros.
fn tidy(scientific: &str) -> String {
    let parts = scientific.split_once('e');
    let Some((mantissa, Ok(exponent @ -5..=15))) = parts.map(|(m, e)| (m, e.parse::<isize>()))
    else {
        return scientific.into();
    };
    let digits = mantissa.replace('.', "");
    match usize::try_from(exponent + 1) {
        Ok(whole) if whole >= digits.len() => format!("{digits:0<whole$}"),
        Ok(whole @ 1..) => format!("{}.{}", &digits[..whole], &digits[whole..]),
        _ => format!("0.{}{digits}", "0".repeat(exponent.unsigned_abs() - 1)),
    }
}

pub(super) fn quoted(text: &[u8]) -> Vec<u8> {
    let quote = if text.contains(&b'"') && !text.contains(&b'\'') { b'\'' } else { b'"' };
    let mut literal = vec![quote];
    text.iter().for_each(|&byte| push_escaped(&mut literal, byte, quote));
    literal.push(quote);
    literal
}

/// `[[text]]`, for plain text of several lines. In Lua 3.2 a `$` that starts a line is a pragma.
pub(super) fn long_string(text: &[u8]) -> Option<Vec<u8>> {
    let is_plain = |each: char| !each.is_control() || matches!(each, '\n' | '\t');
    let is_suitable = text.trim_ascii().find_iter("\n").count() >= 2
        && text.to_str().is_ok_and(|text| text.chars().all(is_plain))
        && !["[[", "]]", "\n$"].iter().any(|part| text.contains_str(part))
        && !text.starts_with(b"[")
        && !text.ends_with(b"]");
    is_suitable.then(|| [b"[[", text, b"]]"].concat())
}
