use super::prelude::*;

rule! {
    /// An upvalue whose variable is assigned after the function has been made.
    ///
    /// `%x` is a copy, taken when the function is made. Without the `%`, Lua 5 reads the
    /// variable itself, and sees the later value. Only assignments in the same file are seen.
    ///
    /// ```lua
    /// local x = 1
    /// function show() print(%x) end
    /// x = 2
    /// show()
    /// --> Lua 4.0: 1
    /// --> Lua 5.4, without the %: 2
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// local x = 1
    /// do local x = x; function show() print(x) end end
    /// x = 2
    /// show()
    /// ```
    "changed-upvalue", Warning, Check::Expression(check)
}

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, _: Usage<'a>) {
    if source_changes(checker, expression) {
        let name = super::upvalue::name(checker, expression);
        let message = format!(
            "`%{name}` keeps the value from when the function was made, and `{name}` changes later"
        );
        let help = format!("copy it first: `do local {name} = {name}; function ... end end`");
        checker.report(&RULE, expression.span, message, help);
    }
}

pub(super) fn source_changes<'a>(checker: &Checker<'a>, expression: &Expression<'a>) -> bool {
    let ExpressionKind::Variable(Variable::Upvalue(_)) = expression.kind else { return false };
    checker
        .facts
        .variable(expression)
        .is_some_and(|variable| checker.facts.changes_after_copy(variable, &checker.ancestors))
}
