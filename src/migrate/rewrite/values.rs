//! What a value is sure to be, in the terms that the rewrites need.

use super::Rewriter;
use crate::analysis::inference::{Flags, MAX_INT, Value};
use crate::syntax::tree::Expression;

/// Lua 5.1 and LuaJIT write 14 digits.
const MAX_FULLY_WRITTEN: f64 = 1e14 - 1.0;

impl<'a> Rewriter<'a> {
    /// Whether `expression` has one of the `types`, or else is a nil that fails in every Lua alike.
    pub(super) fn is_surely(&self, expression: &Expression<'a>, types: Flags) -> bool {
        let types = if self.plan.inference.nil_only_fails() { types | Flags::NIL } else { types };
        self.inferred.is_sure(expression, |value| value.is_only(types))
    }

    /// Whether every Lua writes the numbers that `value` can be with the same digits.
    pub(super) fn keeps_its_text(&self, value: Value) -> bool {
        let is_short = self.plan.traits.numbers.short_text;
        value.has_only_integers(if is_short { MAX_INT - 2.0 } else { MAX_FULLY_WRITTEN })
    }
}
