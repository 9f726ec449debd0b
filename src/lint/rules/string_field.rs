use super::prelude::*;

rule! {
    /// A field of a string, which is an error in old Lua.
    ///
    /// In Lua 5, strings have the fields of the table `string`.
    ///
    /// ```lua
    /// local name = "moon"
    /// print(name.length)
    /// --> Lua 4.0: an error
    /// --> Lua 5.4: nil
    /// ```
    "string-field", Warning, Check::Expression(check)
}

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, _: Usage<'a>) {
    if let ExpressionKind::Suffixed(base, suffixes) = &expression.kind
        && !matches!(suffixes[0], Suffix::Call { method: None, .. })
        && checker.facts.string(base).is_some()
    {
        let message = "indexing a string is an error here, and is not in Lua 5";
        checker.report(
            &RULE,
            expression.span,
            message,
            "call a string function, or set `__index` where a tag method served",
        );
    }
}
