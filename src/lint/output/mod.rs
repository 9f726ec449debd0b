//! The formats of a [`Report`](super::Report). None lets a control byte of a script, or of a
//! file's name, through as it is.

pub(crate) mod excerpt;
mod failure;
mod human;
mod json;
pub(crate) mod uri;
