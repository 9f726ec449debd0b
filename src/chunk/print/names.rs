//! The locals in scope and their names, across all the functions that enclose a point.
//!
//! Code refers to a local by its slot, and source by a name that another local could hide. So
//! each use is checked, and a local that is in the way is noted to be renamed.

use std::collections::{HashMap, HashSet};
use std::mem;

use crate::chunk::code::{Function, Op, Store};

pub(super) const NOT_IN_SCOPE: &str = "the local or upvalue does not exist here";

#[derive(Clone, Copy)]
pub(super) enum Variable<'a> {
    /// By its position in the scope.
    Local(usize),
    Global(&'a [u8]),
}

/// What a local is for, which gives it a name if the chunk has none.
#[derive(Clone, Copy)]
pub(super) enum Role {
    Parameter,
    Variable,
    Index,
    Key,
    Value,
}

pub(super) struct Local {
    /// Empty for the hidden state of a `for`.
    name: Vec<u8>,
    /// Which local of the whole chunk it is.
    serial: usize,
    /// The role that it was named after.
    role: Option<Role>,
}

#[derive(Default)]
pub(super) struct Names<'a> {
    /// Every global's name and every original name, none of which a made-up name may be.
    reserved: HashSet<&'a [u8]>,
    scope: Vec<Local>,
    /// The positions in `scope` of the locals with each name.
    positions: HashMap<Vec<u8>, Vec<usize>>,
    /// How many names are in use for each [`Role`].
    made_up: [usize; 5],
    next_serial: usize,
    renamed: HashSet<usize>,
    clashes: HashSet<usize>,
}

impl Local {
    pub(super) fn name(&self) -> &[u8] {
        &self.name
    }
}

impl<'a> Names<'a> {
    pub(super) fn new(main: &Function<'a>) -> Names<'a> {
        let mut reserved = HashSet::new();
        for function in main.with_nested() {
            reserved.extend(function.locals.iter().map(|local| local.name));
            reserved.extend(function.code.iter().filter_map(|instruction| match instruction.op {
                Op::Global(name) | Op::Store(Store::Global(name)) => Some(name),
                _ => None,
            }));
        }
        Names { reserved, ..Names::default() }
    }

    /// Starts over if any local hid a variable, and says whether one did.
    pub(super) fn rename_clashes(&mut self) -> bool {
        (self.renamed, self.next_serial) = (mem::take(&mut self.clashes), 0);
        !self.renamed.is_empty()
    }

    /// Whether the next local can have the name that is asked for.
    pub(super) fn may_keep_next(&self) -> bool {
        !self.renamed.contains(&self.next_serial)
    }

    pub(super) fn choose(&mut self, original: Option<&[u8]>, role: Role) -> Local {
        if let Some(name) = original.filter(|_| self.may_keep_next()) {
            return self.exactly(name);
        }
        self.made_up[role as usize] += 1;
        let mut name = match (role, self.made_up[role as usize]) {
            (Role::Parameter, number) => format!("param{number}"),
            (Role::Variable, number) => format!("var{number}"),
            (Role::Index, 1) => "i".into(),
            (Role::Index, number) => format!("i{number}"),
            (Role::Key, 1) => "key".into(),
            (Role::Key, number) => format!("key{number}"),
            (Role::Value, 1) => "value".into(),
            (Role::Value, number) => format!("value{number}"),
        };
        while self.reserved.contains(name.as_bytes()) {
            name.push('_');
        }
        Local { role: Some(role), ..self.exactly(name.as_bytes()) }
    }

    pub(super) fn exactly(&mut self, name: &[u8]) -> Local {
        self.next_serial += 1;
        Local { name: name.into(), serial: self.next_serial - 1, role: None }
    }

    pub(super) fn declare(&mut self, local: Local) {
        self.positions.entry(local.name.clone()).or_default().push(self.scope.len());
        self.scope.push(local);
    }

    pub(super) fn count(&self) -> usize {
        self.scope.len()
    }

    /// Ends the scope of all but the first `count` locals.
    pub(super) fn truncate(&mut self, count: usize) {
        for local in self.scope.drain(count..) {
            if let Some(positions) = self.positions.get_mut(&local.name) {
                positions.pop_if(|position| *position >= count);
            }
            if let Some(role) = local.role {
                self.made_up[role as usize] -= 1;
            }
        }
    }

    pub(super) fn is_in_scope(&self, variable: Variable<'_>) -> bool {
        !matches!(variable, Variable::Local(position) if position >= self.count())
    }

    /// The position of the local that `name` means here.
    pub(super) fn local_named(&self, name: &[u8]) -> Option<usize> {
        self.positions.get(name)?.last().copied()
    }

    /// The name of `variable`, unless it has none or is out of scope.
    pub(super) fn refer_to(&mut self, variable: Variable<'a>) -> Option<&[u8]> {
        let (name, own_position) = match variable {
            Variable::Local(position) => (&self.scope.get(position)?.name[..], Some(position)),
            Variable::Global(name) => (name, None),
        };
        if let Some(positions) = self.positions.get_mut(name) {
            while let Some(hider) = positions.pop_if(|position| Some(*position) > own_position) {
                self.clashes.insert(self.scope[hider].serial);
            }
        }
        Some(name).filter(|name| !name.is_empty())
    }
}
