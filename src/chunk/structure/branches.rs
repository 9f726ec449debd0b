//! Conditions, and the `if` statement.

use std::ops::Range;

use super::{Grammar, Parsed, Parser};
use crate::chunk::condition::{self, Branch, Test};
use crate::chunk::lift::{Action, Value};
use crate::chunk::tree::{Arm, Block, Id, Statement};

/// An arm of an `if`, and the steps of all the later arms if there is an `else`.
struct ParsedArm {
    arm: Arm,
    otherwise: Option<Range<usize>>,
    end: usize,
}

impl Parser<'_, '_> {
    /// if → condition block {JUMP condition block} [JUMP block]
    pub(super) fn if_from(&mut self, rest: Range<usize>) -> Option<Parsed> {
        let at = rest.start;
        let ParsedArm { arm, mut otherwise, end } = self.arm(rest, false)?;
        if otherwise.is_none() && self.is_skipped_else(at) {
            let empty = Arm { condition: self.tree.constant(true), body: Block::new() };
            return Some((Statement::If { arms: vec![empty], otherwise: Some(arm.body) }, end));
        }
        let mut arms = vec![arm];
        while let Some(range) = otherwise.clone()
            && self.jumps.sources_in(range.start, range.clone()).is_empty()
            && let Some(next) = self.arm(range, true)
        {
            arms.push(next.arm);
            otherwise = next.otherwise;
        }
        // Lua 3.2 drops an empty `else`. What looks like one held only the line of the `end`.
        let otherwise = match otherwise.filter(|it| self.jumps.are_optimized || !it.is_empty()) {
            Some(range) => Some(self.block(range)?),
            None => None,
        };
        Some((Statement::If { arms, otherwise }, end))
    }

    /// Whether a lone jump must be written `if 1 then else`, because `if nil then` would not
    /// thread an earlier jump, or would share an earlier `PUSHNIL`.
    fn is_skipped_else(&self, at: usize) -> bool {
        let Some(target) = self.jumps.statement_jump(at) else { return false };
        let follows_nil =
            at > 0 && matches!(self.steps[at - 1].action, Action::Push(Value::Nils(..)));
        follows_nil || self.jumps.sources(target)[0] < at
    }

    /// An `elseif` must reach to the end of `rest`.
    fn arm(&mut self, rest: Range<usize>, is_elseif: bool) -> Option<ParsedArm> {
        let jumps = self.jumps;
        let mut attempt = |parser: &mut Self, tests: Range<usize>| {
            let target = parser.exit_of(tests.clone())?;
            for label in jumps.labels(target, tests.end..=rest.end) {
                parser.spend(1)?;
                if jumps.landing(label) != target {
                    continue;
                }
                for (body_end, end) in parser.arm_endings(tests.end..label, rest.end) {
                    if (!is_elseif || end == rest.end)
                        && let Some(condition) = parser.condition(tests.clone(), target)
                        && let Some(body) = parser.block(tests.end..body_end)
                    {
                        let otherwise = (body_end < label).then_some(label..end);
                        return Some(ParsedArm { arm: Arm { condition, body }, otherwise, end });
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
            && let Some(end) = self.jumps.labels(target, skipped.end..=limit).next()
            && self.jumps.landing(end) == target
        {
            let may_be_break = self.exit.is_some_and(|exit| exit.target == target);
            endings.insert(usize::from(may_be_break), (last, end));
        }
        endings
    }

    /// Tries the steps that start `rest` as a condition with no constants, the most steps first.
    pub(super) fn with_usual_condition<T>(
        &mut self,
        rest: Range<usize>,
        mut attempt: impl FnMut(&mut Self, Range<usize>) -> Option<T>,
    ) -> Option<T> {
        let end = self.usual_condition_end(rest.clone());
        self.spend(end - rest.start)?;
        (rest.start + 1..=end).rev().find_map(|end| attempt(self, rest.start..end))
    }

    /// Tries the longer conditions, as in `if nil and x` or `while (x or 1) and y`.
    pub(super) fn with_odd_condition<T>(
        &mut self,
        rest: Range<usize>,
        mut attempt: impl FnMut(&mut Self, Range<usize>) -> Option<T>,
    ) -> Option<T> {
        let mut last = self.usual_condition_end(rest.clone());
        while last < rest.end && self.continues_condition(rest.start, last) {
            last += 1;
            self.spend(1)?;
            if let Some(found) = attempt(self, rest.start..last) {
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
        let is_private = match self.jumps.sources(step) {
            [] => true,
            [first, .., last] | [first @ last] => start <= *first && *last < step,
        };
        self.is_test(step) && (step == start || self.jumps.are_optimized && is_private)
    }

    pub(super) fn is_test(&self, step: usize) -> bool {
        matches!(self.steps[step].action, Action::Jump(..))
            && (self.grammar >= Grammar::DeadCode || !self.jumps.is_unconditional(step))
    }

    /// Where a row of tests jumps if it is false: the one target that is not in it or at its end.
    pub(super) fn exit_of(&mut self, tests: Range<usize>) -> Option<usize> {
        self.spend(tests.len())?;
        let end = self.jumps.landing(tests.end);
        let mut exits = tests.clone().filter_map(|index| match self.steps[index].action {
            Action::Jump(_, target) if target == end => None,
            Action::Jump(_, target) if !(index + 1..tests.end).contains(&target) => Some(target),
            _ => None,
        });
        let exit = exits.next().unwrap_or(end);
        exits.all(|other| other == exit).then_some(exit)
    }

    /// The expression of a row of tests whose [exit](Self::exit_of) is `exit`.
    pub(super) fn condition(&mut self, tests: Range<usize>, exit: usize) -> Option<Id> {
        self.spend(tests.len())?;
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
            _ if self.jumps.are_optimized => condition::condition(self.tree, &row),
            [Branch { test: Test::Is(value, false), .. }] => Some(value),
            _ => None,
        }
    }
}
