//! Why a file gives no source.

use super::code::Function;

/// Why a file could not be decompiled. The message says whether it is precompiled, and what is
/// wrong with it.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct DecompileError(#[from] Problem);

pub(super) type Result<T, E = Problem> = std::result::Result<T, E>;

#[derive(Debug, thiserror::Error)]
pub(super) enum Problem {
    #[error("the file is not a precompiled chunk")]
    NotPrecompiled,
    #[error("the file is precompiled for {0}, and only chunks of Lua 3.2 and 4.0 can be read")]
    OtherLua(String),
    #[error("the file is precompiled for a modified Lua: {0}")]
    Modified(&'static str),
    #[error("the file is a damaged precompiled chunk: at byte {offset}, {reason}")]
    Damaged { offset: usize, reason: &'static str },
    #[error(
        "the file is a damaged precompiled chunk: at byte {offset}, it needs {wanted} more, and \
         has {left}"
    )]
    CutShort { offset: usize, wanted: usize, left: usize },
    #[error(
        "the precompiled chunk cannot be decompiled: in {}, at instruction {address}, {reason}",
        function_name(*.line)
    )]
    Code { line: u32, address: usize, reason: &'static str },
}

pub(super) const TOO_DEEP: &str = "there are too many nested levels (limit=200)";

/// A chunk has no names for its functions, but even a stripped one has their first lines.
fn function_name(line: u32) -> String {
    if line == 0 { "the main function".into() } else { format!("the function of line {line}") }
}

/// A problem in the code of a function that the caller knows.
#[derive(Clone, Copy)]
pub(super) struct Fault {
    /// An index into the function's code.
    pub(super) at: usize,
    pub(super) reason: &'static str,
}

impl Fault {
    pub(super) fn in_function(self, function: &Function<'_>) -> Problem {
        let address = function.code[self.at].address;
        Problem::Code { line: function.line, address, reason: self.reason }
    }
}
