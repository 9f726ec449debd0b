use super::prelude::*;
use crate::lint::facts::callee;

rule! {
    /// A function that always ends by returning a call of itself.
    ///
    /// Old Lua stops it with `stack overflow`. Lua 5 reuses the frame, and runs for good.
    ///
    /// ```lua
    /// function again(n) return again(n + 1) end
    /// ```
    "tail-recursion", Note, Check::Statement(check)
}

fn check<'a>(checker: &mut Checker<'a>, statement: &'a Statement<'a>) {
    let is_straight = |step: &Statement<'_>| {
        matches!(
            step.kind,
            StatementKind::Assign { .. } | StatementKind::Local { .. } | StatementKind::Call(_)
        )
    };
    if let StatementKind::Assign { targets, values } = &statement.kind
        && let ExpressionKind::Function(function) = &values[0].kind
        && let [steps @ .., Statement { kind: StatementKind::Return(results), .. }] =
            &function.body[..]
        && let [call] = &results[..]
        && let ExpressionKind::Variable(Variable::Global(name)) = targets[0].kind
        && let Some(callee) = callee(call)
        && matches!(callee.kind, ExpressionKind::Variable(Variable::Global(called)) if called == name)
        && steps.iter().all(is_straight)
    {
        let message = "this recursion ends in a stack overflow here, and never in Lua 5";
        checker.report(&RULE, call.span, message, "add a case that ends it");
    }
}
