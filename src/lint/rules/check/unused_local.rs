use std::collections::HashSet;

use super::prelude::*;
use crate::analysis::facts::Facts;
use crate::analysis::walk::{Ancestors, Visitor, walk};

rule! {
    /// A local whose value is never read.
    ///
    /// Often a later line has the name misspelt, or a second `local` hides it. Parameters, loop
    /// variables and names that start with `_` are not reported.
    ///
    /// ```lua
    /// local bonus = 5
    /// print(10)
    /// --> Lua 4.0: 10
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// local bonus = 5
    /// print(10 + bonus)
    /// --> Lua 4.0: 15
    /// ```
    "unused-local", Note, Check::Script(check)
}

fn check(checker: &mut Checker<'_>) {
    if checker.chunk.locals.is_empty() {
        return;
    }
    let (facts, (ancestors, declared, read)) = (checker.facts, Default::default());
    let mut locals = Locals { facts, ancestors, declared, read };
    walk(checker.chunk, &mut locals);
    for &id in locals.declared.iter().filter(|id| !locals.read.contains(id)) {
        let local = &checker.chunk[id];
        let Some(span) = facts.span_of(local.name).filter(|_| !local.name.starts_with(b"_")) else {
            continue;
        };
        let what = if local.is_assigned { "assigned, but never read" } else { "never used" };
        let message = format!("the local `{}` is {what}", local.name.escape_ascii());
        checker.report(&RULE, span, message, "remove it, or start its name with `_`");
    }
}

struct Locals<'a> {
    facts: &'a Facts<'a>,
    ancestors: Ancestors<'a>,
    /// Those of `local` statements.
    declared: Vec<LocalId>,
    read: HashSet<LocalId, foldhash::fast::FixedState>,
}

impl<'a> Visitor<'a> for Locals<'a> {
    fn ancestors(&mut self) -> &mut Ancestors<'a> {
        &mut self.ancestors
    }

    fn statement(&mut self, statement: &'a Statement<'a>) {
        if let StatementKind::Local { names, .. } = &statement.kind {
            self.declared.extend(names);
        }
    }

    fn expression(&mut self, expression: &'a Expression<'a>, usage: Usage<'a>) {
        self.read.extend(self.facts.local(expression).filter(|_| !matches!(usage, Usage::Target)));
    }
}
