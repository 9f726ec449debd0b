//! Local time, `strftime` and the processor clock.

use std::ffi::{CStr, CString};
use std::time::Duration;

use crate::sys::date::{Date, Zone};
use crate::sys::locale;

/// `None` if the year does not fit.
pub(crate) fn local_date(seconds: i64) -> Option<Date> {
    let mut fields = to_fields(&Date::default());
    // SAFETY: both pointers are to live values, and on success the fields are all filled.
    unsafe {
        let result = libc::localtime_r(&(seconds as libc::time_t), &mut fields);
        (!result.is_null()).then(|| from_fields(&fields))
    }
}

/// The moment that `date` stands for in local time, and its fields brought into their ranges.
pub(crate) fn local_seconds(date: &Date) -> Option<(i64, Date)> {
    let mut fields = to_fields(date);
    // SAFETY: the pointer is to a live value, and on success the fields are all filled.
    unsafe {
        let seconds = libc::mktime(&mut fields);
        (seconds != -1).then(|| (seconds as i64, from_fields(&fields)))
    }
}

/// Appends what `strftime` makes of `format`: nothing, if that takes `room` bytes or more.
pub(crate) fn strftime(date: &Date, format: &[u8], room: usize, out: &mut Vec<u8>) {
    // So long a format has no result that fits, and is not worth copying.
    if format.len() > 1000 * room {
        return;
    }
    let Ok(format) = CString::new(format) else { return };
    let (start, fields) = (out.len(), to_fields(date));
    out.resize(start + room, 0);
    let _locale = locale::lock();
    // SAFETY: the buffer has `room` bytes, and the format and the zone end in a zero.
    let length =
        unsafe { libc::strftime(out[start..].as_mut_ptr().cast(), room, format.as_ptr(), &fields) };
    out.truncate(start + length);
}

/// The same for one conversion of C99, all of which the C library has.
pub(crate) use strftime as c99_conversion;

/// The result points into `date`.
fn to_fields(date: &Date) -> libc::tm {
    libc::tm {
        tm_gmtoff: date.zone.seconds_east.into(),
        tm_zone: date.zone.abbreviation.as_ptr() as _,
        ..date.to_tm()
    }
}

/// # Safety
/// The zone is a C string, or null.
unsafe fn from_fields(fields: &libc::tm) -> Date {
    let zone = if fields.tm_zone.is_null() { c"".as_ptr() } else { fields.tm_zone };
    // SAFETY: the caller's promise.
    let zone = unsafe { CStr::from_ptr(zone) };
    Date::from_tm(fields, Zone { abbreviation: zone.into(), seconds_east: fields.tm_gmtoff as i32 })
}

pub(crate) fn processor_time() -> Duration {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is to a live value, which stays zero if the call fails.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    Duration::new(time.tv_sec as u64, time.tv_nsec as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn utc_dates_are_those_of_the_c_library() {
        let mut random = fastrand::Rng::with_seed(1970);
        let edges = [0, -1, 951_782_400, 4_107_542_400, i64::MIN, i64::MAX];
        let samples = (0..20_000).map(|_| random.i64(..) >> random.u32(4..40));
        for seconds in edges.into_iter().chain(samples) {
            let mut fields = to_fields(&Date::default());
            // SAFETY: as in `local_date`.
            let expected = unsafe {
                (!libc::gmtime_r(&seconds, &mut fields).is_null()).then(|| from_fields(&fields))
            };
            assert_eq!(Date::utc(seconds), expected, "{seconds}");
        }
    }
}
