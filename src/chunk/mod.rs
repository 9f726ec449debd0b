//! Turns precompiled chunks of Lua 3.2 and 4.0 back into source.
//!
//! A chunk is never executed, so there is no second engine and no bytecode to trust. Both
//! compilers make one pass and write code for a stack machine, which each stage here undoes a
//! little further:
//!
//! ```text
//! bytes → read → lift → structure → declarations → print → source
//!            code    steps       tree
//! ```
//!
//! No stage guesses. Each checks what it takes for granted, and code that `luac` cannot have
//! written either comes out with the same meaning or is refused.

mod code;
mod condition;
mod declarations;
mod engine;
mod error;
#[cfg(feature = "lint")]
mod files;
mod fuel;
mod join;
mod lift;
mod print;
mod read;
mod structure;
mod tree;

pub use engine::Engine;
pub use error::DecompileError;
#[cfg(feature = "lint")]
pub use files::{DecompileFailure, DecompileReport, decompile_paths};

use self::code::Chunk;
use crate::Dialect;

/// How deep functions, blocks and expressions may nest. The parser has the same limit.
const MAX_DEPTH: usize = 200;

/// A chunk holds a string once however often it is used, so its source can be far longer.
const MAX_GROWTH: usize = 64;
const MAX_EXTRA_LENGTH: usize = 16 << 20;

const DEBUG_PRAGMA: &[u8] = b"$debug";

/// The source of a precompiled file.
#[derive(Clone, Debug)]
pub struct Decompiled {
    engine: Engine,
    name: Option<Vec<u8>>,
    source: Vec<u8>,
    has_lines: bool,
    pub(crate) keeps_results: bool,
}

impl Decompiled {
    fn new(chunk: &Chunk<'_>, source: Vec<u8>) -> Decompiled {
        Decompiled {
            engine: chunk.compiler.engine,
            name: chunk.main.source.map(Vec::from),
            source,
            has_lines: chunk.has_lines,
            keeps_results: chunk.keeps_results,
        }
    }

    /// The Lua in which the source means what the chunk does.
    pub fn engine(&self) -> Engine {
        self.engine
    }

    /// The chunk name that the compiler recorded, such as `@main.lua`, unless it was stripped.
    pub fn name(&self) -> Option<&[u8]> {
        self.name.as_deref()
    }

    /// The source. Strings keep their bytes, so it need not be UTF-8.
    pub fn source(&self) -> &[u8] {
        &self.source
    }

    /// The source, without a copy.
    pub fn into_source(self) -> Vec<u8> {
        self.source
    }

    /// The version that compiled it, which is that of [`Decompiled::engine`].
    pub fn dialect(&self) -> Dialect {
        self.engine.dialect
    }

    /// Whether the chunk had line numbers. If so, the code is on its original lines.
    pub fn has_lines(&self) -> bool {
        self.has_lines
    }

    /// The source, without the `$debug` that makes Lua 3.2 number its lines.
    #[cfg(feature = "lint")]
    pub(crate) fn without_pragma(&self) -> &[u8] {
        self.source.strip_prefix(DEBUG_PRAGMA).unwrap_or(&self.source)
    }
}

/// Whether a file is precompiled, for any version of Lua or for LuaJIT.
///
/// It looks only at the signature, which may follow a `#!` line.
pub fn is_precompiled(file: &[u8]) -> bool {
    read::from_signature(file).is_some()
}

/// The source of a file that Lua 3.2's or 4.0's `luac` wrote.
///
/// If the file holds several scripts, each becomes a function, and the source calls them in turn.
///
/// # Errors
///
/// If the file is not precompiled, is for another Lua, or is damaged.
///
/// # Examples
///
/// ```
/// // `x = 7`, from Lua 3.2's `luac -O`.
/// let file = b"\x1bLua2\0\0\0\0\0\0\0\0\x01\0\0\0\0\x07\x01\0\x07\x07\x19\0\0\
///              \0\0\0\0\0\0\0\x01\x02\0\0\0\x02x\0";
/// let script = oldmoon::decompile(file)?;
/// assert_eq!(script.dialect(), oldmoon::Dialect::Lua32);
/// assert_eq!(script.source(), b"x = 7\n");
/// # Ok::<(), oldmoon::DecompileError>(())
/// ```
pub fn decompile(file: &[u8]) -> Result<Decompiled, DecompileError> {
    let chunk = join::joined(read::chunks(file)?);
    Ok(Decompiled::new(&chunk, print::source(&chunk, max_source_length(file))?))
}

/// The source of each script in the file, in the order in which they run. Apart, all of them
/// keep their names and lines.
pub(crate) fn decompile_each(file: &[u8]) -> Result<Vec<Decompiled>, DecompileError> {
    let mut room = max_source_length(file);
    let script = |chunk: &Chunk<'_>| {
        let source = print::source(chunk, room)?;
        room = room.saturating_sub(source.len());
        Ok(Decompiled::new(chunk, source))
    };
    read::chunks(file)?.iter().map(script).collect()
}

fn max_source_length(file: &[u8]) -> usize {
    file.len().saturating_mul(MAX_GROWTH).saturating_add(MAX_EXTRA_LENGTH)
}
