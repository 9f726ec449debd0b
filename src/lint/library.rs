//! What Lua 5 has in place of each old global.

use std::collections::HashMap;
use std::sync::LazyLock;

use foldhash::fast::FixedState;

use super::Target;
use crate::Dialect;
use crate::dialect::Traits;

/// The globals that a stock Lua 5 has and that an old script may use as its own.
pub(crate) const MODERN_GLOBALS: [&str; 15] = [
    "coroutine",
    "getmetatable",
    "io",
    "ipairs",
    "math",
    "os",
    "package",
    "pairs",
    "pcall",
    "require",
    "select",
    "setmetatable",
    "string",
    "table",
    "unpack",
];

static REPLACEMENTS: LazyLock<HashMap<&str, &str, FixedState>> = LazyLock::new(|| {
    let lines = include_str!("replacements.txt").lines().filter(|line| !line.starts_with('#'));
    lines
        .filter_map(|line| line.split_once(' '))
        .map(|(name, advice)| (name, advice.trim()))
        .collect()
});

type Flags = Vec<Option<&'static str>>;

/// For each name, the dialects whose library has it.
static OWNERS: LazyLock<HashMap<&[u8], (&str, Flags), FixedState>> = LazyLock::new(|| {
    let mut owners: HashMap<_, (_, Flags), _> = HashMap::default();
    for traits in
        Dialect::VERSIONED.iter().chain([&Dialect::Default]).map(|dialect| dialect.traits())
    {
        for name in traits.globals.split_whitespace() {
            owners.entry(name.as_bytes()).or_insert((name, Vec::new())).1.push(traits.flag);
        }
    }
    owners
});

/// `name`, if the dialect's library has it.
pub(crate) fn name_in(traits: &Traits, name: &[u8]) -> Option<&'static str> {
    OWNERS.get(name).filter(|(_, flags)| flags.contains(&traits.flag)).map(|&(name, _)| name)
}

/// Whether `name` is there without a host's help, or is a misplaced word of Lua 5.
pub(crate) fn is_supplied(traits: &Traits, name: &[u8]) -> bool {
    name_in(traits, name).is_some() || matches!(name, b"arg" | b"true" | b"false")
}

/// What to write for the library's `name`, if `target` no longer has it.
pub(crate) fn replacement(name: &str, target: Target) -> Option<&'static str> {
    let for_target =
        (target == Target::Lua51).then(|| REPLACEMENTS.get(&*format!("{name}@5.1"))).flatten();
    for_target.or_else(|| REPLACEMENTS.get(name)).copied().filter(|&advice| advice != "kept")
}

pub(crate) fn gives_one_value(name: &str) -> bool {
    gives_float(name)
        || matches!(
            name,
            "abs"
                | "ascii"
                | "ceil"
                | "date"
                | "floor"
                | "format"
                | "getenv"
                | "getglobal"
                | "getn"
                | "globals"
                | "max"
                | "min"
                | "mod"
                | "newtag"
                | "random"
                | "rawget"
                | "rawgettable"
                | "settag"
                | "strbyte"
                | "strchar"
                | "strlen"
                | "strlower"
                | "strrep"
                | "strsub"
                | "strupper"
                | "tag"
                | "tmpname"
                | "tonumber"
                | "tostring"
        )
}

/// Whether both the function and its replacement ignore all arguments but the first.
pub(crate) fn takes_one_value(name: &str) -> bool {
    gives_float(name) && !matches!(name, "atan" | "atan2" | "ldexp" | "log")
        || matches!(
            name,
            "abs"
                | "ceil"
                | "floor"
                | "getn"
                | "strlen"
                | "strlower"
                | "strupper"
                | "tostring"
                | "type"
        )
}

/// Whether the function may store its arguments, or return a value that was stored.
pub(crate) fn stores_or_loads(name: &str) -> bool {
    name.starts_with("raw")
        || matches!(
            name,
            "call"
                | "dofile"
                | "dostring"
                | "foreach"
                | "foreachi"
                | "foreachvar"
                | "getglobal"
                | "next"
                | "nextvar"
                | "setglobal"
                | "tinsert"
                | "tremove"
        )
}

pub(crate) fn gives_float(name: &str) -> bool {
    matches!(
        name,
        "acos"
            | "asin"
            | "atan"
            | "atan2"
            | "clock"
            | "cos"
            | "deg"
            | "exp"
            | "ldexp"
            | "log"
            | "log10"
            | "rad"
            | "sin"
            | "sqrt"
            | "tan"
    )
}

#[cfg(test)]
mod tests {
    use super::{OWNERS, REPLACEMENTS};

    #[test]
    fn every_old_global_has_a_line() {
        let names = OWNERS.values().map(|&(name, _)| name);
        let missing: Vec<&str> = names.filter(|name| !REPLACEMENTS.contains_key(name)).collect();
        assert_eq!(missing, [""; 0]);
    }
}
