//! From a file's bytes to its chunks. The layout of a file and the opcodes are known only here.

mod assembler;
mod input;
mod lua32;
mod lua40;

use bstr::ByteSlice;

use self::input::Input;
use super::code::Chunk;
use super::error::{Problem, Result};

const SIGNATURE: &[u8] = b"\x1bLua";
const LUAJIT_SIGNATURE: &[u8] = b"\x1bLJ";

/// A precompiled file, without any `#!` line.
pub(super) fn from_signature(file: &[u8]) -> Option<&[u8]> {
    let after_line = file.strip_prefix(b"#").and_then(|line| line.split_once_str("\n"));
    let rest = after_line.map_or(file, |(_, rest)| rest);
    (rest.starts_with(SIGNATURE) || rest.starts_with(LUAJIT_SIGNATURE)).then_some(rest)
}

/// There is at least one, and all are from one compiler.
pub(super) fn chunks(file: &[u8]) -> Result<Vec<Chunk<'_>>> {
    let rest = from_signature(file).ok_or(Problem::NotPrecompiled)?;
    if rest.starts_with(LUAJIT_SIGNATURE) {
        return Err(Problem::OtherLua("LuaJIT".into()));
    }
    let (mut input, mut chunks) = (Input::new(file, rest), Vec::new());
    while !input.is_empty() {
        if !input.accept(SIGNATURE) {
            return input.damaged("something other than a chunk follows its end");
        }
        match input.byte()? {
            0x32 => chunks.push(lua32::chunk(&mut input)?),
            0x40 => chunks.extend(lua40::chunks(&mut input)?),
            // Lua 3.0 kept the format of 2.5, and its number.
            0x25 => return Err(Problem::OtherLua("Lua 2.5 or 3.0".into())),
            other => return Err(Problem::OtherLua(format!("Lua {}.{}", other >> 4, other & 15))),
        }
        if chunks.last().map(|last| last.compiler) != Some(chunks[0].compiler) {
            return input.damaged("its chunks are for different Luas");
        }
    }
    Ok(chunks)
}
