//! Tells a script that is Lua 5 already from one that is only broken.

use bstr::ByteSlice;
use mlua::{Lua, LuaOptions, StdLib};

/// What LuaJIT's parser lacks of Lua 5.4, and text that is valid in the same places. In a string or
/// a comment, neither changes whether the script parses.
const STAND_INS: [(&str, &str); 9] = [
    ("<const>", ""),
    ("<close>", ""),
    ("//", "/"),
    ("<<", "+"),
    (">>", "+"),
    ("&", "+"),
    ("|", "+"),
    ("~=", "=="),
    ("~", " -"),
];

/// Whether `source` compiles as Lua 5. Nothing is run.
pub(super) fn is_valid(source: &[u8]) -> bool {
    let after_shebang =
        if source.starts_with(b"#") { source.find_byte(b'\n').unwrap_or(source.len()) } else { 0 };
    let source = STAND_INS
        .iter()
        .fold(source[after_shebang..].to_vec(), |text, (newer, older)| text.replace(newer, older));
    // The space keeps a precompiled chunk from being loaded as one.
    let compile = |lua: Lua| lua.load([b" ", &source[..]].concat()).into_function().map(drop);
    Lua::new_with(StdLib::NONE, LuaOptions::new()).and_then(compile).is_ok()
}
