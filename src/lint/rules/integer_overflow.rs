use super::prelude::*;
use crate::analysis::walk::operands;

rule! {
    /// Arithmetic on a large whole number, which Lua 5.4 does with 64-bit integers.
    ///
    /// Old Lua rounds a result past 2^53, and Lua 5.4 keeps it exact, or wraps past 2^63. This
    /// changes hashes and random number generators. The rule looks for a numeral past 2^53, and
    /// for a product with a factor past 2^24.
    ///
    /// ```lua
    /// print(4294967296 * 4294967296 > 0 and "large" or "wrapped")
    /// --> Lua 4.0: large
    /// --> Lua 5.4: wrapped
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// print(4294967296.0 * 4294967296 > 0 and "large" or "wrapped")
    /// ```
    "integer-overflow", Note, Check::Expression(check)
}

const EXACT: f64 = (1_u64 << 53) as f64;
const LARGE_FACTOR: f64 = (1 << 24) as f64;

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, _: Usage<'a>) {
    let size = |operand: &'a Expression<'a>| match checker.facts.resolve(operand).kind {
        ExpressionKind::Number(value) => Some(value),
        _ => None,
    };
    let is_large = match &expression.kind {
        ExpressionKind::Number(value) => *value > EXACT,
        ExpressionKind::Chain(first, rest) if rest[0].0 == Operator::Multiply => {
            let factors = || operands(first, rest);
            match factors().map(size).product::<Option<f64>>() {
                Some(product) => product > EXACT,
                None => factors().any(|factor| size(factor) > Some(LARGE_FACTOR)),
            }
        }
        _ => false,
    };
    if is_large && checker.target == Target::Lua54 && !checker.facts.is_float(expression) {
        let message =
            "Lua 5.4 calculates this as an integer, which does not round, and wraps past 2^63";
        checker.report(&RULE, expression.span, message, "add `.0` to the numeral");
    }
}
