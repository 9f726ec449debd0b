//! An assignment pushes the table and key of each indexed target, then the values. It stores them
//! from the last to the first, and pops the tables and keys.

use super::stack::closed_list;
use super::{Action, BAD_OPERANDS, Lifter, Outcome, Step, Value};
use crate::chunk::code::{Instruction, Op, Store};
use crate::chunk::tree::{Id, Kind, Statement};

impl Lifter<'_, '_> {
    /// Starts at the first store, and moves on to the statement's last instruction.
    pub(super) fn assignment(&mut self) -> Outcome {
        let (code, at) = (&self.function.code, self.at);
        let stores: Vec<Store<'_>> = code[at..]
            .iter()
            .map_while(|each| if let Op::Store(store) = each.op { Some(store) } else { None })
            .collect();
        let spent = 2 * stores.iter().filter(|store| matches!(store, Store::Table(_))).count();

        let (surplus, final_call) = self.undo_surplus();
        let starts = self.possible_starts(&code[at..at + stores.len()]);
        let mut taken = self.take_from(spent + stores.len() + surplus, &starts)?;
        let values = split_after(&mut taken, spent)?;
        let values = match final_call {
            Some(call) => [closed_list(&values)?, vec![call]].concat(),
            None if surplus > 0 => self.open_list(&values)?,
            None => self.adjusted_list(&values)?,
        };

        let (mut places, mut targets) = (closed_list(&taken)?, Vec::new());
        for (index, &store) in stores.iter().enumerate() {
            let above = stores.len() - index + spent - places.len();
            targets.push(match (store, &places[..]) {
                (Store::Local(slot), _) => self.expression(Kind::Local(slot)),
                (Store::Global(name), _) => self.expression(Kind::Global(name)),
                (Store::Table(depth), &[.., table, key]) if depth == above + 2 => {
                    places.truncate(places.len() - 2);
                    self.element(table, key)
                }
                _ => return Err(BAD_OPERANDS),
            });
        }
        targets.reverse();
        self.at += stores.len() - 1;
        self.add(Action::Run(Statement::Assign { targets, values, at }))?;
        self.pop_spent(spent)
    }

    /// `x = a and nil or b` has the instructions of `if a then end x = b`, but names `x` sooner.
    /// That shows in the order of the constants, and in a fresh upvalue for a later `%x`. Returns
    /// the instructions with such a sign.
    fn possible_starts(&self, stores: &[Instruction<'_>]) -> Vec<usize> {
        let mut starts = Vec::new();
        for store in stores {
            let Op::Store(Store::Global(name)) = store.op else { continue };
            let index = |address| self.function.code.partition_point(|it| it.address < address);
            let captures = self.upvalues.iter().filter(|(global, _)| *global == Some(name));
            starts.extend(store.named_by.map(index));
            starts.extend(captures.filter_map(|&(_, first_read)| first_read).max());
        }
        starts
    }

    /// Values with no target are popped before the stores, but a final call just gives none.
    fn undo_surplus(&mut self) -> (usize, Option<Id>) {
        let count = match self.undo_if(|action| matches!(action, Action::Pop(_))) {
            Some(Step { action: Action::Pop(count), .. }) => count,
            _ => 0,
        };
        match self.undo_if(|action| matches!(action, Action::Run(Statement::Call(_)))) {
            Some(Step { action: Action::Run(Statement::Call(call)), .. }) => (count, Some(call)),
            _ => (count, None),
        }
    }

    /// Expressions for values that a call or padding may have made up to the number of targets.
    fn adjusted_list(&self, values: &[Value]) -> Outcome<Vec<Id>> {
        match *values {
            [ref others @ .., Value::Results(call, _)] => {
                Ok([closed_list(others)?, vec![call]].concat())
            }
            [.., Value::One(call), Value::Nils(..)] if self.tree.is_call(call) => {
                closed_list(values)
            }
            [_, .., Value::Nils(_, 2..)] => closed_list(&values[..values.len() - 1]),
            _ => closed_list(values),
        }
    }

    fn element(&mut self, table: Id, key: Id) -> Id {
        match self.tree[key].kind {
            Kind::String(name) => self.tree.add(Kind::Field(table, name), self.tree[key].at),
            _ => self.tree.add(Kind::Index(table, key), None),
        }
    }

    /// Lua 4.0 pops a block's locals with the same instruction, if the block ends here.
    fn pop_spent(&mut self, spent: usize) -> Outcome {
        if spent == 0 {
            return Ok(());
        }
        self.at += 1;
        match self.function.code[self.at].op {
            Op::Pop(count) if count == spent => Ok(()),
            Op::Pop(count) if count > spent => self.add(Action::Pop(count - spent)),
            _ => Err("the table and key of an assignment are not popped"),
        }
    }
}

/// Splits off the values that follow the first `slots` slots.
fn split_after(values: &mut Vec<Value>, mut slots: usize) -> Outcome<Vec<Value>> {
    let mut index = 0;
    while slots > 0 {
        if let Value::Nils(nil, count) = values[index]
            && count > slots
        {
            values.splice(index..=index, [slots, count - slots].map(|part| Value::Nils(nil, part)));
        }
        slots = slots.checked_sub(values[index].slots()).ok_or(BAD_OPERANDS)?;
        index += 1;
    }
    Ok(values.split_off(index))
}
