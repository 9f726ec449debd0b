//! The lexer and the parser. Any bytes can be linted, and whatever parses must compile,
//! migrate and load.

use bstr::ByteSlice;
use oldmoon::lint::{Linter, Target};
use oldmoon::migrate::Migrator;
use oldmoon::mlua::Lua;
use oldmoon::{Error, Variant};

use super::support::{with_dialect, world_with};

/// `docs/limits.md` promises this many levels of anything.
const SURE_DEPTH: usize = 32;

/// Those that change what is parsed or generated.
const PATCHES: &[Variant] =
    &[Variant::Float, Variant::BlockComments, Variant::CComments, Variant::DottedNames];

thread_local!(static LUA_5: Lua = Lua::new());

pub fn check(input: &[u8]) {
    let (source, dialect) = with_dialect(input);
    // A script with this mark counts as Lua 5.
    if oldmoon::decode_file(source).is_ok_and(|text| text.contains_str("--[[oldmoon: migrated")) {
        return;
    }
    let is_patched = source.contains_str("/*") || source.len().is_multiple_of(3);
    let variants = if is_patched { PATCHES } else { &[] };
    let report =
        Linter::new().dialect(dialect).variants(variants.to_vec()).lint_source("s.lua", source);
    let parses = report.findings().iter().all(|finding| finding.rule.name() != "syntax-error");
    let migrator = Migrator::new().dialect(dialect).variants(variants.to_vec());
    LUA_5.with(|lua| check_migration(source, migrator, parses, lua));

    // On Windows a run ends at a Ctrl-Z, and lint reports the text after it.
    if cfg!(windows) && source.contains(&0x1A) {
        return;
    }
    // One script that mentions the debug library changes how a runtime compiles all later ones.
    let is_debugged = source.contains_str("hook") || source.contains_str("etlocal");
    let world = world_with(dialect, variants, if is_debugged { "debugged" } else { "plain" });
    match world.runtime.load_saved(source, "s.lua") {
        // Lint also reads the branches of a pragma that a run skips.
        Ok(_) => assert!(parses || source.contains_str("$"), "only lint refuses it"),
        Err(Error::Script(error)) if error.message().contains_str("too complex;") => {
            assert!(nesting(source) > SURE_DEPTH, "the generated code does not load");
        }
        Err(Error::Script(error)) => {
            assert!(!parses || source.contains_str("$"), "only a run refuses it: {error}");
        }
        Err(other) => panic!("{other}"),
    }
}

fn check_migration(source: &[u8], migrator: Migrator, parses: bool, lua: &Lua) {
    let is_newest = lua.globals().get::<String>("_VERSION").unwrap() == "Lua 5.4";
    let target = if is_newest { Target::Lua54 } else { Target::Lua51 };
    let migrator = migrator.target(target).readable(source.len().is_multiple_of(4));
    let file = migrator.migrate_source("s.lua", source);
    let Some(contents) = file.contents() else {
        return assert!(!parses || source.contains_str("$"), "only migrate refuses it");
    };
    assert!(parses || source.contains_str("$"), "only migrate accepts it");
    // Migrate keeps a file's saved form, and Lua skips a `#` line only in a file.
    let text = oldmoon::decode_file(contents).unwrap();
    let skipped = if text.starts_with(b"#") { text.find("\n").unwrap_or(text.len()) } else { 0 };
    if let Err(error) = lua.load(&text[skipped..]).into_function() {
        assert!(nesting(source) > SURE_DEPTH, "{error} in {:?}", text.as_bstr());
    }
}

/// At least as much as the depth of `source`.
fn nesting(source: &[u8]) -> usize {
    let words = ["do", "if", "function", "repeat", "not", "and", "or"];
    let signs = source.iter().filter(|byte| b"({[-^<>=.:,".contains(byte)).count();
    signs + words.iter().map(|word| source.find_iter(word).count()).sum::<usize>()
}
