//! Old Lua's two pattern languages, which share their character classes: the read patterns
//! of `read`, and the string patterns of `strfind` and `gsub`.
//!
//! The originals interpret a pattern as they go, so a mistake in one is an error only if a
//! match gets that far. Compiled patterns keep the mistake in its place, to do the same.

mod byte_set;
mod cache;
mod class;
mod landmark;
mod matcher;
mod read;
mod record;
mod regex;
mod string;

pub(crate) use byte_set::{ByteSet, Run};
pub(crate) use cache::Cache;
pub(crate) use class::{Alphabet, Compiler};
pub(crate) use matcher::{Matcher, Stop};
pub use read::ReadPattern;
pub(crate) use string::StringPattern;

const ITEM_SIZE: usize = 80;
const MAX_ITEMS: usize = 1_000_000;
const TOO_LONG: PatternError = PatternError("pattern is too long (limit=1000000 items)");

/// What is wrong with a pattern, in the words of the original.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct PatternError(pub(crate) &'static str);

/// What it may take to compile and cache the pattern `text`, with a vector's spare room.
pub(crate) fn most_memory(text: &[u8]) -> usize {
    text.len() + 2 * ITEM_SIZE * text.len().min(MAX_ITEMS)
}

/// `bytes` as C sees them: up to the first zero.
pub(crate) fn c_string(bytes: &[u8]) -> &[u8] {
    &bytes[..memchr::memchr(0, bytes).unwrap_or(bytes.len())]
}
