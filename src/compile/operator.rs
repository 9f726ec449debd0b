//! Operators. Old Lua has no booleans, so none of Lua 5's may ever become a value.

use super::Compiler;
use crate::syntax::tree::{
    Comparison, Expression, ExpressionKind, Operator, Suffix, Variable, constant_number, immediate,
};

/// Past this, nested calls of helpers would use up a function's registers.
pub(super) const MAX_NESTED_CALLS: usize = 16;

/// What the code around an expression does with it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    /// Only tests it, so `true` and `false` will do.
    Test,
    /// Keeps it if it is true, and goes on otherwise, so `false` will do.
    IfTrue,
    Value,
}

pub(super) type First<'t, 's> = Option<&'t Expression<'s>>;
pub(super) type Operations<'t, 's> = &'t [(Operator, Expression<'s>)];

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
        if self.traits.numbers.single_precision {
            return self.rounded_negation(operand);
        }
        self.out.put("(-");
        self.value(operand);
        self.out.put(")");
    }

    /// Lua 4.0 has only `<`: `a <= b` is `not (b < a)`, also for NaN and tag methods.
    pub(super) fn compare(
        &mut self,
        comparison: Comparison,
        operands: &'t [Expression<'s>; 2],
        context: Context,
    ) {
        let event = match comparison {
            Comparison::Equal | Comparison::NotEqual => None,
            Comparison::Less => Some("lt"),
            Comparison::LessEqual => Some("le"),
            Comparison::Greater => Some("gt"),
            Comparison::GreaterEqual => Some("ge"),
        };
        if let Some(event) = event.filter(|_| self.traits.semantics.four_order_events) {
            return self.call_helper(event, |this| this.list(operands, Self::single_value));
        }
        let is_negated = matches!(comparison, Comparison::LessEqual | Comparison::GreaterEqual);
        self.truth(context, |this| {
            this.out.put(if is_negated { "not(" } else { "" });
            match comparison {
                Comparison::Equal => this.binary("==", operands),
                Comparison::NotEqual => this.binary("~=", operands),
                Comparison::Less | Comparison::GreaterEqual if this.may_collate => {
                    this.call_helper("precedes", |this| this.list(operands, Self::single_value));
                }
                Comparison::Less | Comparison::GreaterEqual => this.binary("<", operands),
                // An error in the backend's `>` would name the operands in the wrong order.
                Comparison::Greater | Comparison::LessEqual => {
                    let helper = if this.may_collate { "follows" } else { "greater" };
                    this.call_helper(helper, |this| this.list(operands, Self::single_value));
                }
            }
            this.out.put(if is_negated { ")" } else { "" });
        });
    }

    fn binary(&mut self, operator: &str, [left, right]: &'t [Expression<'s>; 2]) {
        self.value(left);
        self.infix(operator, right);
        self.value(right);
    }

    /// The original reports an operator's error on the line of its right operand.
    fn infix(&mut self, operator: &str, right: &Expression<'s>) {
        self.out.go_to(right.span.start());
        self.out.put(operator);
    }

    /// A long chain is worked out piece by piece, each in a part that takes the result so far.
    pub(super) fn chain_in_parts(&mut self, first: &'t Expression<'s>, rest: Operations<'t, 's>) {
        let pieces = self.pieces(rest, |(_, operand)| operand.span);
        if pieces.len() == 1 {
            return self.chain(Some(first), rest, Context::Value);
        }
        let mut first = Some(first);
        self.out.put("(function($part)local $so_far;");
        for piece in pieces {
            self.out.put("$so_far=");
            self.expression_part(|this| this.chain(first.take(), piece, Context::Value));
            self.out.put(";");
        }
        self.out.put("return $so_far end)()");
    }

    /// Operators of one precedence. With no `first`, they go on from the result so far.
    pub(super) fn chain(
        &mut self,
        first: First<'t, 's>,
        rest: Operations<'t, 's>,
        context: Context,
    ) {
        if rest[0].0.is_logical() {
            self.logic(first, rest, context)
        } else if self.traits.numbers.single_precision {
            self.rounded_arithmetic(first, rest)
        } else {
            self.arithmetic(first, rest)
        }
    }

    pub(super) fn first_operand(&mut self, first: First<'t, 's>, context: Context) {
        match first {
            Some(operand) => self.expression(operand, context),
            None => self.out.put("$so_far"),
        }
    }

    /// `and` and `or` are equals, so an `and` takes all that stands before it.
    fn logic(&mut self, first: First<'t, 's>, rest: Operations<'t, 's>, context: Context) {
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
            this.first_operand(first, context_at(0));
            for (index, (operator, operand)) in rest.iter().enumerate() {
                this.out.put(if closes_group(index) { ")" } else { "" });
                this.out.put(if *operator == Operator::And { " and " } else { " or " });
                this.expression(operand, context_at(index + 1));
            }
            this.out.put(if context == Context::Value { " or nil" } else { "" });
        });
    }

    fn arithmetic(&mut self, first: First<'t, 's>, rest: Operations<'t, 's>) {
        self.out.put("(");
        self.first_operand(first, Context::Value);
        for (operator, operand) in rest {
            if let Some(constant) = self.negated_immediate(*operator, operand) {
                self.infix("+", operand);
                self.out.number(constant);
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

    /// Lua 4.0 turns `x - 1` into `x + -1`, and so calls the `add` method for it.
    pub(super) fn negated_immediate(
        &self,
        operator: Operator,
        operand: &Expression<'s>,
    ) -> Option<f64> {
        let is_folded = operator == Operator::Subtract && self.traits.semantics.folds_constants;
        immediate(operand).filter(|_| is_folded).map(|constant| 0.0 - constant)
    }

    pub(super) fn open_calls(&mut self, helper: &'static str, count: usize) {
        for _ in 0..count {
            self.out.helper(helper);
            self.out.put("(");
        }
    }

    /// The runtime joins strings, because Lua 5 would write numbers with too few digits. It
    /// gets the operands' names too, for its error message.
    pub(super) fn concat(&mut self, operands: &'t [Expression<'s>]) {
        if self.traits.semantics.concatenates_left && operands.len() <= MAX_NESTED_CALLS {
            return self.concat_from_left(operands);
        }
        let (helper, direct) = match operands.len() {
            2 => ("concat2", 2),
            3 => ("concat3", 3),
            4 => ("concat4", 4),
            5..=MAX_NESTED_CALLS => ("concat4", 3),
            _ => return self.long_concat(operands),
        };
        let (named, rest) = operands.split_at(direct);
        self.call_helper(helper, |this| {
            this.list(named, Self::value);
            if !rest.is_empty() {
                this.out.put(",");
                this.concat(rest);
            }
            this.operand_names(operands.iter().map(Some));
        });
    }

    fn concat_from_left(&mut self, operands: &'t [Expression<'s>]) {
        self.open_calls("concat2", operands.len() - 1);
        self.value(&operands[0]);
        for operand in &operands[1..] {
            self.out.put(",");
            self.single_value(operand);
            self.out.put(")");
        }
    }

    fn long_concat(&mut self, operands: &'t [Expression<'s>]) {
        self.call_helper("join", |this| {
            this.out.put("{");
            this.list(operands, Self::single_value);
            this.out.put("},");
            this.out.count(operands.len());
            this.operand_names(operands.iter().map(Some));
        });
    }

    /// One more argument, such as `"local a,,field b,"`.
    pub(super) fn operand_names(
        &mut self,
        operands: impl IntoIterator<Item = Option<&'t Expression<'s>>>,
    ) {
        let mut names = Vec::new();
        for operand in operands {
            if let Some((kind, name)) = operand.and_then(|operand| self.origin(operand)) {
                names.extend([kind.as_bytes(), b" ", name].concat());
            }
            names.push(b',');
        }
        self.out.put(",");
        self.out.string(&names);
    }

    /// Lua 4.0 compiles `7 and x` and `nil or x` as plain `x`, which an error then names.
    pub(super) fn folded<'e>(&self, expression: &'e Expression<'s>) -> &'e Expression<'s> {
        let expression = expression.unparenthesized();
        let ExpressionKind::Chain(first, rest) = &expression.kind else { return expression };
        let last = rest.iter().try_fold(self.folded(first), |left, (operator, right)| {
            let gives_way = match operator {
                Operator::And => constant_number(left).is_some(),
                Operator::Or => matches!(left.kind, ExpressionKind::Nil),
                _ => false,
            };
            gives_way.then(|| self.folded(right))
        });
        last.filter(|last| self.traits.semantics.folds_constants && !last.is_call())
            .unwrap_or(expression)
    }

    fn origin<'e>(&self, operand: &'e Expression<'s>) -> Option<(&'static str, &'e [u8])> {
        match &self.folded(operand).kind {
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
