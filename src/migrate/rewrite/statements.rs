//! Blocks, and the statements other than loops.

use super::library::Use;
use super::{Rewriter, Slot};
use crate::analysis::facts::{endless_tail_call, has_call};
use crate::syntax::tree::{
    Block, Expression, ExpressionKind, LocalId, Span, Statement, StatementKind,
};

impl<'a> Rewriter<'a> {
    pub(super) fn block(&mut self, block: &'a Block<'a>) {
        let main_locals = self.main_locals.len();
        for statement in block {
            // Lua 5 would take a `(` for a call of whatever an edit leaves in front of it.
            if self.source[statement.span.start()] == b'(' {
                self.wrap(statement.span, "do ", " end", |this| this.statement(statement));
            } else {
                self.statement(statement);
            }
        }
        self.main_locals.truncate(main_locals);
    }

    fn statement(&mut self, statement: &'a Statement<'a>) {
        let span = statement.span;
        match &statement.kind {
            StatementKind::Assign { targets, values } => {
                self.endless_calls.extend(endless_tail_call(statement).map(|call| call.span));
                self.assignment(span, targets, values);
            }
            StatementKind::Local { names, values } => {
                names.iter().for_each(|&id| self.declare(id));
                self.assigned_values(values, &Vec::from_iter(names.iter().copied().map(Some)));
                if self.frames.is_empty() {
                    self.main_locals.extend(names.iter().map(|&id| self.chunk[id].name));
                }
            }
            StatementKind::Call(call) => self.expression(call, Slot::Discarded),
            StatementKind::Do(body) => self.block(body),
            StatementKind::If { arms, otherwise } => {
                for arm in arms {
                    self.expression(&arm.condition, Slot::Test);
                    self.block(&arm.body);
                }
                otherwise.iter().for_each(|body| self.block(body));
            }
            StatementKind::While(arm) => self.while_loop(span, arm),
            StatementKind::Repeat(arm) => self.repeat_loop(span, arm),
            StatementKind::NumericFor(range) => self.numeric_for(span, range),
            StatementKind::TableFor(each) => self.table_for(span, each),
            StatementKind::Return(values)
                if values.iter().any(|call| self.endless_calls.contains(&call.span)) =>
            {
                self.one_value(&values[0]);
            }
            StatementKind::Return(values) => {
                let Some((last, others)) = values.split_last() else { return };
                others.iter().for_each(|value| self.expression(value, Slot::Value));
                self.expression(last, self.frames.last().map_or(Slot::All, |frame| frame.results));
            }
            StatementKind::Break => {}
        }
    }

    fn assignment(
        &mut self,
        span: Span,
        targets: &'a [Expression<'a>],
        values: &'a [Expression<'a>],
    ) {
        match (targets, values) {
            ([target], [Expression { kind: ExpressionKind::Function(function), span: value }])
                if !has_call(target) || function.header.start() == span.start() =>
            {
                self.definition(span, target, *value, function);
            }
            _ => {
                targets.iter().for_each(|target| self.target(target));
                let locals = targets.iter().map(|target| self.facts.local(target));
                self.assigned_values(values, &Vec::from_iter(locals));
            }
        }
    }

    pub(super) fn target(&mut self, target: &'a Expression<'a>) {
        match target.kind {
            ExpressionKind::Variable(_) => self.variable(target, Use::Target),
            _ => self.expression(target, Slot::Value),
        }
    }

    /// `locals` has an item for each target.
    fn assigned_values(&mut self, values: &'a [Expression<'a>], locals: &[Option<LocalId>]) {
        for (index, value) in values.iter().enumerate() {
            let slot = match locals.get(index) {
                _ if index + 1 == values.len() && locals.len() > values.len() => Slot::All,
                Some(&Some(id)) if self.facts.is_only_tested(id) && !value.is_call() => Slot::Test,
                _ => Slot::Value,
            };
            self.expression(value, slot);
        }
    }
}
