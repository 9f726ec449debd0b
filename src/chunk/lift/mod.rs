//! Runs a function's code on a stack of expressions, which leaves a flat row of steps.
//!
//! Stripped code does not say where a local starts. So a value just stays in the row until an
//! instruction takes it, and one that none takes is a local. Jumps stay too, unless they turn out
//! to be part of a value.

mod assignment;
mod logic;
mod stack;

use super::code::{Callee, Compiler, For, Function, MAX_SLOTS, Op, When};
use super::condition::{self, Test};
use super::error::{Fault, Result};
use super::fuel::Fuel;
use super::tree::{Binary, Id, Kind, Statement, Table, Tree, Unary};

pub(super) struct Step {
    pub(super) action: Action,
    /// The index of its first instruction.
    pub(super) start: usize,
    /// The index of its last.
    pub(super) at: usize,
    /// The height of the stack before it.
    pub(super) slots: usize,
}

/// A target is the index of an instruction at first, and in the finished row that of a step.
pub(super) enum Action {
    Push(Value),
    Pop(usize),
    Run(Statement),
    Jump(Test, usize),
    ForStart(For, Vec<Id>, usize),
    ForNext(For, usize),
    End,
}

#[derive(Clone, Copy)]
pub(super) enum Value {
    One(Id),
    /// This many, from one instruction.
    Nils(Id, usize),
    /// A call, with two or more results.
    Results(Id, usize),
    /// A call, with all of its results. It counts as one slot.
    Open(Id),
    /// A method and its object.
    Method(Id),
}

type Outcome<T = ()> = Result<T, &'static str>;

const BAD_OPERANDS: &str = "the stack does not hold the values that it needs";
const BAD_CONSTRUCTOR: &str = "the table is not filled as a constructor would fill it";

struct Lifter<'t, 'a> {
    function: &'a Function<'a>,
    compiler: Compiler,
    tree: &'t mut Tree<'a>,
    steps: Vec<Step>,
    labels: Vec<logic::Label>,
    fuel: Fuel,
    /// For each upvalue, its global if it is one, and the instruction that first reads it, until
    /// the next store to that global.
    upvalues: Vec<(Option<&'a [u8]>, Option<usize>)>,
    upvalues_read: usize,
    /// The index of the current instruction.
    at: usize,
    /// The index of the first instruction that went into the step being built.
    start: usize,
    slots: usize,
}

/// `captured` has an entry for each upvalue: its name, if it is a global.
pub(super) fn lift<'a>(
    function: &'a Function<'a>,
    captured: impl Iterator<Item = Option<&'a [u8]>>,
    compiler: Compiler,
    tree: &mut Tree<'a>,
) -> Result<Vec<Step>, Fault> {
    let (steps, labels) = (Vec::new(), logic::labels(function));
    let slots = function.parameters + usize::from(function.is_vararg);
    let fuel = Fuel::for_length(function.code.len());
    let upvalues = captured.map(|global| (global, None)).collect();
    let mut lifter = Lifter {
        function,
        compiler,
        tree,
        steps,
        labels,
        fuel,
        upvalues,
        upvalues_read: 0,
        at: 0,
        start: 0,
        slots,
    };
    while lifter.at < function.code.len() {
        lifter.instruction().map_err(|reason| Fault { at: lifter.at, reason })?;
        lifter.at += 1;
    }
    link(lifter.steps)
}

/// Points each jump at a step, and refuses what only an expression may hold.
fn link(mut steps: Vec<Step>) -> Result<Vec<Step>, Fault> {
    let starts: Vec<usize> = steps.iter().map(|step| step.start).collect();
    for Step { action, at, .. } in &mut steps {
        match action {
            Action::Push(Value::Open(_) | Value::Method(_)) | Action::Jump(Test::Keeps(..), _) => {
                return Err(Fault { at: *at, reason: "nothing takes its result" });
            }
            Action::Jump(_, target) | Action::ForStart(.., target) | Action::ForNext(_, target) => {
                let step = starts.partition_point(|start| start < target);
                if starts.get(step) != Some(target) {
                    return Err(Fault { at: *at, reason: "the jump leads into a statement" });
                }
                *target = step;
            }
            _ => {}
        }
    }
    Ok(steps)
}

impl<'a> Lifter<'_, 'a> {
    fn instruction(&mut self) -> Outcome {
        self.finish_logic()?;
        self.start = self.at;
        let kind = match self.function.code[self.at].op {
            Op::Number(value) => Kind::Number(value),
            Op::String(text) => Kind::String(text),
            Op::Local(slot) => Kind::Local(slot),
            Op::Upvalue(index) => {
                // They are numbered in the order of their first reads.
                if index == self.upvalues_read && index < self.upvalues.len() {
                    self.upvalues[index].1 = Some(self.at);
                    self.upvalues_read += 1;
                }
                Kind::Upvalue(index)
            }
            Op::Global(name) => Kind::Global(name),
            Op::Index => self.operands().map(|[table, key]| Kind::Index(table, key))?,
            Op::Field(name) if self.follows_jump() => {
                self.with_fused(Kind::String(name)).map(|[table, key]| Kind::Index(table, key))?
            }
            Op::Unary(Unary::Not) if self.follows_jump() => {
                self.with_fused(Kind::Nil).map(|[a, b]| Kind::Binary(Binary::Equal, a, b))?
            }
            Op::Field(name) => self.operands().map(|[table]| Kind::Field(table, name))?,
            Op::Table(size) => Kind::Table(Box::new(Table { size, ..Table::default() })),
            Op::Unary(Unary::Not) if self.compiler.optimizes_jumps => {
                let [operand] = self.operands()?;
                let negation = condition::negation(self.tree, operand);
                return self.push(Value::One(negation));
            }
            Op::Unary(operator) => self.operands().map(|[value]| Kind::Unary(operator, value))?,
            Op::Binary(operator) => self.operands().map(|[a, b]| Kind::Binary(operator, a, b))?,
            Op::Concat(count @ 2..) => Kind::Concat(self.singles(count)?),
            Op::Closure(ref function, count) => Kind::Closure(function, self.singles(count)?),
            Op::Nil(count @ 1..) => {
                let nil = self.expression(Kind::Nil);
                return self.push(Value::Nils(nil, count));
            }
            Op::Method(name) => {
                let [object] = self.operands()?;
                let method = self.expression(Kind::Method(object, name));
                return self.push(Value::Method(method));
            }
            Op::SetList { offset, count } => return self.set_list(offset, count),
            Op::SetRecord(count) => return self.set_record(count),
            Op::Call { callee, results } => return self.call(callee, results),
            Op::Store(_) => return self.assignment(),
            Op::Pop(count @ 1..) => return self.add(Action::Pop(count)),
            Op::Jump(when, target) => return self.jump(when, target),
            Op::NilOrOne => return self.nil_or_one(),
            Op::ForStart(kind, target) => {
                let values = self.singles(if kind == For::Numeric { For::SLOTS } else { 1 })?;
                return self.add(Action::ForStart(kind, values, target));
            }
            Op::ForNext(kind, target) => return self.add(Action::ForNext(kind, target)),
            Op::Return(base) => {
                let values = self.take(self.slots.checked_sub(base).ok_or(BAD_OPERANDS)?)?;
                let values = self.open_list(&values)?;
                return self.add(Action::Run(Statement::Return { values, at: self.at }));
            }
            Op::End => return self.add(Action::End),
            Op::Concat(_) | Op::Nil(_) | Op::Pop(_) => return Err("the count is too small"),
        };
        let value = self.expression(kind);
        self.push(Value::One(value))
    }

    fn expression(&mut self, kind: Kind<'a>) -> Id {
        self.tree.add(kind, Some(self.at))
    }

    fn push(&mut self, value: Value) -> Outcome {
        self.add(Action::Push(value))
    }

    fn add(&mut self, action: Action) -> Outcome {
        let slots = self.slots;
        let after = match &action {
            Action::Push(value) => slots.checked_add(value.slots()),
            Action::Pop(count) => slots.checked_sub(*count),
            Action::ForStart(..) => slots.checked_add(For::SLOTS),
            Action::ForNext(..) => slots.checked_sub(For::SLOTS),
            _ => Some(slots),
        };
        self.slots = after.ok_or(BAD_OPERANDS)?;
        self.steps.push(Step { action, start: self.start, at: self.at, slots });
        if self.slots > MAX_SLOTS { Err("the stack overflows") } else { Ok(()) }
    }

    fn jump(&mut self, when: When, target: usize) -> Outcome {
        let test = match when {
            When::Always => Test::Always,
            When::Never => Test::Never,
            When::Is(truth) if self.follows_jump() => {
                let operator = if truth { Binary::NotEqual } else { Binary::Equal };
                self.with_fused(Kind::Nil).map(|[a, b]| Test::Holds(operator, a, b))?
            }
            When::Is(truth) => self.operands().map(|[value]| Test::Is(value, truth))?,
            When::Keeps(truth) => self.operands().map(|[value]| Test::Keeps(value, truth))?,
            When::Holds(operator) => self.operands().map(|[a, b]| Test::Holds(operator, a, b))?,
        };
        self.add(Action::Jump(test, target))
    }

    fn call(&mut self, callee: Callee, results: Option<usize>) -> Outcome {
        let values = self.take(match callee {
            Callee::InSlot(slot) => self.slots.saturating_sub(slot),
            Callee::UnderArguments(count) => count + 1,
        })?;
        let (callee, arguments) = match values[..] {
            [Value::One(callee) | Value::Method(callee), ref arguments @ ..] => (callee, arguments),
            _ => return Err(BAD_OPERANDS),
        };
        let arguments = if self.compiler.engine.dialect.traits().semantics.one_value_arguments {
            stack::closed_list(arguments)?
        } else {
            self.open_list(arguments)?
        };
        let call = self.expression(Kind::Call(callee, arguments));
        match results {
            None => self.push(Value::Open(call)),
            Some(0) => self.add(Action::Run(Statement::Call(call))),
            Some(1) => self.push(Value::One(call)),
            Some(count) => self.push(Value::Results(call, count)),
        }
    }

    fn set_list(&mut self, offset: usize, count: usize) -> Outcome {
        let batch = self.compiler.batch;
        self.fill_table(count, |table, items| {
            let is_in_turn = table.starts_with_record || table.record.is_empty();
            let fits = is_in_turn && offset == table.list.len() && (1..=batch).contains(&count);
            table.list.extend(items);
            fits
        })
    }

    fn set_record(&mut self, count: usize) -> Outcome {
        let batch = self.compiler.batch / 2;
        self.fill_table(2 * count, |table, pairs| {
            table.starts_with_record |= table.list.is_empty();
            let is_in_turn = !table.starts_with_record || table.list.is_empty();
            let follows_full_batch = table.record.len().is_multiple_of(batch);
            table.record.extend(pairs.as_chunks().0);
            is_in_turn && follows_full_batch && (1..=batch).contains(&count)
        })
    }

    /// `fill` says whether a constructor would store these values now. The order of the stores
    /// decides that of a traversal.
    fn fill_table(&mut self, count: usize, fill: impl Fn(&mut Table, &[Id]) -> bool) -> Outcome {
        let values = self.singles(count + 1)?;
        let Kind::Table(table) = &mut self.tree[values[0]].kind else { return Err(BAD_OPERANDS) };
        if fill(table, &values[1..]) {
            self.push(Value::One(values[0]))
        } else {
            Err(BAD_CONSTRUCTOR)
        }
    }
}
