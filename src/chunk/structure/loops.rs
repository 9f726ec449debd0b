//! Loops, which a backward jump gives away, and `break`.

use std::ops::Range;

use super::branches::Tests;
use super::scope::Scope;
use super::{Grammar, LoopExit, Parsed, Parser};
use crate::chunk::condition::{Constants, Test};
use crate::chunk::lift::{Action, Value};
use crate::chunk::tree::{Arm, Block, Statement};

impl Parser<'_, '_> {
    /// The outermost `while` or `repeat` that starts `rest`.
    pub(super) fn loop_from(&mut self, rest: Range<usize>) -> Option<Parsed> {
        let jumps = self.jumps;
        jumps.sources_in(rest.start, rest.clone()).iter().rev().find_map(|&back| {
            self.fuel.spend(1)?;
            let steps = rest.start..back + 1;
            let is_while = jumps.are_optimized && jumps.statement_jump(back).is_some();
            let statement = if is_while { self.while_loop(steps.clone()) } else { None };
            statement.map(|statement| (statement, steps.end)).or_else(|| {
                // In `until a and (b or 1)`, tests follow the last jump back.
                let later = (steps.end..rest.end).take_while(|&step| self.is_test(step)).count();
                self.fuel.spend(later)?;
                (steps.end..=steps.end + later)
                    .find_map(|end| Some((self.repeat_loop(steps.start..end)?, end)))
            })
        })
    }

    /// while → [condition] block JUMP
    fn while_loop(&mut self, steps: Range<usize>) -> Option<Statement> {
        let (inside, exit) = (steps.start..steps.end - 1, self.jumps.landing(steps.end));
        let mut attempt = |parser: &mut Self, tests: Tests| {
            parser.exit_of(&tests.steps).filter(|&target| target == exit)?;
            let condition = parser.condition(&tests, exit)?;
            let body = parser.loop_body(tests.steps.end..inside.end, &steps)?;
            Some(Arm { condition, first_test: Some(steps.start), body })
        };
        let arm = self.with_usual_condition(inside.clone(), &mut attempt).or_else(|| {
            let body = self.loop_body(inside.clone(), &steps)?;
            Some(Arm::always(self.tree, body))
        });
        arm.or_else(|| self.with_odd_condition(inside.clone(), &mut attempt)).map(Statement::While)
    }

    /// Lua 3.2's while → JUMP block test
    pub(super) fn inverted_while(&mut self, rest: Range<usize>) -> Option<Parsed> {
        let test = self.jumps.statement_jump(rest.start).filter(|test| rest.contains(test))?;
        match self.steps[test].action {
            Action::Jump(Test::Is(condition, true), body)
                if !self.jumps.are_optimized && body == rest.start + 1 =>
            {
                let arm = Arm { condition, first_test: Some(test), body: self.block(body..test)? };
                Some((Statement::While(arm), test + 1))
            }
            _ => None,
        }
    }

    /// repeat → block condition
    fn repeat_loop(&mut self, steps: Range<usize>) -> Option<Statement> {
        let last = steps.end - 1;
        let may_join = |&step: &usize| self.jumps.are_optimized && self.is_test(step);
        let first = last - (steps.start..last).rev().take_while(may_join).count();
        // The longest condition with no constant in it comes first.
        let usual = (first..last).rfind(|&step| self.jumps.is_unconditional(step));
        let usual = usual.map_or(first, |jump| jump + 1);
        self.fuel.spend(last - first)?;
        let plain = (usual..=last).map(|start| (start, Constants::Forbidden));
        let odd = (first..=last).rev().map(|start| (start, Constants::Allowed));
        plain.chain(odd).find_map(|(start, constants)| {
            let tests = Tests { steps: start..steps.end, constants };
            self.exit_of(&tests.steps).filter(|&target| target == steps.start)?;
            let condition = self.condition(&tests, steps.start)?;
            let body = self.loop_body(steps.start..start, &steps)?;
            Some(Statement::Repeat(Arm { condition, first_test: Some(start), body }))
        })
    }

    /// for → FOR_START block FOR_NEXT
    pub(super) fn for_from(&mut self, rest: Range<usize>) -> Option<Parsed> {
        let (steps, body_start) = (self.steps, rest.start + 1);
        let Action::ForStart(kind, ref values, exit) = steps[rest.start].action else {
            return None;
        };
        let last = *self.jumps.sources_in(body_start, body_start..rest.end).last()?;
        if !matches!(steps[last].action, Action::ForNext(own, _) if own == kind)
            || exit != self.jumps.landing(last + 1)
        {
            return None;
        }
        let body = self.loop_body(body_start..last, &(rest.start..last + 1))?;
        Some((Statement::For { kind, values: values.clone(), body }, last + 1))
    }

    /// `repeat ... until 1` has no jump of its own. It shows only as a `break` that nothing else
    /// explains, in the statement that starts `rest`. Returns the index of the step after it.
    pub(super) fn single_pass_loop(
        &mut self,
        rest: Range<usize>,
        scope: &mut Scope,
    ) -> Option<usize> {
        let jumps = self.jumps;
        let mut reach = if self.grammar >= Grammar::SinglePassLoops { rest.start + 2 } else { 0 };
        for index in rest.clone() {
            self.fuel.spend(1).filter(|()| index < reach)?;
            if let Action::Jump(_, target) | Action::ForStart(.., target) = self.steps[index].action
            {
                reach = reach.max(if target > index { target } else { rest.end });
            } else if index == rest.start && !jumps.sources_in(index, rest.clone()).is_empty() {
                reach = rest.end;
            }
            let Some(target) = jumps.statement_jump(index) else { continue };
            let slots = self.steps[index].slots;
            let start = match self.steps[rest.start].slots.checked_sub(slots) {
                Some(0) => Some(rest.start),
                inner_locals => inner_locals.and_then(|count| scope.step_before(count)),
            };
            if self.exit != Some(LoopExit { target, slots })
                && let Some(start) = start
                && let Some(end) = jumps.labels(target, index + 1..=rest.end).next()
                && let Some(body) = self.loop_body(start..end, &(start..end))
            {
                scope.rewind(start);
                scope.push(Statement::Repeat(Arm::always(self.tree, body)));
                return Some(end);
            }
        }
        None
    }

    fn loop_body(&mut self, body: Range<usize>, whole: &Range<usize>) -> Option<Block> {
        let (target, slots) = (self.jumps.landing(whole.end), self.steps[whole.start].slots);
        let outer = self.exit;
        self.exit = self.jumps.are_optimized.then_some(LoopExit { target, slots });
        let block = self.block(body);
        self.exit = outer;
        block
    }

    /// break → JUMP | POP JUMP PUSHNIL
    ///
    /// The nils are never pushed, and only keep the compiler's count of the stack. Either that
    /// instruction or the `POP` may serve a neighbouring statement too.
    pub(super) fn break_from(&mut self, rest: Range<usize>, scope: &mut Scope) -> Option<usize> {
        let exit = self.exit?;
        let leaves = |step: usize| {
            self.jumps.statement_jump(step) == Some(exit.target)
                && self.steps[step].slots == exit.slots
        };
        let at = rest.start;
        if leaves(at) && (at + 1 == rest.end || self.grammar >= Grammar::DeadCode) {
            scope.push(Statement::Break { at: self.steps[at].at });
            return Some(at + 1);
        }
        let [pop, jump, nils, ..] = &self.steps[rest] else { return None };
        let (&Action::Pop(popped), &Action::Push(Value::Nils(nil, pushed))) =
            (&pop.action, &nils.action)
        else {
            return None;
        };
        if !leaves(at + 1) || (at + 1..=at + 2).any(|step| !self.jumps.sources(step).is_empty()) {
            return None;
        }
        if popped > pushed {
            scope.close(popped - pushed)?;
        }
        scope.push(Statement::Break { at: jump.at });
        if pushed > popped {
            let mut local = self.local(at + 2, Value::Nils(nil, pushed - popped));
            local.first_slot += popped;
            scope.declare(local, at + 2);
        }
        Some(at + 3)
    }
}
