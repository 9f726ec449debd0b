//! Where the numbers of a script can go. A calculation that can get its own result back as an
//! operand can grow without bound, and so wrap around in Lua 5.4's integers.
//!
//! Locals are followed one by one. Globals, fields, parameters and results count as one location,
//! since any script of the tree can move a number from one of them to another.

mod cycles;

use super::Map;
use super::facts::{Facts, callee};
use super::survey::Survey;
use super::walk::{Ancestors, Usage, Visitor, operands, walk};
use crate::dialect::library::columns::Flow;
use crate::syntax::tree::{
    Expression, ExpressionKind, LocalId, Operator, Part, Span, Statement, StatementKind, Suffix,
    constant_number,
};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Location {
    Local(LocalId),
    Shared,
}

pub(crate) struct Flows<'a> {
    facts: &'a Facts<'a>,
    survey: &'a Survey,
    ancestors: Ancestors<'a>,
    /// Each way in which a number goes from one location to another.
    edges: Vec<(Location, Location)>,
    /// Where the result of each sum and product is kept, by the start and end of its span.
    destinations: Map<[usize; 2], Location>,
    /// The [`Flows::scale`] of each local, as far as the script has been read.
    scales: Map<LocalId, f64>,
    /// Two locations are in the same component if numbers can go both ways between them.
    components: Map<Location, Location>,
}

impl<'a> Flows<'a> {
    pub(crate) fn gather(facts: &'a Facts<'a>, survey: &'a Survey) -> Flows<'a> {
        let (ancestors, edges, destinations, scales, components) = Default::default();
        let mut flows = Flows { facts, survey, ancestors, edges, destinations, scales, components };
        walk(facts.chunk, &mut flows);
        Flows { components: cycles::components(&flows.edges), ..flows }
    }

    /// Whether `operand` can be, or come from, an earlier result of the `calculation` that it is in.
    pub(crate) fn feeds_back(&self, calculation: Span, operand: &'a Expression<'a>) -> bool {
        let Some(destination) = self.destinations.get(&key(calculation)) else { return false };
        let mut sources =
            self.contributors(operand).into_iter().filter_map(|part| self.location(part));
        sources.any(|source| self.components.get(&source) == self.components.get(destination))
    }

    /// By how much constant factors have multiplied `value` already, here or on its way through locals.
    pub(crate) fn scale(&self, value: &'a Expression<'a>) -> f64 {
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
                    if matches!(
                        self.flow(base),
                        Flow::SameSize | Flow::Remainder | Flow::Bounded
                    ) =>
                {
                    arguments.iter().collect()
                }
                _ => Vec::new(),
            },
            _ => Vec::new(),
        }
    }

    /// `value`, its inputs, theirs, and so on.
    fn contributors(&self, value: &'a Expression<'a>) -> Vec<&'a Expression<'a>> {
        let (mut contributors, mut done) = (vec![value], 0);
        while let Some(&contributor) = contributors.get(done) {
            contributors.extend(self.inputs(contributor));
            done += 1;
        }
        contributors
    }

    /// What `value` is read from, if it is not calculated or made anew.
    fn location(&self, value: &'a Expression<'a>) -> Option<Location> {
        match &value.kind {
            ExpressionKind::Variable(_) => {
                Some(self.facts.local(value).map_or(Location::Shared, Location::Local))
            }
            ExpressionKind::Suffixed(..) => callee(value)
                .is_none_or(|callee| self.flow(callee) == Flow::Shared)
                .then_some(Location::Shared),
            _ => None,
        }
    }

    /// What `function` does with numbers. The host's functions are taken to consume them.
    fn flow(&self, function: &Expression<'a>) -> Flow {
        match self.facts.global(function).filter(|name| !self.survey.defines(name)) {
            Some(name) => self.facts.traits.global(name).map_or(Flow::Consumed, |row| row.flow),
            None => Flow::Shared,
        }
    }

    fn store(&mut self, value: &'a Expression<'a>, destination: Location) {
        for part in self.contributors(value) {
            if let Some(source) = self.location(part) {
                self.edges.push((source, destination));
            } else if matches!(part.kind, ExpressionKind::Chain(..)) {
                self.destinations.insert(key(part.span), destination);
            }
        }
        if let Location::Local(id) = destination {
            let scale = self.scale(value);
            self.scales.entry(id).and_modify(|known| *known = known.max(scale)).or_insert(scale);
        }
    }

    fn share(&mut self, values: impl IntoIterator<Item = &'a Expression<'a>>) {
        values.into_iter().for_each(|value| self.store(value, Location::Shared));
    }

    /// The targets that have no value of their own get the further results of a call.
    fn assign(&mut self, destinations: Vec<Location>, values: &'a [Expression<'a>]) {
        let results = values.last().filter(|last| last.is_call());
        for (destination, value) in
            destinations.into_iter().zip(values.iter().chain(results.into_iter().cycle()))
        {
            self.store(value, destination);
        }
    }

    fn receive(&mut self, locals: impl IntoIterator<Item = LocalId>) {
        self.edges.extend(locals.into_iter().map(|id| (Location::Shared, Location::Local(id))));
    }
}

impl<'a> Visitor<'a> for Flows<'a> {
    fn ancestors(&mut self) -> &mut Ancestors<'a> {
        &mut self.ancestors
    }

    fn statement(&mut self, statement: &'a Statement<'a>) {
        match &statement.kind {
            StatementKind::Local { names, values } => {
                self.assign(names.iter().copied().map(Location::Local).collect(), values)
            }
            StatementKind::Assign { targets, values } => {
                let destination = |target| self.location(target).unwrap_or(Location::Shared);
                self.assign(targets.iter().map(destination).collect(), values)
            }
            StatementKind::NumericFor(range) => {
                for bound in [&range.first].into_iter().chain(&range.step) {
                    self.store(bound, Location::Local(range.variable));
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
                    self.destinations.remove(&key(factor.span));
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
                            if position == 0 && self.flow(base) != Flow::Shared => {}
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
