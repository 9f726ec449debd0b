//! Conditions, and the `if` statement.

use std::ops::Range;

use super::jumps::Role;
use super::{Grammar, Parsed, Parser};
use crate::chunk::condition::{Branch, Builder, Constants, Form, Test};
use crate::chunk::lift::Action;
use crate::chunk::tree::{Arm, Block, Id, Statement};

/// How many ends are tried for an `else`. Only dead code makes the first a wrong one.
const MAX_ENDINGS: usize = 4;

/// An arm of an `if`, and the steps of all the later arms if there is an `else`.
struct ParsedArm {
    arm: Arm,
    /// The steps that it was read from the start of.
    rest: Range<usize>,
    otherwise: Option<Range<usize>>,
    end: usize,
}

/// The steps that are to be read as a condition.
#[derive(Clone)]
pub(super) struct Tests {
    pub(super) steps: Range<usize>,
    pub(super) constants: Constants,
}

impl Parser<'_, '_> {
    /// if → condition block {JUMP condition block} [JUMP block]
    pub(super) fn if_from(&mut self, mut rest: Range<usize>) -> Option<Parsed> {
        if self.jumps.role(rest.start) == Role::Statement {
            return self.skipped_else(rest);
        }
        let mut arms: Vec<ParsedArm> = Vec::new();
        let otherwise = loop {
            let is_elseif = !arms.is_empty();
            let starts_loop = !self.jumps.sources_in(rest.start, rest.clone()).is_empty();
            if !(is_elseif && starts_loop)
                && let Some(arm) = self.arm(rest.clone(), is_elseif)
            {
                let later = arm.otherwise.clone();
                arms.push(arm);
                let Some(later) = later else { break None };
                rest = later;
            } else if is_elseif && let Some(block) = self.block(rest) {
                // Lua 3.2 drops an empty `else`. What looks like one held only the line of the `end`.
                break Some(block).filter(|block| self.jumps.are_optimized || !block.is_empty());
            } else {
                // The arm before gets its next reading, now that this `else` is known to fail.
                rest = arms.pop()?.rest;
            }
        };
        let end = arms[0].end;
        let arms = arms.into_iter().map(|parsed| parsed.arm).collect();
        Some((Statement::If { arms, otherwise }, end))
    }

    /// `if 1 then else`, which unlike `if nil then` threads the jumps before it.
    fn skipped_else(&mut self, rest: Range<usize>) -> Option<Parsed> {
        let (jumps, start) = (self.jumps, rest.start + 1);
        jumps.labels(jumps.statement_jump(rest.start)?, start..=rest.end).find_map(|end| {
            self.fuel.spend(1)?;
            let otherwise = Some(self.block(start..end)?);
            Some((
                Statement::If { arms: vec![Arm::always(self.tree, Block::new())], otherwise },
                end,
            ))
        })
    }

    /// An `elseif` must reach to the end of `rest`.
    fn arm(&mut self, rest: Range<usize>, is_elseif: bool) -> Option<ParsedArm> {
        let jumps = self.jumps;
        let mut attempt = |parser: &mut Self, tests: Tests| {
            let (target, body_start) = (parser.exit_of(&tests.steps)?, tests.steps.end);
            let mut labels = jumps.labels(target, body_start..=rest.end).peekable();
            let condition = labels.peek().and_then(|_| parser.condition(&tests, target))?;
            for label in labels {
                for (body_end, end) in parser.arm_endings(body_start..label, rest.end) {
                    parser.fuel.spend(1)?;
                    let otherwise = (body_end < label).then_some(label..end);
                    if (!is_elseif || end == rest.end)
                        && !otherwise.as_ref().is_some_and(|range| parser.is_no_block(range))
                        && let Some(body) = parser.block(body_start..body_end)
                    {
                        let arm = Arm { condition, first_test: Some(rest.start), body };
                        return Some(ParsedArm { arm, rest: rest.clone(), otherwise, end });
                    }
                }
            }
            None
        };
        self.with_usual_condition(rest.clone(), &mut attempt)
            .or_else(|| self.with_odd_condition(rest.clone(), &mut attempt))
    }

    /// Where an arm's body and the whole `if` may end, given the steps that its condition skips.
    /// The last of those is either part of the body, or the jump over an `else`.
    fn arm_endings(&self, skipped: Range<usize>, limit: usize) -> Vec<(usize, usize)> {
        let mut endings = vec![(skipped.end, skipped.end)];
        if let Some(last) = skipped.clone().last()
            && let Some(target) = self.jumps.statement_jump(last)
        {
            let ends = self.jumps.labels(target, skipped.end..=limit).take(MAX_ENDINGS);
            let may_be_break = usize::from(self.exit.is_some_and(|exit| exit.target == target));
            endings.splice(may_be_break..may_be_break, ends.map(|end| (last, end)));
        }
        endings
    }

    /// Tries the steps that start `rest` as a condition with no constants, the most steps first.
    pub(super) fn with_usual_condition<T>(
        &mut self,
        rest: Range<usize>,
        mut attempt: impl FnMut(&mut Self, Tests) -> Option<T>,
    ) -> Option<T> {
        let end = self.usual_condition_end(rest.clone());
        self.fuel.spend(end - rest.start)?;
        let tests = |end| Tests { steps: rest.start..end, constants: Constants::Forbidden };
        (rest.start + 1..=end).rev().find_map(|end| attempt(self, tests(end)))
    }

    /// Tries the conditions with constants, as in `if nil and x` or `while (x or 1) and y`.
    pub(super) fn with_odd_condition<T>(
        &mut self,
        rest: Range<usize>,
        mut attempt: impl FnMut(&mut Self, Tests) -> Option<T>,
    ) -> Option<T> {
        for last in rest.clone() {
            self.fuel.spend(1).filter(|()| self.continues_condition(rest.start, last))?;
            // One test alone has been tried as a usual condition.
            let tests = Tests { steps: rest.start..last + 1, constants: Constants::Allowed };
            if last > rest.start
                && let Some(found) = attempt(self, tests)
            {
                return Some(found);
            }
        }
        None
    }

    fn usual_condition_end(&self, rest: Range<usize>) -> usize {
        let (mut end, mut reach) = (rest.start, 0);
        while end < rest.end
            && self.continues_condition(rest.start, end)
            && (end == rest.start || !self.jumps.is_unconditional(end))
            && let Action::Jump(test, target) = self.steps[end].action
        {
            reach = reach.max(if target > end { target } else { usize::MAX });
            end += 1;
            if reach <= end || matches!(test, Test::Always) {
                break;
            }
        }
        end
    }

    /// Whether a step can be part of the condition that begins at `start`.
    pub(super) fn continues_condition(&self, start: usize, step: usize) -> bool {
        // An earlier statement may have taken its jumps to be threaded through the first test.
        let first = if self.jumps.landing(start) == step { 0 } else { start };
        let is_private = match self.jumps.sources(step) {
            [] => true,
            [earliest, .., last] | [earliest @ last] => first <= *earliest && *last < step,
        };
        self.is_test(step) && (step == start || self.jumps.are_optimized && is_private)
    }

    pub(super) fn is_test(&self, step: usize) -> bool {
        matches!(self.steps[step].action, Action::Jump(..))
            && self.jumps.role(step) != Role::Statement
            && (self.grammar >= Grammar::DeadCode || !self.jumps.is_unconditional(step))
    }

    /// Where a row of tests jumps if it is false: the one target that is not in it or at its end.
    pub(super) fn exit_of(&mut self, tests: &Range<usize>) -> Option<usize> {
        let (end, mut exit) = (self.jumps.landing(tests.end), None);
        for index in tests.clone() {
            self.fuel.spend(1)?;
            if let Action::Jump(_, target) = self.steps[index].action
                && target != end
                && !(index + 1..tests.end).contains(&target)
                && *exit.get_or_insert(target) != target
            {
                return None;
            }
        }
        exit.or(Some(end))
    }

    /// The expression of a row of tests whose [exit](Self::exit_of) is `exit`.
    pub(super) fn condition(&mut self, tests: &Tests, exit: usize) -> Option<Id> {
        let Tests { steps: ref tests, constants } = *tests;
        self.fuel.spend(tests.len())?;
        let end = self.jumps.landing(tests.end);
        let branch = |index: usize| {
            let Action::Jump(test, target) = self.steps[index].action else { return None };
            let exit = match target {
                _ if target == exit => tests.len() + 1,
                _ if target == end => tests.len(),
                _ => target - tests.start,
            };
            Some(Branch { test, exit, at: self.steps[index].at })
        };
        let row: Vec<Branch> = tests.clone().map(branch).collect::<Option<_>>()?;
        match row[..] {
            _ if self.jumps.are_optimized => {
                let (function, tree, fuel) = (self.function, &mut *self.tree, &mut self.fuel);
                Builder { function, tree, fuel, row: &row, form: Form::Condition, constants }
                    .build()
            }
            [Branch { test: Test::Is(value, false), .. }] => Some(value),
            _ => None,
        }
    }
}
