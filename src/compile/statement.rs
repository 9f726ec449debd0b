//! Blocks and statements. Each ends in `;`, so the next may start with a parenthesis.

use super::Compiler;
use crate::syntax::tree::{
    Arm, Block, Expression, ExpressionKind, LocalId, Statement, StatementKind,
};

impl<'t, 's> Compiler<'t, 's> {
    pub(super) fn block(&mut self, block: &'t Block<'s>) {
        if self.is_heavy_block(block) { self.block_in_parts(block) } else { self.statements(block) }
    }

    pub(super) fn statements(&mut self, statements: &'t [Statement<'s>]) {
        for statement in statements {
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &'t Statement<'s>) {
        let span = statement.span;
        self.out.go_to(span.start());
        self.mark_statement_start(statement);
        match &statement.kind {
            StatementKind::Assign { targets, values } => {
                self.list(targets, Self::target);
                self.out.put("=");
                self.values(values);
            }
            StatementKind::Local { names, values } => {
                self.local(names, values, Self::values);
            }
            StatementKind::Call(call) => self.value(call),
            StatementKind::Do(body) => self.scope(body),
            StatementKind::If { arms, otherwise } => self.if_statement(arms, otherwise.as_ref()),
            StatementKind::While(arm) => self.while_loop(arm, span),
            StatementKind::Repeat(arm) => self.repeat_loop(arm),
            StatementKind::NumericFor(range) => self.numeric_for(range, span),
            StatementKind::TableFor(traversal) => self.table_for(traversal, span),
            StatementKind::Return(values) => self.return_statement(values),
            StatementKind::Break => self.break_statement(),
        }
        self.out.put(";");
        self.mark_statement_end(statement);
    }

    /// A variable that is assigned is not read, so it gets no mark for the line hook.
    fn target(&mut self, target: &'t Expression<'s>) {
        match target.kind {
            ExpressionKind::Variable(variable) => self.variable(variable),
            _ => self.value(target),
        }
    }

    pub(super) fn local(
        &mut self,
        names: &[LocalId],
        values: &'t [Expression<'s>],
        write_values: fn(&mut Self, &'t [Expression<'s>]),
    ) {
        self.out.put("local ");
        self.list(names, |this, &id| this.local_name(id));
        if !values.is_empty() {
            self.out.put("=");
            write_values(self, values);
        }
        self.out.put(";");
        self.spill(names);
    }

    /// `do … end`
    pub(super) fn scope(&mut self, body: &'t Block<'s>) {
        self.out.put("do ");
        self.block(body);
        self.mark_block_end(body, false);
        self.out.put("end");
    }

    /// With many arms, each group after the first is a part, and runs if no arm was taken yet.
    fn if_statement(&mut self, arms: &'t [Arm<'s>], otherwise: Option<&'t Block<'s>>) {
        let (first, mut later) = arms.split_at(self.arms_that_fit(arms));
        if later.is_empty() {
            return self.arms(first, later, otherwise);
        }
        self.out.put("do local $untaken;");
        self.arms(first, later, otherwise);
        while !later.is_empty() {
            let group;
            (group, later) = later.split_at(self.arms_that_fit(later));
            self.out.put(" if $untaken then $untaken=nil;");
            self.statement_part(|this| {
                this.arms(group, later, otherwise);
                this.out.put(";");
            });
            self.out.put("end");
        }
        self.out.put(" end");
    }

    fn arms(&mut self, arms: &'t [Arm<'s>], later: &[Arm<'s>], otherwise: Option<&'t Block<'s>>) {
        let has_more = !later.is_empty() || otherwise.is_some();
        for (index, arm) in arms.iter().enumerate() {
            self.out.put(if index == 0 { "if " } else { "elseif " });
            self.test(&arm.condition);
            self.out.put(" then ");
            self.block(&arm.body);
            self.mark_block_end(&arm.body, index + 1 < arms.len() || has_more);
        }
        if !later.is_empty() {
            self.out.put("else $untaken=true;");
        } else if let Some(body) = otherwise {
            self.out.put("else ");
            self.block(body);
            self.mark_block_end(body, false);
        }
        self.out.put("end");
    }

    fn return_statement(&mut self, values: &'t [Expression<'s>]) {
        if self.frame.parts.leave_by_return() {
            self.out.put("return ");
            self.call_helper("pack", |this| this.values(values));
        } else if self.is_debugged && !values.is_empty() {
            self.traced_return(values);
        } else {
            self.out.put("return ");
            self.results(values);
        }
    }

    /// What follows `return`. Old Lua has no tail calls: the caller's frame stays, to be
    /// seen in tracebacks and to end endless recursion.
    pub(super) fn results(&mut self, values: &'t [Expression<'s>]) {
        match values {
            [only] if only.is_call() => self.call_helper("pass", |this| this.value(only)),
            // A helper's call could be a tail call too, and takes the frame out of its errors.
            [only] => self.parenthesized(|this| this.value(only)),
            _ => self.values(values),
        }
    }

    fn break_statement(&mut self) {
        self.out.put(if self.frame.parts.leave_by_break() { "return true" } else { "break" });
    }
}
