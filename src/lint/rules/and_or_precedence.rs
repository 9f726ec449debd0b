use super::prelude::*;

rule! {
    /// An `and` after an `or`, with no parentheses to group them.
    ///
    /// Old Lua applies `and` and `or` from left to right. In Lua 5, `and` binds tighter.
    /// `a and b or c` means the same in both.
    ///
    /// ```lua
    /// print(1 or nil and 3)
    /// --> Lua 4.0: 3
    /// --> Lua 5.4: 1
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// print((1 or nil) and 3)
    /// ```
    "and-or-precedence", Warning, Check::Expression(check)
}

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, _: Usage<'a>) {
    let ExpressionKind::Chain(_, rest) = &expression.kind else { return };
    if rest.windows(2).any(|pair| (pair[0].0, pair[1].0) == (Operator::Or, Operator::And)) {
        let message = "`a or b and c` is `(a or b) and c` here, and `a or (b and c)` in Lua 5";
        checker.report(
            &RULE,
            expression.span,
            message,
            "put parentheses around all that comes before the `and`",
        );
    }
}
