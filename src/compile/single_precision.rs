//! Arithmetic where numbers are C `float`s. Each operator is a call of the runtime, which rounds
//! the result, and the number in a string before that: see `lua/runtime/dialects/float/`.

use super::Compiler;
use super::operator::{Context, First, MAX_NESTED_CALLS, Operations};
use crate::number::narrow;
use crate::syntax::tree::{Expression, Operator};

impl<'t, 's> Compiler<'t, 's> {
    /// `a + b - c` becomes `sub(add(a, b), c)`. Calls nest only so far, and an error in one is
    /// reported on the line where it opens. So a chain that is long, or has several lines, becomes
    /// `calculation(a):add(b):sub(c).value`.
    pub(super) fn rounded_arithmetic(&mut self, first: First<'t, 's>, rest: Operations<'t, 's>) {
        let span = first.unwrap_or(&rest[0].1).span.to(rest[rest.len() - 1].1.span);
        let nests = rest.len() <= MAX_NESTED_CALLS && !span.of(self.source).contains(&b'\n');
        if nests {
            for (operator, operand) in rest.iter().rev() {
                self.open_calls(self.event(*operator, operand), 1);
            }
            self.first_operand(first, Context::Value);
        } else {
            self.call_helper("calculation", |this| this.first_operand(first, Context::Value));
        }
        let mut left = first;
        for (operator, operand) in rest {
            if nests {
                self.out.put(",");
            } else {
                self.out.go_to(operand.span.start());
                self.out.put(&format!(":{}(", self.event(*operator, operand)));
            }
            match self.negated_immediate(*operator, operand) {
                Some(constant) => self.out.number(narrow(constant, self.traits.numbers)),
                None => self.value(operand),
            }
            self.operand_names([left.take(), Some(operand)]);
            self.out.put(")");
        }
        self.out.put(if nests { "" } else { ".value" });
    }

    pub(super) fn rounded_negation(&mut self, operand: &'t Expression<'s>) {
        self.call_helper("unm", |this| {
            this.value(operand);
            this.operand_names([Some(operand)]);
        });
    }

    fn event(&self, operator: Operator, operand: &Expression<'s>) -> &'static str {
        match operator {
            Operator::Subtract if self.negated_immediate(operator, operand).is_none() => "sub",
            Operator::Add | Operator::Subtract => "add",
            Operator::Multiply => "mul",
            _ => "div",
        }
    }
}
