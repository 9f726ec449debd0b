//! `printf`'s conversions. `digits.rs` supplies correctly rounded digits; this lays
//! them out as C does.

use super::digits::{append, fixed_digits, significant_digits};
use super::microsoft;
use crate::dialect::CLibrary;

/// The flags, width and precision of one conversion.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Spec {
    left: bool,
    zeros: bool,
    alternate: bool,
    /// What stands in front of a number that is not negative.
    plus: &'static str,
    pub(crate) width: usize,
    pub(crate) precision: Option<usize>,
    library: CLibrary,
}

impl Spec {
    /// No flags, width or precision, in the `printf` of `library`.
    pub(crate) fn new(library: CLibrary) -> Spec {
        Spec { library, ..Spec::default() }
    }

    fn is_microsoft(&self) -> bool {
        self.library == CLibrary::Microsoft
    }

    /// Applies a flag. Returns false if `byte` is not one.
    pub(crate) fn flag(&mut self, byte: u8) -> bool {
        match byte {
            b'-' => self.left = true,
            b'0' => self.zeros = true,
            b'#' => self.alternate = true,
            b'+' => self.plus = "+",
            b' ' if self.plus.is_empty() => self.plus = " ",
            b' ' => {}
            _ => return false,
        }
        true
    }

    /// `%s`
    pub(crate) fn text(&self, out: &mut Vec<u8>, text: &[u8]) {
        let start = out.len();
        out.extend_from_slice(&text[..text.len().min(self.precision.unwrap_or(usize::MAX))]);
        self.pad(out, start, self.is_microsoft().then_some(start));
    }

    /// `%d`
    pub(crate) fn signed(&self, out: &mut Vec<u8>, value: i32) {
        let sign = if value < 0 { "-" } else { self.plus };
        self.integer(out, sign, itoa::Buffer::new().format(value.unsigned_abs()));
    }

    /// `%o`, `%u`, `%x` or `%X`
    pub(crate) fn unsigned(&self, out: &mut Vec<u8>, value: u32, conversion: u8) {
        let (prefix, digits) = match conversion {
            b'o' => ("0", format!("{value:o}")),
            b'x' => ("0x", format!("{value:x}")),
            b'X' => ("0X", format!("{value:X}")),
            _ => ("", value.to_string()),
        };
        let has_prefix = self.alternate
            && match conversion {
                b'o' if value == 0 => self.precision == Some(0),
                b'o' => self.precision.is_none_or(|precision| precision <= digits.len()),
                _ => value != 0,
            };
        self.integer(out, if has_prefix { prefix } else { "" }, &digits);
    }

    fn integer(&self, out: &mut Vec<u8>, prefix: &str, digits: &str) {
        let digits = if self.precision == Some(0) && digits == "0" { "" } else { digits };
        let start = out.len();
        out.extend_from_slice(prefix.as_bytes());
        out.resize(out.len() + self.precision.unwrap_or(0).saturating_sub(digits.len()), b'0');
        out.extend_from_slice(digits.as_bytes());
        self.pad(out, start, self.precision.is_none().then_some(start + prefix.len()));
    }

    /// `%e`, `%E`, `%f`, `%g` or `%G`
    pub(crate) fn float(&self, out: &mut Vec<u8>, value: f64, conversion: u8) {
        let start = out.len();
        out.extend_from_slice(if value.is_sign_negative() { b"-" } else { self.plus.as_bytes() });
        let digits = out.len();
        let (magnitude, precision) = (value.abs(), self.precision.unwrap_or(6));
        match conversion.to_ascii_lowercase() {
            letter if self.is_microsoft() && !value.is_finite() => {
                microsoft::write_non_finite(out, value, letter, precision);
            }
            _ if value.is_nan() => out.extend_from_slice(b"nan"),
            _ if value.is_infinite() => out.extend_from_slice(b"inf"),
            b'e' => {
                let exponent = self.significant_digits(out, magnitude, precision + 1);
                self.place_point(out, digits + 1, false);
                self.write_exponent(out, exponent);
            }
            b'f' => {
                fixed_digits(out, magnitude, precision);
                if self.is_microsoft() {
                    microsoft::round_tie_up(out, magnitude, precision as i32);
                }
                out.extend((self.alternate && precision == 0).then_some(b'.'));
            }
            _ => self.general(out, magnitude, precision.max(1)),
        }
        if conversion.is_ascii_uppercase() {
            out[digits..].make_ascii_uppercase();
        }
        self.pad(out, start, (value.is_finite() || self.is_microsoft()).then_some(digits));
    }

    fn significant_digits(&self, out: &mut Vec<u8>, magnitude: f64, count: usize) -> i32 {
        let exponent = significant_digits(out, magnitude, count);
        if self.is_microsoft() {
            microsoft::round_tie_up(out, magnitude, count as i32 - 1 - exponent);
        }
        exponent
    }

    fn write_exponent(&self, out: &mut Vec<u8>, exponent: i32) {
        let width = if self.is_microsoft() { "+000" } else { "+00" }.len();
        append(out, format_args!("e{exponent:+0width$}"));
    }

    fn general(&self, out: &mut Vec<u8>, magnitude: f64, precision: usize) {
        let start = out.len();
        let exponent = self.significant_digits(out, magnitude, precision);
        if exponent < -4 || exponent >= precision as i32 {
            // glibc forgets the zeros that `#` asks for, if only the rounding calls for this form.
            if exponent == precision as i32
                && magnitude < 10f64.powi(exponent)
                && !self.is_microsoft()
            {
                out.truncate(start + 1);
            }
            self.place_point(out, start + 1, true);
            self.write_exponent(out, exponent);
        } else {
            (exponent..0).for_each(|_| out.insert(start, b'0'));
            self.place_point(out, start + 1 + exponent.max(0) as usize, true);
        }
    }

    /// Puts the decimal point at `point`, unless nothing would follow it.
    fn place_point(&self, out: &mut Vec<u8>, point: usize, trim_zeros: bool) {
        while trim_zeros && !self.alternate && out.len() > point && out.last() == Some(&b'0') {
            out.pop();
        }
        if out.len() > point || self.alternate {
            out.insert(point, b'.');
        }
    }

    /// Widens what was written from `start` on. Zeros, where allowed, go in at `digits`.
    fn pad(&self, out: &mut Vec<u8>, start: usize, digits: Option<usize>) {
        let missing = self.width.saturating_sub(out.len() - start);
        let (at, filler) = match digits {
            _ if missing == 0 => return,
            _ if self.left => (out.len(), b' '),
            Some(digits) if self.zeros => (digits, b'0'),
            _ => (start, b' '),
        };
        out.splice(at..at, std::iter::repeat_n(filler, missing));
    }
}

/// `%.{precision}g`, for a precision from 1 to 18.
pub(crate) fn write_general(out: &mut Vec<u8>, value: f64, precision: u32, library: CLibrary) {
    let whole = value as i64;
    if whole as f64 == value && whole != 0 && whole.unsigned_abs() < 10u64.pow(precision) {
        return out.extend_from_slice(itoa::Buffer::new().format(whole).as_bytes());
    }
    Spec { precision: Some(precision as usize), ..Spec::new(library) }.float(out, value, b'g');
}

// Windows's C library writes exponents and infinities in its own way.
#[cfg(all(test, unix))]
#[allow(unsafe_code)]
mod tests {
    use std::ffi::{CStr, CString};

    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::Spec;

    /// What the C library makes of `%{flags}{width}.{precision}{conversion}`, and what we do.
    fn both(
        flags: &str,
        width: usize,
        precision: Option<usize>,
        conversion: u8,
        value: f64,
    ) -> [String; 2] {
        let mut spec = Spec { width, precision, ..Spec::default() };
        assert!(flags.bytes().all(|flag| spec.flag(flag)));
        let digits = precision.map(|precision| format!(".{precision}")).unwrap_or_default();
        let format =
            CString::new(format!("%{flags}{width}{digits}{}", conversion as char)).unwrap();
        let (mut theirs, mut ours) = ([0u8; 512], Vec::new());
        let buffer = theirs.as_mut_ptr().cast();
        // SAFETY: the buffer has the size given, and each argument suits its conversion.
        unsafe {
            if b"eEfgG".contains(&conversion) {
                spec.float(&mut ours, value, conversion);
                libc::snprintf(buffer, 512, format.as_ptr(), value);
            } else {
                match conversion {
                    b'd' => spec.signed(&mut ours, value as i32),
                    _ => spec.unsigned(&mut ours, value as i32 as u32, conversion),
                }
                libc::snprintf(buffer, 512, format.as_ptr(), value as i32);
            }
        }
        let theirs = CStr::from_bytes_until_nul(&theirs).unwrap().to_str().unwrap();
        [theirs.into(), String::from_utf8(ours).unwrap()]
    }

    proptest! {
        #![proptest_config(Config { cases: 20000, rng_seed: RngSeed::Fixed(2000), failure_persistence: None, ..Config::default() })]

        #[test]
        fn conversions_agree_with_the_c_library(
            flags in "[-+ #0]{0,3}",
            width in 1..30usize,
            precision in prop::option::of(0..20usize),
            conversion in prop::sample::select(&b"eEfgGdouxX"[..]),
            // Small fractions of a power of two are the ties that rounding has to break.
            value in prop_oneof![
                prop::num::f64::ANY,
                (-40..4000, 0..12).prop_map(|(n, k)| f64::from(n) / f64::from(1 << k)),
                // Everyday sizes, and the neighbours of powers of ten, where the digits gain one.
                (1.0..10.0, -6..20).prop_map(|(x, k): (f64, i32)| x * 10f64.powi(k)),
                (-6..20, -3..3i64).prop_map(|(k, ulps)| f64::from_bits(10f64.powi(k).to_bits().wrapping_add_signed(ulps))),
            ],
        ) {
            let [theirs, ours] = both(&flags, width, precision, conversion, value);
            prop_assert_eq!(ours, theirs);
        }
    }
}
