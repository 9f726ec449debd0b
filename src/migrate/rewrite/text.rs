//! `..`, which writes a number with 16 digits in old Lua, with 14 in Lua 5, and with `.0` in Lua 5.4.

use super::library::Call;
use super::{Rewriter, Slot};
use crate::analysis::facts::has_call;
use crate::analysis::inference::Flags;
use crate::analysis::library::Overrides;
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
            && !operands.iter().all(|each| self.is_surely(each, Flags::STRING | Flags::NUMBER));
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
                _ if self.inferred.is_sure(operand, |value| self.keeps_its_text(value)) => {
                    self.expression(operand, Slot::Operand)
                }
                _ if self.plan.options.is_readable => {
                    self.report_number_text(operand);
                    self.expression(operand, Slot::Operand);
                }
                _ => {
                    let keeps_its_text = |value| self.keeps_its_text(value);
                    let missing = self.inferred.missing_declaration(operand, keeps_its_text);
                    self.undeclared.extend(missing.map(Box::from));
                    self.guard("text", operand);
                }
            }
        }
    }

    /// Whether `call` could be of `string.format`, if the scripts had not taken the name `string`.
    pub(super) fn is_format_method(&mut self, callee: &Expression<'a>, call: Call<'a>) -> bool {
        let function = self.facts.library_global(callee, Overrides::InTree(self.plan.survey));
        let has_parentheses = self.tokens.after(callee.span.end()).of(self.source) == b"(";
        !self.is_unshadowed("string")
            && !self.plan.survey.has_table_methods()
            && call.slot != Slot::Discarded
            && has_parentheses
            && function.is_some_and(|each| each.name == "format" && self.is_equivalent(each, call))
    }

    /// Turns `format(template, …)` into `(template):format(…)`.
    pub(super) fn format_method(&mut self, call: Span, arguments: &'a [Expression<'a>]) {
        let opener = self.tokens.before(arguments[0].span.start());
        for (_, token) in
            self.tokens.starting_at(call.start()).take_while(|(_, each)| *each != opener)
        {
            self.edits.delete(self.tokens.with_spaces_after(token));
        }
        self.expression(&arguments[0], Slot::Value);
        let following = self.tokens.after(arguments[0].span.end());
        if let [_, others @ .., last] = arguments {
            self.edits.replace(self.tokens.with_spaces_after(following), "):format(");
            others.iter().for_each(|other| self.expression(other, Slot::Value));
            self.expression(last, Slot::Value);
        } else {
            self.edits.replace(following, "):format()");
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
