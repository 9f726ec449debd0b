//! Puts the support module together: one file of pure Lua, from the parts that a dialect needs.
//!
//! Most parts are the runtime's own files. Those under `lua/` stand in for what the runtime has
//! in Rust, or does by owning the state.

use std::fmt::Write;

use crate::dialect::{ReadFormats, Rounding, Traits};
use crate::syntax::source::MIGRATED;

/// The globals of Lua 5.1, Lua 5.4 and LuaJIT.
const MODERN_GLOBALS: [&str; 46] = [
    "_G",
    "_VERSION",
    "arg",
    "assert",
    "bit",
    "collectgarbage",
    "coroutine",
    "debug",
    "dofile",
    "error",
    "gcinfo",
    "getfenv",
    "getmetatable",
    "io",
    "ipairs",
    "jit",
    "load",
    "loadfile",
    "loadstring",
    "math",
    "module",
    "newproxy",
    "next",
    "os",
    "package",
    "pairs",
    "pcall",
    "print",
    "rawequal",
    "rawget",
    "rawlen",
    "rawset",
    "require",
    "select",
    "setfenv",
    "setmetatable",
    "string",
    "table",
    "tonumber",
    "tostring",
    "type",
    "unpack",
    "utf8",
    "warn",
    "xpcall",
    "OLDMOON",
];

/// The functions that need the original's stack, and raise an error once migrated.
pub(super) const DEBUG_LIBRARY: [&str; 8] = [
    "debug",
    "funcinfo",
    "getinfo",
    "getlocal",
    "getstack",
    "setcallhook",
    "setlinehook",
    "setlocal",
];

macro_rules! parts {
    ($folder:literal: $($name:literal)*) => {
        &[$(($name, include_str!(concat!($folder, $name, ".lua")))),*]
    };
}

const OWN: &[(&str, &str)] = parts!("lua/":
    "install" "guards" "support" "variables" "chunks" "errors" "frames" "traceback" "constructors"
    "metatables" "order/traversal" "natives" "classes" "settings" "links" "carriage_returns"
    "string_arithmetic"
    "library/files" "library/read" "library/os" "library/format" "library/patterns" "library/random"
    "library/gaps" "dialects/3.2/init"
);

const SHARED: &[(&str, &str)] = parts!("../runtime/lua/":
    "check" "numbers" "operators" "loops" "tags" "tables" "metamethods" "raise" "wording" "backend_errors"
    "library/init" "library/base" "library/calls" "library/math" "library/sort" "library/strings"
    "library/tables" "library/tags" "dialects/default/init"
    "dialects/3.2/globals" "dialects/3.2/library" "dialects/3.2/operators" "dialects/3.2/tags"
    "dialects/3.2/wording" "dialects/3.1/init" "dialects/3.0/init" "dialects/3.0/fallbacks"
    "dialects/3.0/library" "dialects/3.0/numbers" "dialects/3.0/strings" "dialects/3.0/wording"
    "dialects/2.5/init" "dialects/2.5/fallbacks"
);

/// The one file that migrated scripts need, for Lua 5.1 to 5.4 and LuaJIT.
#[derive(Clone, Debug)]
pub struct SupportModule {
    name: String,
    source: String,
}

impl SupportModule {
    pub(super) fn new(traits: &Traits) -> SupportModule {
        let mut parts = String::new();
        let dialect = dialect_part(traits);
        let needed = all_parts()
            .filter(|(name, _)| !name.starts_with("dialects/") || is_overlay(name, traits));
        for (name, source) in [vec![("dialect", &*dialect)], needed.collect()].concat() {
            write!(
                parts,
                "parts[\"{}\"] = function(...)\n{source}end\n\n",
                name.trim_end_matches("/init")
            )
            .ok();
        }
        let source = include_str!("lua/bundle.lua").replacen("-- PARTS\n\n", &parts, 1);
        SupportModule { name: name(traits), source: format!("{MIGRATED}]]\n{source}") }
    }

    /// What scripts pass to `require`, such as `oldmoon_lua40`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name of its file, which must be on Lua's `package.path`.
    pub fn file_name(&self) -> String {
        format!("{}.lua", self.name)
    }

    /// Its Lua source.
    pub fn source(&self) -> &str {
        &self.source
    }
}

/// Each dialect has its own, so that trees of two dialects can share a folder.
pub(super) fn name(traits: &Traits) -> String {
    format!("oldmoon_lua{}", traits.flag.unwrap_or("4").replace('.', ""))
}

/// `name`, if it is a global in some Lua 5.
pub(super) fn modern_global(name: &[u8]) -> Option<&'static str> {
    MODERN_GLOBALS.into_iter().find(|known| known.as_bytes() == name)
}

/// The functions that the dialect's overlays define.
pub(super) fn overridden(traits: &Traits) -> Vec<&'static str> {
    let lines = all_parts()
        .filter(|(part, _)| is_overlay(part, traits))
        .flat_map(|(_, source)| source.lines());
    lines.filter_map(|line| line.strip_prefix("function library.")?.split('(').next()).collect()
}

fn all_parts() -> impl Iterator<Item = (&'static str, &'static str)> {
    OWN.iter().chain(SHARED).copied()
}

fn is_overlay(part: &str, traits: &Traits) -> bool {
    let folder = part.strip_prefix("dialects/").and_then(|rest| rest.split('/').next());
    folder.is_some_and(|folder| traits.overlays.contains(&folder))
}

/// The traits that the Lua parts ask for. Every text here is ASCII, which Rust quotes as Lua does.
fn dialect_part(traits: &Traits) -> String {
    let Traits { numbers, patterns, files, .. } = traits;
    let formats = match files.formats {
        ReadFormats::Prefixes => "prefixes",
        ReadFormats::Names => "names",
        ReadFormats::OnePattern => "one pattern",
    };
    let texts = [
        ("globals", traits.globals),
        ("overlays", &traits.overlays.join(" ")),
        ("modern_globals", &MODERN_GLOBALS.join(" ")),
        ("debug_library", &DEBUG_LIBRARY.join(" ")),
        ("marker", MIGRATED),
        ("formats", formats),
        ("class_letters", &patterns.class_letters.escape_ascii().to_string()),
        ("ends_with_escape", patterns.ends_with_escape),
        ("unclosed_set", patterns.unclosed_set),
        ("short_balance", patterns.short_balance),
    ];
    let switches = [
        // Migrated code counts in Lua 5's own integers.
        ("is_legacy", false),
        ("plus", patterns.plus),
        ("shortest", patterns.shortest),
        ("escapes_hide_brackets", patterns.escapes_hide_brackets),
        ("nested_skips", patterns.nested_skips),
        ("finds_c_strings", patterns.finds_c_strings),
        ("partial_reads", files.partial_reads),
        ("handle_arguments", files.handle_arguments),
        ("error_numbers", files.error_numbers),
        ("single_precision", numbers.single_precision),
        ("short_text", numbers.short_text),
        ("newer_format", numbers.newer_format),
        ("scales_digits", numbers.strings == Rounding::Scaled),
    ];
    let texts = texts.map(|(name, text)| format!("  {name} = {text:?},\n")).concat();
    let switches = switches.map(|(name, is_on)| format!("  {name} = {is_on},\n")).concat();
    format!("return {{\n{texts}{switches}  max_captures = {},\n}}\n", patterns.max_captures)
}
