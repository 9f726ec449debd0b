//! Which variable a name means. A function sees its own locals and the globals; a local of
//! the function around it is reached only as the copy `%name`.

use super::tree::{Local, LocalId, Variable};

#[derive(Default)]
pub(super) struct Scopes<'s> {
    pub(super) locals: Vec<Local<'s>>,
    pub(super) forgotten: Vec<(LocalId, usize)>,
    function: FunctionScope<'s>,
    outer: Vec<FunctionScope<'s>>,
}

#[derive(Default)]
pub(super) struct FunctionScope<'s> {
    /// `None` is a slot that a `for` loop keeps for itself, or that of a forgotten local.
    active: Vec<Option<LocalId>>,
    pub(super) upvalues: Vec<Variable<'s>>,
    pub(super) open_loops: usize,
    pub(super) tokens: usize,
}

impl<'s> Scopes<'s> {
    pub(super) fn function(&mut self) -> &mut FunctionScope<'s> {
        &mut self.function
    }

    pub(super) fn in_main(&self) -> bool {
        self.outer.is_empty()
    }

    pub(super) fn enter_function(&mut self) {
        self.outer.push(std::mem::take(&mut self.function));
    }

    pub(super) fn leave_function(&mut self) -> FunctionScope<'s> {
        std::mem::replace(&mut self.function, self.outer.pop().unwrap_or_default())
    }

    pub(super) fn slots_in_use(&self) -> usize {
        self.function.active.len()
    }

    /// Ends the scope of every local declared since `slots` were in use.
    pub(super) fn release(&mut self, slots: usize) {
        self.function.active.truncate(slots);
    }

    /// Ends the scope of every local at `offset`. Their slots stay taken.
    pub(super) fn forget_locals(&mut self, offset: usize) {
        let ids = self.function.active.iter_mut().filter_map(Option::take);
        self.forgotten.extend(ids.map(|id| (id, offset)));
    }

    pub(super) fn declare(&mut self, name: &'s [u8]) -> LocalId {
        let id = LocalId(self.locals.len() as u32);
        let slot = self.slots_in_use();
        self.locals.push(Local { name, slot, is_mentioned: false, is_assigned: false });
        self.function.active.push(Some(id));
        id
    }

    pub(super) fn reserve_slot(&mut self) {
        self.function.active.push(None);
    }

    pub(super) fn mark_assigned(&mut self, id: LocalId) {
        self.locals[id.0 as usize].is_assigned = true;
    }

    /// What a plain `name` means. `outer_locals_visible` is false in the releases where a
    /// function knows nothing of the chunk around it.
    pub(super) fn variable(
        &mut self,
        name: &'s [u8],
        outer_locals_visible: bool,
    ) -> Result<Variable<'s>, &'static str> {
        match self.find(name) {
            Some((0, id)) => Ok(Variable::Local(id)),
            Some(_) if outer_locals_visible => Err("cannot access a variable in outer scope"),
            _ => Ok(Variable::Global(name)),
        }
    }

    /// What `%name` means.
    pub(super) fn upvalue(&mut self, name: &'s [u8]) -> Result<Variable<'s>, &'static str> {
        let source = match self.find(name) {
            Some((1, id)) => Variable::Local(id),
            Some(_) => return Err("upvalue must be global or local to immediately outer scope"),
            None if self.in_main() => return Err("cannot access upvalue in main"),
            None => Variable::Global(name),
        };
        let upvalues = &mut self.function.upvalues;
        let index = upvalues.iter().position(|known| *known == source).unwrap_or_else(|| {
            upvalues.push(source);
            upvalues.len() - 1
        });
        Ok(Variable::Upvalue(index))
    }

    /// The nearest local called `name`, and how many functions away it is.
    fn find(&mut self, name: &[u8]) -> Option<(usize, LocalId)> {
        let functions = std::iter::once(&self.function).chain(self.outer.iter().rev());
        let (distance, id) = functions.enumerate().find_map(|(distance, function)| {
            let mut ids = function.active.iter().rev().flatten();
            ids.find(|id| self.locals[id.0 as usize].name == name).map(|&id| (distance, id))
        })?;
        self.locals[id.0 as usize].is_mentioned = true;
        Some((distance, id))
    }
}
