use super::prelude::*;

rule! {
    /// The result of a comparison or of `not`, stored, passed or returned.
    ///
    /// It is 1 or nil in old Lua, and `true` or `false` in Lua 5. That matters only if other code
    /// compares it with 1 or nil, calculates with it, or counts on nil to remove a field.
    ///
    /// ```lua
    /// function is_small(x) return x < 10 end
    /// print(is_small(3) == 1 and "small" or "large")
    /// --> Lua 4.0: small
    /// --> Lua 5.4: large
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// function is_small(x) return x < 10 and 1 or nil end
    /// print(is_small(3) == 1 and "small" or "large")
    /// ```
    "stored-boolean", Note, Check::Expression(check)
}

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, usage: Usage<'a>) {
    let escapes = match usage {
        Usage::Passed => true,
        Usage::Equated(other) => {
            let other = checker.facts.resolve(other);
            matches!(other.kind, ExpressionKind::Variable(_) | ExpressionKind::Suffixed(..))
        }
        _ => false,
    };
    if escapes && checker.facts.is_boolean(expression) {
        let help = "write `... and 1 or nil`, unless the value is only ever tested";
        checker.report(
            &RULE,
            expression.span,
            "other code gets 1 or nil here, and true or false in Lua 5",
            help,
        );
    }
}
