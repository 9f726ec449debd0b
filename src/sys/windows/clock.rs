//! Local time, `strftime` and C's `clock`.

use std::ffi::{CString, c_char};
use std::ops::RangeInclusive;
use std::time::Duration;

use crate::sys::date::{Date, Zone};
use crate::sys::locale;

unsafe extern "C" {
    fn _mktime64(fields: &mut libc::tm) -> i64;
    fn _mkgmtime64(fields: &mut libc::tm) -> i64;
    fn _localtime64_s(fields: &mut libc::tm, seconds: &i64) -> libc::c_int;
    #[link_name = "strftime"]
    fn c_strftime(out: *mut c_char, room: usize, format: *const c_char, date: &libc::tm) -> usize;
}

// The newer C library ends the process on an argument that it does not like, where `msvcrt.dll`
// reports a failure. So these are checked first.

/// From 1970 to the end of 3000.
const SECONDS: RangeInclusive<i64> = 0..=32_535_215_999;
/// From the year 0 to 9999.
const YEARS: RangeInclusive<i32> = -1900..=8099;
/// What may follow `%` or `%#`.
const CONVERSIONS: &[u8] = b"aAbBcdHIjmMpSUwWxXyYzZ%";

/// `None` if the year does not fit.
pub(crate) fn local_date(seconds: i64) -> Option<Date> {
    let mut fields = Date::default().to_tm();
    // SAFETY: the moment is in range.
    let is_done =
        SECONDS.contains(&seconds) && unsafe { _localtime64_s(&mut fields, &seconds) } == 0;
    is_done.then(|| from_fields(fields, seconds))
}

/// The moment that `date` stands for in local time, and its fields brought into their ranges.
pub(crate) fn local_seconds(date: &Date) -> Option<(i64, Date)> {
    let mut fields = date.to_tm();
    // SAFETY: the fields may have any values.
    let seconds = unsafe { _mktime64(&mut fields) };
    (seconds != -1).then(|| (seconds, from_fields(fields, seconds)))
}

/// Appends what `strftime` makes of `format`: nothing, if that takes `room` bytes or more, or if
/// it has a conversion that C89 lacks.
pub(crate) fn strftime(date: &Date, format: &[u8], room: usize, out: &mut Vec<u8>) {
    if !is_c89(format) || !YEARS.contains(&date.year) {
        return;
    }
    let Ok(format) = CString::new(format) else { return };
    let (start, fields) = (out.len(), date.to_tm());
    out.resize(start + room, 0);
    let _locale = locale::lock();
    // SAFETY: the buffer has `room` bytes, and the format ends in a zero.
    let length =
        unsafe { c_strftime(out[start..].as_mut_ptr().cast(), room, format.as_ptr(), &fields) };
    out.truncate(start + length);
}

fn is_c89(mut format: &[u8]) -> bool {
    while let Some(percent) = memchr::memchr(b'%', format) {
        let ([b'#', letter, rest @ ..] | [letter, rest @ ..]) = &format[percent + 1..] else {
            return false;
        };
        if !CONVERSIONS.contains(letter) {
            return false;
        }
        format = rest;
    }
    true
}

/// The same for one conversion of C99. Those that are new in it are spelled in C89's, or as text.
pub(crate) fn c99_conversion(date: &Date, conversion: &[u8], room: usize, out: &mut Vec<u8>) {
    let (year, (week_year, week)) = (i64::from(date.year) + 1900, iso_week(date));
    let minutes_east = date.zone.seconds_east / 60;
    // `E` and `O` ask for a locale's other numerals, and there are none.
    let format = match conversion.last().copied().unwrap_or(b'%') {
        b'C' => format!("{:02}", year.div_euclid(100)),
        b'D' => "%m/%d/%y".into(),
        b'e' => format!("{:2}", date.day),
        b'F' => "%Y-%m-%d".into(),
        b'g' => format!("{:02}", week_year.rem_euclid(100)),
        b'G' => week_year.to_string(),
        b'h' => "%b".into(),
        b'n' => "\n".into(),
        b'r' => "%I:%M:%S %p".into(),
        b'R' => "%H:%M".into(),
        b't' => "\t".into(),
        b'T' => "%H:%M:%S".into(),
        b'u' => ((date.weekday + 6) % 7 + 1).to_string(),
        b'V' => format!("{week:02}"),
        b'z' => format!("{:+05}", minutes_east / 60 * 100 + minutes_east % 60),
        b'Z' if !date.zone.abbreviation.is_empty() => {
            date.zone.abbreviation.to_string_lossy().into()
        }
        letter => format!("%{}", char::from(letter)),
    };
    strftime(date, format.as_bytes(), room, out);
}

/// The year and the number of a date's week in ISO 8601.
fn iso_week(date: &Date) -> (i64, u8) {
    let day =
        time::Date::from_ordinal_date(date.year.saturating_add(1900), date.day_of_year as u16 + 1);
    let (year, week, _) = day.unwrap_or(time::Date::MIN).to_iso_week_date();
    (year.into(), week)
}

/// The zone's name is left to `strftime`.
fn from_fields(fields: libc::tm, seconds: i64) -> Date {
    // SAFETY: the fields may have any values.
    let as_utc = unsafe { _mkgmtime64(&mut { fields }) };
    let seconds_east = if as_utc == -1 { 0 } else { (as_utc - seconds) as i32 };
    Date::from_tm(&fields, Zone { abbreviation: CString::default(), seconds_east })
}

/// C's `clock`, which here counts the time since the process started, at work or not.
pub(crate) fn processor_time() -> Duration {
    // SAFETY: this has no conditions.
    Duration::from_millis(unsafe { libc::clock() }.try_into().unwrap_or(0))
}
