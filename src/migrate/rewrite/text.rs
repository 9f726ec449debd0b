//! `..`, which writes a number with 16 digits in old Lua, with 14 in Lua 5, and with `.0` in Lua 5.4.

use super::{Rewriter, Slot};
use crate::lint::rules::number_text;
use crate::migrate::kinds::Kind;
use crate::migrate::survey::Habit;
use crate::syntax::tree::{Expression, ExpressionKind, Span};

/// Each operand is one of the 200 levels that Lua 5's parser allows.
const MAX_OPERANDS: usize = 100;

impl<'a> Rewriter<'a> {
    pub(super) fn concat(&mut self, span: Span, operands: &'a [Expression<'a>]) {
        // A method must get a number as a number, and its operands in old Lua's order.
        let may_call_method = self.plan.survey.has(Habit::ConcatMethods)
            && operands.iter().any(|operand| self.kinds.of(operand) == Kind::Unknown);
        if may_call_method || operands.len() > MAX_OPERANDS {
            return self.as_call(
                span,
                "join",
                operands,
                ["({", &format!("}}, {})", operands.len())],
            );
        }
        for operand in operands {
            let is_safe = self.kinds.of(operand).keeps_its_text()
                || matches!(operand.kind, ExpressionKind::Not(_));
            if !is_safe && !self.plan.choices.is_readable {
                self.guard("text", operand);
                continue;
            }
            if !is_safe {
                self.report_number_text(operand);
            }
            // What is put in front of a string joins in.
            self.expression(
                operand,
                if matches!(operand.kind, ExpressionKind::String(_)) {
                    Slot::Value
                } else {
                    Slot::Operand
                },
            );
        }
    }

    pub(super) fn report_number_text(&mut self, operand: &Expression<'a>) {
        let message = format!(
            "if this is a number, {} may write it with other digits",
            self.plan.choices.target
        );
        self.report(
            &number_text::RULE,
            operand.span,
            message,
            "check that it is a string or a small integer, or migrate without `--readable`",
        );
    }
}
