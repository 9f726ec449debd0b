//! Comparisons, `not`, `and` and `or`. Old Lua has no booleans, so none of Lua 5's may become a value.

use super::{Rewriter, Slot};
use crate::lint::rules::stored_boolean;
use crate::migrate::kinds::Kind;
use crate::migrate::survey::Habit;
use crate::syntax::tree::{Comparison, Expression, ExpressionKind, Operator, Span};

type Operations<'a> = &'a [(Operator, Expression<'a>)];

impl<'a> Rewriter<'a> {
    /// Turns the boolean at `span` into 1 or nil, as far as `slot` needs.
    fn truth(&mut self, span: Span, slot: Slot, inside: impl FnOnce(&mut Self)) {
        match slot {
            Slot::Test | Slot::Discarded => inside(self),
            _ if self.plan.choices.is_readable => {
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
        self.truth(span, slot, |this| {
            for (side, other) in [(&sides[0], &sides[1]), (&sides[1], &sides[0])] {
                let is_tested = side.is_call() && matches!(other.kind, ExpressionKind::Nil);
                this.expression(side, if is_tested { Slot::Test } else { Slot::Operand });
            }
        });
    }

    /// The support module's function for a comparison that Lua 5 might answer otherwise: through
    /// a method, or for NaN, where Lua 4.0's `a <= b` is `not (b < a)` and Lua 3.2's `a > b` holds.
    fn order_function(
        &self,
        comparison: Comparison,
        sides: &'a [Expression<'a>; 2],
    ) -> Option<&'static str> {
        let semantics = self.plan.traits.semantics;
        let (function, differs_for_nan) = match comparison {
            Comparison::Equal | Comparison::NotEqual => return None,
            Comparison::Less => ("lt", false),
            Comparison::Greater => ("gt", semantics.four_order_events),
            Comparison::LessEqual => ("le", true),
            Comparison::GreaterEqual => ("ge", true),
        };
        let kinds = [&sides[0], &sides[1]].map(|side| self.kinds.of(side));
        let are_alike = kinds == [Kind::Text; 2] || kinds.iter().all(|kind| kind.is_numeric());
        let has_own_order = self.plan.survey.has(Habit::OwnOrder);
        let may_be_nan =
            kinds.contains(&Kind::Real) || has_own_order && kinds.contains(&Kind::Number);
        (!are_alike && (has_own_order || semantics.orders_mixed_as_text)
            || may_be_nan && differs_for_nan)
            .then_some(function)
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
            if self.plan.choices.is_readable {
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
