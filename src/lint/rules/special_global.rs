use super::prelude::*;

rule! {
    /// An assignment to a global that old Lua's library watches, and Lua 5's does not.
    ///
    /// These are `_ERRORMESSAGE`, `_ALERT`, `_INPUT`, `_OUTPUT` and `_TRIGMODE`.
    ///
    /// ```lua
    /// _ERRORMESSAGE = function() print("handled") end
    /// error("lost")
    /// --> Lua 4.0: handled
    /// --> Lua 5.4: an error
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// xpcall(function() error("lost") end, function() print("handled") end)
    /// ```
    "special-global", Warning, Check::Expression(check)
}

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, usage: Usage<'a>) {
    let (ExpressionKind::Variable(Variable::Global(global)), Usage::Target) =
        (&expression.kind, usage)
    else {
        return;
    };
    let Some(name) = checker.traits.global(global).map(|global| global.name) else { return };
    let help = match name {
        "_ERRORMESSAGE" | "_ALERT" => "pass the handler to `xpcall`",
        "_INPUT" => "write `io.input(file)`",
        "_OUTPUT" => "write `io.output(file)`",
        "_TRIGMODE" => "convert angles with `math.rad` and `math.deg`",
        _ => return,
    };
    checker.report(
        &RULE,
        expression.span,
        format!("assigning `{name}` has no effect in Lua 5"),
        help,
    );
}
