//! The one front end for old Lua: bytes in, a tree with spans and resolved names out.
//!
//! Old scripts come in every encoding, so nothing here is a `str`. Lines are not stored:
//! a span's offset gives its line to whoever needs one.

mod comment;
mod error;
mod escape;
#[cfg(feature = "lint")]
pub(crate) mod lexeme;
mod lexer;
pub(crate) mod line_ends;
mod literal;
mod lookalike;
mod parser;
mod pragma;
mod scope;
pub(crate) mod source;
mod suggestion;
mod token;
pub(crate) mod tree;

#[cfg(feature = "lint")]
pub(crate) use error::SyntaxError;
pub(crate) use escape::push_escaped;
pub(crate) use lexer::is_name;
pub(crate) use parser::parse;
pub use source::decode_file;
pub(crate) use source::line_at;
pub(crate) use suggestion::Suggestion;
