//! A block under construction, with the locals that are still on the stack.

use crate::chunk::tree::{Block, Local, Statement};

#[derive(Default)]
pub(super) struct Scope {
    statements: Block,
    /// The index of each live declaration in `statements`, and that of its step.
    declarations: Vec<(usize, usize)>,
    /// The last statement is a `do` that holds all of the block's locals.
    ends_with_own_pop: bool,
}

impl Scope {
    pub(super) fn push(&mut self, statement: Statement) {
        self.statements.push(statement);
        self.ends_with_own_pop = false;
    }

    pub(super) fn declare(&mut self, local: Local, step: usize) {
        self.declarations.push((self.statements.len(), step));
        self.push(Statement::Local(local));
    }

    /// Ends the last `count` locals, by putting a `do` around all that came since the first.
    pub(super) fn close(&mut self, count: usize) -> Option<()> {
        let (position, outside) = self.declaration_of(count)?;
        let (first, _) = self.declarations[position];
        if outside > 0
            && !matches!(&self.statements[first], Statement::Local(it) if it.values.is_empty())
        {
            return None;
        }
        let mut inner = self.statements.split_off(first);
        // One instruction pushes the nils of `local a do local b end`.
        if let Statement::Local(local) = &mut inner[0]
            && outside > 0
        {
            self.statements.push(Statement::Local(Local { count: outside, ..local.clone() }));
            (local.first_slot, local.count) = (local.first_slot + outside, local.count - outside);
        }
        self.declarations.truncate(position + usize::from(outside > 0));
        self.push(Statement::Do(inner));
        self.ends_with_own_pop = self.declarations.is_empty();
        Some(())
    }

    /// The step that starts to declare the last `count` locals, if one does.
    pub(super) fn step_before(&self, count: usize) -> Option<usize> {
        let (position, 0) = self.declaration_of(count)? else { return None };
        Some(self.declarations[position].1)
    }

    /// Forgets the declarations from `step` on, and all that follows the first.
    pub(super) fn rewind(&mut self, step: usize) {
        while let Some((statement, _)) = self.declarations.pop_if(|(_, own)| *own >= step) {
            self.statements.truncate(statement);
        }
    }

    /// Which declaration has the first of the last `count` locals, and how many before that one.
    fn declaration_of(&self, mut count: usize) -> Option<(usize, usize)> {
        self.declarations.iter().enumerate().rev().find_map(|(position, &(statement, _))| {
            let Statement::Local(local) = &self.statements[statement] else { return None };
            let outside = local.count.checked_sub(count);
            count = count.saturating_sub(local.count);
            Some((position, outside?))
        })
    }

    pub(super) fn into_block(self) -> Block {
        self.statements
    }

    /// The block of another statement, whose own end pops its locals.
    pub(super) fn into_inner_block(mut self) -> Block {
        if self.ends_with_own_pop
            && let Some(Statement::Do(inner)) = self.statements.pop()
        {
            self.statements.extend(inner);
        }
        self.statements
    }
}
