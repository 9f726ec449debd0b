use super::prelude::*;

rule! {
    /// `<=` or `>=` with an operand that is not a number (NaN).
    ///
    /// Lua 4.0 takes `a <= b` as `not (b < a)`, which holds for NaN. The rule sees only a NaN that
    /// is written as `0/0`.
    ///
    /// ```lua
    /// local nan = 0/0
    /// print(nan <= 1 and "holds" or "fails")
    /// --> Lua 4.0: holds
    /// --> Lua 5.4: fails
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// local nan = 0/0
    /// print(not (1 < nan) and "holds" or "fails")
    /// ```
    "unordered-comparison", Warning, Check::Expression(check)
}

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, _: Usage<'a>) {
    let is_zero = |operand: &Expression<'_>| matches!(operand.kind, ExpressionKind::Number(0.0));
    let is_nan = |side: &'a Expression<'a>| {
        matches!(&checker.facts.resolve(side).kind, ExpressionKind::Chain(first, rest)
            if is_zero(first) && matches!(&**rest, [(Operator::Divide, divisor)] if is_zero(divisor)))
    };
    if let ExpressionKind::Compare(Comparison::LessEqual | Comparison::GreaterEqual, sides) =
        &expression.kind
        && !checker.traits.semantics.four_order_events
        && sides.iter().any(is_nan)
    {
        checker.report(
            &RULE,
            expression.span,
            "this holds for NaN here, and fails in Lua 5",
            "write `not (b < a)` for `a <= b`",
        );
    }
}
