//! Where the numbers of a script can go. A calculation that can get its own result back as an
//! operand can grow without bound, and so wrap around in Lua 5.4's integers.
//!
//! Locals are followed one by one. Globals, fields, parameters and results count as one holder,
//! since any script of the tree can move a number from one of them to another.

mod cycles;

use std::collections::HashMap;

use foldhash::fast::FixedState;

use super::Plan;
use crate::analysis::walk::{Place, Usage, Visitor, operands, walk};
use crate::lint::facts::{Facts, callee};
use crate::lint::library;
use crate::syntax::tree::{
    Chunk, Expression, ExpressionKind, LocalId, Operator, Part, Span, Statement, StatementKind,
    Suffix, constant_number,
};

type Map<K, V> = HashMap<K, V, FixedState>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Holder {
    Local(LocalId),
    Shared,
}

/// What a function does with the numbers that it is given.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// Its result can be as large as they are.
    Passes,
    /// It may store them, and return any that was stored.
    Shares,
    /// They do not come back. The host's functions are taken to be such.
    Consumes,
}

pub(super) struct Flows<'a> {
    plan: &'a Plan<'a>,
    facts: &'a Facts<'a>,
    place: Place<'a>,
    /// Each way in which a number goes from one holder to another.
    moves: Vec<(Holder, Holder)>,
    /// Where the result of each sum and product is kept, by the start and end of its span.
    keepers: Map<[usize; 2], Holder>,
    /// The [`Flows::scale`] of each local, as far as the script has been read.
    scales: Map<LocalId, f64>,
    /// Two holders have the same leader if numbers can go both ways between them.
    leaders: Map<Holder, Holder>,
}

impl<'a> Flows<'a> {
    pub(super) fn gather(
        plan: &'a Plan<'a>,
        chunk: &'a Chunk<'a>,
        facts: &'a Facts<'a>,
    ) -> Flows<'a> {
        let (place, moves, keepers, scales, leaders) = Default::default();
        let mut flows = Flows { plan, facts, place, moves, keepers, scales, leaders };
        walk(chunk, &mut flows);
        Flows { leaders: cycles::leaders(&flows.moves), ..flows }
    }

    /// Whether `operand` can be, or come from, an earlier result of the `calculation` that it is in.
    pub(super) fn feeds_back(&self, calculation: Span, operand: &'a Expression<'a>) -> bool {
        let Some(keeper) = self.keepers.get(&key(calculation)) else { return false };
        let mut sources = self.carriers(operand).into_iter().filter_map(|part| self.holder(part));
        sources.any(|source| self.leaders.get(&source) == self.leaders.get(keeper))
    }

    /// By how much constant factors have multiplied `value` already, here or on its way through locals.
    pub(super) fn scale(&self, value: &'a Expression<'a>) -> f64 {
        let scales = self.inputs(value).into_iter().map(|input| self.scale(input));
        let own = self.facts.local(value).and_then(|id| self.scales.get(&id).copied());
        let factors = match &value.kind {
            ExpressionKind::Chain(first, rest)
                if rest.iter().all(|(operator, _)| *operator == Operator::Multiply) =>
            {
                operands(first, rest).filter_map(constant_number).product::<f64>().abs()
            }
            _ => 1.0,
        };
        factors * scales.chain(own).fold(1.0, f64::max)
    }

    /// The parts of `value` whose size can show in it.
    fn inputs(&self, value: &'a Expression<'a>) -> Vec<&'a Expression<'a>> {
        match &value.kind {
            ExpressionKind::Parenthesized(inner) | ExpressionKind::Negate(inner) => vec![inner],
            ExpressionKind::Chain(first, rest) => {
                let kept = rest.iter().filter(|(operator, _)| *operator != Operator::Divide);
                std::iter::once(&**first).chain(kept.map(|(_, operand)| operand)).collect()
            }
            ExpressionKind::Suffixed(base, suffixes) => match &**suffixes {
                [Suffix::Call { method: None, arguments, .. }]
                    if self.role(base) == Role::Passes =>
                {
                    arguments.iter().collect()
                }
                _ => Vec::new(),
            },
            _ => Vec::new(),
        }
    }

    /// `value`, its inputs, theirs, and so on.
    fn carriers(&self, value: &'a Expression<'a>) -> Vec<&'a Expression<'a>> {
        let (mut carriers, mut done) = (vec![value], 0);
        while let Some(&carrier) = carriers.get(done) {
            carriers.extend(self.inputs(carrier));
            done += 1;
        }
        carriers
    }

    /// What `value` is read from, if it is not calculated or made anew.
    fn holder(&self, value: &'a Expression<'a>) -> Option<Holder> {
        match &value.kind {
            ExpressionKind::Variable(_) => {
                Some(self.facts.local(value).map_or(Holder::Shared, Holder::Local))
            }
            ExpressionKind::Suffixed(..) => callee(value)
                .is_none_or(|callee| self.role(callee) == Role::Shares)
                .then_some(Holder::Shared),
            _ => None,
        }
    }

    fn role(&self, function: &Expression<'a>) -> Role {
        let survey = &self.plan.survey;
        let Some(name) = self.facts.global(function).filter(|name| !survey.defines(name)) else {
            return Role::Shares;
        };
        match library::name_in(self.plan.traits, name).unwrap_or_default() {
            "abs" | "ceil" | "floor" | "max" | "min" | "mod" | "random" | "tonumber" => {
                Role::Passes
            }
            name if library::stores_or_loads(name) => Role::Shares,
            _ => Role::Consumes,
        }
    }

    fn keep(&mut self, value: &'a Expression<'a>, keeper: Holder) {
        for part in self.carriers(value) {
            if let Some(source) = self.holder(part) {
                self.moves.push((source, keeper));
            } else if matches!(part.kind, ExpressionKind::Chain(..)) {
                self.keepers.insert(key(part.span), keeper);
            }
        }
        if let Holder::Local(id) = keeper {
            let scale = self.scale(value);
            self.scales.entry(id).and_modify(|known| *known = known.max(scale)).or_insert(scale);
        }
    }

    fn share(&mut self, values: impl IntoIterator<Item = &'a Expression<'a>>) {
        values.into_iter().for_each(|value| self.keep(value, Holder::Shared));
    }

    /// The keepers that have no value of their own get the further results of a call.
    fn assign(&mut self, keepers: Vec<Holder>, values: &'a [Expression<'a>]) {
        let results = values.last().filter(|last| last.is_call());
        for (keeper, value) in
            keepers.into_iter().zip(values.iter().chain(results.into_iter().cycle()))
        {
            self.keep(value, keeper);
        }
    }

    fn receive(&mut self, locals: impl IntoIterator<Item = LocalId>) {
        self.moves.extend(locals.into_iter().map(|id| (Holder::Shared, Holder::Local(id))));
    }
}

impl<'a> Visitor<'a> for Flows<'a> {
    fn place(&mut self) -> &mut Place<'a> {
        &mut self.place
    }

    fn statement(&mut self, statement: &'a Statement<'a>) {
        match &statement.kind {
            StatementKind::Local { names, values } => {
                self.assign(names.iter().copied().map(Holder::Local).collect(), values)
            }
            StatementKind::Assign { targets, values } => {
                let keeper = |target| self.holder(target).unwrap_or(Holder::Shared);
                self.assign(targets.iter().map(keeper).collect(), values)
            }
            StatementKind::NumericFor(range) => {
                for bound in [&range.first].into_iter().chain(&range.step) {
                    self.keep(bound, Holder::Local(range.variable));
                }
            }
            StatementKind::TableFor(each) => self.receive([each.key, each.value]),
            StatementKind::Return(values) => self.share(values),
            _ => {}
        }
    }

    fn expression(&mut self, expression: &'a Expression<'a>, usage: Usage<'a>) {
        match &expression.kind {
            ExpressionKind::Function(function) => self.receive(function.parameters.iter().copied()),
            // If a sum that is a factor feeds back, so does the product, whose guard will do for both.
            ExpressionKind::Chain(first, rest)
                if matches!(rest[0].0, Operator::Multiply | Operator::Divide) =>
            {
                for factor in operands(first, rest)
                    .map(Expression::unparenthesized)
                    .filter(|factor| is_sum(factor))
                {
                    self.keepers.remove(&key(factor.span));
                }
            }
            ExpressionKind::Table(parts) => parts.iter().for_each(|part| match part {
                Part::List(items) => self.share(&**items),
                Part::Record(fields) => self.share(fields.iter().flatten()),
            }),
            ExpressionKind::Suffixed(base, suffixes) => {
                for (position, suffix) in suffixes.iter().enumerate() {
                    match suffix {
                        // A traversal gives the key back.
                        Suffix::Index(key) if matches!(usage, Usage::Target) => self.share([key]),
                        Suffix::Index(_) => {}
                        Suffix::Call { method: None, .. }
                            if position == 0 && self.role(base) != Role::Shares => {}
                        Suffix::Call { arguments, .. } => self.share(arguments),
                    }
                }
            }
            _ => {}
        }
    }
}

fn is_sum(value: &Expression<'_>) -> bool {
    matches!(&value.kind, ExpressionKind::Chain(_, rest) if matches!(rest[0].0, Operator::Add | Operator::Subtract))
}

fn key(span: Span) -> [usize; 2] {
    [span.start(), span.end()]
}
