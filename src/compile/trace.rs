//! Marks for the line hook. The backends' own line events follow their own instructions, so
//! debugged code says itself when it reaches a line on which the original has one.
//!
//! Each call of a function has a table `$at`, or nil if no hook is watching it. A mark calls
//! `$line($at, n)`, which returns nothing.

use super::Compiler;
use crate::syntax::tree::{
    Block, Expression, ExpressionKind, Function, Span, Statement, StatementKind,
};

fn falls_through(block: &Block<'_>) -> bool {
    !matches!(
        block.last().map(|last| &last.kind),
        Some(StatementKind::Return(_) | StatementKind::Break)
    )
}

/// What the first instruction of a simple statement is for. Keywords and assigned names take none.
fn first_work(statement: &Statement<'_>) -> Span {
    let first = match &statement.kind {
        StatementKind::Assign { targets, values } => {
            let is_indexed =
                |target: &&Expression<'_>| !matches!(target.kind, ExpressionKind::Variable(_));
            targets.iter().find(is_indexed).or(values.first())
        }
        StatementKind::Local { values, .. } | StatementKind::Return(values) => values.first(),
        _ => None,
    };
    first.map_or(statement.span, |expression| expression.span)
}

impl<'t, 's> Compiler<'t, 's> {
    pub(super) fn start_trace(&mut self) {
        if self.is_debugged {
            self.out.put("local $at=");
            self.call_helper("enter", |_| {});
            self.out.put(";");
        }
    }

    fn line_call(&mut self) {
        self.frame.marked_line = self.out.line();
        self.call_helper("line", |this| {
            this.out.put("$at,");
            this.out.count(this.out.line());
        });
    }

    /// Where the original's compiler makes the marks, it leaves out one for the last one's line.
    fn mark(&mut self, offset: usize) {
        if !self.is_debugged {
            return;
        }
        self.out.go_to(offset);
        if !self.traits.semantics.marks_lines || self.out.line() != self.frame.marked_line {
            self.line_call();
            self.out.put(";");
        }
    }

    pub(super) fn needs_mark(&self, expression: &Expression<'s>) -> bool {
        use ExpressionKind::{Nil, Number, String, Table, Variable};
        self.is_debugged
            && self.out.line() != self.frame.marked_line
            && matches!(expression.kind, Nil | Number(_) | String(_) | Table(_) | Variable(_))
    }

    pub(super) fn marked(&mut self, write: impl FnOnce(&mut Self)) {
        self.parenthesized(|this| {
            this.line_call();
            this.out.put("or ");
            write(this);
        });
    }

    pub(super) fn mark_statement_start(&mut self, statement: &Statement<'s>) {
        let marks_lines = self.traits.semantics.marks_lines;
        match &statement.kind {
            // A closure is made where its definition ends.
            StatementKind::Assign { values, .. }
                if !marks_lines
                    && matches!(
                        values[..],
                        [Expression { kind: ExpressionKind::Function(_), .. }]
                    ) =>
            {
                self.frame.marked_line = self.out.line();
            }
            StatementKind::Assign { .. }
            | StatementKind::Local { .. }
            | StatementKind::Call(_)
            | StatementKind::Return(_)
            | StatementKind::Break => {
                self.mark(if marks_lines { statement.span } else { first_work(statement) }.start())
            }
            // Their first expression gets a mark, since any line may have run before it.
            _ if !marks_lines => self.frame.marked_line = 0,
            _ => {}
        }
    }

    pub(super) fn mark_statement_end(&mut self, statement: &Statement<'s>) {
        match statement.kind {
            StatementKind::Assign { .. } | StatementKind::Local { .. } | StatementKind::Call(_) => {
                self.mark(statement.span.end());
            }
            StatementKind::Do(_) if self.traits.semantics.marks_lines => {
                self.mark(statement.span.end())
            }
            _ => {}
        }
    }

    /// Dropping a block's locals, or jumping on from it, is an instruction on its last line.
    pub(super) fn mark_block_end(&mut self, block: &Block<'s>, jumps: bool) {
        let has_locals =
            || block.iter().any(|statement| matches!(statement.kind, StatementKind::Local { .. }));
        if let Some(last) = block.last()
            && self.is_debugged
            && !self.traits.semantics.marks_lines
            && falls_through(block)
            && (jumps || has_locals())
        {
            self.mark(last.span.end());
        }
    }

    /// A jump back counts as a new line, even within one.
    pub(super) fn mark_round_end(&mut self, body: &Block<'s>, whole_loop: Span) {
        if self.is_debugged && self.traits.semantics.marks_lines {
            self.mark(whole_loop.end());
        } else if self.is_debugged {
            self.mark_block_end(body, true);
            self.call_helper("repeats", |this| this.out.put("$at"));
            self.out.put(";");
        }
    }

    pub(super) fn until_test(&mut self, condition: &'t Expression<'s>) {
        if !self.is_debugged || self.traits.semantics.marks_lines {
            return self.test(condition);
        }
        self.frame.marked_line = 0;
        self.test(condition);
        self.out.put(" or ");
        self.call_helper("repeats", |this| this.out.put("$at"));
    }

    pub(super) fn mark_function_end(&mut self, function: &Function<'s>) {
        let is_main = std::ptr::eq(function, &self.chunk.main);
        if falls_through(&function.body) && !(is_main && self.traits.semantics.marks_lines) {
            self.mark(function.closing.end());
        }
    }

    /// Returns with no tail call at all, so that the call hook sees this function return.
    pub(super) fn traced_return(&mut self, values: &'t [Expression<'s>]) {
        self.out.put("local $results=");
        self.call_helper("pack", |this| this.values(values));
        self.out.put(";if $results.n==0 then return end;return $results[1],");
        self.call_helper("unpack", |this| this.out.put("$results,2"));
    }
}
