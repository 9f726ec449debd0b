//! Why a chunk does not parse, in the parts that the originals' messages are made of.

/// The first thing wrong with a chunk.
#[derive(Debug)]
pub(crate) struct SyntaxError {
    /// Such as "`end' expected".
    pub(crate) problem: String,
    /// What the message calls the last token read.
    pub(crate) token: Vec<u8>,
    /// How far the lexer had come, which decides the line that is reported.
    pub(crate) offset: usize,
}

/// Boxed, to keep small the result that every parser function returns.
pub(super) type Result<T> = std::result::Result<T, Box<SyntaxError>>;

pub(super) fn fail<T>(problem: impl Into<String>, token: &[u8], offset: usize) -> Result<T> {
    Err(Box::new(SyntaxError { problem: problem.into(), token: token.to_vec(), offset }))
}
