use super::prelude::*;

rule! {
    /// The result of a comparison or of `not`, used as a number, as text or as a key.
    ///
    /// Old Lua has no booleans: these operators give 1 or nil. Lua 5 gives `true` or `false`,
    /// which are equal to neither.
    ///
    /// ```lua
    /// print((2 < 3) + 1)
    /// --> Lua 4.0: 2
    /// --> Lua 5.4: an error
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// print((2 < 3 and 1 or nil) + 1)
    /// ```
    "boolean-value", Warning, Check::Expression(check)
}

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, usage: Usage<'a>) {
    if !checker.facts.is_boolean(expression) {
        return;
    }
    let differs = match usage {
        Usage::Operand | Usage::Text => true,
        Usage::Equated(other) => matches!(
            checker.facts.resolve(other).kind,
            ExpressionKind::Nil | ExpressionKind::Number(1.0)
        ),
        _ => false,
    };
    if differs {
        checker.report(
            &RULE,
            expression.span,
            "this is 1 or nil here, and true or false in Lua 5",
            "write `(... and 1 or nil)`",
        );
    }
}
