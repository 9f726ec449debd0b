//! Takes values off the end of the row, as an instruction takes them off the stack.

use super::{Action, BAD_OPERANDS, Lifter, Outcome, Step, Value};
use crate::chunk::tree::Id;

impl Value {
    pub(in crate::chunk) fn slots(self) -> usize {
        match self {
            Value::One(_) | Value::Open(_) => 1,
            Value::Method(_) => 2,
            Value::Nils(_, count) | Value::Results(_, count) => count,
        }
    }
}

/// An expression for each slot of `values`.
pub(super) fn closed_list(values: &[Value]) -> Outcome<Vec<Id>> {
    let mut list = Vec::with_capacity(values.len());
    for &value in values {
        let (Value::One(id) | Value::Nils(id, _)) = value else { return Err(BAD_OPERANDS) };
        list.extend(std::iter::repeat_n(id, value.slots()));
    }
    Ok(list)
}

impl Lifter<'_, '_> {
    /// Takes back the last step, which becomes part of the one being built.
    pub(super) fn undo_if(&mut self, wanted: impl FnOnce(&Action) -> bool) -> Option<Step> {
        let step = self.steps.pop_if(|step| wanted(&step.action))?;
        (self.start, self.slots) = (step.start, step.slots);
        Some(step)
    }

    /// The values in the top `count` slots, lowest first.
    pub(super) fn take(&mut self, count: usize) -> Outcome<Vec<Value>> {
        self.take_from(count, &[])
    }

    /// The same, for a statement that has begun by each of `starts` that can be part of it.
    pub(super) fn take_from(&mut self, count: usize, starts: &[usize]) -> Outcome<Vec<Value>> {
        let base = self.slots.checked_sub(count).ok_or(BAD_OPERANDS)?;
        let mut values = Vec::with_capacity(count);
        while self.slots > base {
            let step = self.undo_if(|_| true).ok_or(BAD_OPERANDS)?;
            let mut value = match step.action {
                Action::Push(value) if step.slots >= base => value,
                // One instruction pushes the nils of `local a; b = nil`.
                Action::Push(Value::Nils(nil, count)) => {
                    let left = base - step.slots;
                    self.steps.push(Step { action: Action::Push(Value::Nils(nil, left)), ..step });
                    self.slots = base;
                    Value::Nils(self.tree.constant(false), count - left)
                }
                _ => return Err(BAD_OPERANDS),
            };
            let own = [if self.slots > base { self.first_of_jumps() } else { self.start }];
            let starts = own.iter().chain(starts).copied();
            if let Value::One(_) | Value::Nils(..) = value
                && let Some(first) = starts.filter(|&first| self.has_idle_jumps_from(first)).min()
            {
                if let Value::Nils(nil, count @ 2..) = value {
                    values.push(Value::Nils(nil, count - 1));
                    value = Value::One(nil);
                }
                value = Value::One(self.with_idle_jumps(value, first)?);
            }
            values.push(value);
        }
        values.reverse();
        Ok(values)
    }

    pub(super) fn singles(&mut self, count: usize) -> Outcome<Vec<Id>> {
        closed_list(&self.take(count)?)
    }

    pub(super) fn operands<const N: usize>(&mut self) -> Outcome<[Id; N]> {
        self.singles(N)?.try_into().map_err(|_| BAD_OPERANDS)
    }

    /// Expressions for a list in which a final call would give all of its results.
    pub(super) fn open_list(&mut self, values: &[Value]) -> Outcome<Vec<Id>> {
        let (others, last) = match *values {
            [ref others @ .., Value::Open(call)] => (others, call),
            [ref others @ .., Value::One(call)] if self.tree.is_call(call) => {
                (others, self.tree.one_and(call))
            }
            _ => return closed_list(values),
        };
        let mut list = closed_list(others)?;
        list.push(last);
        Ok(list)
    }
}
