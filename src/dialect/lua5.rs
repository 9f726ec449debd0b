//! The globals of stock Lua 5: those of 5.1, 5.4 and LuaJIT together.

#![cfg_attr(not(feature = "lint"), expect(dead_code, reason = "only lint and migrate ask"))]

use std::collections::HashMap;
use std::sync::LazyLock;

use foldhash::fast::FixedState;

/// Free names in old Lua, which the replacements for its library depend on.
const ESSENTIAL: &str = "\
    coroutine getmetatable io ipairs math os package pairs pcall require select setmetatable \
    string table unpack";

const OTHERS: &str = "\
    _G _VERSION assert bit collectgarbage debug dofile error gcinfo getfenv jit load loadfile \
    loadstring module newproxy next print rawequal rawget rawlen rawset setfenv tonumber tostring \
    type utf8 warn xpcall";

/// Lists of names, with spaces between them.
pub(crate) const STOCK_GLOBALS: [&str; 2] = [ESSENTIAL, OTHERS];

/// What a migrated script finds too: the command's arguments, and the global in which the support
/// module leaves itself for a tree that assigns `require`.
const ADDED: &str = "arg OLDMOON";

/// `name`, if migrated code finds it as a global in some Lua 5.
pub(crate) fn global(name: &[u8]) -> Option<&'static str> {
    static NAMES: LazyLock<HashMap<&[u8], &str, FixedState>> = LazyLock::new(|| {
        let names = STOCK_GLOBALS.into_iter().chain([ADDED]).flat_map(|names| names.split(' '));
        names.map(|name| (name.as_bytes(), name)).collect()
    });
    NAMES.get(name).copied()
}

/// Whether a script that assigns `name` breaks the replacements for old functions.
pub(crate) fn is_essential(name: &str) -> bool {
    ESSENTIAL.split(' ').any(|essential| essential == name)
}
