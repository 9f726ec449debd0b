//! The fixed read formats of both eras. Text is appended to `out`, and takes memory only for
//! the bytes that are really there.

use std::io::{self, BufRead, Write};

use crate::number::{self, is_space};

/// Lua 5.4 gives up on a numeral longer than this.
const MAX_NUMERAL: usize = 200;
/// C has no such limit, but an endless input must not take all memory.
const MAX_C_NUMERAL: usize = 1 << 16;

/// Moves bytes to `out` until `end` finds where to stop in a buffer. Returns false if the
/// input ends first.
#[inline]
fn copy(
    input: &mut impl BufRead,
    out: &mut impl Write,
    mut end: impl FnMut(&[u8]) -> Option<usize>,
) -> io::Result<bool> {
    loop {
        let buffer = input.fill_buf()?;
        let found = end(buffer);
        let length = found.unwrap_or(buffer.len());
        out.write_all(&buffer[..length])?;
        input.consume(length);
        if found.is_some() || length == 0 {
            return Ok(found.is_some());
        }
    }
}

/// Up to `count` bytes.
#[inline]
pub(crate) fn bytes(
    input: &mut impl BufRead,
    count: usize,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut missing = count;
    let end = |buffer: &[u8]| {
        let here = missing.min(buffer.len());
        missing -= here;
        (missing == 0).then_some(here)
    };
    if count == 0 { Ok(()) } else { copy(input, out, end).map(drop) }
}

/// All that is left.
pub(crate) fn all(input: &mut impl BufRead, out: &mut impl Write) -> io::Result<()> {
    copy(input, out, |_| None).map(drop)
}

/// A line without its line end. Returns whether it had one.
#[inline]
pub(crate) fn line(input: &mut impl BufRead, out: &mut impl Write) -> io::Result<bool> {
    let has_end = copy(input, out, |buffer| memchr::memchr(b'\n', buffer))?;
    input.consume(usize::from(has_end));
    Ok(has_end)
}

/// The bytes between the next two runs of spaces.
pub(crate) fn word(input: &mut impl BufRead, out: &mut impl Write) -> io::Result<()> {
    skip_spaces(input)?;
    copy(input, out, |buffer| buffer.iter().position(|&byte| is_space(byte))).map(drop)
}

fn skip_spaces(input: &mut impl BufRead) -> io::Result<()> {
    while input.fill_buf()?.first().is_some_and(|&byte| is_space(byte)) {
        input.consume(1);
    }
    Ok(())
}

/// A number, as glibc's `scanf` reads one. What looked like the start of one stays consumed.
pub(crate) fn c_number(input: &mut impl BufRead, scratch: &mut Vec<u8>) -> io::Result<Option<f64>> {
    skip_spaces(input)?;
    // A plain numeral that ends inside the buffer can be converted where it is.
    if let buffer @ ([b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..]) = input.fill_buf()?
        && let Some((number, rest @ [b' ' | b'\t' | b'\n' | b'\r' | b',' | b';', ..])) =
            number::parse_prefix(buffer)
        && let length @ ..=MAX_C_NUMERAL = buffer.len() - rest.len()
    {
        input.consume(length);
        return Ok(Some(number));
    }
    let mut numeral = Numeral::start(input, scratch, MAX_C_NUMERAL)?;
    let is_complete = if numeral.take(b"nN")? {
        numeral.spells(b"an")?
    } else if numeral.take(b"iI")? {
        numeral.spells(b"nf")? && (!numeral.take(b"iI")? || numeral.spells(b"nity")?)
    } else {
        numeral.unsigned()?;
        numeral.text().len() <= MAX_C_NUMERAL && !matches!(numeral.text(), [.., b'x' | b'X'])
    };
    Ok(number::parse_prefix(numeral.text()).filter(|_| is_complete).map(|(number, _)| number))
}

/// A number of Lua 5, which may be an integer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Number {
    Integer(i64),
    Float(f64),
}

/// A number, as Lua 5.4 reads one.
pub(crate) fn lua_number(
    input: &mut impl BufRead,
    scratch: &mut Vec<u8>,
) -> io::Result<Option<Number>> {
    let mut numeral = Numeral::start(input, scratch, MAX_NUMERAL)?;
    numeral.unsigned()?;
    if numeral.text().len() > MAX_NUMERAL {
        return Ok(None);
    }
    let integer = str::from_utf8(numeral.text()).ok().and_then(|text| {
        let Some((sign, digits)) = text.split_once("0x").or(text.split_once("0X")) else {
            return text.parse().ok();
        };
        // A hexadecimal integer wraps around, which leaves its last 16 digits.
        let last = &digits[digits.len().saturating_sub(16)..];
        let is_whole = digits.bytes().all(|digit| digit.is_ascii_hexdigit());
        let value = u64::from_str_radix(last, 16).ok().filter(|_| is_whole)? as i64;
        Some(if sign == "-" { value.wrapping_neg() } else { value })
    });
    Ok(integer.map(Number::Integer).or_else(|| number::parse(numeral.text()).map(Number::Float)))
}

/// A decimal integer of up to 64 bits.
pub(crate) fn integer(input: &mut impl BufRead, scratch: &mut Vec<u8>) -> io::Result<Option<i64>> {
    let mut numeral = Numeral::start(input, scratch, MAX_NUMERAL)?;
    numeral.digits(false)?;
    Ok(str::from_utf8(numeral.text()).ok().and_then(|text| text.parse().ok()))
}

/// The text of a number, taken with one byte of look-ahead. It borrows the end of `scratch`.
struct Numeral<'a, R> {
    input: &'a mut R,
    scratch: &'a mut Vec<u8>,
    start: usize,
    limit: usize,
}

impl<R> Drop for Numeral<'_, R> {
    fn drop(&mut self) {
        self.scratch.truncate(self.start);
    }
}

impl<'a, R: BufRead> Numeral<'a, R> {
    /// Skips spaces, and takes a sign.
    fn start(input: &'a mut R, scratch: &'a mut Vec<u8>, limit: usize) -> io::Result<Self> {
        skip_spaces(input)?;
        let mut numeral = Numeral { input, start: scratch.len(), scratch, limit };
        numeral.take(b"+-")?;
        Ok(numeral)
    }

    fn text(&self) -> &[u8] {
        &self.scratch[self.start..]
    }

    /// Digits, a point, and an exponent: decimal, or hexadecimal after `0x`.
    fn unsigned(&mut self) -> io::Result<()> {
        let has_zero = self.take(b"0")?;
        let is_hex = has_zero && self.take(b"xX")?;
        let mut has_digits = self.digits(is_hex)? || has_zero && !is_hex;
        if self.take(b".")? {
            has_digits |= self.digits(is_hex)?;
        }
        if has_digits && self.take(if is_hex { b"pP" } else { b"eE" })? {
            self.take(b"+-")?;
            self.digits(false)?;
        }
        Ok(())
    }

    fn digits(&mut self, is_hex: bool) -> io::Result<bool> {
        let before = self.text().len();
        while self.take_if(|byte| byte.is_ascii_digit() || is_hex && byte.is_ascii_hexdigit())? {}
        Ok(self.text().len() > before)
    }

    /// `scanf` consumes even the letter that spoils the word.
    fn spells(&mut self, letters: &[u8]) -> io::Result<bool> {
        for letter in letters {
            if !self.take_if(|_| true)?
                || self.text().last().map(u8::to_ascii_lowercase) != Some(*letter)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn take(&mut self, any_of: &[u8]) -> io::Result<bool> {
        self.take_if(|byte| any_of.contains(&byte))
    }

    /// The byte that would pass the limit is noted, to spoil the numeral, but stays unread.
    #[inline]
    fn take_if(&mut self, wanted: impl Fn(u8) -> bool) -> io::Result<bool> {
        let Some(&byte) = self.input.fill_buf()?.first().filter(|&&byte| wanted(byte)) else {
            return Ok(false);
        };
        self.scratch.push(byte);
        let fits = self.text().len() <= self.limit;
        self.input.consume(usize::from(fits));
        Ok(fits)
    }
}
