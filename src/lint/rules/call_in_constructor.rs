use super::prelude::*;

rule! {
    /// A call as the last item of a table constructor.
    ///
    /// Old Lua keeps its first result, and Lua 5 keeps them all. A function of the tree, the
    /// library or the declared API that gives one result at most is not reported.
    ///
    /// ```lua
    /// function pair() return 1, 2 end
    /// t = {pair()}
    /// print(t[2])
    /// --> Lua 4.0: nil
    /// --> Lua 5.4: 2
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// function pair() return 1, 2 end
    /// t = {(pair())}
    /// print(t[2])
    /// ```
    "call-in-constructor", Warning, Check::Expression(check)
}

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, _: Usage<'a>) {
    if let ExpressionKind::Table(parts) = &expression.kind
        && let Some(Part::List(items)) = parts.last()
        && let Some(last @ Expression { kind: ExpressionKind::Suffixed(..), .. }) = items.last()
        && checker.results(last) == Count::Any
    {
        let message = "the table takes this call's first result here, and all its results in Lua 5";
        checker.report(&RULE, last.span, message, "put the call in parentheses");
    }
}
