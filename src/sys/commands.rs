//! What the commands need of the operating system, and the library does not.

#[cfg(unix)]
#[path = "unix/startup.rs"]
mod startup;

// `lua4` and `lua3` write only through their runtime.
#[allow(dead_code)]
#[cfg_attr(unix, path = "unix/console.rs")]
pub mod console;
