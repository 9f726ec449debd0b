//! What the commands need of the operating system, and the library does not.
#![allow(unsafe_code)]
#![allow(dead_code, reason = "each command uses a part, and the library the rest of `names`")]

#[cfg_attr(unix, path = "unix/commands.rs")]
#[cfg_attr(windows, path = "windows/commands.rs")]
mod chosen;
#[cfg(windows)]
#[path = "windows/console.rs"]
mod console;
#[cfg_attr(unix, path = "unix/names.rs")]
#[cfg_attr(windows, path = "windows/names.rs")]
pub mod names;
#[cfg(unix)]
#[path = "unix/startup.rs"]
mod startup;

pub use chosen::*;
