//! Finds the jumps that belong to a value, as in `x = a and b` or `f(a < b)`, and folds them in.
//!
//! Such a jump keeps its operand and goes to the value's end. In Lua 4.0 it may instead go to a
//! later operand, or to a pair of instructions that push nil or 1.

use std::mem;

use super::{Action, Lifter, Outcome, Step, Value};
use crate::chunk::code::{Function, Op, When};
use crate::chunk::condition::{Branch, Builder, Constants, Form, Test};
use crate::chunk::tree::{Binary, Id, Kind};

const BAD_LOGIC: &str = "the jumps before it form no expression, or too deep a one";

/// What is known of the jumps that go forward to one instruction.
#[derive(Clone, Copy, Default)]
pub(super) struct Label {
    first_source: Option<usize>,
    /// One of them brings a value that has yet to be folded.
    ends_value: bool,
}

pub(super) fn labels(function: &Function<'_>) -> Vec<Label> {
    let mut labels = vec![Label::default(); function.code.len()];
    for (at, instruction) in function.code.iter().enumerate() {
        if let Op::Jump(when, target) = instruction.op
            && target > at
        {
            labels[target].first_source.get_or_insert(at);
            labels[target].ends_value |= matches!(when, When::Keeps(_));
        }
    }
    labels
}

fn is_jump(action: &Action) -> bool {
    matches!(action, Action::Jump(..))
}

impl<'a> Lifter<'_, 'a> {
    /// Folds the value that ends before the current instruction, if one does.
    pub(super) fn finish_logic(&mut self) -> Outcome {
        let end = self.at;
        if !mem::take(&mut self.labels[end].ends_value) {
            return Ok(());
        }
        let [mut value] = self.operands()?;
        if self.compiler.optimizes_jumps {
            let last = self.last_operand(value);
            let row = self.undo_row(last, self.first_source(&[end]))?;
            value = self.fold(&row, end, None)?;
        } else {
            let ends_here =
                |it: &Action| matches!(it, Action::Jump(Test::Keeps(..), to) if *to == end);
            while let Some(Step { action: Action::Jump(Test::Keeps(left, truth), _), .. }) =
                self.undo_if(ends_here)
            {
                let operator = if truth { Binary::Or } else { Binary::And };
                value = self.tree.add(Kind::Binary(operator, left, value), None);
            }
        }
        self.push(Value::One(value))
    }

    /// Folds the value that ends with the current instruction and the next.
    pub(super) fn nil_or_one(&mut self) -> Outcome {
        let (nil, one, end) = (self.at, self.at + 1, self.at + 2);
        if !matches!(self.function.code[one].op, Op::Number(1.0)) {
            return Err("the next instruction does not push 1");
        }
        // A last operand that is no test jumps over the pair, and over a `POP` that never runs.
        let last = if self.undo_if(|action| matches!(action, Action::Pop(1))).is_some() {
            let beyond = match self.function.code[end].op {
                Op::Jump(When::Always, target) => target,
                _ => end,
            };
            self.undo_if(
                |it| matches!(*it, Action::Jump(Test::Always, to) if to == end || to == beyond),
            )
            .ok_or(BAD_LOGIC)?;
            let [value] = self.operands()?;
            self.last_operand(value)
        } else {
            self.undo_if(|it| matches!(*it, Action::Jump(_, to) if to == one)).ok_or(BAD_LOGIC)?
        };
        let row = self.undo_row(last, self.first_source(&[nil, one, end]))?;
        let value = self.fold(&row, end, Some(nil))?;
        self.labels[end].ends_value = false;
        self.at = one;
        self.push(Value::One(value))
    }

    pub(super) fn follows_jump(&self) -> bool {
        self.steps.last().is_some_and(|step| is_jump(&step.action))
    }

    /// The operands of an instruction that holds its second, which jumps lead to as in
    /// `t[a and nil or "k"]`.
    pub(super) fn with_fused(&mut self, second: Kind<'a>) -> Outcome<[Id; 2]> {
        let second = self.expression(second);
        self.push(Value::One(second))?;
        self.operands()
    }

    /// Where the jumps that end the row of steps start.
    pub(super) fn first_of_jumps(&self) -> usize {
        let jumps = self.steps.iter().rev().take_while(|step| is_jump(&step.action));
        jumps.last().map_or(self.start, |step| step.start)
    }

    /// Whether there are only jumps from the instruction `first` to the value that has just been
    /// taken, and none goes past it.
    pub(super) fn has_idle_jumps_from(&self, first: usize) -> bool {
        let is_idle = |step: &&Step| matches!(step.action, Action::Jump(_, to) if (step.at + 1..=self.start).contains(&to));
        self.compiler.optimizes_jumps
            && first < self.start
            && self.steps.iter().rev().take_while(is_idle).any(|step| step.start <= first)
    }

    /// `value` with the jumps before it, which all lead to it: `a and nil or value`. They look
    /// like an empty `if`, unless their statement is known to have begun by `first`.
    pub(super) fn with_idle_jumps(&mut self, value: Value, first: usize) -> Outcome<Id> {
        let (Value::One(value) | Value::Nils(value, 1)) = value else { return Err(BAD_LOGIC) };
        let row = self.undo_row(self.last_operand(value), first)?;
        self.fold(&row, usize::MAX, None)
    }

    /// Stands in the row for the value that has just been taken.
    fn last_operand(&self, value: Id) -> Step {
        let action = Action::Jump(Test::Last(value), usize::MAX);
        Step { action, start: self.start, at: self.at, slots: self.slots }
    }

    /// The first instruction that jumps to one of `exits`.
    fn first_source(&self, exits: &[usize]) -> usize {
        exits.iter().filter_map(|&exit| self.labels[exit].first_source).fold(self.start, usize::min)
    }

    /// Takes back the jumps from `first` on, and then any that lead in among them.
    fn undo_row(&mut self, last: Step, mut first: usize) -> Outcome<Vec<Step>> {
        let mut row = vec![last];
        while first < self.start {
            first = self.labels[self.start].first_source.map_or(first, |source| source.min(first));
            row.push(self.undo_if(is_jump).ok_or(BAD_LOGIC)?);
        }
        row.reverse();
        Ok(row)
    }

    /// `nil` is the index of the instruction that pushes nil, if there is one.
    fn fold(&mut self, row: &[Step], end: usize, nil: Option<usize>) -> Outcome<Id> {
        let exit_for = |truth: bool| row.len() + usize::from(truth);
        let branch = |(index, step): (usize, &Step)| {
            let Action::Jump(test, target) = step.action else { return None };
            let exit = match test {
                Test::Last(_) => exit_for(true),
                Test::Keeps(_, truth) => (target == end).then_some(exit_for(truth))?,
                _ if nil == Some(target) => exit_for(false),
                _ if nil.is_some_and(|nil| nil + 1 == target) => exit_for(true),
                _ => row.binary_search_by_key(&target, |step| step.start).ok()?,
            };
            (exit > index).then_some(Branch { test, exit, at: step.at })
        };
        let branches: Option<Vec<Branch>> = row.iter().enumerate().map(branch).collect();
        let (function, row) = (self.function, &branches.ok_or(BAD_LOGIC)?);
        let read = |constants| {
            let (tree, fuel) = (&mut *self.tree, &mut self.fuel);
            Builder { function, tree, fuel, row, form: Form::Value, constants }.build()
        };
        [Constants::Forbidden, Constants::Allowed].into_iter().find_map(read).ok_or(BAD_LOGIC)
    }
}
