//! Everything that depends on the operating system. No other module has a `cfg` on it, or calls
//! the C library. `unix` and `windows` have the same items.
//!
//! `commands.rs` is the part that only the commands need. They include it themselves.
#![allow(unsafe_code)]

mod ctrl_c;
mod date;
mod error_kind;
pub(crate) mod locale;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

pub(crate) use date::Date;
#[cfg(unix)]
pub(crate) use unix::*;
#[cfg(windows)]
pub(crate) use windows::*;
