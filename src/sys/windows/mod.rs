//! Windows, as a C program meets it. Nothing here depends on which C library is linked.

pub(crate) mod clock;
pub(crate) mod confined;
mod console;
pub(crate) mod errno;
pub(crate) mod files;
pub(crate) mod names;
pub(crate) mod process;
#[cfg(feature = "lint")]
pub(crate) mod replacing;
pub(crate) mod signals;
