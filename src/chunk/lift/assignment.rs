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
        // After a table and a key, the statement is known to have begun.
        let signs = self.possible_starts(&code[at..at + stores.len()]);
        let starts = if spent == 0 { &signs[..] } else { &[] };
        let mut taken = self.take_from(spent + stores.len() + surplus, starts)?;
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
    /// That shows in the order of the constants, and in the upvalues. Returns the instructions
    /// with such a sign.
    fn possible_starts(&mut self, stores: &[Instruction<'_>]) -> Vec<usize> {
        let mut starts = Vec::new();
        for store in stores {
            let Op::Store(Store::Global(name)) = store.op else { continue };
            let index = |address| self.function.code.partition_point(|it| it.address < address);
            starts.extend(store.named_by.map(index));
            for upvalue in 0..self.upvalues.len() {
                if self.upvalues[upvalue].0 == Some(name)
                    && let Some(read) = self.upvalues[upvalue].1.take()
                    && self.is_read_after_naming(name, upvalue, read)
                {
                    starts.push(read);
                }
            }
        }
        starts
    }

    /// Any other mention of `name` makes the compiler give the next `%name` a new upvalue. So the
    /// target came before `read` if this upvalue is used again, or if nothing else made it new.
    fn is_read_after_naming(&self, name: &[u8], upvalue: usize, read: usize) -> bool {
        let code = &self.function.code;
        let is_upvalue = |each: &Instruction<'_>| match each.op {
            Op::Upvalue(index) => (self.upvalues.get(index)?.0? == name).then_some(true),
            Op::Global(own) | Op::String(own) | Op::Field(own) | Op::Store(Store::Global(own)) => {
                (own == name).then_some(false)
            }
            _ => None,
        };
        code[self.at..].iter().any(|each| matches!(each.op, Op::Upvalue(own) if own == upvalue))
            || code[..read].iter().rev().find_map(is_upvalue) == Some(true)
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
