//! `format`. The input is `TEMPLATE|TEXT`, and the text also gives the number to format.
#![allow(unsafe_code)]

use bstr::{BStr, BString, ByteSlice};
use oldmoon::Dialect;
use oldmoon::mlua::Function;

use super::support::{halves, unless_refused, with_dialect, world};

pub fn check(input: &[u8]) {
    let (input, dialect) = with_dialect(input);
    let (template, text) = halves(input);
    let numeral = text.to_str().ok().and_then(|text| text.parse().ok());
    let number = numeral.or(text.first_chunk().copied().map(f64::from_le_bytes)).unwrap_or(0.5);
    // The backends keep their own values in NaNs.
    let number: f64 = if number.is_nan() { f64::INFINITY } else { number };

    let world = world(dialect, "format");
    let runtime = &world.runtime;
    let format: Function = runtime.global("format").unwrap();
    let arguments = (BStr::new(template), number, BStr::new(text), number);
    let result: Option<BString> = unless_refused(runtime.call(&format, arguments));

    if dialect == Dialect::Lua40 {
        // C would take any precision, and the memory for it.
        if let Some(ours) = result
            && let Some(theirs) = printf(template, number)
        {
            assert_eq!(ours, theirs);
        }
        let quoted: BString = runtime.call(&format, ("return %q", BStr::new(text))).unwrap();
        assert_eq!(runtime.run::<BString>(quoted, "=quoted").unwrap(), text);
    }
}

/// What the C library makes of a template that is one conversion of a number.
#[cfg(unix)]
fn printf(template: &[u8], number: f64) -> Option<BString> {
    let [b'%', spec @ .., conversion] = template else { return None };
    if !spec.iter().all(|byte| b"-+ #.0123456789".contains(byte)) {
        return None;
    }
    let (template, mut buffer) = (std::ffi::CString::new(template).ok()?, [0u8; 1024]);
    let (out, room) = (buffer.as_mut_ptr().cast(), buffer.len());
    // SAFETY: the template has one conversion, which gets a value of its type.
    let length = unsafe {
        match conversion {
            b'e' | b'E' | b'f' | b'g' | b'G' => {
                libc::snprintf(out, room, template.as_ptr(), number)
            }
            b'd' | b'i' | b'o' | b'u' | b'x' | b'X' if number.abs() < 2e9 => {
                libc::snprintf(out, room, template.as_ptr(), number as i32)
            }
            _ => return None,
        }
    };
    buffer.get(..usize::try_from(length).ok()?).map(BString::from)
}

/// Windows's C library writes exponents and infinities in its own way, and so is no reference.
#[cfg(windows)]
fn printf(_template: &[u8], _number: f64) -> Option<BString> {
    None
}
