//! Everything that depends on the operating system. No other module has a `cfg` on it, or calls
//! the C library.
//!
//! `commands.rs` is the part that only the commands need. They include it themselves.

mod date;
#[cfg(unix)]
mod unix;

pub(crate) use date::Date;
#[cfg(unix)]
pub(crate) use unix::*;
