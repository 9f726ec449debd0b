//! The syntax tree. Runs of operators and suffixes are lists, not nests, so that a long
//! expression costs no depth to whoever walks or drops it.

use std::borrow::Cow;
use std::ops::Index;

/// A range of source bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// The largest source whose offsets fit.
    pub(crate) const MAX_SOURCE: usize = 1 << 30;

    pub(crate) fn new(start: usize, end: usize) -> Span {
        Span { start: start as u32, end: end as u32 }
    }

    pub(crate) fn start(self) -> usize {
        self.start as usize
    }

    pub(crate) fn end(self) -> usize {
        self.end as usize
    }

    pub(crate) fn len(self) -> usize {
        self.end() - self.start()
    }

    pub(crate) fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }

    pub(crate) fn of(self, source: &[u8]) -> &[u8] {
        &source[self.start()..self.end()]
    }
}

pub(crate) struct Chunk<'s> {
    pub(crate) main: Function<'s>,
    /// Every local of every function.
    pub(crate) locals: Vec<Local<'s>>,
    /// The locals whose scope a function statement has ended, each with the offset after that.
    #[cfg_attr(not(feature = "lint"), expect(dead_code, reason = "only lint asks"))]
    pub(crate) forgotten: Vec<(LocalId, usize)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LocalId(pub(super) u32);

impl<'s> Index<LocalId> for Chunk<'s> {
    type Output = Local<'s>;

    fn index(&self, id: LocalId) -> &Local<'s> {
        &self.locals[id.0 as usize]
    }
}

pub(crate) struct Local<'s> {
    pub(crate) name: &'s [u8],
    /// How many locals of its function are in scope where it is declared.
    pub(crate) slot: usize,
    pub(crate) is_mentioned: bool,
    /// Whether it is ever the target of an assignment, apart from its declaration.
    pub(crate) is_assigned: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Variable<'s> {
    Local(LocalId),
    Global(&'s [u8]),
    /// `%name`: an index into the enclosing [`Function::upvalues`].
    Upvalue(usize),
}

pub(crate) struct Function<'s> {
    /// The token whose line counts as the line of definition.
    pub(crate) header: Span,
    /// The closing `end`.
    pub(crate) closing: Span,
    /// With `self` first, in a method.
    pub(crate) parameters: Vec<LocalId>,
    /// The table `arg`, if the parameters end in `...`.
    pub(crate) varargs: Option<LocalId>,
    /// The variables, of the function around this one, that are copied into each closure.
    pub(crate) upvalues: Vec<Variable<'s>>,
    pub(crate) body: Block<'s>,
    /// Its length in tokens, without the functions inside it.
    pub(crate) tokens: usize,
}

pub(crate) type Block<'s> = Vec<Statement<'s>>;

pub(crate) struct Statement<'s> {
    pub(crate) span: Span,
    pub(crate) kind: StatementKind<'s>,
}

pub(crate) enum StatementKind<'s> {
    /// Also `function name() … end`.
    Assign {
        targets: Vec<Expression<'s>>,
        values: Vec<Expression<'s>>,
    },
    Local {
        names: Vec<LocalId>,
        values: Vec<Expression<'s>>,
    },
    Call(Expression<'s>),
    Do(Block<'s>),
    If {
        arms: Vec<Arm<'s>>,
        otherwise: Option<Block<'s>>,
    },
    While(Box<Arm<'s>>),
    Repeat(Box<Arm<'s>>),
    NumericFor(Box<NumericFor<'s>>),
    TableFor(Box<TableFor<'s>>),
    Return(Vec<Expression<'s>>),
    Break,
}

/// A condition, and the block that it controls.
pub(crate) struct Arm<'s> {
    pub(crate) condition: Expression<'s>,
    pub(crate) body: Block<'s>,
}

pub(crate) struct NumericFor<'s> {
    pub(crate) variable: LocalId,
    pub(crate) first: Expression<'s>,
    pub(crate) limit: Expression<'s>,
    pub(crate) step: Option<Expression<'s>>,
    pub(crate) body: Block<'s>,
}

pub(crate) struct TableFor<'s> {
    pub(crate) key: LocalId,
    pub(crate) value: LocalId,
    pub(crate) table: Expression<'s>,
    pub(crate) body: Block<'s>,
}

pub(crate) struct Expression<'s> {
    pub(crate) span: Span,
    pub(crate) kind: ExpressionKind<'s>,
}

/// The parser moves these about. With a tag of one byte, the copies straddle words and stall the processor.
#[repr(u64)]
pub(crate) enum ExpressionKind<'s> {
    Nil,
    Number(f64),
    String(Cow<'s, [u8]>),
    Function(Box<Function<'s>>),
    /// A list part, a record part, or both in either order.
    Table(Box<[Part<'s>]>),
    Variable(Variable<'s>),
    /// A variable followed by at least one suffix. Under `dotted-names`, `( )` may stand for the variable.
    Suffixed(Box<Expression<'s>>, Box<[Suffix<'s>]>),
    Parenthesized(Box<Expression<'s>>),
    Not(Box<Expression<'s>>),
    Negate(Box<Expression<'s>>),
    /// Two or more operands of `..`.
    Concat(Box<[Expression<'s>]>),
    /// Operators of one precedence, applied left to right.
    Chain(Box<Expression<'s>>, Box<[(Operator, Expression<'s>)]>),
    Compare(Comparison, Box<[Expression<'s>; 2]>),
    Power(Box<[Expression<'s>; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
}

pub(crate) enum Suffix<'s> {
    /// `[key]`, or `.name` with the name as a string.
    Index(Expression<'s>),
    Call {
        method: Option<&'s [u8]>,
        arguments: Vec<Expression<'s>>,
        span: Span,
    },
}

pub(crate) enum Part<'s> {
    List(Box<[Expression<'s>]>),
    /// Keys and values. In `name = value`, the key is the name as a string.
    Record(Box<[[Expression<'s>; 2]]>),
}

impl<'s> Expression<'s> {
    /// Old Lua's parentheses only group: `(f())` keeps all its results.
    pub(crate) fn unparenthesized(&self) -> &Expression<'s> {
        match &self.kind {
            ExpressionKind::Parenthesized(inner) => inner.unparenthesized(),
            _ => self,
        }
    }

    pub(crate) fn is_call(&self) -> bool {
        matches!(&self.unparenthesized().kind,
            ExpressionKind::Suffixed(_, suffixes) if matches!(**suffixes, [.., Suffix::Call { .. }]))
    }
}

impl Operator {
    pub(crate) fn is_logical(self) -> bool {
        matches!(self, Operator::And | Operator::Or)
    }
}

/// The largest number that Lua 4.0 keeps inside an instruction.
const MAX_IMMEDIATE: f64 = ((1 << 25) - 1) as f64;

/// The value of a numeral, perhaps negated. A whole one is negated as an integer, so there
/// is no `-0`.
pub(crate) fn constant_number(expression: &Expression<'_>) -> Option<f64> {
    match &expression.unparenthesized().kind {
        ExpressionKind::Number(value) => Some(*value),
        ExpressionKind::Negate(operand) => constant_number(operand).map(|value| 0.0 - value),
        _ => None,
    }
}

/// A constant that Lua 4.0 keeps inside an instruction.
pub(crate) fn immediate(expression: &Expression<'_>) -> Option<f64> {
    constant_number(expression).filter(|value| value.fract() == 0.0 && value.abs() <= MAX_IMMEDIATE)
}
