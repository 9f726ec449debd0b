//! Leaves of a program what migration promises to carry over: all that it does not report.

use anyhow::{Context, Result};
use bstr::ByteSlice;
use oldmoon::lint::{Rule, Target};
use oldmoon::migrate::Migrator;

use crate::interpreter::Interpreter;
use crate::program::Program;
use crate::tree;

/// Mistakes that Lua 5 lets pass or finds later, in the words of 4.0 and of 3.2.
const LENIENCIES: [&str; 6] = [
    "undefined operation",
    "unexpected type for concatenation",
    "table index is nil",
    "unexpected type to index table",
    "a string value",
    "indexed expression not a table",
];

/// Asks a stock interpreter which Lua it is.
pub fn target_of(lua: &Interpreter) -> Result<Target> {
    let answer = lua.run("io.write(jit and 'luajit' or _VERSION:sub(5))")?.output;
    let target = answer.to_str_lossy().parse();
    target.context("--migrated must be Lua 5.1, Lua 5.4 or LuaJIT; for another, pass --to")
}

/// `program` without each statement that has a finding, or that Lua 5 would let go on.
pub fn carried_over(
    program: &Program,
    migrator: &Migrator,
    oldmoon: &Interpreter,
) -> Result<Program> {
    // Generated names are never the library's.
    let migrator = migrator.clone().ignore(&[Rule::named("computed-global")?]);
    let mut program = Program { is_for_migration: true, ..program.clone() };
    loop {
        let source = program.to_string();
        if !program.drop_lines(&reported_lines(&source, &migrator)?)
            && !program.drop_lines(&lenient_lines(&oldmoon.run(&source)?.diagnostics))
        {
            return Ok(program);
        }
    }
}

fn reported_lines(source: &str, migrator: &Migrator) -> Result<Vec<usize>> {
    if !tree::has_several_files(source) {
        let file = migrator.migrate_source("", source.as_bytes());
        return Ok(file.findings().iter().map(|finding| finding.line).collect());
    }
    let folder = tempfile::tempdir()?;
    tree::write(source, folder.path())?;
    // The code that these programs build or load is Lua 5 too, so it stays, and has to work.
    let migrator = migrator.clone().ignore(&[Rule::named("runtime-code")?]);
    let migration = migrator.migrate_paths(&[folder.path()]);
    Ok(migration.report().findings().map(|(_, finding)| finding.line).collect())
}

/// The lines in the traceback of each error that is one of [`LENIENCIES`].
fn lenient_lines(diagnostics: &[u8]) -> Vec<usize> {
    let is_lenient = |error: &&[u8]| {
        error
            .lines()
            .next()
            .is_some_and(|message| LENIENCIES.iter().any(|words| message.contains_str(words)))
    };
    let places = diagnostics
        .split_str("error: ")
        .filter(is_lenient)
        .flat_map(|error| error.split_str("at line ").skip(1));
    places
        .filter_map(|place| {
            place.split(u8::is_ascii_whitespace).next()?.to_str().ok()?.parse().ok()
        })
        .collect()
}
