//! Expressions other than operators and constructors.

use super::names::is_plain_name;
use super::operator::Context;
use super::{Compiler, Literal};
use crate::number::narrow;
use crate::syntax::tree::{Expression, ExpressionKind, Suffix, constant_number};

impl<'t, 's> Compiler<'t, 's> {
    /// Writes an expression that can be the operand of any Lua 5 operator. A call keeps all
    /// its results.
    pub(super) fn value(&mut self, expression: &'t Expression<'s>) {
        self.expression(expression, Context::Value);
    }

    pub(super) fn single_value(&mut self, expression: &'t Expression<'s>) {
        if expression.is_call() {
            self.parenthesized(|this| this.value(expression));
        } else {
            self.value(expression);
        }
    }

    pub(super) fn values(&mut self, values: &'t [Expression<'s>]) {
        if self.is_heavy_list(values) {
            self.list(values, Self::value_in_part);
        } else {
            self.list(values, Self::value);
        }
    }

    /// Writes a condition.
    pub(super) fn test(&mut self, expression: &'t Expression<'s>) {
        self.expression(expression, Context::Test);
    }

    pub(super) fn expression(&mut self, expression: &'t Expression<'s>, context: Context) {
        self.out.go_to(expression.span.start());
        if self.needs_mark(expression) {
            return self.marked(|this| this.expression(expression, context));
        }
        match &expression.kind {
            ExpressionKind::Nil => self.out.put("nil"),
            ExpressionKind::Number(value) => {
                self.literal(Literal::Number(narrow(*value, self.traits.numbers)))
            }
            ExpressionKind::String(value) => self.literal(Literal::String(value)),
            ExpressionKind::Function(function) => self.closure(function),
            ExpressionKind::Table(parts) => self.constructor(parts, expression.span),
            ExpressionKind::Variable(variable) => self.variable(*variable),
            ExpressionKind::Suffixed(base, suffixes) => self.suffixed(base, suffixes),
            ExpressionKind::Parenthesized(inner) => self.expression(inner, context),
            ExpressionKind::Not(operand) => self.not(operand, context),
            ExpressionKind::Negate(operand) => match self.constant(expression) {
                Some(value) => self.out.number(value),
                None => self.negate(operand),
            },
            ExpressionKind::Concat(operands) => self.concat(operands),
            ExpressionKind::Chain(first, rest) if self.is_heavy(expression.span) => {
                self.chain_in_parts(first, rest);
            }
            ExpressionKind::Chain(first, rest) => match self.folded(expression) {
                same if std::ptr::eq(same, expression) => self.chain(Some(first), rest, context),
                operand => self.expression(operand, context),
            },
            ExpressionKind::Compare(comparison, operands) => {
                self.compare(*comparison, operands, context);
            }
            ExpressionKind::Power(operands) => {
                self.call_helper("power", |this| this.list(&operands[..], Self::single_value));
            }
        }
    }

    /// The value of a numeral, or of one that the dialect negates while compiling.
    #[inline]
    pub(super) fn constant(&self, expression: &Expression<'s>) -> Option<f64> {
        let value = match &expression.kind {
            ExpressionKind::Number(value) => *value,
            ExpressionKind::Negate(operand)
                if self.traits.semantics.folds_constants
                    || matches!(operand.kind, ExpressionKind::Number(_)) =>
            {
                constant_number(expression)?
            }
            _ => return None,
        };
        Some(narrow(value, self.traits.numbers))
    }

    /// A method whose name Lua 5 reserves cannot follow a colon, so the runtime binds it.
    fn suffixed(&mut self, base: &'t Expression<'s>, suffixes: &'t [Suffix<'s>]) {
        for suffix in suffixes {
            if matches!(suffix, Suffix::Call { method: Some(name), .. } if !is_plain_name(name)) {
                self.out.helper("bind");
                self.out.put("(");
            }
        }
        match base.kind {
            ExpressionKind::Parenthesized(_) => self.parenthesized(|this| this.value(base)),
            _ => self.value(base),
        }
        for suffix in suffixes {
            match suffix {
                Suffix::Index(key) => self.index(key),
                Suffix::Call { method, arguments, span } => {
                    self.out.go_to(span.start());
                    if let Some(name) = method {
                        self.method(name);
                    }
                    self.parenthesized(|this| this.arguments(arguments));
                }
            }
        }
    }

    fn index(&mut self, key: &'t Expression<'s>) {
        self.out.go_to(key.span.start());
        if let ExpressionKind::String(text) = &key.unparenthesized().kind {
            return self.field(text);
        }
        self.out.put("[");
        self.value(key);
        self.out.put("]");
    }

    fn method(&mut self, name: &[u8]) {
        if is_plain_name(name) {
            self.out.put(":");
            self.out.name(name);
        } else {
            self.out.put(",");
            self.out.string(name);
            self.out.put(")");
        }
    }

    fn arguments(&mut self, arguments: &'t [Expression<'s>]) {
        match arguments {
            [before @ .., last] if last.is_call() && self.traits.semantics.one_value_arguments => {
                self.values(before);
                self.out.put(if before.is_empty() { "" } else { "," });
                self.single_value(last);
            }
            _ => self.values(arguments),
        }
    }
}
