//! `--time-limit` and `--memory-limit`.

use std::time::Duration;
use std::{process, thread};

use oldmoon::Error;

use crate::session::complain;

/// How long the runtime gets to stop the script by itself.
const GRACE: Duration = Duration::from_secs(1);

pub fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.filter(|time| !time.is_zero()).ok_or("expected a positive number of seconds")
}

/// A number of bytes, or of 1024 bytes and their powers after `K`, `M` or `G`.
pub fn parse_size(text: &str) -> Result<usize, &'static str> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit: Option<u32> = match unit.to_ascii_uppercase().as_str() {
        "" | "B" => Some(1),
        "K" | "KB" | "KIB" => Some(1 << 10),
        "M" | "MB" | "MIB" => Some(1 << 20),
        "G" | "GB" | "GIB" => Some(1 << 30),
        _ => None,
    };
    let size =
        number.parse().ok().zip(unit).map(|(number, unit): (f64, u32)| number * f64::from(unit));
    size.filter(|&size| size >= 1.0)
        .map(|size| size as usize)
        .ok_or("expected a size such as 500K, 64M or 1G")
}

/// The runtime cannot stop a wait for input or for a child, a finalizer, or a call into
/// Lua 5's own C library. Ending the process can.
pub fn back_up_time_limit(limit: Duration) {
    thread::spawn(move || {
        thread::sleep(limit.saturating_add(GRACE));
        complain(format!("oldmoon: {}\n", Error::TimeLimit(limit)));
        process::exit(1);
    });
}
