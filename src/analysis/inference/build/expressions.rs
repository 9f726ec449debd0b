//! Literals, variables and operators.

use super::Builder;
use crate::analysis::inference::demands::Demands;
use crate::analysis::inference::graph::{Node, Use};
use crate::analysis::inference::numbers::Operation;
use crate::analysis::inference::place;
use crate::analysis::inference::value::{Flags, LARGE_NUMERAL, Value};
use crate::analysis::library::Overrides;
use crate::analysis::survey::Feature;
use crate::syntax::tree::{
    Comparison, Expression, ExpressionKind, Operator, Variable, constant_number,
};

/// The value of `expression`, if it is nil, a string or a numeral.
pub(in crate::analysis::inference) fn literal(
    expression: &Expression<'_>,
    source: &[u8],
) -> Option<Value> {
    let expression = expression.unparenthesized();
    match &expression.kind {
        ExpressionKind::Nil => Some(Value::NIL),
        ExpressionKind::String(text) if text.contains(&0) => {
            Some(Value::of(Flags::STRING | Flags::ZERO_BYTE))
        }
        ExpressionKind::String(_) => Some(Value::STRING),
        ExpressionKind::Number(number) => {
            let is_whole = expression.span.of(source).iter().all(u8::is_ascii_digit);
            Some(Value::numeral(*number, !is_whole || *number >= LARGE_NUMERAL))
        }
        // Only some dialects make -0 of a negated zero.
        ExpressionKind::Negate(operand) => {
            let number = constant_number(expression).filter(|number| *number != 0.0)?;
            let is_float = literal(operand, source).is_none_or(|each| each.may_be(Flags::FLOAT));
            Some(Value::numeral(number, is_float))
        }
        _ => None,
    }
}

impl<'a> Builder<'a, '_> {
    /// The node for the first value of `expression`.
    pub(super) fn expression(&mut self, expression: &'a Expression<'a>) -> Node {
        let expression = expression.unparenthesized();
        if let Some(value) = self.literal(expression) {
            return self.constant(value);
        }
        let node = match &expression.kind {
            ExpressionKind::Variable(_) => self.variable(expression),
            ExpressionKind::Function(function) => {
                let object = self.new_object(true);
                self.closure(function, object)
            }
            ExpressionKind::Table(parts) => self.constructor(parts),
            ExpressionKind::Suffixed(..) => self.suffixed(expression, false).fixed[0],
            ExpressionKind::Not(operand) => {
                self.condition(operand);
                self.constant(Value::TRUTH)
            }
            ExpressionKind::Negate(operand) => {
                let operand = self.expression(operand);
                self.operator(Operation::Negate, [operand; 2], Feature::ProductMethods)
            }
            ExpressionKind::Power(sides) => self.power(sides),
            ExpressionKind::Concat(operands) => self.concat(operands),
            ExpressionKind::Chain(first, rest) if rest[0].0.is_logical() => self.logic(first, rest),
            ExpressionKind::Chain(first, rest) => {
                let first = self.expression(first);
                rest.iter()
                    .fold(first, |left, (operator, right)| self.arithmetic(left, *operator, right))
            }
            ExpressionKind::Compare(comparison, sides) => self.comparison(*comparison, sides),
            _ => self.constant(Value::ESCAPED),
        };
        self.script.values.insert(place(expression.span), node);
        node
    }

    pub(super) fn literal(&mut self, expression: &'a Expression<'a>) -> Option<Value> {
        if let ExpressionKind::String(text) = &expression.unparenthesized().kind {
            self.tree.globals.note_string(text);
            self.file_names.add(text);
        }
        literal(expression, self.facts.source)
    }

    /// An expression of which all that counts is whether it is nil.
    pub(super) fn condition(&mut self, condition: &'a Expression<'a>) {
        self.note_test_of(condition);
        self.expression(condition);
    }

    fn variable(&mut self, expression: &'a Expression<'a>) -> Node {
        let library = self.facts.library_global(expression, Overrides::InTree(self.tree.survey));
        match self.facts.variable(expression) {
            _ if library.is_some_and(|global| !global.is_function && global.is_float()) => {
                self.constant(Value::numeral(std::f64::consts::PI, true))
            }
            Some(Variable::Local(id)) => {
                self.hand_on(id);
                self.local(id).unwrap_or_else(|| self.constant(Value::ESCAPED))
            }
            Some(Variable::Global(name)) => {
                self.note_spelling(name, expression, false);
                self.read_global(name)
            }
            _ => self.constant(Value::ESCAPED),
        }
    }

    fn arithmetic(&mut self, left: Node, operator: Operator, right: &'a Expression<'a>) -> Node {
        let operands = [left, self.expression(right)];
        match (operator, constant_number(right)) {
            (Operator::Add, _) => self.operator(Operation::Add, operands, Feature::SumMethods),
            (Operator::Subtract, constant) => {
                let result = self.operator(Operation::Subtract, operands, Feature::SumMethods);
                // Migration may write `0.0` here, to keep the sign of a zero.
                if constant == Some(0.0) && !self.facts.traits.semantics.folds_constants {
                    self.graph().add(result, Value::of(Flags::FLOAT));
                }
                result
            }
            // As a product, it has a better bound.
            (Operator::Divide, Some(divisor)) if divisor.is_normal() => {
                let factor = self.constant(Value::numeral(1.0 / divisor, true));
                self.operator(Operation::Multiply, [left, factor], Feature::ProductMethods)
            }
            (Operator::Divide, _) => {
                self.graph()[operands[1]].demands |= Demands::SIGN;
                self.operator(Operation::Divide, operands, Feature::ProductMethods)
            }
            _ => self.operator(Operation::Multiply, operands, Feature::ProductMethods),
        }
    }

    fn operator(&mut self, operation: Operation, operands: [Node; 2], methods: Feature) -> Node {
        operands.into_iter().for_each(|each| self.graph()[each].demands |= Demands::ARITHMETIC);
        let result = self.graph().calculate(operation, operands);
        self.dispatch(&operands, result, methods, Flags::NUMBER);
        result
    }

    /// If the tree has such `methods`, one may get the `operands`, unless all have the `usual` types.
    /// A table that has a tag has escaped, and so is unknown.
    fn dispatch(&mut self, operands: &[Node], result: Node, methods: Feature, usual: Flags) {
        if self.tree.survey.has(methods) {
            let types = if self.tree.is_opaque { Flags::ANY_TYPE - usual } else { Flags::UNKNOWN };
            let (anything, graph) = (self.constant(Value::ESCAPED), self.graph());
            let (all, passed) = (graph.union(operands.iter().copied()), graph.escaping_node());
            graph.attach(all, Use::When(types, all, passed));
            graph.attach(all, Use::When(types, anything, result));
        }
    }

    /// Even between numbers, `^` is a tag method.
    fn power(&mut self, sides: &'a [Expression<'a>; 2]) -> Node {
        let operands = sides.each_ref().map(|side| self.expression(side));
        operands.into_iter().for_each(|each| self.graph()[each].demands |= Demands::SIGN);
        let result = self.graph().calculate(Operation::Other, operands);
        if self.tree.survey.has(Feature::PowerMethods) {
            operands.into_iter().for_each(|operand| self.graph().escape(operand));
            self.graph().add(result, Value::ESCAPED);
        }
        result
    }

    fn concat(&mut self, operands: &'a [Expression<'a>]) -> Node {
        let operands: Vec<Node> = operands.iter().map(|each| self.expression(each)).collect();
        let result = self.string_from(operands.iter().copied());
        self.dispatch(&operands, result, Feature::ConcatMethods, Flags::NUMBER | Flags::STRING);
        result
    }

    /// A new node for a string that is made of the text of the `pieces`.
    pub(super) fn string_from(&mut self, pieces: impl IntoIterator<Item = Node>) -> Node {
        let result = self.graph().node(Value::STRING);
        for piece in pieces {
            self.graph()[piece].demands |= Demands::SIGN;
            self.graph().attach(piece, Use::Copy(result, Flags::ZERO_BYTE));
        }
        result
    }

    fn comparison(&mut self, comparison: Comparison, sides: &'a [Expression<'a>; 2]) -> Node {
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        if is_equality && matches!(sides[1].kind, ExpressionKind::Nil) {
            self.note_test_of(&sides[0]);
        }
        let operands = sides.each_ref().map(|side| self.expression(side));
        if is_equality || !self.tree.survey.has(Feature::OrderMethods) {
            return self.constant(Value::TRUTH);
        }
        let result = self.graph().node(Value::TRUTH);
        self.dispatch(&operands, result, Feature::OrderMethods, Flags::empty());
        result
    }

    fn logic(&mut self, first: &'a Expression<'a>, rest: &'a [(Operator, Expression<'a>)]) -> Node {
        self.note_test_of(first);
        let first = self.expression(first);
        rest.iter().fold(first, |left, (operator, right)| {
            let kept = if *operator == Operator::And { Flags::NIL } else { !Flags::NIL };
            let (left, right) = (self.graph().filter(left, kept), self.expression(right));
            self.graph().union([left, right])
        })
    }
}
