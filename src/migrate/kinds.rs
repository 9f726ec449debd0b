//! What an expression is sure to give, which decides whether it needs a guard.

use std::collections::{HashMap, HashSet};

use foldhash::fast::FixedState;

use super::Plan;
use super::survey::Habit;
use crate::analysis::walk::{Place, Usage, Visitor, operands, walk};
use crate::lint::facts::{Facts, callee};
use crate::lint::library;
use crate::syntax::tree::{
    Chunk, Expression, ExpressionKind, LocalId, Operator, Statement, StatementKind, constant_number,
};

/// The numeric kinds are in order: each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    /// A small whole number, an integer in Lua 5.4, which every Lua writes alike.
    Count,
    Number,
    Text,
    Unknown,
}

impl Kind {
    pub(super) fn is_numeric(self) -> bool {
        self <= Kind::Number
    }

    /// Whether Lua 5 makes the same text of it as old Lua.
    pub(super) fn keeps_its_text(self) -> bool {
        matches!(self, Kind::Text | Kind::Count)
    }

    fn or(self, other: Kind) -> Kind {
        if self == other || self.is_numeric() && other.is_numeric() {
            self.max(other)
        } else {
            Kind::Unknown
        }
    }
}

const MAX_COUNT: f64 = 1e9;
/// A count that goes up by no more than this stays one for as long as a script runs.
const MAX_INCREMENT: f64 = 1000.0;
/// Locals that depend on each other settle in two or three rounds, unless they are contrived.
const MAX_ROUNDS: usize = 8;

pub(super) struct Kinds<'a> {
    plan: &'a Plan<'a>,
    facts: &'a Facts<'a>,
    source: &'a [u8],
    place: Place<'a>,
    /// Each value that a local is given, in order. `None` is nil, or one of a call's results.
    values: Vec<(LocalId, Option<&'a Expression<'a>>)>,
    locals: HashMap<LocalId, Kind, FixedState>,
    /// The locals whose value is used for more than a test.
    used: HashSet<LocalId, FixedState>,
}

impl<'a> Kinds<'a> {
    pub(super) fn gather(
        plan: &'a Plan<'a>,
        chunk: &'a Chunk<'a>,
        facts: &'a Facts<'a>,
        source: &'a [u8],
    ) -> Kinds<'a> {
        let (locals, used) = (HashMap::default(), HashSet::default());
        let mut kinds = Kinds {
            plan,
            facts,
            source,
            place: Place::default(),
            values: Vec::new(),
            locals,
            used,
        };
        walk(chunk, &mut kinds);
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
    pub(super) fn is_only_tested(&self, id: LocalId) -> bool {
        !self.used.contains(&id)
    }

    /// The library global that `expression` names, if nothing in the tree can have replaced it.
    pub(super) fn library_name(&self, expression: &Expression<'a>) -> Option<&'static str> {
        let name = library::name_in(self.plan.traits, self.facts.global(expression)?)?;
        (!self.plan.survey.may_replace(name)).then_some(name)
    }

    /// The library function that `call` is a call of.
    pub(super) fn library_callee(&self, call: &'a Expression<'a>) -> Option<&'static str> {
        self.library_name(callee(call.unparenthesized())?)
    }

    /// The kind of the first value of `expression`.
    pub(super) fn of(&self, expression: &'a Expression<'a>) -> Kind {
        match &expression.kind {
            ExpressionKind::String(_) => Kind::Text,
            ExpressionKind::Number(value) => {
                let is_whole = expression.span.of(self.source).iter().all(u8::is_ascii_digit);
                if is_whole && *value < MAX_COUNT { Kind::Count } else { Kind::Number }
            }
            ExpressionKind::Parenthesized(inner) => self.of(inner),
            ExpressionKind::Negate(inner) if constant_number(inner).is_some() => self.of(inner),
            ExpressionKind::Negate(inner) => self.calculated(Kind::Number, [&**inner]),
            ExpressionKind::Power(_) if self.plan.survey.has(Habit::PowerMethods) => Kind::Unknown,
            ExpressionKind::Power(operands) => self.calculated(Kind::Number, &**operands),
            ExpressionKind::Concat(operands) => {
                let may_be_method = self.plan.survey.has(Habit::ConcatMethods)
                    && operands.iter().any(|operand| self.of(operand) == Kind::Unknown);
                if may_be_method { Kind::Unknown } else { Kind::Text }
            }
            ExpressionKind::Chain(first, rest) if rest[0].0.is_logical() => {
                self.of_logic(first, rest)
            }
            ExpressionKind::Chain(first, rest) => self.of_arithmetic(first, rest),
            ExpressionKind::Suffixed(..) => {
                self.library_callee(expression).map_or(Kind::Unknown, |name| self.result_of(name))
            }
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
            Kind::Unknown if self.plan.survey.has(Habit::Methods) => Kind::Unknown,
            Kind::Unknown | Kind::Text => result.or(Kind::Number),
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
                Kind::Count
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

    fn result_of(&self, function: &str) -> Kind {
        match function {
            "date" | "format" | "gsub" | "strchar" | "strlower" | "strrep" | "strsub"
            | "strupper" | "tmpname" | "tostring" | "type" => Kind::Text,
            "ascii" | "strbyte" | "strlen" => Kind::Count,
            "getn" if !self.plan.overridden.contains(&function) => Kind::Count,
            "abs" | "ceil" | "floor" | "getn" | "max" | "min" | "mod" | "random" => Kind::Number,
            _ if library::gives_float(function) => Kind::Number,
            _ => Kind::Unknown,
        }
    }
}

impl<'a> Visitor<'a> for Kinds<'a> {
    fn place(&mut self) -> &mut Place<'a> {
        &mut self.place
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
                self.locals.insert(range.variable, Kind::Count);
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
