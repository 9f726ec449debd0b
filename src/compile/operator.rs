//! Operators. Old Lua has no booleans, so none of Lua 5's may ever become a value.

use super::Compiler;
use super::expression::immediate;
use crate::syntax::tree::{Comparison, Expression, ExpressionKind, Operator, Suffix, Variable};

/// Past this, nested calls of the `concat` helpers would use up a function's registers.
const MAX_NESTED_OPERANDS: usize = 16;

/// What the code around an expression does with it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    /// Only tests it, so `true` and `false` will do.
    Test,
    /// Keeps it if it is true, and goes on otherwise, so `false` will do.
    IfTrue,
    Value,
}

type Operations<'t, 's> = &'t [(Operator, Expression<'s>)];

impl<'t, 's> Compiler<'t, 's> {
    /// Turns the boolean that `write` writes into 1 or nil, as far as `context` needs.
    fn truth(&mut self, context: Context, write: impl FnOnce(&mut Self)) {
        self.parenthesized(|this| {
            write(this);
            this.out.put(match context {
                Context::Test => "",
                Context::IfTrue => " and 1.0",
                Context::Value => " and 1.0 or nil",
            });
        });
    }

    pub(super) fn not(&mut self, operand: &'t Expression<'s>, context: Context) {
        self.truth(context, |this| {
            this.out.put("not ");
            this.test(operand);
        });
    }

    pub(super) fn negate(&mut self, operand: &'t Expression<'s>) {
        self.out.put("(-");
        self.value(operand);
        self.out.put(")");
    }

    /// Lua 4.0 has only `<`: `a <= b` is `not (b < a)`, also for NaN and tag methods.
    pub(super) fn compare(
        &mut self,
        comparison: Comparison,
        [left, right]: &'t [Expression<'s>; 2],
        context: Context,
    ) {
        let (is_negated, operator) = match comparison {
            Comparison::Equal => (false, "=="),
            Comparison::NotEqual => (false, "~="),
            Comparison::Less => (false, "<"),
            Comparison::Greater => (false, ">"),
            Comparison::LessEqual => (true, ">"),
            Comparison::GreaterEqual => (true, "<"),
        };
        self.truth(context, |this| {
            this.out.put(if is_negated { "not(" } else { "" });
            this.value(left);
            this.infix(operator, right);
            this.value(right);
            this.out.put(if is_negated { ")" } else { "" });
        });
    }

    /// The original reports an operator's error on the line of its right operand.
    fn infix(&mut self, operator: &str, right: &Expression<'s>) {
        self.out.go_to(right.span.start());
        self.out.put(operator);
    }

    /// `and` and `or` are equals, so an `and` takes all that stands before it.
    pub(super) fn logic(
        &mut self,
        first: &'t Expression<'s>,
        rest: Operations<'t, 's>,
        context: Context,
    ) {
        let last_and = rest.iter().rposition(|(operator, _)| *operator == Operator::And);
        // What stands in front of an `and` is never the result.
        let context_at = |position: usize| match last_and {
            Some(and) if position <= and => Context::Test,
            _ if context == Context::Test => Context::Test,
            _ => Context::IfTrue,
        };
        let closes_group = |index: usize| {
            index > 0 && (rest[index - 1].0, rest[index].0) == (Operator::Or, Operator::And)
        };
        self.parenthesized(|this| {
            (0..rest.len()).filter(|&index| closes_group(index)).for_each(|_| this.out.put("("));
            this.expression(first, context_at(0));
            for (index, (operator, operand)) in rest.iter().enumerate() {
                this.out.put(if closes_group(index) { ")" } else { "" });
                this.out.put(if *operator == Operator::And { " and " } else { " or " });
                this.expression(operand, context_at(index + 1));
            }
            this.out.put(if context == Context::Value { " or nil" } else { "" });
        });
    }

    pub(super) fn arithmetic(&mut self, first: &'t Expression<'s>, rest: Operations<'t, 's>) {
        self.out.put("(");
        self.value(first);
        for (operator, operand) in rest {
            // Lua 4.0 turns `x - 1` into `x + -1`, and so calls the `add` method for it.
            if *operator == Operator::Subtract
                && self.traits.adds_negated_constants
                && let Some(constant) = immediate(operand)
            {
                self.infix("+", operand);
                self.out.number(0.0 - constant);
                continue;
            }
            let symbol = match operator {
                Operator::Add => "+",
                Operator::Subtract => "-",
                Operator::Multiply => "*",
                _ => "/",
            };
            self.infix(symbol, operand);
            self.value(operand);
        }
        self.out.put(")");
    }

    /// The runtime joins strings, because Lua 5 would write numbers with too few digits. It
    /// gets the operands' names too, for its error message.
    pub(super) fn concat(&mut self, operands: &'t [Expression<'s>]) {
        let (helper, direct) = match operands.len() {
            2 => ("concat2", 2),
            3 => ("concat3", 3),
            4 => ("concat4", 4),
            5..=MAX_NESTED_OPERANDS => ("concat4", 3),
            _ => return self.long_concat(operands),
        };
        let (named, rest) = operands.split_at(direct);
        self.call_helper(helper, |this| {
            this.list(named, Self::value);
            if !rest.is_empty() {
                this.out.put(",");
                this.concat(rest);
            }
            this.operand_names(operands);
        });
    }

    fn long_concat(&mut self, operands: &'t [Expression<'s>]) {
        self.call_helper("join", |this| {
            this.out.put("{");
            this.list(operands, Self::single_value);
            this.out.put("},");
            this.out.count(operands.len());
            this.operand_names(operands);
        });
    }

    /// One more argument, such as `"local a,,field b,"`.
    fn operand_names(&mut self, operands: &[Expression<'s>]) {
        let mut names = Vec::new();
        for operand in operands {
            if let Some((kind, name)) = self.origin(operand) {
                names.extend([kind.as_bytes(), b" ", name].concat());
            }
            names.push(b',');
        }
        self.out.put(",");
        self.out.string(&names);
    }

    fn origin<'e>(&self, operand: &'e Expression<'s>) -> Option<(&'static str, &'e [u8])> {
        match &operand.unparenthesized().kind {
            ExpressionKind::Variable(Variable::Local(id)) => Some(("local", self.chunk[*id].name)),
            ExpressionKind::Variable(Variable::Global(name)) => Some(("global", name)),
            ExpressionKind::Suffixed(_, suffixes) => match suffixes.last()? {
                Suffix::Index(Expression { kind: ExpressionKind::String(key), .. }) => {
                    (!key.contains(&b',')).then_some(("field", key))
                }
                _ => None,
            },
            _ => None,
        }
    }
}
