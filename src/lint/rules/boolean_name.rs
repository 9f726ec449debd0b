use super::prelude::*;

rule! {
    /// A read of `true` or `false`, which are ordinary globals, and nil, in old Lua.
    ///
    /// So `x == false` holds when `x` is nil, and `x = true` sets `x` to nil. If the host or
    /// another file defines `true`, write its value.
    ///
    /// ```lua
    /// if unset == false then print("equal") else print("different") end
    /// --> Lua 4.0: equal
    /// --> Lua 5.4: different
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// if unset == nil then print("equal") else print("different") end
    /// ```
    "boolean-name", Warning, Check::Expression(check)
}

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, usage: Usage<'a>) {
    let ExpressionKind::Variable(variable @ Variable::Global(name @ (b"true" | b"false"))) =
        expression.kind
    else {
        return;
    };
    let is_defined = checker.facts.assignments(variable).is_some();
    match usage {
        Usage::Target | Usage::Prefix => return,
        Usage::Tested if name == b"false" || is_defined => return,
        _ => {}
    }
    let word = name.escape_ascii();
    let (message, help) = match is_defined {
        true => (
            format!("`{word}` is this file's own global here, and a boolean in Lua 5"),
            "write the global's value",
        ),
        false => (
            format!("`{word}` is an undefined global here, and so nil; in Lua 5 it is a boolean"),
            "write `nil` to keep the behaviour",
        ),
    };
    checker.report(&RULE, expression.span, message, help).is_resolved_by_migrate =
        is_defined || checker.workspace.mentions(name).definers() > 0;
}
