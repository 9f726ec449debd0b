//! Statements.

use super::Builder;
use crate::analysis::facts::has_call;
use crate::analysis::inference::lists::Access;
use crate::analysis::inference::numbers::Operation;
use crate::analysis::inference::value::Value;
use crate::syntax::tree::{
    Arm, Block, Expression, ExpressionKind, LocalId, NumericFor, Statement, StatementKind, Suffix,
    TableFor, constant_number,
};

impl<'a> Builder<'a, '_> {
    pub(super) fn block(&mut self, block: &'a Block<'a>) {
        let outer = self.locals.as_ref().map_or(0, Vec::len);
        block.iter().for_each(|statement| self.statement(statement));
        self.locals.iter_mut().for_each(|locals| locals.truncate(outer));
    }

    fn statement(&mut self, statement: &'a Statement<'a>) {
        self.statement = statement.span;
        match &statement.kind {
            StatementKind::Assign { targets, values } => {
                self.assignment(statement, targets, values)
            }
            StatementKind::Local { names, values } => self.declaration(names, values),
            StatementKind::Call(call) => _ = self.suffixed(call, false),
            StatementKind::Do(body) => self.block(body),
            StatementKind::If { arms, otherwise } => self.branch(arms, otherwise.as_ref()),
            StatementKind::While(arm) => self.in_loop(|this| {
                this.condition(&arm.condition);
                let exit = this.locals_if(&arm.condition, false);
                this.locals = this.locals_if(&arm.condition, true);
                this.block(&arm.body);
                exit
            }),
            StatementKind::Repeat(arm) => self.in_loop(|this| {
                this.block(&arm.body);
                this.condition(&arm.condition);
                this.locals_if(&arm.condition, true)
            }),
            StatementKind::NumericFor(range) => self.numeric_for(range),
            StatementKind::TableFor(each) => self.table_for(each),
            StatementKind::Return(values) => {
                self.results(values);
                self.locals = None;
            }
            StatementKind::Break => {
                if let (Some(breaks), Some(locals)) = (self.breaks.last_mut(), self.locals.take()) {
                    breaks.push(locals);
                }
            }
        }
    }

    fn declaration(&mut self, names: &[LocalId], values: &'a [Expression<'a>]) {
        let earlier = self.tree.accesses.all.len();
        let nodes = self.adjusted(values, names.len());
        for (index, (&id, node)) in names.iter().zip(nodes).enumerate() {
            self.declare(id, node);
            if let Some(Expression { kind: ExpressionKind::Table(_), .. }) = values.get(index) {
                let own =
                    self.tree.accesses.all[earlier..].iter().filter(|(table, _)| *table == node);
                self.add_stand_in(id, own.map(|&(_, access)| access).collect());
            }
        }
    }

    fn assignment(
        &mut self,
        statement: &Statement<'a>,
        targets: &'a [Expression<'a>],
        values: &'a [Expression<'a>],
    ) {
        let calls = values.iter().any(has_call);
        let slots: Vec<_> = targets.iter().map(|target| self.slot(target)).collect();
        let values = match (self.facts.global(&targets[0]), values) {
            (Some(name), [Expression { kind: ExpressionKind::Function(function), .. }])
                if targets.len() == 1 =>
            {
                let object = self.function_named(name);
                vec![self.closure(function, object)]
            }
            _ => self.adjusted(values, targets.len()),
        };
        for (index, (target, slot)) in targets.iter().zip(slots).enumerate() {
            if let Some(slot) = slot {
                let fills = self.fills.contains(&statement.span);
                let appends = targets.len() == 1 && (fills || self.is_append(target));
                self.store(slot, values[index], appends);
                if fills {
                    self.note(slot.table, Access::Item(values[index]));
                } else if appends && calls {
                    let table = self.stand_in_of(target).unwrap_or(slot.table);
                    self.note(table, Access::LateItem(values[index]));
                }
            } else if let Some(name) = self.facts.global(target) {
                self.note_spelling(name, target, true);
                self.assign_global(name, values[index], self.branches == 0);
            } else if let Some(id) = self.facts.local(target) {
                // Of two values for one local, either may be assigned last.
                let is_same = |other: &usize| self.facts.local(&targets[*other]) == Some(id);
                let all = (0..targets.len()).filter(is_same).map(|other| values[other]).collect();
                let value = self.either(all);
                self.assign_local(id, value);
            }
        }
    }

    fn branch(&mut self, arms: &'a [Arm<'a>], otherwise: Option<&'a Block<'a>>) {
        let mut ends = Vec::new();
        self.branches += 1;
        for arm in arms {
            self.condition(&arm.condition);
            let if_false = self.locals_if(&arm.condition, false);
            self.locals = self.locals_if(&arm.condition, true);
            self.block(&arm.body);
            ends.extend(std::mem::replace(&mut self.locals, if_false));
        }
        otherwise.into_iter().for_each(|body| self.block(body));
        self.branches -= 1;
        ends.extend(self.locals.take());
        self.locals = self.join(&ends, usize::MAX);
    }

    fn numeric_for(&mut self, range: &'a NumericFor<'a>) {
        let (first, limit) = (self.expression(&range.first), self.expression(&range.limit));
        let step = match &range.step {
            Some(step) => self.expression(step),
            None => self.constant(Value::numeral(1.0, false)),
        };
        let counter = self.graph().union([first]);
        let stepped = self.graph().calculate(Operation::Add, [counter, step]);
        self.graph().copy(stepped, counter);
        let is_steered = self.facts.chunk[range.variable].is_assigned;
        let ends = if is_steered { counter } else { self.graph().union([first, limit]) };
        let variable = self.graph().calculate(Operation::Limited, [counter, ends]);
        if !is_steered && range.step.is_none() && constant_number(&range.first) == Some(1.0) {
            self.note_fills(range);
        }
        self.in_loop(|this| {
            let exit = this.locals.clone();
            this.declare(range.variable, variable);
            this.block(&range.body);
            if let Some(steered) = this.local(range.variable).filter(|_| is_steered) {
                this.graph().copy(steered, counter);
            }
            exit
        });
    }

    /// In a loop from 1, `t[i] = …` leaves no hole if every round does it to the same table.
    fn note_fills(&mut self, range: &'a NumericFor<'a>) {
        for statement in &range.body {
            if let StatementKind::Assign { targets, .. } = &statement.kind
                && let ExpressionKind::Suffixed(table, suffixes) = &targets[0].kind
                && let [Suffix::Index(key)] = &**suffixes
                && self.facts.local(key) == Some(range.variable)
                && let Some(table) = self.facts.local(table)
                && !self.facts.chunk[table].is_assigned
                && self.local(table).is_some()
            {
                self.fills.push(statement.span);
            }
        }
    }

    fn table_for(&mut self, each: &'a TableFor<'a>) {
        let table = self.expression(&each.table);
        let [key, value] = self.traversal(table);
        self.in_loop(|this| {
            let exit = this.locals.clone();
            this.declare(each.key, key);
            this.declare(each.value, value);
            this.block(&each.body);
            exit
        });
    }
}
