//! Makes a valid, terminating and repeatable program from a seed. It knows nothing of running one.
//!
//! A program is a row of scenes. Most come from the [`grammar`] in `rules/`. Those about the
//! [`language`] itself must know which variables are in scope, so they are built by code.

mod dice;
mod grammar;
mod language;

use oldmoon::Variant;

use self::dice::Dice;
use self::grammar::Grammar;
use self::language::Writer;
use crate::dialect::Dialect;
use crate::program::{Program, Statement};
use crate::tree::{HEADING, HOST, MAIN};

const RULES: &[&str] = &[
    include_str!("rules/program.rules"),
    include_str!("rules/values.rules"),
    include_str!("rules/calls.rules"),
    include_str!("rules/tables.rules"),
    include_str!("rules/tags.rules"),
    include_str!("rules/strings.rules"),
    include_str!("rules/numbers.rules"),
    include_str!("rules/files.rules"),
];

/// A source of programs in one dialect.
pub struct Generator {
    dialect: Dialect,
    grammar: Grammar,
    /// The rules for programs of several files.
    several: Grammar,
}

impl Generator {
    pub fn new(dialect: Dialect, variants: &[Variant]) -> Self {
        Self {
            dialect,
            grammar: Grammar::parse(RULES, dialect, variants),
            several: Grammar::parse(&[include_str!("rules/several.rules")], dialect, variants),
        }
    }

    pub fn program(&self, seed: u64) -> Program {
        let dice = Dice::new(seed);
        let mut statements: Vec<Statement> = dice.repeat(3..=7, || {
            if dice.one_in(3) {
                Writer::new(self.dialect, &self.grammar, &dice).scene()
            } else {
                self.grammar.statement("scene", &dice)
            }
        });
        statements.push(self.grammar.statement("ending", &dice));
        Program { statements, is_for_migration: false }
    }

    /// A program for the inference of migration. One in three has a host.
    pub fn several_files(&self, seed: u64) -> Program {
        let dice = Dice::new(seed);
        let has_host = dice.one_in(3);
        let (start, action) = if has_host { ("Start() ", "hosted-action") } else { ("", "action") };
        let loads = format!("{MAIN}\n{start}dofile('data.lua') dofile('functions.lua')");
        let some = |rule: &str, times| dice.repeat(times, || self.several.statement(rule, &dice));
        let file = |heading: &str| vec![Statement::line(format!("{HEADING}{heading}"))];
        let mut parts = vec![
            file(&loads),
            some(action, 2..=6),
            vec![Statement::line(r#"dofile("more.lua")"#)],
            some("observation", 3..=6),
            some("last-calls", 1..=1),
            file("data.lua"),
            some("data-file", 1..=1),
            file("functions.lua"),
            some("functions-file", 1..=1),
            file("more.lua"),
            some(action, 2..=6),
            file("outside.txt"),
            some("outside-file", 1..=1),
        ];
        if has_host {
            parts.extend([file(HOST), some("host-file", 1..=1)]);
        }
        Program { statements: parts.concat(), is_for_migration: false }
    }
}
