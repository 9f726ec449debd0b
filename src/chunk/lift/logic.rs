//! Finds the jumps that belong to a value, as in `x = a and b` or `f(a < b)`, and folds them in.
//!
//! Such a jump keeps its operand and goes to the value's end. In Lua 4.0 it may instead go to a
//! later operand, or to a pair of instructions that push nil or 1.

use std::mem;

use super::{Action, Lifter, Outcome, Step, Value};
use crate::chunk::code::{Function, Op, When};
use crate::chunk::condition::{self, Branch, Test};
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

impl Lifter<'_, '_> {
    /// Folds the value that ends before the current instruction, if one does.
    pub(super) fn finish_logic(&mut self) -> Outcome {
        let end = self.at;
        if !mem::take(&mut self.labels[end].ends_value) {
            return Ok(());
        }
        let [mut value] = self.operands()?;
        if self.compiler.optimizes_jumps {
            let last = self.last_operand(value);
            let row = self.undo_row(last, &[end])?;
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
        let row = self.undo_row(last, &[nil, one, end])?;
        let value = self.fold(&row, end, Some(nil))?;
        self.labels[end].ends_value = false;
        self.at = one;
        self.push(Value::One(value))
    }

    pub(super) fn follows_jump(&self) -> bool {
        self.steps.last().is_some_and(|step| is_jump(&step.action))
    }

    /// `value` with the jumps before it, which all lead to it: `a and nil or value`. They look
    /// like an empty `if` until an instruction takes values from both sides of them.
    pub(super) fn with_idle_jumps(&mut self, value: Value) -> Outcome<Id> {
        let (Value::One(value) | Value::Nils(value, 1)) = value else { return Err(BAD_LOGIC) };
        let mut row = vec![self.last_operand(value)];
        row.extend(std::iter::from_fn(|| self.undo_if(is_jump)));
        row.reverse();
        if let [Step { action: Action::Jump(Test::Never, _), .. }, _] = row[..] {
            return Ok(self.tree.one_and(value));
        }
        self.fold(&row, usize::MAX, None)
    }

    /// Stands in the row for the value that has just been taken.
    fn last_operand(&self, value: Id) -> Step {
        let action = Action::Jump(Test::Last(value), usize::MAX);
        Step { action, start: self.start, at: self.at, slots: self.slots }
    }

    /// Takes back jumps until none is left that leads into the row or to one of `exits`.
    fn undo_row(&mut self, last: Step, exits: &[usize]) -> Outcome<Vec<Step>> {
        let sources = exits.iter().filter_map(|&exit| self.labels[exit].first_source);
        let (mut first, mut row) = (sources.fold(self.start, usize::min), vec![last]);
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
        branches.and_then(|branches| condition::value(self.tree, &branches)).ok_or(BAD_LOGIC)
    }
}
