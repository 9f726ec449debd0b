use super::prelude::*;

rule! {
    /// A number that may be written with other digits.
    ///
    /// Lua 3.2 and 4.0 write up to 16 digits, earlier releases 6, and Lua 5 writes 14. Lua 5.4
    /// also adds `.0` to a whole float, such as the result of `/` or `^`. The rule sees only
    /// numbers whose calculation is in sight.
    ///
    /// ```lua
    /// print("half is " .. 4 / 2)
    /// --> Lua 4.0: half is 2
    /// --> Lua 5.4: half is 2.0
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// print("half is " .. string.format("%.16g", 4 / 2))
    /// ```
    "number-text", Note, Check::Expression(check)
}

/// A numeral of no more characters than this reads the same in every format.
const SHORT: usize = 7;

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, usage: Usage<'a>) {
    // The usage reaches what is inside parentheses too.
    if !matches!(usage, Usage::Text) || matches!(expression.kind, ExpressionKind::Parenthesized(_))
    {
        return;
    }
    let literal = checker.facts.resolve(expression);
    let is_plain = matches!(literal.kind, ExpressionKind::Number(value)
        if literal.span.len() <= SHORT && (value.fract() != 0.0 || checker.target != Target::Lua54));
    if !is_plain && checker.facts.is_float(expression) {
        let format = if checker.traits.numbers.short_text { "%g" } else { "%.16g" };
        let message = format!("{} may write this number with other digits", checker.target);
        checker.report(
            &RULE,
            expression.span,
            message,
            format!("write `string.format(\"{format}\", x)`"),
        );
    }
}
