//! Comparisons, `not`, `and` and `or`. Old Lua has no booleans, so none of Lua 5's may become a value.

use super::{Rewriter, Slot};
use crate::analysis::inference::{Flags, Value};
use crate::analysis::nan::Nan;
use crate::analysis::survey::Feature;
use crate::lint::Severity;
use crate::lint::rules::{stored_boolean, unordered_comparison};
use crate::syntax::tree::{Comparison, Expression, ExpressionKind, Operator, Span};

type Operations<'a> = &'a [(Operator, Expression<'a>)];

impl<'a> Rewriter<'a> {
    /// Turns the boolean at `span` into 1 or nil, as far as `slot` needs.
    fn truth(&mut self, span: Span, slot: Slot, inside: impl FnOnce(&mut Self)) {
        match slot {
            Slot::Test | Slot::Discarded => inside(self),
            _ if self.plan.options.is_readable => {
                self.report_boolean(span);
                inside(self);
            }
            Slot::IfTrue => self.wrap(span, "", " and 1", inside),
            Slot::Value | Slot::All => self.wrap(span, "", " and 1 or nil", inside),
            Slot::Operand => self.wrap(span, "(", " and 1 or nil)", inside),
        }
    }

    fn report_boolean(&mut self, span: Span) {
        let message = "this was 1 or nil, and is true or false now";
        self.report(
            &stored_boolean::RULE,
            span,
            message,
            "write `... and 1 or nil`, unless the value is only ever tested",
        );
    }

    pub(super) fn not(&mut self, span: Span, operand: &'a Expression<'a>, slot: Slot) {
        self.truth(span, slot, |this| this.expression(operand, Slot::Test));
    }

    pub(super) fn comparison(
        &mut self,
        span: Span,
        comparison: Comparison,
        sides: &'a [Expression<'a>; 2],
        slot: Slot,
    ) {
        if let Some(function) = self.order_function(comparison, sides) {
            return self.as_call(span, function, sides, ["(", ")"]);
        }
        let opposite = self.opposite_for_nan(span, comparison, sides);
        let operands = |this: &mut Self| {
            for (side, other) in [(&sides[0], &sides[1]), (&sides[1], &sides[0])] {
                let is_tested = side.is_call() && matches!(other.kind, ExpressionKind::Nil);
                this.expression(side, if is_tested { Slot::Test } else { Slot::Operand });
            }
        };
        let Some(opposite) = opposite else { return self.truth(span, slot, operands) };
        self.edits.replace(self.tokens.after(sides[0].span.end()), opposite);
        self.truth(span, slot, |this| this.wrap(span, "not (", ")", operands));
    }

    /// The support module's function for a comparison that may call a method, or order a number
    /// and a string.
    fn order_function(
        &self,
        comparison: Comparison,
        sides: &'a [Expression<'a>; 2],
    ) -> Option<&'static str> {
        let function = match comparison {
            Comparison::Equal | Comparison::NotEqual => return None,
            Comparison::Less => "lt",
            Comparison::Greater => "gt",
            Comparison::LessEqual => "le",
            Comparison::GreaterEqual => "ge",
        };
        let are_both = |types: Flags| sides.iter().all(|side| self.is_surely(side, types));
        let has_own_order = self.plan.survey.has(Feature::OrderMethods)
            || self.plan.traits.semantics.orders_mixed_as_text;
        (has_own_order && !are_both(Flags::STRING) && !are_both(Flags::NUMBER)).then_some(function)
    }

    /// Old Lua's `a >= b` is `not (a < b)`, which holds for NaN. So is `<=` in 4.0, and `>` before
    /// it. Returns the operator to negate, if an operand can be NaN.
    fn opposite_for_nan(
        &mut self,
        span: Span,
        comparison: Comparison,
        sides: &'a [Expression<'a>; 2],
    ) -> Option<&'static str> {
        let opposite = match (comparison, self.plan.traits.semantics.four_order_events) {
            (Comparison::GreaterEqual, _) => "<",
            (Comparison::LessEqual, false) => ">",
            (Comparison::Greater, true) => "<=",
            _ => return None,
        };
        // Marks from before there was a word for NaN list it as an order of the tree's own.
        let survey = &self.plan.survey;
        let is_shared = survey.has(Feature::StoredNan) || survey.has(Feature::OrderMethods);
        let is_text = |side| self.inferred.is_sure(side, |value| value.is_only(Flags::STRING));
        let is_finite = |value: Value| !value.may_be(Flags::NOT_FINITE | Flags::POOLED);
        match self.nan.of(&sides[0]).max(self.nan.of(&sides[1])) {
            Nan::Never => None,
            Nan::IfShared if !is_shared || sides.iter().any(is_text) => None,
            _ if sides.iter().all(|side| self.inferred.is_sure(side, is_finite)) => None,
            Nan::IfShared if self.plan.options.is_readable => {
                let message = "if an operand is NaN, this held in old Lua, and fails in Lua 5";
                let help = format!("if one can be, write `not (a {opposite} b)`");
                self.report(&unordered_comparison::RULE, span, message, help).severity =
                    Severity::Note;
                None
            }
            Nan::IfShared | Nan::Possible => Some(opposite),
        }
    }

    /// `and` and `or` are equals, so an `and` takes all that stands before it.
    pub(super) fn logic(
        &mut self,
        whole: &'a Expression<'a>,
        first: &'a Expression<'a>,
        rest: Operations<'a>,
        slot: Slot,
    ) {
        let last_and = rest.iter().rposition(|(operator, _)| *operator == Operator::And);
        // What stands in front of an `and` is the result only if it is false.
        let slot_at = |position: usize| {
            if slot == Slot::Test || last_and >= Some(position) { Slot::Test } else { Slot::IfTrue }
        };
        let closes_group =
            |index: usize| matches!(rest[index..], [(Operator::Or, _), (Operator::And, _), ..]);
        for _ in (0..rest.len()).filter(|&index| closes_group(index)) {
            self.edits.insert(first.span.start(), "(");
        }
        self.expression(first, slot_at(0));
        for (index, (_, operand)) in rest.iter().enumerate() {
            self.expression(operand, slot_at(index + 1));
            if closes_group(index) {
                self.edits.insert(operand.span.end(), ")");
            }
        }
        if !matches!(slot, Slot::Test | Slot::IfTrue) && self.may_be_false(whole) {
            if self.plan.options.is_readable {
                self.report_boolean(whole.span)
            } else {
                self.edits.insert(whole.span.end(), " or nil")
            }
        }
    }

    fn may_be_false(&self, expression: &'a Expression<'a>) -> bool {
        match &expression.unparenthesized().kind {
            ExpressionKind::Not(_) => true,
            ExpressionKind::Compare(comparison, sides) => {
                self.order_function(*comparison, sides).is_none()
            }
            ExpressionKind::Chain(first, rest) if rest[0].0.is_logical() => {
                // An `or` replaces all that is false before it.
                let last_or = rest.iter().rposition(|(operator, _)| *operator == Operator::Or);
                last_or.is_none() && self.may_be_false(first)
                    || rest[last_or.unwrap_or(0)..]
                        .iter()
                        .any(|(_, operand)| self.may_be_false(operand))
            }
            _ => false,
        }
    }
}
