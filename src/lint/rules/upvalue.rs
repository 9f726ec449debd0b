use super::prelude::*;

rule! {
    /// `%name`, which Lua 5 does not have.
    ///
    /// There a function sees the locals around it by their plain names. That means the same unless
    /// the variable is assigned later: see `changed-upvalue`.
    ///
    /// ```lua
    /// local name = "moon"
    /// function show() print(%name) end
    /// show()
    /// --> Lua 4.0: moon
    /// --> Lua 5.4: an error
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// local name = "moon"
    /// function show() print(name) end
    /// show()
    /// ```
    "upvalue", Error, Check::Expression(check)
}

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, _: Usage<'a>) {
    if let ExpressionKind::Variable(Variable::Upvalue(_)) = expression.kind {
        let name = name(checker, expression);
        let help = match super::changed_upvalue::source_changes(checker, expression) {
            true => format!("copy `{name}` into a local in front of the function, and use that"),
            false => format!("write `{name}`"),
        };
        checker.report(
            &RULE,
            expression.span,
            format!("Lua 5 has no upvalue syntax `%{name}`"),
            help,
        );
    }
}

/// The name after the `%`.
pub(super) fn name<'a>(checker: &Checker<'a>, upvalue: &Expression<'a>) -> String {
    match checker.facts.variable(upvalue) {
        Some(Variable::Local(id)) => checker.chunk[id].name.escape_ascii().to_string(),
        Some(Variable::Global(name)) => name.escape_ascii().to_string(),
        _ => String::new(),
    }
}
