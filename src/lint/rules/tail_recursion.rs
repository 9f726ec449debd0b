use super::prelude::*;
use crate::analysis::facts::endless_tail_call;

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
    if let Some(call) = endless_tail_call(statement) {
        let message = "this recursion ends in a stack overflow here, and never in Lua 5";
        checker.report(&RULE, call.span, message, "add a case that ends it");
    }
}
