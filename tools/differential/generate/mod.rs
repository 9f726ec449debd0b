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
}

impl Generator {
    pub fn new(dialect: Dialect, variants: &[Variant]) -> Self {
        Self { dialect, grammar: Grammar::parse(RULES, dialect, variants) }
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
}
