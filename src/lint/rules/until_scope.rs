use super::prelude::*;

rule! {
    /// A name in an `until` condition that the loop's body also declares as a local.
    ///
    /// In old Lua the body's locals end before `until`, so the name means a variable outside the
    /// loop. In Lua 5 it means the local.
    ///
    /// ```lua
    /// rounds, done = 0, nil
    /// repeat rounds = rounds + 1; local done = 1 until done or rounds == 3
    /// print(rounds)
    /// --> Lua 4.0: 3
    /// --> Lua 5.4: 1
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// rounds, done = 0, nil
    /// repeat do rounds = rounds + 1; local done = 1 end until done or rounds == 3
    /// print(rounds)
    /// ```
    "until-scope", Warning, Check::Expression(check)
}

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, _: Usage<'a>) {
    let (Some(arm), ExpressionKind::Variable(_)) = (checker.ancestors.until, &expression.kind)
    else {
        return;
    };
    let name = match checker.facts.variable(expression) {
        Some(Variable::Global(name)) => name,
        // A function inside the condition has locals of its own.
        Some(Variable::Local(id))
            if checker
                .facts
                .span_of(checker.chunk[id].name)
                .is_none_or(|span| span.start() < arm.condition.span.start()) =>
        {
            checker.chunk[id].name
        }
        _ => return,
    };
    let declares = |statement: &Statement<'_>| matches!(&statement.kind, StatementKind::Local { names, .. } if names.iter().any(|&id| checker.chunk[id].name == name));
    if arm.body.iter().any(declares) {
        let message = format!(
            "`{}` is the variable outside the loop here, and the body's local in Lua 5",
            name.escape_ascii()
        );
        checker.report(
            &RULE,
            expression.span,
            message,
            "rename the local, or put the body in `do ... end`",
        );
    }
}
