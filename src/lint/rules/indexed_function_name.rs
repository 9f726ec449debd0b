use super::prelude::*;

rule! {
    /// A function whose name has `[key]` in it, as Lua 2.5 and 3.0 allow.
    ///
    /// ```lua
    /// t = {}
    /// function t[1]() end
    /// ```
    "indexed-function-name", Error, Check::Statement(check)
}

fn check<'a>(checker: &mut Checker<'a>, statement: &'a Statement<'a>) {
    if let StatementKind::Assign { targets, .. } = &statement.kind
        && let name = targets[0].span
        && name.start() > statement.span.start()
        && name.of(checker.source).contains(&b'[')
    {
        checker.report(
            &RULE,
            name,
            "Lua 5 allows no `[key]` in a function's name",
            "write `t[key] = function(...)`",
        );
    }
}
