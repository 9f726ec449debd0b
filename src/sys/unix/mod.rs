//! Linux and its relatives.
#![allow(unsafe_code)]

pub(crate) mod clock;
pub(crate) mod errno;
pub(crate) mod files;
pub(crate) mod locale;
pub(crate) mod names;
pub(crate) mod process;
#[cfg(feature = "lint")]
pub(crate) mod replacing;
pub(crate) mod signals;
