//! What the commands need of the operating system, and the library does not.

#[cfg(unix)]
#[path = "unix/startup.rs"]
mod startup;
