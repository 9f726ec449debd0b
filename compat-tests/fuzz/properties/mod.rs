//! What must hold for any bytes given to one of our parsers. Each check panics if it does not.

mod chunk;
mod format;
mod read_pattern;
mod script;
mod string_pattern;
pub mod support;

pub type Check = fn(&[u8]);

pub const ALL: [(&str, Check); 5] = [
    ("chunk", chunk::check),
    ("format", format::check),
    ("read_pattern", read_pattern::check),
    ("script", script::check),
    ("string_pattern", string_pattern::check),
];
