//! An index of the jumps in a row of steps, for questions about labels and threading.

use std::ops::RangeInclusive;

use crate::chunk::condition::Test;
use crate::chunk::lift::{Action, Step};

/// What a jump with no test stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Unknown,
    /// The condition `nil`.
    Nil,
    /// A `break`, or the end of a `then` or `while` block.
    Statement,
}

pub(super) struct Jumps<'t> {
    steps: &'t [Step],
    /// For each step, those that jump to it, in order.
    sources: Vec<Vec<usize>>,
    roles: Vec<Role>,
    /// The compiler threads jumps, and makes conditions of several.
    pub(super) are_optimized: bool,
}

impl<'t> Jumps<'t> {
    pub(super) fn new(steps: &'t [Step], are_optimized: bool) -> Jumps<'t> {
        let mut sources = vec![Vec::new(); steps.len()];
        for (index, step) in steps.iter().enumerate() {
            if let Action::Jump(_, to) | Action::ForStart(.., to) | Action::ForNext(_, to) =
                step.action
            {
                sources[to].push(index);
            }
        }
        Jumps { steps, sources, roles: vec![Role::Unknown; steps.len()], are_optimized }
    }

    pub(super) fn role(&self, step: usize) -> Role {
        self.roles[step]
    }

    pub(super) fn assign(&mut self, steps: &[usize], role: Role) {
        steps.iter().for_each(|&step| self.roles[step] = role);
    }

    /// Whether a jump of unknown role shares its target with an earlier one.
    pub(super) fn may_be_threaded_through(&self, step: usize) -> bool {
        self.role(step) == Role::Unknown
            && self.statement_jump(step).is_some_and(|target| self.sources(target)[0] < step)
    }

    pub(super) fn sources(&self, step: usize) -> &[usize] {
        &self.sources[step]
    }

    /// The steps in `range` that jump to `target`.
    pub(super) fn sources_in(&self, target: usize, range: std::ops::Range<usize>) -> &[usize] {
        let sources = self.sources(target);
        let sources = &sources[sources.partition_point(|&source| source < range.start)..];
        &sources[..sources.partition_point(|&source| source < range.end)]
    }

    pub(super) fn is_unconditional(&self, step: usize) -> bool {
        matches!(self.steps[step].action, Action::Jump(Test::Always, _))
    }

    /// The target of a step that may be a `break`, or the end of a `then` or `while` block.
    ///
    /// Earlier jumps are threaded through those. So a jump on which one lands is the condition
    /// `nil` instead.
    pub(super) fn statement_jump(&self, step: usize) -> Option<usize> {
        let Action::Jump(Test::Always, target) = self.steps[step].action else { return None };
        let is_landed_on = self.sources(step).first().is_some_and(|&source| source < step);
        (!self.are_optimized || !is_landed_on && self.role(step) != Role::Nil).then_some(target)
    }

    /// The target that a forward jump to `label` is given.
    pub(super) fn landing(&self, label: usize) -> usize {
        self.statement_jump(label).filter(|_| self.are_optimized).unwrap_or(label)
    }

    /// The labels in `range` for which a jump to `target` stands, from the last.
    pub(super) fn labels(
        &self,
        target: usize,
        range: RangeInclusive<usize>,
    ) -> impl Iterator<Item = usize> {
        let own = range.contains(&target).then_some(target);
        let threaded = self.sources_in(target, *range.start()..own.unwrap_or(range.end() + 1));
        let threaded = if self.are_optimized { threaded } else { &[] };
        let candidates = own.into_iter().chain(threaded.iter().rev().copied());
        candidates.filter(move |&label| self.landing(label) == target)
    }
}
