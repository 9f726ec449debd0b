//! The lexer and the parser. Any bytes can be linted, and whatever parses must compile and load.

use bstr::ByteSlice;
use oldmoon::Error;
use oldmoon::lint::Linter;

use super::support::{with_dialect, world};

/// `docs/limits.md` promises this many levels of anything.
const SURE_DEPTH: usize = 32;

pub fn check(input: &[u8]) {
    let (source, dialect) = with_dialect(input);
    let report = Linter::new().dialect(dialect).lint_source("s.lua", source);
    let parses = report.findings().iter().all(|finding| finding.rule.name() != "syntax-error");

    // One script that mentions the debug library changes how a runtime compiles all later ones.
    let is_debugged = source.contains_str("hook") || source.contains_str("etlocal");
    let world = world(dialect, if is_debugged { "debugged" } else { "plain" });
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

/// At least as much as the depth of `source`.
fn nesting(source: &[u8]) -> usize {
    let words = ["do", "if", "function", "repeat", "not", "and", "or"];
    let signs = source.iter().filter(|byte| b"({[-^<>=.:,".contains(byte)).count();
    signs + words.iter().map(|word| source.find_iter(word).count()).sum::<usize>()
}
