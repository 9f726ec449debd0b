use super::prelude::*;

rule! {
    /// A call as the last argument of another, in Lua 2.5 and 3.
    ///
    /// Those releases pass its first result, and Lua 5 passes them all. A function that is known
    /// to give one result is not reported.
    ///
    /// ```lua
    /// function pair() return 1, 2 end
    /// function second(a, b) return b end
    /// print((second(pair())))
    /// --> Lua 3.2: nil
    /// --> Lua 5.4: 2
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// function pair() return 1, 2 end
    /// function second(a, b) return b end
    /// print((second((pair()))))
    /// ```
    "one-value-arguments", Warning, Check::Expression(check)
}

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, _: Usage<'a>) {
    for last in super::parenthesized_call::last_arguments(checker, expression) {
        if checker.traits.semantics.one_value_arguments
            && matches!(last.kind, ExpressionKind::Suffixed(..))
            && checker.results(last) != Count::One
        {
            let message = "this call passes its first result here, and all its results in Lua 5";
            checker.report(&RULE, last.span, message, "put the call in parentheses");
        }
    }
}
