//! A chunk in memory, in one instruction set for both versions.
//!
//! Constants stand in the instructions that use them, jumps hold an index into the code, and an
//! instruction that the compiler fused from two is two again.

use super::Engine;
use super::tree::{Binary, Unary};

/// Neither compiler lets a function's stack grow past this.
pub(super) const MAX_SLOTS: usize = 255;

pub(super) struct Chunk<'a> {
    pub(super) compiler: Compiler,
    pub(super) main: Function<'a>,
    /// Whether its source is to be laid out by the lines of its instructions.
    pub(super) has_lines: bool,
    /// Whether what it returns is also what its file returns, if no other chunk follows.
    pub(super) keeps_results: bool,
}

/// What must be known of the `luac` that wrote a chunk.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Compiler {
    pub(super) engine: Engine,
    /// It compiles a condition to jumps and not to a value, folds constant conditions, and
    /// threads a jump to a jump.
    pub(super) optimizes_jumps: bool,
    /// How many list items a constructor stores at once. It stores half as many record fields.
    pub(super) batch: usize,
}

pub(super) struct Function<'a> {
    pub(super) source: Option<&'a [u8]>,
    /// Where it is defined, or 0 for a main function.
    pub(super) line: u32,
    pub(super) parameters: usize,
    pub(super) is_vararg: bool,
    /// In the order of their declarations, from the parameters on. Empty in stripped code.
    pub(super) locals: Vec<LocalName<'a>>,
    /// It ends with [`Op::End`].
    pub(super) code: Vec<Instruction<'a>>,
}

pub(super) struct LocalName<'a> {
    pub(super) name: &'a [u8],
    /// Equal for the locals of one statement.
    pub(super) statement: Place,
}

/// Where a statement declares its locals.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// That of its last instruction.
    Address(usize),
    Line(u32),
}

pub(super) struct Instruction<'a> {
    pub(super) op: Op<'a>,
    /// 0 if unknown.
    pub(super) line: u32,
    /// The number that `luac -l` lists it under.
    pub(super) address: usize,
    /// For a store to a global, an address by which the compiler had met its name, and so had
    /// begun its statement.
    pub(super) named_by: Option<usize>,
}

pub(super) enum Op<'a> {
    /// Pushes this many nils.
    Nil(usize),
    Number(f64),
    String(&'a [u8]),
    Local(usize),
    Upvalue(usize),
    Global(&'a [u8]),
    Index,
    Field(&'a [u8]),
    /// Replaces an object with its method and the object.
    Method(&'a [u8]),
    /// Pushes a table for a constructor with this many items and fields.
    Table(usize),
    /// Moves `count` items into the table below them, after its first `offset`.
    SetList {
        offset: usize,
        count: usize,
    },
    /// Moves this many pairs into the table below them.
    SetRecord(usize),
    Unary(Unary),
    Binary(Binary),
    /// Joins this many values, from the right.
    Concat(usize),
    /// Takes this many upvalues.
    Closure(Box<Function<'a>>, usize),
    /// With no count of results, it keeps them all.
    Call {
        callee: Callee,
        results: Option<usize>,
    },
    Store(Store<'a>),
    Pop(usize),
    Jump(When, usize),
    /// Pushes nil and skips the next instruction, which pushes 1.
    NilOrOne,
    /// Enters a loop, or jumps past it.
    ForStart(For, usize),
    /// Jumps back to the loop's body, or leaves it.
    ForNext(For, usize),
    /// Returns the values from this slot up.
    Return(usize),
    End,
}

/// Where a call finds its function.
#[derive(Clone, Copy)]
pub(super) enum Callee {
    InSlot(usize),
    UnderArguments(usize),
}

/// Where the top value goes.
#[derive(Clone, Copy)]
pub(super) enum Store<'a> {
    Local(usize),
    Global(&'a [u8]),
    /// The table is this far down the stack, under its key. Both stay.
    Table(usize),
}

/// When a jump is taken. It pops what it tests.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum When {
    Always,
    /// Not an instruction, but the trace of a constant condition that the compiler dropped.
    Never,
    /// The top value has this truth.
    Is(bool),
    /// The same, but if the jump is taken the value stays, as the result of `and` or `or`.
    Keeps(bool),
    Holds(Binary),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum For {
    Numeric,
    Table,
}

impl For {
    /// Either kind of loop keeps this many values on the stack.
    pub(super) const SLOTS: usize = 3;
}

impl<'a> Chunk<'a> {
    pub(super) fn new(compiler: Compiler, main: Function<'a>) -> Chunk<'a> {
        let has_lines = main.with_nested().flat_map(|it| &it.code).any(|each| each.line > 0);
        Chunk { compiler, main, has_lines, keeps_results: true }
    }
}

impl Place {
    pub(super) fn is_after(self, instruction: &Instruction<'_>) -> bool {
        match self {
            Place::Address(address) => address > instruction.address,
            Place::Line(line) => line > instruction.line,
        }
    }
}

impl Op<'_> {
    pub(super) fn target_mut(&mut self) -> Option<&mut usize> {
        match self {
            Op::Jump(_, target) | Op::ForStart(_, target) | Op::ForNext(_, target) => Some(target),
            _ => None,
        }
    }
}

impl<'a> Function<'a> {
    /// This function, and every one inside it.
    pub(super) fn with_nested(&self) -> impl Iterator<Item = &Function<'a>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let function = pending.pop()?;
            pending.extend(function.code.iter().filter_map(|instruction| match &instruction.op {
                Op::Closure(nested, _) => Some(&**nested),
                _ => None,
            }));
            Some(function)
        })
    }
}
