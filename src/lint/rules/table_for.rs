use super::prelude::*;
use crate::analysis::facts::callee;

rule! {
    /// `for k, v in t` over a table. Lua 5 wants a function there.
    ///
    /// ```lua
    /// for k, v in {"moon"} do print(k, v) end
    /// --> Lua 4.0: 1 moon
    /// --> Lua 5.4: an error
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// for k, v in pairs({"moon"}) do print(k, v) end
    /// ```
    "table-for", Error, Check::Statement(check)
}

fn check<'a>(checker: &mut Checker<'a>, statement: &'a Statement<'a>) {
    let StatementKind::TableFor(each) = &statement.kind else { return };
    // Some hosts have a `pairs` that returns its table, so that the loop suits both.
    let function = callee(&each.table).and_then(|callee| checker.facts.global(callee));
    if !matches!(function, Some(name @ (b"pairs" | b"ipairs")) if checker.facts.assignments(Variable::Global(name)).is_none())
    {
        checker.report(
            &RULE,
            each.table.span,
            "Lua 5's `for` cannot loop over a table itself",
            "write `pairs(...)` around it",
        );
    }
}
