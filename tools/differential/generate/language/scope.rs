//! Knows which variables a statement may name, and how it must spell them.
//!
//! Old Lua reaches the enclosing function's locals only as `%name`, a read-only copy. Locals from
//! further out cannot be named at all, and they still hide the globals of the same name.

use std::cell::Cell;

use crate::generate::dice::Dice;

/// The originals' limit for one function. They can spend one on each mention of the same global.
const MOST_UPVALUES: usize = 32;

/// What a variable holds. Assignments keep to it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Never NaN.
    Number,
    Text,
    Table,
    /// Takes a number, and then anything.
    Function,
    Any,
}

/// Which assignments leave the program sure to end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Free,
    ReadOnly,
    /// A `for` variable, which may move only towards its limit, with this operator.
    Advance(char),
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub kind: Kind,
    pub access: Access,
}

/// The globals that each scene starts by setting. Locals take these names too, to shadow them.
pub const GLOBALS: [(&str, Kind); 5] = [
    ("x", Kind::Number),
    ("goto", Kind::Number),
    ("s", Kind::Text),
    ("t", Kind::Table),
    ("true", Kind::Any),
];

/// The open functions, from the main chunk inwards.
pub struct Scope {
    functions: Vec<Function>,
}

#[derive(Default)]
struct Function {
    locals: Vec<Variable>,
    upvalue_mentions: Cell<usize>,
}

impl Scope {
    pub fn new() -> Self {
        Self { functions: vec![Function::default()] }
    }

    pub fn enter_function(&mut self) {
        self.functions.push(Function::default());
    }

    pub fn leave_function(&mut self) {
        self.functions.pop();
    }

    pub fn declare(&mut self, name: &str, kind: Kind, access: Access) {
        self.locals().push(Variable { name: name.to_owned(), kind, access });
    }

    pub fn local_count(&self) -> usize {
        self.innermost().locals.len()
    }

    /// Ends a block that began with `local_count` locals.
    pub fn leave_block(&mut self, local_count: usize) {
        self.locals().truncate(local_count);
    }

    fn locals(&mut self) -> &mut Vec<Variable> {
        &mut self.functions.last_mut().expect("the main chunk stays open").locals
    }

    fn innermost(&self) -> &Function {
        self.functions.last().expect("the main chunk stays open")
    }

    /// Chooses a variable to mention, if one that is `wanted` can be named here.
    pub fn pick(&self, dice: &Dice, wanted: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let mentions = &self.innermost().upvalue_mentions;
        let mut choices = self.visible();
        choices.retain(|choice| {
            wanted(choice) && (mentions.get() < MOST_UPVALUES || !choice.is_upvalue())
        });
        let chosen = (!choices.is_empty()).then(|| dice.pick(&choices).clone())?;
        mentions.set(mentions.get() + usize::from(chosen.is_upvalue()));
        Some(chosen)
    }

    /// Every variable that can be named here, as it must be spelled.
    fn visible(&self) -> Vec<Variable> {
        let mut hidden = Vec::new();
        let mut visible = Vec::new();
        for (distance, function) in self.functions.iter().rev().enumerate() {
            for local in function.locals.iter().rev() {
                match distance {
                    _ if hidden.contains(&local.name.as_str()) => continue,
                    0 => visible.push(local.clone()),
                    1 => visible.push(local.as_upvalue()),
                    _ => {}
                }
                hidden.push(&local.name);
            }
        }
        for (name, kind) in GLOBALS.into_iter().filter(|(name, _)| !hidden.contains(name)) {
            let global = Variable { name: name.to_owned(), kind, access: Access::Free };
            if self.functions.len() > 1 {
                visible.push(global.as_upvalue());
            }
            visible.push(global);
        }
        visible
    }
}

impl Variable {
    fn is_upvalue(&self) -> bool {
        self.name.starts_with('%')
    }

    fn as_upvalue(&self) -> Self {
        Self { name: format!("%{}", self.name), kind: self.kind, access: Access::ReadOnly }
    }
}
