//! Linux and its relatives.

pub(crate) mod clock;
pub(crate) mod confined;
pub(crate) mod errno;
pub(crate) mod files;
pub(crate) mod names;
pub(crate) mod process;
#[cfg(feature = "lint")]
pub(crate) mod replacing;
pub(crate) mod signals;
