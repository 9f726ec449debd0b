//! The instructions of Lua 3.2: a byte for the opcode, and then its operands.

use std::collections::HashSet;
use std::mem;

use crate::chunk::code::{Callee, Function, Instruction, Op, Store, When};
use crate::chunk::error::Result;
use crate::chunk::read::assembler::{Assembler, NO_CONSTANT, UNKNOWN_OPCODE, WILD_JUMP, opcodes};
use crate::chunk::read::input::ByteOrder;
use crate::chunk::tree::{Binary, Unary};

/// The code opens with the size of the stack and the count of parameters.
const FIRST_ADDRESS: usize = 2;

/// If `luac -O` narrows a `Closure`, it leaves this in place of the count of upvalues. The original
/// crashes on that.
const OVERWRITTEN_COUNT: usize = 255;

// Where the numbers skip one, that is the *wide* form of the next opcode, whose first operand
// has two bytes.
opcodes! {
    End, Return, Call, TailCall, PushNil, Pop, PushNumber = 7, PushNegatedNumber = 9,
    PushConstant = 11, PushUpvalue, PushLocal, GetGlobal = 15, GetTable, GetDotted = 18,
    PushSelf = 20, CreateArray = 22, SetLocal, SetGlobal = 25, SetTablePop, SetTable,
    SetList = 29, SetMap, NotEqual, Equal, Less, LessEqual, Greater, GreaterEqual, Add, Subtract,
    Multiply, Divide, Power, Concat, Minus, Not, JumpOnTrue = 46, JumpOnFalse = 48, Jump = 50,
    JumpFalse = 52, JumpBackTrue = 54, JumpBackFalse = 56, Closure = 58, SetLine = 60,
    LongOperand = 62,
}

pub(super) enum Constant<'a> {
    Number(f64),
    String(&'a [u8]),
    Function(Box<Function<'a>>),
    /// A nil, or a function that an instruction has already taken.
    Unusable,
}

struct Decoder<'a> {
    bytes: &'a [u8],
    position: usize,
    constants: Vec<Constant<'a>>,
    out: Assembler<'a>,
    is_wide: bool,
    high_bits: usize,
    /// The targets of unconditional jumps.
    labels: HashSet<usize>,
}

pub(super) fn decode<'a>(
    bytes: &'a [u8],
    constants: Vec<Constant<'a>>,
    function_line: u32,
) -> Result<Vec<Instruction<'a>>> {
    let (position, out, labels) = (FIRST_ADDRESS, Assembler::new(function_line), HashSet::new());
    let mut decoder =
        Decoder { bytes, position, constants, out, is_wide: false, high_bits: 0, labels };
    while decoder.position < bytes.len() {
        // The condition of a `while` is moved below its body, whose last line is not its own.
        if decoder.labels.remove(&decoder.position) {
            decoder.out.line = 0;
        }
        decoder.out.start(decoder.position);
        decoder.instruction().map_err(|reason| decoder.out.problem(reason))?;
    }
    decoder.out.finish()
}

impl<'a> Decoder<'a> {
    fn instruction(&mut self) -> Result<(), &'static str> {
        let op = match self.opcode()? {
            Opcode::End => Op::End,
            Opcode::Return => Op::Return(self.operand()?),
            Opcode::Call => {
                let results = Some(self.operand()?);
                Op::Call { callee: Callee::UnderArguments(self.operand()?), results }
            }
            Opcode::TailCall => {
                let (base, callee) = (self.operand()?, Callee::UnderArguments(self.operand()?));
                self.out.emit(Op::Call { callee, results: None });
                Op::Return(base)
            }
            Opcode::PushNil => Op::Nil(self.operand()? + 1),
            Opcode::Pop => Op::Pop(self.operand()?),
            Opcode::PushNumber => Op::Number(self.operand()? as f64),
            Opcode::PushNegatedNumber => Op::Number(0.0 - self.operand()? as f64),
            Opcode::PushConstant => match self.constant()? {
                // A tiny portable number loads as 0, and only a negation gives -0.
                Constant::Number(value) if value == 0.0 && value.is_sign_negative() => {
                    self.out.emit(Op::Number(0.0));
                    Op::Unary(Unary::Negate)
                }
                Constant::Number(value) => Op::Number(value),
                Constant::String(text) => Op::String(text),
                Constant::Function(function) => Op::Closure(function, 0),
                Constant::Unusable => return Err(NO_CONSTANT),
            },
            Opcode::PushUpvalue => Op::Upvalue(self.operand()?),
            Opcode::PushLocal => Op::Local(self.operand()?),
            Opcode::GetGlobal => Op::Global(self.string()?),
            Opcode::GetTable => Op::Index,
            Opcode::GetDotted => Op::Field(self.string()?),
            Opcode::PushSelf => Op::Method(self.string()?),
            Opcode::CreateArray => Op::Table(self.operand()?),
            Opcode::SetLocal => Op::Store(Store::Local(self.operand()?)),
            Opcode::SetGlobal => Op::Store(Store::Global(self.string()?)),
            Opcode::SetTablePop => {
                self.out.emit(Op::Store(Store::Table(3)));
                Op::Pop(2)
            }
            Opcode::SetTable => Op::Store(Store::Table(self.operand()? + 3)),
            Opcode::SetList => {
                let offset = self.operand()?.saturating_mul(super::BATCH);
                Op::SetList { offset, count: self.operand()? }
            }
            Opcode::SetMap => Op::SetRecord(self.operand()? + 1),
            Opcode::NotEqual => Op::Binary(Binary::NotEqual),
            Opcode::Equal => Op::Binary(Binary::Equal),
            Opcode::Less => Op::Binary(Binary::Less),
            Opcode::LessEqual => Op::Binary(Binary::LessEqual),
            Opcode::Greater => Op::Binary(Binary::Greater),
            Opcode::GreaterEqual => Op::Binary(Binary::GreaterEqual),
            Opcode::Add => Op::Binary(Binary::Add),
            Opcode::Subtract => Op::Binary(Binary::Subtract),
            Opcode::Multiply => Op::Binary(Binary::Multiply),
            Opcode::Divide => Op::Binary(Binary::Divide),
            Opcode::Power => Op::Binary(Binary::Power),
            Opcode::Concat => Op::Binary(Binary::Concat),
            Opcode::Minus => Op::Unary(Unary::Negate),
            Opcode::Not => Op::Unary(Unary::Not),
            Opcode::JumpOnTrue => Op::Jump(When::Keeps(true), self.ahead()?),
            Opcode::JumpOnFalse => Op::Jump(When::Keeps(false), self.ahead()?),
            Opcode::Jump => {
                let target = self.ahead()?;
                self.labels.insert(target);
                Op::Jump(When::Always, target)
            }
            Opcode::JumpFalse => Op::Jump(When::Is(false), self.ahead()?),
            Opcode::JumpBackTrue => Op::Jump(When::Is(true), self.behind()?),
            Opcode::JumpBackFalse => Op::Jump(When::Is(false), self.behind()?),
            Opcode::Closure => match (self.constant()?, self.operand()?) {
                (_, OVERWRITTEN_COUNT) => {
                    return Err("`luac -O` has overwritten the count of upvalues");
                }
                (Constant::Function(function), count) => Op::Closure(function, count),
                _ => return Err(NO_CONSTANT),
            },
            Opcode::SetLine => return self.operand().map(|line| self.out.line = line as u32),
            Opcode::LongOperand => return Err("an operand is too large"),
        };
        self.out.emit(op);
        Ok(())
    }

    /// Also reads any `LongOperand` before it, which holds the high bits of its operand.
    fn opcode(&mut self) -> Result<Opcode, &'static str> {
        self.high_bits = 0;
        let opcode = self.bare_opcode()?;
        if !matches!(opcode, Opcode::LongOperand) {
            return Ok(opcode);
        }
        self.high_bits = self.operand()? << 16;
        self.bare_opcode()
    }

    fn bare_opcode(&mut self) -> Result<Opcode, &'static str> {
        let number = self.unsigned(1)?;
        self.is_wide = Opcode::numbered(number).is_none();
        Opcode::numbered(number + usize::from(self.is_wide)).ok_or(UNKNOWN_OPCODE)
    }

    fn operand(&mut self) -> Result<usize, &'static str> {
        let size = if mem::take(&mut self.is_wide) { 2 } else { 1 };
        Ok(mem::take(&mut self.high_bits) + self.unsigned(size)?)
    }

    fn unsigned(&mut self, size: usize) -> Result<usize, &'static str> {
        let bytes = self.bytes[self.position..].get(..size).ok_or("the operand is cut off")?;
        self.position += size;
        Ok(ByteOrder::Big.unsigned(bytes) as usize)
    }

    fn ahead(&mut self) -> Result<usize, &'static str> {
        let distance = self.operand()?;
        self.position.checked_add(distance).ok_or(WILD_JUMP)
    }

    fn behind(&mut self) -> Result<usize, &'static str> {
        let distance = self.operand()?;
        self.position.checked_sub(distance).ok_or(WILD_JUMP)
    }

    fn constant(&mut self) -> Result<Constant<'a>, &'static str> {
        let index = self.operand()?;
        Ok(match self.constants.get_mut(index).ok_or(NO_CONSTANT)? {
            Constant::Number(value) => Constant::Number(*value),
            Constant::String(text) => Constant::String(text),
            other => mem::replace(other, Constant::Unusable),
        })
    }

    fn string(&mut self) -> Result<&'a [u8], &'static str> {
        match self.constant()? {
            Constant::String(text) => Ok(text),
            _ => Err(NO_CONSTANT),
        }
    }
}
