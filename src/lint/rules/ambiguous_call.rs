use super::prelude::*;

rule! {
    /// A call whose `(` starts a new line, which Lua 5.1 refuses.
    ///
    /// Lua 5.1 cannot tell whether the parenthesis starts a new statement. Lua 5.4 takes it as
    /// part of the call, as old Lua did, so this rule is for `--to 5.1` only.
    ///
    /// ```lua
    /// print
    /// ("ready")
    /// ```
    "ambiguous-call", Error, Check::Expression(check)
}

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, _: Usage<'a>) {
    let (ExpressionKind::Suffixed(_, suffixes), Target::Lua51 | Target::LuaJit) =
        (&expression.kind, checker.target)
    else {
        return;
    };
    for suffix in suffixes {
        let Suffix::Call { method, span, .. } = suffix else { continue };
        // After a method's `:` and name.
        let opener =
            checker.tokens.starting_at(span.start()).nth(if method.is_some() { 2 } else { 0 });
        if let Some((Lexeme::Symbol(b'('), opener)) = opener
            && let previous = checker.tokens.before(opener.start())
            && checker.source[previous.end()..opener.start()].contains(&b'\n')
        {
            checker.report(
                &RULE,
                opener,
                format!("{} refuses a call whose `(` starts a line", checker.target),
                "move the `(` up to the function's line",
            );
        }
    }
}
