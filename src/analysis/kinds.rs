//! What an expression is sure to give: a small integer, some number, a string, or anything.

use super::facts::Facts;
use super::library::Overrides;
use super::survey::{Feature, Survey};
use super::walk::{Ancestors, Usage, Visitor, operands, walk};
use super::{MAX_ROUNDS, Map, Set};
use crate::dialect::library::columns::Value;
use crate::syntax::tree::{
    Expression, ExpressionKind, LocalId, Operator, Statement, StatementKind, constant_number,
};

/// The numeric kinds are in order: each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    /// A whole number below 10^9, an integer in Lua 5.4, which every Lua writes alike.
    SmallInteger,
    Number,
    String,
    Unknown,
}

impl Kind {
    pub(crate) fn is_numeric(self) -> bool {
        self <= Kind::Number
    }

    /// Whether Lua 5 makes the same text of it as old Lua.
    pub(crate) fn keeps_its_text(self) -> bool {
        matches!(self, Kind::String | Kind::SmallInteger)
    }

    fn or(self, other: Kind) -> Kind {
        if self == other || self.is_numeric() && other.is_numeric() {
            self.max(other)
        } else {
            Kind::Unknown
        }
    }
}

const MAX_SMALL_INTEGER: f64 = 1e9;
/// A small integer that goes up by no more than this stays one for as long as a script runs.
const MAX_INCREMENT: f64 = 1000.0;

pub(crate) struct Kinds<'a> {
    facts: &'a Facts<'a>,
    survey: &'a Survey,
    ancestors: Ancestors<'a>,
    /// Each value that a local is given, in order. `None` is nil, or one of a call's results.
    values: Vec<(LocalId, Option<&'a Expression<'a>>)>,
    locals: Map<LocalId, Kind>,
    /// The locals whose value is used for more than a test.
    used: Set<LocalId>,
}

impl<'a> Kinds<'a> {
    pub(crate) fn gather(facts: &'a Facts<'a>, survey: &'a Survey) -> Kinds<'a> {
        let (ancestors, values, locals, used) = Default::default();
        let mut kinds = Kinds { facts, survey, ancestors, values, locals, used };
        walk(facts.chunk, &mut kinds);
        if !(0..MAX_ROUNDS).any(|_| kinds.widen_locals()) {
            kinds.locals.clear();
        }
        kinds
    }

    /// Makes each local's kind include all its values. Returns whether it did so already.
    fn widen_locals(&mut self) -> bool {
        let mut is_settled = true;
        for &(id, value) in &self.values {
            let kind = value.map_or(Kind::Unknown, |value| self.of(value));
            let known = self.locals.entry(id).or_insert(kind);
            is_settled &= *known == known.or(kind);
            *known = known.or(kind);
        }
        is_settled
    }

    /// Whether all that is ever asked of the local is whether it is nil.
    pub(crate) fn is_only_tested(&self, id: LocalId) -> bool {
        !self.used.contains(&id)
    }

    /// The kind of the first value of `expression`.
    pub(crate) fn of(&self, expression: &'a Expression<'a>) -> Kind {
        match &expression.kind {
            ExpressionKind::String(_) => Kind::String,
            ExpressionKind::Number(value) => {
                let is_whole = expression.span.of(self.facts.source).iter().all(u8::is_ascii_digit);
                if is_whole && *value < MAX_SMALL_INTEGER {
                    Kind::SmallInteger
                } else {
                    Kind::Number
                }
            }
            ExpressionKind::Parenthesized(inner) => self.of(inner),
            ExpressionKind::Negate(inner) if constant_number(inner).is_some() => self.of(inner),
            ExpressionKind::Negate(inner) => self.calculated(Kind::Number, [&**inner]),
            ExpressionKind::Power(_) if self.survey.has(Feature::PowerMethods) => Kind::Unknown,
            ExpressionKind::Power(operands) => self.calculated(Kind::Number, &**operands),
            ExpressionKind::Concat(operands) => {
                let may_be_method = self.survey.has(Feature::ConcatMethods)
                    && operands.iter().any(|operand| self.of(operand) == Kind::Unknown);
                if may_be_method { Kind::Unknown } else { Kind::String }
            }
            ExpressionKind::Chain(first, rest) if rest[0].0.is_logical() => {
                self.of_logic(first, rest)
            }
            ExpressionKind::Chain(first, rest) => self.of_arithmetic(first, rest),
            ExpressionKind::Suffixed(..) => self.of_call(expression),
            _ => self
                .facts
                .local(expression)
                .and_then(|id| self.locals.get(&id).copied())
                .unwrap_or(Kind::Unknown),
        }
    }

    /// The result of arithmetic on `operands`, which is `least` or wider.
    fn calculated(
        &self,
        least: Kind,
        operands: impl IntoIterator<Item = &'a Expression<'a>>,
    ) -> Kind {
        operands.into_iter().fold(least, |result, operand| match self.of(operand) {
            Kind::Unknown if self.survey.has(Feature::TagMethods) => Kind::Unknown,
            Kind::Unknown | Kind::String => result.or(Kind::Number),
            kind => result.or(kind),
        })
    }

    fn of_arithmetic(
        &self,
        first: &'a Expression<'a>,
        rest: &'a [(Operator, Expression<'a>)],
    ) -> Kind {
        let is_increment = |operand: &&Expression<'_>| {
            constant_number(operand).is_some_and(|value| value.abs() <= MAX_INCREMENT)
        };
        let least = match rest[0].0 {
            Operator::Add | Operator::Subtract
                if operands(first, rest).filter(|operand| !is_increment(operand)).count() <= 1 =>
            {
                Kind::SmallInteger
            }
            _ => Kind::Number,
        };
        self.calculated(least, operands(first, rest))
    }

    /// In `test and "a" or "b"`, the `or` replaces the nil that the test may give.
    fn of_logic(&self, first: &'a Expression<'a>, rest: &'a [(Operator, Expression<'a>)]) -> Kind {
        let mut if_true = self.of(first);
        let mut may_be_nil = if_true == Kind::Unknown;
        for (operator, operand) in rest {
            let kind = self.of(operand);
            may_be_nil = kind == Kind::Unknown || may_be_nil && *operator == Operator::And;
            if_true = if *operator == Operator::And { kind } else { if_true.or(kind) };
        }
        if may_be_nil { Kind::Unknown } else { if_true }
    }

    fn of_call(&self, call: &'a Expression<'a>) -> Kind {
        let function = self.facts.library_callee(call, Overrides::InTree(self.survey));
        let function = function.filter(|function| function.is_function);
        match function.map(|function| function.results_in(self.facts.traits).first) {
            Some(Value::SmallInteger) => Kind::SmallInteger,
            Some(Value::Float | Value::Number) => Kind::Number,
            Some(Value::String) => Kind::String,
            Some(Value::Unknown) | None => Kind::Unknown,
        }
    }
}

impl<'a> Visitor<'a> for Kinds<'a> {
    fn ancestors(&mut self) -> &mut Ancestors<'a> {
        &mut self.ancestors
    }

    fn statement(&mut self, statement: &'a Statement<'a>) {
        match &statement.kind {
            StatementKind::Local { names, values } => {
                self.values
                    .extend(names.iter().enumerate().map(|(index, &id)| (id, values.get(index))));
            }
            StatementKind::Assign { targets, values } => {
                let locals = targets
                    .iter()
                    .enumerate()
                    .filter_map(|(index, target)| Some((index, self.facts.local(target)?)));
                self.values.extend(locals.map(|(index, id)| (id, values.get(index))));
            }
            StatementKind::NumericFor(range) => {
                // A string would be converted, so the variable starts as what its start is only if that is a number.
                let starts = [&range.first].into_iter().chain(&range.step);
                self.values.extend(starts.map(|start| (range.variable, Some(start))));
                self.locals.insert(range.variable, Kind::SmallInteger);
            }
            StatementKind::TableFor(each) => {
                self.values.extend([(each.key, None), (each.value, None)])
            }
            _ => {}
        }
    }

    fn expression(&mut self, expression: &'a Expression<'a>, usage: Usage<'a>) {
        if let ExpressionKind::Function(function) = &expression.kind {
            self.values
                .extend(function.parameters.iter().chain(&function.varargs).map(|&id| (id, None)));
        }
        if !matches!(usage, Usage::Tested | Usage::Target) {
            self.used.extend(self.facts.local(expression));
        }
    }
}
