//! Scenes of nested statements and expressions, which exercise the compiler more than the library.
//!
//! Each variable holds one [`Kind`] of value, so that a scene runs to its end unless it means to
//! fail. No function can name itself or a later one, and every loop is counted, so it terminates.

mod expressions;
mod scope;
mod statements;

use self::scope::{GLOBALS, Kind, Scope};
use super::dice::Dice;
use super::grammar::Grammar;
use crate::dialect::Dialect;
use crate::program::Statement;

/// The state of one scene while it is written.
pub struct Writer<'a> {
    dialect: Dialect,
    grammar: &'a Grammar,
    dice: &'a Dice,
    scope: Scope,
}

impl<'a> Writer<'a> {
    pub fn new(dialect: Dialect, grammar: &'a Grammar, dice: &'a Dice) -> Self {
        Self { dialect, grammar, dice, scope: Scope::new() }
    }

    pub fn scene(mut self) -> Statement {
        const DEPTH: u32 = 3;
        let names = GLOBALS.map(|(name, _)| name).join(", ");
        let values = GLOBALS.map(|(_, kind)| self.literal(kind)).join(", ");
        let start = format!("{names} = {values}");
        // The main chunk has rules of its own, such as having no upvalues.
        if self.dice.one_in(4) {
            return Statement::block(format!("do {start}"), self.statements(4..=9, DEPTH), "end");
        }
        self.scope.enter_function();
        let body = self.statements(4..=9, DEPTH);
        Statement::block(format!("attempt(function () {start}"), body, "end)")
    }

    fn expand(&self, rule: &str) -> String {
        self.grammar.text(rule, self.dice)
    }

    fn literal(&self, kind: Kind) -> String {
        self.expand(match kind {
            Kind::Number => "number",
            Kind::Text => "text",
            Kind::Table => "small-table",
            Kind::Function => "function",
            Kind::Any => "value",
        })
    }
}
