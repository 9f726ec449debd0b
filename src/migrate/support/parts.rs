//! Which modules of `src/lua/` each name of the support module needs.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use crate::dialect::Traits;
use crate::lua::{STANDALONE, overlay_folder};

/// The part that puts the library together and applies the overlays.
const LIBRARY: &str = "library/exports";

/// A part, and the names that need it. The parts that it loads by `use("…")` come with it.
///
/// A part that has no row, and that no other loads so, is in every copy for its dialect. A name
/// without a row needs every part.
#[rustfmt::skip]
const ROWS: &[(&str, &str)] = &[
    ("guards", "G bind merge pack"),
    ("guards/loops", "pairs range steered_pairs"),
    ("guards/numbers", "float text widen"),
    ("guards/operators", "ge gt join le lt power table"),
    (LIBRARY, "share _PROMPT _TRIGMODE _VERSION_ print_stack seterrormethod strtok"),
    ("library/base", "_ALERT _ERRORMESSAGE _VERSION call dofile dostring getglobal \
        globals print rawgetglobal rawsetglobal setglobal tonumber tostring type"),
    ("library/call_shortcuts", "call"),
    ("library/calls", "_ERRORMESSAGE assert call dofile dostring error"),
    ("library/collector", "collectgarbage gcinfo"),
    ("library/debug", "debug funcinfo getinfo getlocal getstack setcallhook setlinehook setlocal"),
    ("library/math_polyfills", "PI abs acos asin atan atan2 ceil copytagmethods cos deg exp floor frexp \
        gettagmethod ldexp log log10 max min mod power rad random randomseed setfallback settagmethod sin sqrt tan"),
    ("library/sort_order", "sort"),
    ("library/strings", "ascii strbyte strchar strlen strrep strsub"),
    ("library/tables", "foreach foreachi foreachvar getn next nextvar rawget rawgetglobal rawgettable rawset \
        rawsetglobal rawsettable tinsert tremove"),
    ("library/tags", "copytagmethods gettagmethod newtag settag settagmethod tag"),
    ("natives/bases", "tonumber"),
    ("natives/files", "_INPUT _OUTPUT _STDERR _STDIN _STDOUT appendto closefile flush openfile readfrom seek \
        write writeto"),
    ("natives/format", "format"),
    ("natives/letter_case", "strlower strupper"),
    ("natives/os", "clock date execute exit getenv remove rename setlocale tmpname"),
    ("natives/patterns", "gsub strfind strset"),
    ("natives/random", "random randomseed"),
    ("natives/read", "read"),
    ("dialects/default/library", "call foreachvar nextvar rawgetglobal rawsetglobal"),
    ("dialects/3.2/collector", "collectgarbage"),
    ("dialects/3.2/globals", "foreachvar getglobal nextvar rawgetglobal rawsetglobal setglobal"),
    ("dialects/3.2/tags", "copytagmethods gettagmethod newtag setfallback settag settagmethod tag type"),
    ("dialects/3.0/tags", "copytagmethods gettagmethod newtag setfallback settag settagmethod tag type"),
    ("dialects/3.2/new_globals", "foreachvar nextvar"),
];

/// The names of a dialect's whole module: its library's, and the guards.
pub(super) fn all_names(traits: &'static Traits) -> BTreeSet<&'static str> {
    let guards = ROWS.iter().filter(|(part, _)| part.starts_with("guards"));
    let guards = guards.flat_map(|(_, names)| names.split(' ')).chain(["share"]);
    traits.globals().map(|global| global.name).chain(guards).collect()
}

/// The name and source of each part that a dialect has.
pub(super) fn of_dialect(traits: &Traits) -> impl Iterator<Item = (&'static str, &'static str)> {
    let has =
        |name: &str| overlay_folder(name).is_none_or(|folder| traits.overlays.contains(&folder));
    STANDALONE.iter().copied().filter(move |(name, _)| has(name))
}

/// The parts that `names` need.
pub(super) fn needed_by(
    names: impl IntoIterator<Item = &'static str>,
    traits: &Traits,
) -> BTreeSet<&'static str> {
    let available: Vec<_> = of_dialect(traits).collect();
    let mut pending =
        Vec::from_iter(available.iter().map(|(part, _)| *part).filter(is_in_every_copy));
    for name in names {
        let count = pending.len();
        pending.extend(rows_with(name));
        if pending.len() == count {
            pending.extend(available.iter().map(|(part, _)| part));
        }
    }
    let mut needed = BTreeSet::new();
    while let Some(part) = pending.pop() {
        let Some(&(part, source)) = available.iter().find(|(name, _)| *name == part) else {
            continue;
        };
        if needed.insert(part) {
            pending.extend(used_by(source));
            if part == "library" || overlay_folder(part).is_some() {
                pending.push(LIBRARY);
            }
        }
    }
    needed
}

/// Whether `name` works with just `parts`.
pub(super) fn serve(parts: &BTreeSet<&str>, name: &str, traits: &Traits) -> bool {
    let is_lacking =
        |part: &str| !parts.contains(part) && of_dialect(traits).any(|(each, _)| each == part);
    rows_with(name).next().is_some() && !rows_with(name).any(is_lacking)
}

fn is_in_every_copy(part: &&str) -> bool {
    static USED: LazyLock<BTreeSet<&str>> =
        LazyLock::new(|| STANDALONE.iter().flat_map(|(_, source)| used_by(source)).collect());
    !USED.contains(part) && ROWS.iter().all(|(row, _)| row != part)
}

fn rows_with(name: &str) -> impl Iterator<Item = &'static str> {
    ROWS.iter()
        .filter(move |(_, names)| names.split(' ').any(|each| each == name))
        .map(|(part, _)| *part)
}

/// The modules that `source` names in full. One whose name it computes may be left out.
fn used_by(source: &'static str) -> impl Iterator<Item = &'static str> {
    let calls = source.split("use(\"").skip(1).filter_map(|rest| rest.split_once('"'));
    calls.filter(|(_, rest)| rest.starts_with(')')).map(|(name, _)| name)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Dialect::*;

    #[test]
    fn every_row_has_a_part_and_every_name_a_row() {
        for (part, _) in ROWS {
            assert!(STANDALONE.iter().any(|(name, _)| name == part), "{part}");
        }
        let dialects = [Lua25, Lua30, Lua31, Lua32, Lua40, Default];
        for name in dialects.iter().flat_map(|dialect| all_names(dialect.traits())) {
            assert!(rows_with(name).next().is_some(), "{name}");
        }
    }
}
