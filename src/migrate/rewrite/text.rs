//! `..`, which writes a number with 16 digits in old Lua, with 14 in Lua 5, and with `.0` in Lua 5.4.

use super::constructors::has_call;
use super::{Rewriter, Slot};
use crate::analysis::kinds::Kind;
use crate::analysis::survey::Feature;
use crate::lint::Severity;
use crate::lint::rules::{number_text, tag_method};
use crate::syntax::tree::{Expression, ExpressionKind, Span};

/// Each operand is one of the 200 levels that Lua 5's parser allows.
const MAX_OPERANDS: usize = 100;

impl<'a> Rewriter<'a> {
    pub(super) fn concat(&mut self, span: Span, operands: &'a [Expression<'a>]) {
        // A method must get a number as a number, and its operands in old Lua's order.
        let may_call_method = self.plan.survey.has(Feature::ConcatMethods)
            && operands.iter().any(|operand| self.kinds.of(operand) == Kind::Unknown);
        if may_call_method || operands.len() > MAX_OPERANDS {
            // Before 4.0, a method runs before the operands to its right are evaluated.
            if may_call_method
                && self.plan.traits.semantics.concatenates_left
                && operands[2..].iter().any(has_call)
            {
                let message = "a `concat` method now runs after all these operands are evaluated";
                self.report(
                    &tag_method::RULE,
                    span,
                    message,
                    "add parentheses, if that order matters",
                )
                .severity = Severity::Note;
            }
            let closing = format!("}}, {})", operands.len());
            return self.as_call(span, "join", operands, ["({", &closing]);
        }
        for operand in operands {
            match operand.kind {
                // What is put in front of a string joins in.
                ExpressionKind::String(_) => self.expression(operand, Slot::Value),
                _ if self.kinds.of(operand).keeps_its_text() => {
                    self.expression(operand, Slot::Operand)
                }
                _ if self.plan.options.is_readable => {
                    self.report_number_text(operand);
                    self.expression(operand, Slot::Operand);
                }
                _ => self.guard("text", operand),
            }
        }
    }

    pub(super) fn report_number_text(&mut self, operand: &Expression<'a>) {
        let message = format!(
            "if this is a number, {} may write it with other digits",
            self.plan.options.target
        );
        self.report(
            &number_text::RULE,
            operand.span,
            message,
            "check that it is a string or a small integer, or migrate without `--readable`",
        );
    }
}
