//! The functions that are written in Rust. Each reads its arguments and fills a reply; none
//! calls back into Lua.

mod buffered_io;
mod chunks;
mod file;
mod format;
mod legacy_io;
mod legacy_os;
mod legacy_read;
mod modern_io;
mod modern_os;
mod modern_read;
mod numbers;
mod order;
mod random;
mod strings;

use std::hint::black_box;

use crate::pattern;
use crate::runtime::vm::{Era, Fault, Native, Result};

type Functions = &'static [(&'static str, Native)];

/// The table of the natives that the collector calls, and that must never raise an error.
pub(crate) const FINALIZERS: &str = "finalizers";

/// The tables of natives that the Lua side gets: legacy globals, parts of Lua 5's libraries,
/// and those that only the runtime calls.
pub(crate) const TABLES: &[(&str, Era, &[Functions])] = &[
    (
        "legacy",
        Era::Legacy,
        &[
            legacy_io::GLOBALS,
            legacy_os::GLOBALS,
            strings::GLOBALS,
            format::GLOBALS,
            numbers::GLOBALS,
        ],
    ),
    (FINALIZERS, Era::Legacy, &[file::FINALIZERS]),
    ("io", Era::Modern, &[modern_io::IO]),
    ("file", Era::Modern, &[modern_io::METHODS]),
    ("os", Era::Modern, &[modern_os::OS]),
    ("modern", Era::Modern, &[modern_io::INTERNAL, modern_os::INTERNAL]),
    (
        "internal",
        Era::Legacy,
        &[
            chunks::INTERNAL,
            file::INTERNAL,
            strings::INTERNAL,
            numbers::INTERNAL,
            order::INTERNAL,
            random::INTERNAL,
        ],
    ),
];

/// The natives that LuaJIT's code can also call directly, by the rules in `vm/direct.rs`. Each has
/// the name of the legacy or internal native that it stands in for.
pub(crate) static DIRECT: &[(&str, Native)] = &[
    ("format", format::format),
    ("hash", order::hash),
    ("next_match", strings::next_match),
    ("number_text", numbers::number_text),
    ("parse_number", numbers::parse_number),
    ("power", numbers::power),
    ("print", buffered_io::print),
    ("random", random::random),
    ("read", buffered_io::read),
    ("strfind", strings::strfind),
    ("strlower", strings::strlower),
    ("strupper", strings::strupper),
    ("substitute", strings::substitute),
    ("write", buffered_io::write),
];

/// Parsers and compilers cannot fail for want of memory, so the system is asked before they start.
fn ask_for_memory(bytes: usize) -> Result {
    let mut probe = Vec::<u8>::new();
    probe.try_reserve_exact(bytes).map_err(Fault::out_of_memory)?;
    drop(black_box(probe));
    Ok(())
}

/// The same for a pattern, unless it is short.
#[inline]
fn ask_for_memory_to_compile(text: &[u8]) -> Result {
    if text.len() < 1000 { Ok(()) } else { ask_for_memory(pattern::most_memory(text)) }
}
