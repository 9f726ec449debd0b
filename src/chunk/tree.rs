//! The syntax tree of one decompiled function.
//!
//! Expressions live in an arena. So a reading that turns out wrong can share them with the next,
//! and a long chain of operators is dropped without recursion.

use std::ops::{Index, IndexMut};

use super::code::{For, Function};

#[derive(Clone, Copy)]
pub(super) struct Id(usize);

#[derive(Default)]
pub(super) struct Tree<'a>(Vec<Expression<'a>>);

pub(super) struct Expression<'a> {
    pub(super) kind: Kind<'a>,
    /// The index of the instruction that completes it, if one does.
    pub(super) at: Option<usize>,
}

pub(super) enum Kind<'a> {
    Nil,
    Number(f64),
    String(&'a [u8]),
    Local(usize),
    Upvalue(usize),
    Global(&'a [u8]),
    Index(Id, Id),
    Field(Id, &'a [u8]),
    /// Only ever the callee of a call.
    Method(Id, &'a [u8]),
    Call(Id, Vec<Id>),
    Table(Box<Table>),
    Closure(&'a Function<'a>, Vec<Id>),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
    /// Lua 4.0's `..`, which groups from the right.
    Concat(Vec<Id>),
}

#[derive(Default)]
pub(super) struct Table {
    /// How many items and fields it was made for. That decides its order of traversal.
    pub(super) size: usize,
    pub(super) list: Vec<Id>,
    pub(super) record: Vec<[Id; 2]>,
    pub(super) starts_with_record: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Unary {
    Not,
    Negate,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Binary {
    And,
    Or,
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    /// Lua 3.2's `..`, which groups from the left.
    Concat,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

/// From loosest to tightest. `and` and `or` share a level.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Logic,
    Comparison,
    Concat,
    Sum,
    Product,
    Unary,
    Power,
    Atom,
}

pub(super) type Block = Vec<Statement>;

#[derive(Clone)]
pub(super) enum Statement {
    Local(Local),
    Assign { targets: Vec<Id>, values: Vec<Id>, at: usize },
    Call(Id),
    Do(Block),
    If { arms: Vec<Arm>, otherwise: Option<Block> },
    While(Arm),
    Repeat(Arm),
    For { kind: For, values: Vec<Id>, body: Block },
    Return { values: Vec<Id>, at: usize },
    Break { at: usize },
}

#[derive(Clone)]
pub(super) struct Local {
    pub(super) first_slot: usize,
    pub(super) count: usize,
    pub(super) values: Vec<Id>,
    /// They are the spare values of the statement before, and so have no names in the chunk.
    pub(super) is_surplus: bool,
    /// The indexes of its first instruction and its last.
    pub(super) start: usize,
    pub(super) at: usize,
}

#[derive(Clone)]
pub(super) struct Arm {
    pub(super) condition: Id,
    /// The step at which the condition starts, unless the compiler dropped it.
    pub(super) first_test: Option<usize>,
    pub(super) body: Block,
}

impl<'a> Tree<'a> {
    pub(super) fn add(&mut self, kind: Kind<'a>, at: Option<usize>) -> Id {
        self.0.push(Expression { kind, at });
        Id(self.0.len() - 1)
    }

    /// `1` or `nil`.
    pub(super) fn constant(&mut self, truth: bool) -> Id {
        self.add(if truth { Kind::Number(1.0) } else { Kind::Nil }, None)
    }

    /// `1 and value`. In Lua 4.0 it costs no instruction, and cuts a call to one result.
    pub(super) fn one_and(&mut self, value: Id) -> Id {
        let one = self.constant(true);
        self.add(Kind::Binary(Binary::And, one, value), None)
    }

    pub(super) fn is_call(&self, id: Id) -> bool {
        matches!(self[id].kind, Kind::Call(..))
    }

    pub(super) fn precedence(&self, id: Id) -> Precedence {
        match self[id].kind {
            Kind::Binary(operator, ..) => operator.precedence(),
            Kind::Concat(_) => Precedence::Concat,
            Kind::Unary(..) => Precedence::Unary,
            Kind::Number(value) if value < 0.0 => Precedence::Unary,
            _ => Precedence::Atom,
        }
    }
}

impl<'a> Index<Id> for Tree<'a> {
    type Output = Expression<'a>;

    fn index(&self, id: Id) -> &Expression<'a> {
        &self.0[id.0]
    }
}

impl IndexMut<Id> for Tree<'_> {
    fn index_mut(&mut self, id: Id) -> &mut Self::Output {
        &mut self.0[id.0]
    }
}

impl Binary {
    pub(super) fn precedence(self) -> Precedence {
        match self {
            Binary::And | Binary::Or => Precedence::Logic,
            Binary::Concat => Precedence::Concat,
            Binary::Add | Binary::Subtract => Precedence::Sum,
            Binary::Multiply | Binary::Divide => Precedence::Product,
            Binary::Power => Precedence::Power,
            _ => Precedence::Comparison,
        }
    }
}

impl Arm {
    /// With the condition `1`.
    pub(super) fn always(tree: &mut Tree<'_>, body: Block) -> Arm {
        Arm { condition: tree.constant(true), first_test: None, body }
    }
}

impl Statement {
    /// The blocks directly inside it, in the order of the source.
    pub(super) fn blocks_mut(&mut self) -> Vec<&mut Block> {
        match self {
            Statement::Do(body) | Statement::For { body, .. } => vec![body],
            Statement::While(arm) | Statement::Repeat(arm) => vec![&mut arm.body],
            Statement::If { arms, otherwise } => {
                arms.iter_mut().map(|arm| &mut arm.body).chain(otherwise).collect()
            }
            _ => Vec::new(),
        }
    }
}
