use super::prelude::*;

rule! {
    /// An assignment to the variable that controls a `for` loop.
    ///
    /// In Lua 4.0 the loop goes on from the new value. In Lua 5 the variable is a copy, and the
    /// loop takes no notice.
    ///
    /// ```lua
    /// rounds = 0
    /// for i = 1, 4 do rounds = rounds + 1; i = i + 1 end
    /// print(rounds)
    /// --> Lua 4.0: 2
    /// --> Lua 5.4: 4
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// rounds = 0
    /// local i = 1
    /// while i <= 4 do rounds = rounds + 1; i = i + 2 end
    /// print(rounds)
    /// ```
    "loop-variable", Warning, Check::Expression(check)
}

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, usage: Usage<'a>) {
    if let (ExpressionKind::Variable(Variable::Local(id)), Usage::Target) =
        (&expression.kind, usage)
        && checker.facts.controls_loop(*id)
    {
        let message = "assigning this variable changes the loop here, and does not in Lua 5";
        checker.report(&RULE, expression.span, message, "write a `while` loop, or `break`");
    }
}
