use super::prelude::*;
use crate::dialect::lua5;

rule! {
    /// An assignment to a global that holds part of Lua 5's library, such as `table` or `string`.
    ///
    /// It is a free name in old Lua. After the move, the assignment takes the library away from
    /// every script in the state, and the replacements for old functions need it.
    ///
    /// ```lua
    /// string = "a caption"
    /// ```
    "shadowed-library", Note, Check::Expression(check)
}

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, usage: Usage<'a>) {
    if let (ExpressionKind::Variable(Variable::Global(global)), Usage::Target) =
        (&expression.kind, usage)
        && let Some(name) = lua5::global(global).filter(|name| lua5::is_essential(name))
    {
        checker.report(
            &RULE,
            expression.span,
            format!("this replaces Lua 5's own `{name}`"),
            "rename the variable",
        );
    }
}
