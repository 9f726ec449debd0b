//! Calendar dates. UTC is plain arithmetic; local time and `strftime` are the system's.

use time::UtcDateTime;

/// The Gregorian calendar, weekdays included, repeats after this many years and seconds.
const CYCLE_YEARS: i64 = 400;
const CYCLE_SECONDS: i64 = 146_097 * 24 * 60 * 60;

/// A moment as a calendar shows it, in the units of C's `struct tm`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Date {
    /// From 1900.
    pub(crate) year: i32,
    /// From 0.
    pub(crate) month: i32,
    /// From 1.
    pub(crate) day: i32,
    pub(crate) hour: i32,
    pub(crate) minute: i32,
    pub(crate) second: i32,
    /// From 0.
    pub(crate) day_of_year: i32,
    /// From 0, which is Sunday.
    pub(crate) weekday: i32,
    /// `None` leaves it to the time zone's rules.
    pub(crate) is_daylight_saving: Option<bool>,
    pub(crate) zone: Zone,
}

/// What `%Z` and `%z` show.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Zone {
    pub(super) abbreviation: std::ffi::CString,
    pub(super) seconds_east: i32,
}

impl Date {
    /// `None` if the year does not fit.
    pub(crate) fn utc(seconds: i64) -> Option<Date> {
        // C's years reach far past `time`'s, so whole cycles are counted apart.
        let moment = UtcDateTime::from_unix_timestamp(seconds.rem_euclid(CYCLE_SECONDS)).ok()?;
        let year = i64::from(moment.year()) + seconds.div_euclid(CYCLE_SECONDS) * CYCLE_YEARS;
        Some(Date {
            year: (year - 1900).try_into().ok()?,
            month: i32::from(u8::from(moment.month())) - 1,
            day: moment.day().into(),
            hour: moment.hour().into(),
            minute: moment.minute().into(),
            second: moment.second().into(),
            day_of_year: i32::from(moment.ordinal()) - 1,
            weekday: moment.weekday().number_days_from_sunday().into(),
            is_daylight_saving: Some(false),
            zone: Zone { abbreviation: c"GMT".into(), seconds_east: 0 },
        })
    }

    /// The fields that every C library has. Any others are zero.
    pub(super) fn to_tm(&self) -> libc::tm {
        // SAFETY: the fields are integers and raw pointers.
        let mut fields: libc::tm = unsafe { std::mem::zeroed() };
        (fields.tm_year, fields.tm_mon, fields.tm_mday) = (self.year, self.month, self.day);
        (fields.tm_hour, fields.tm_min, fields.tm_sec) = (self.hour, self.minute, self.second);
        (fields.tm_yday, fields.tm_wday) = (self.day_of_year, self.weekday);
        fields.tm_isdst = self.is_daylight_saving.map_or(-1, i32::from);
        fields
    }

    pub(super) fn from_tm(fields: &libc::tm, zone: Zone) -> Date {
        Date {
            year: fields.tm_year,
            month: fields.tm_mon,
            day: fields.tm_mday,
            hour: fields.tm_hour,
            minute: fields.tm_min,
            second: fields.tm_sec,
            day_of_year: fields.tm_yday,
            weekday: fields.tm_wday,
            is_daylight_saving: Some(fields.tm_isdst > 0),
            zone,
        }
    }
}
