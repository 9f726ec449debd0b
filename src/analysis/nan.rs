//! Which values can be NaN, for which `<=`, `>=` and `>` do not answer in old Lua as in Lua 5.
//!
//! Locals are followed one by one. Globals, fields, parameters and results count as one shared
//! location, which holds a NaN if any script of the tree can store one there.

use super::facts::Facts;
use super::library::Overrides;
use super::survey::Survey;
use super::walk::{Ancestors, Usage, Visitor, operands, walk};
use super::{MAX_ROUNDS, Map};
use crate::dialect::library::columns::Flow;
use crate::syntax::tree::{
    Expression, ExpressionKind, LocalId, Operator, Part, Span, Statement, StatementKind, Suffix,
    constant_number,
};

/// Whether a value can be NaN, from least to most likely.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Nan {
    #[default]
    Never,
    /// Only if some script stores a NaN in the shared location.
    IfShared,
    /// It comes from a calculation in this script, such as a division by a variable.
    Possible,
}

pub(crate) struct NanFlow<'a> {
    facts: &'a Facts<'a>,
    /// It tells the tree's own functions from the host's, which are taken to return no NaN.
    survey: &'a Survey,
    ancestors: Ancestors<'a>,
    assignments: Vec<(LocalId, &'a Expression<'a>)>,
    /// The values that go to the shared location.
    stored: Vec<&'a Expression<'a>>,
    locals: Map<LocalId, Nan>,
}

impl<'a> NanFlow<'a> {
    pub(crate) fn gather(facts: &'a Facts<'a>, survey: &'a Survey) -> NanFlow<'a> {
        let (ancestors, assignments, stored, locals) = Default::default();
        let mut flow = NanFlow { facts, survey, ancestors, assignments, stored, locals };
        walk(facts.chunk, &mut flow);
        if !(0..MAX_ROUNDS).any(|_| flow.widen_locals()) {
            flow.locals.values_mut().for_each(|local| *local = Nan::Possible);
        }
        flow
    }

    /// Makes each local include all its values. Returns whether it did so already.
    fn widen_locals(&mut self) -> bool {
        let mut is_settled = true;
        for &(id, value) in &self.assignments {
            let nan = self.of(value);
            let known = self.locals.entry(id).or_default();
            is_settled &= *known >= nan;
            *known = nan.max(*known);
        }
        is_settled
    }

    /// The first place at which this script can store a NaN of its own in the shared location.
    pub(crate) fn first_escape(&self) -> Option<Span> {
        self.stored.iter().find(|value| self.of(value) == Nan::Possible).map(|value| value.span)
    }

    pub(crate) fn of(&self, value: &'a Expression<'a>) -> Nan {
        match &value.kind {
            ExpressionKind::Parenthesized(inner) | ExpressionKind::Negate(inner) => self.of(inner),
            ExpressionKind::Chain(first, rest) => {
                let may_divide_by_zero = rest.iter().any(|(operator, operand)| {
                    *operator == Operator::Divide && may_be_zero(operand)
                });
                if may_divide_by_zero { Nan::Possible } else { self.of_any(operands(first, rest)) }
            }
            ExpressionKind::Power(sides) => match constant_number(&sides[1]) {
                Some(exponent) if exponent.fract() == 0.0 => self.of(&sides[0]),
                _ => Nan::Possible,
            },
            ExpressionKind::Variable(_) => match self.facts.local(value) {
                Some(id) => self.locals.get(&id).copied().unwrap_or_default(),
                None => Nan::IfShared,
            },
            ExpressionKind::Suffixed(base, suffixes) => match &**suffixes {
                [Suffix::Call { method: None, arguments, .. }] => self.of_call(base, arguments),
                _ => Nan::IfShared,
            },
            _ => Nan::Never,
        }
    }

    fn of_call(&self, function: &Expression<'a>, arguments: &'a [Expression<'a>]) -> Nan {
        let Some(global) = self.facts.global(function) else { return Nan::IfShared };
        let own = if self.survey.defines(global) { Nan::IfShared } else { Nan::Never };
        own.max(match self.facts.traits.global(global).map_or(Flow::Consumed, |row| row.flow) {
            Flow::MayBeNan => Nan::Possible,
            Flow::Remainder if arguments.get(1).is_none_or(may_be_zero) => Nan::Possible,
            Flow::SameSize | Flow::Remainder | Flow::Calculated => self.of_any(arguments),
            Flow::Shared => Nan::IfShared,
            Flow::Consumed | Flow::Bounded => Nan::Never,
        })
    }

    fn of_any(&self, values: impl IntoIterator<Item = &'a Expression<'a>>) -> Nan {
        values.into_iter().map(|value| self.of(value)).max().unwrap_or_default()
    }

    /// Whether a call of `function` can keep its arguments for a script to read.
    fn may_store(&self, function: &Expression<'a>) -> bool {
        let global = self.facts.library_global(function, Overrides::Ignored);
        global.is_none_or(|global| global.flow == Flow::Shared)
    }

    /// `targets` has an item for each, which is `None` unless that is a local.
    fn assign(&mut self, targets: Vec<Option<LocalId>>, values: &'a [Expression<'a>]) {
        let results = values.last().filter(|last| last.is_call());
        let values = values.iter().chain(results.into_iter().cycle());
        for (target, value) in targets.into_iter().zip(values) {
            match target {
                Some(id) => self.assignments.push((id, value)),
                None => self.stored.push(value),
            }
        }
    }

    fn receive(&mut self, locals: impl IntoIterator<Item = LocalId>) {
        self.locals.extend(locals.into_iter().map(|id| (id, Nan::IfShared)));
    }
}

fn may_be_zero(divisor: &Expression<'_>) -> bool {
    constant_number(divisor).is_none_or(|value| value == 0.0)
}

impl<'a> Visitor<'a> for NanFlow<'a> {
    fn ancestors(&mut self) -> &mut Ancestors<'a> {
        &mut self.ancestors
    }

    fn statement(&mut self, statement: &'a Statement<'a>) {
        match &statement.kind {
            StatementKind::Local { names, values } => {
                self.assign(names.iter().copied().map(Some).collect(), values)
            }
            StatementKind::Assign { targets, values } => {
                self.assign(targets.iter().map(|target| self.facts.local(target)).collect(), values)
            }
            StatementKind::NumericFor(range) => {
                let starts = [&range.first].into_iter().chain(&range.step);
                self.assignments.extend(starts.map(|start| (range.variable, start)));
            }
            StatementKind::TableFor(each) => self.receive([each.value]),
            StatementKind::Return(values) => self.stored.extend(values),
            _ => {}
        }
    }

    fn expression(&mut self, expression: &'a Expression<'a>, _: Usage<'a>) {
        match &expression.kind {
            ExpressionKind::Function(function) => self.receive(function.parameters.iter().copied()),
            ExpressionKind::Table(parts) => parts.iter().for_each(|part| match part {
                Part::List(items) => self.stored.extend(items),
                Part::Record(fields) => self.stored.extend(fields.iter().map(|[_, value]| value)),
            }),
            ExpressionKind::Suffixed(base, suffixes) => {
                for (position, suffix) in suffixes.iter().enumerate() {
                    if let Suffix::Call { method, arguments, .. } = suffix
                        && (position > 0 || method.is_some() || self.may_store(base))
                    {
                        self.stored.extend(arguments);
                    }
                }
            }
            _ => {}
        }
    }
}
