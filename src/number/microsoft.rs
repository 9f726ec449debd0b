//! Where the `printf` of Microsoft's old C library differs from glibc's.

use super::scale;

/// The greatest power of ten that a double holds exactly.
const MAX_EXACT_POWER: i32 = 22;

/// Takes `digits`, which are `magnitude` rounded to `decimals` places with a tie going to even, and
/// makes a tie go up. An even digit has room for one more.
pub(super) fn round_tie_up(digits: &mut [u8], magnitude: f64, decimals: i32) {
    let went_down = if decimals >= 0 {
        // Modulo 4, the powers of five that this leaves out are all 1.
        scale(magnitude, decimals + 1) % 4.0 == 1.0
    } else {
        let unit = 10f64.powi(-decimals);
        -decimals <= MAX_EXACT_POWER && magnitude % (2.0 * unit) == unit / 2.0
    };
    if went_down && let Some(last) = digits.last_mut() {
        *last += 1;
    }
}

/// Writes an infinity or a NaN, without its sign. The library takes the name for digits after
/// `1.`, and so pads and rounds it: `%.2f` gives `1.#J`.
pub(super) fn write_non_finite(out: &mut Vec<u8>, value: f64, conversion: u8, precision: usize) {
    let name: &[u8] = match value {
        _ if value.is_infinite() => b"#INF",
        _ if value.is_sign_negative() => b"#IND",
        _ => b"#QNAN",
    };
    let places = match conversion {
        b'g' => precision.saturating_sub(1).min(name.len()),
        _ => precision,
    };
    out.push(b'1');
    if places > 0 {
        out.push(b'.');
        out.extend(name.iter().chain(std::iter::repeat(&b'0')).take(places));
    }
    if name.get(places).is_some_and(|&dropped| dropped >= b'5')
        && let Some(last) = out.last_mut()
    {
        *last += 1;
    }
    if conversion == b'e' {
        out.extend_from_slice(b"e+000");
    }
}
