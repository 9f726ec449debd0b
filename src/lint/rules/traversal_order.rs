use super::prelude::*;
use crate::analysis::facts::callee;
use crate::dialect::library::columns::Effect;

rule! {
    /// A traversal of a table, whose order is another in Lua 5.
    ///
    /// In Lua 4.0 the order is the same on every run, so output may have come to depend on it. In
    /// Lua 5.4 it changes from run to run.
    ///
    /// ```lua
    /// t = {"a", "b"; [0] = "z"}
    /// print(next(t, nil))
    /// --> Lua 4.0: 0 z
    /// --> Lua 5.4: 1 a
    /// ```
    "traversal-order", Note, Check::Both(in_statement, in_expression)
}

fn in_statement<'a>(checker: &mut Checker<'a>, statement: &'a Statement<'a>) {
    if let StatementKind::TableFor(each) = &statement.kind {
        report(checker, Span::new(statement.span.start(), each.table.span.end()));
    }
}

fn in_expression<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, usage: Usage<'a>) {
    // Whether `next` finds anything does not depend on the order.
    if !matches!(usage, Usage::Tested | Usage::Equated(_))
        && let Some(callee) = callee(expression)
        && let Some(function) = checker.library_global(callee)
        && let Some(Effect::Traverses | Effect::StepsTraversal) = function.effect
    {
        report(checker, callee.span);
    }
}

fn report(checker: &mut Checker<'_>, span: Span) {
    checker.report(
        &RULE,
        span,
        "Lua 5 may visit the keys in another order",
        "sort the keys first, if the order matters",
    );
}
