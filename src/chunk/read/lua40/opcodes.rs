//! The instructions of Lua 4.0.
//!
//! One word holds the opcode in its lowest bits. Above it is an unsigned operand `u`, or a signed
//! one `s`, or the pair `b` and `a`.

use std::collections::HashSet;

use crate::chunk::code::{Callee, For, Function, Instruction, Op, Store, When};
use crate::chunk::error::Result;
use crate::chunk::read::assembler::{Assembler, NO_CONSTANT, UNKNOWN_OPCODE, WILD_JUMP, opcodes};
use crate::chunk::tree::{Binary, Unary};

// In the order of their numbers.
opcodes! {
    End, Return, Call, TailCall, PushNil, Pop, PushInt, PushString, PushNumber, PushNegatedNumber,
    PushUpvalue, GetLocal, GetGlobal, GetTable, GetDotted, GetIndexed, PushSelf, CreateTable,
    SetLocal, SetGlobal, SetTable, SetList, SetMap, Add, AddInt, Subtract, Multiply, Divide,
    Power, Concat, Minus, Not, JumpNotEqual, JumpEqual, JumpLess, JumpLessEqual, JumpGreater,
    JumpGreaterEqual, JumpTrue, JumpFalse, JumpOnTrue, JumpOnFalse, Jump, PushNilJump, ForPrepare,
    ForLoop, TableForPrepare, TableForLoop, Closure,
}

pub(super) struct Constants<'a> {
    pub(super) strings: Vec<&'a [u8]>,
    pub(super) numbers: Vec<f64>,
    /// Each is taken by the one instruction that uses it.
    pub(super) functions: Vec<Option<Box<Function<'a>>>>,
}

/// The widths of an instruction's fields, which a build may change.
#[derive(Clone, Copy)]
pub(super) struct Encoding {
    bits: u8,
    opcode_bits: u8,
    b_bits: u8,
    /// The `u` that stands for an `s` of 0.
    bias: isize,
}

#[derive(Clone, Copy)]
struct Fields {
    opcode: Option<Opcode>,
    u: usize,
    s: isize,
    a: usize,
    b: usize,
}

/// Strings are numbered as the compiler meets them, and it meets the target of an assignment before
/// the value. This holds, for each string, the first instruction to use a later one before it.
#[derive(Default)]
struct SkippedStrings(Vec<Option<usize>>);

fn mask(bits: u8) -> usize {
    (1 << bits) - 1
}

impl Encoding {
    pub(super) fn new(bits: u8, opcode_bits: u8, b_bits: u8, int_size: usize) -> Option<Encoding> {
        let u_bits = bits.checked_sub(opcode_bits)?;
        let is_sound = bits <= 32 && opcode_bits >= 6 && (5..u_bits).contains(&b_bits);
        is_sound.then(|| {
            let fits_an_int = usize::from(u_bits) < 8 * int_size - 1;
            let bias = if fits_an_int { mask(u_bits - 1) } else { mask(15) - 2 };
            Encoding { bits, opcode_bits, b_bits, bias: bias.cast_signed() }
        })
    }

    /// A quarter of the largest stack.
    pub(super) fn batch(self) -> usize {
        mask(self.b_bits).min(250) / 4
    }

    fn all_results(self) -> usize {
        mask(self.b_bits).min(255)
    }

    fn fields(self, word: u64) -> Fields {
        let opcode = Opcode::numbered(word as usize & mask(self.opcode_bits));
        let u = (word >> self.opcode_bits) as usize & mask(self.bits - self.opcode_bits);
        let s = u.cast_signed() - self.bias;
        Fields { opcode, u, s, a: u >> self.b_bits, b: u & mask(self.b_bits) }
    }

    pub(super) fn decode<'a>(
        self,
        words: &[u64],
        mut constants: Constants<'a>,
        lines: &[(usize, u32)],
        function_line: u32,
    ) -> Result<Vec<Instruction<'a>>> {
        let instructions = || (1usize..).zip(words.iter().map(|&word| self.fields(word)));
        let labels: HashSet<usize> = instructions()
            .filter(|(_, fields)| fields.is_jump())
            .filter_map(|(address, fields)| fields.target(address))
            .collect();
        let (mut out, mut lines) = (Assembler::new(function_line), lines.iter().peekable());
        let (mut previous, mut skipped) = (None, SkippedStrings::default());
        for (address, fields) in instructions() {
            // The compiler fuses these pairs unless a label parts them. If nothing jumps to
            // that label, it is all that is left of an `if 1 then`.
            if let (Some(Opcode::PushNil), Some(Opcode::PushNil))
            | (Some(Opcode::SetTable), Some(Opcode::Pop)) = (previous, fields.opcode)
                && !labels.contains(&address)
            {
                out.emit(Op::Jump(When::Never, address));
            }
            previous = fields.opcode;
            while let Some(&(_, line)) = lines.next_if(|&&(first, _)| first < address) {
                out.line = line;
            }
            out.start(address);
            if fields.u < constants.strings.len() {
                out.named_by = skipped.note(fields, address);
            }
            self.translate(fields, address, &mut constants, &mut out)
                .map_err(|reason| out.problem(reason))?;
        }
        out.finish()
    }

    fn translate<'a>(
        self,
        fields: Fields,
        address: usize,
        Constants { strings, numbers, functions }: &mut Constants<'a>,
        out: &mut Assembler<'a>,
    ) -> Result<(), &'static str> {
        let Fields { opcode, u, s, a, b } = fields;
        let string = || strings.get(u).copied().ok_or(NO_CONSTANT);
        let number = || numbers.get(u).copied().ok_or(NO_CONSTANT);
        let target = || fields.target(address).ok_or(WILD_JUMP);
        let jump = |when| target().map(|target| Op::Jump(when, target));
        let call = |results| Op::Call { callee: Callee::InSlot(a), results };
        let mut fused = |first, second| {
            out.emit(first);
            second
        };
        let op = match opcode.ok_or(UNKNOWN_OPCODE)? {
            Opcode::End => Op::End,
            Opcode::Return => Op::Return(u),
            Opcode::Call => call((b != self.all_results()).then_some(b)),
            Opcode::TailCall => fused(call(None), Op::Return(b)),
            Opcode::PushNil => Op::Nil(u),
            Opcode::Pop => Op::Pop(u),
            Opcode::PushInt => Op::Number(s as f64),
            Opcode::PushString => Op::String(string()?),
            Opcode::PushNumber => Op::Number(number()?),
            Opcode::PushNegatedNumber => Op::Number(-number()?),
            Opcode::PushUpvalue => Op::Upvalue(u),
            Opcode::GetLocal => Op::Local(u),
            Opcode::GetGlobal => Op::Global(string()?),
            Opcode::GetTable => Op::Index,
            Opcode::GetDotted => Op::Field(string()?),
            Opcode::GetIndexed => fused(Op::Local(u), Op::Index),
            Opcode::PushSelf => Op::Method(string()?),
            Opcode::CreateTable => Op::Table(u),
            Opcode::SetLocal => Op::Store(Store::Local(u)),
            Opcode::SetGlobal => Op::Store(Store::Global(string()?)),
            Opcode::SetTable => match b {
                0 => return Err("the stored value is not popped"),
                1 => Op::Store(Store::Table(a)),
                _ => fused(Op::Store(Store::Table(a)), Op::Pop(b - 1)),
            },
            Opcode::SetList => Op::SetList { offset: a * self.batch(), count: b },
            Opcode::SetMap => Op::SetRecord(u),
            Opcode::Add => Op::Binary(Binary::Add),
            Opcode::AddInt if s < 0 => fused(Op::Number(-s as f64), Op::Binary(Binary::Subtract)),
            Opcode::AddInt => fused(Op::Number(s as f64), Op::Binary(Binary::Add)),
            Opcode::Subtract => Op::Binary(Binary::Subtract),
            Opcode::Multiply => Op::Binary(Binary::Multiply),
            Opcode::Divide => Op::Binary(Binary::Divide),
            Opcode::Power => Op::Binary(Binary::Power),
            Opcode::Concat => Op::Concat(u),
            Opcode::Minus => Op::Unary(Unary::Negate),
            Opcode::Not => Op::Unary(Unary::Not),
            Opcode::JumpNotEqual => jump(When::Holds(Binary::NotEqual))?,
            Opcode::JumpEqual => jump(When::Holds(Binary::Equal))?,
            Opcode::JumpLess => jump(When::Holds(Binary::Less))?,
            Opcode::JumpLessEqual => jump(When::Holds(Binary::LessEqual))?,
            Opcode::JumpGreater => jump(When::Holds(Binary::Greater))?,
            Opcode::JumpGreaterEqual => jump(When::Holds(Binary::GreaterEqual))?,
            Opcode::JumpTrue => jump(When::Is(true))?,
            Opcode::JumpFalse => jump(When::Is(false))?,
            Opcode::JumpOnTrue => jump(When::Keeps(true))?,
            Opcode::JumpOnFalse => jump(When::Keeps(false))?,
            Opcode::Jump => jump(When::Always)?,
            Opcode::PushNilJump => Op::NilOrOne,
            Opcode::ForPrepare => Op::ForStart(For::Numeric, target()?),
            Opcode::ForLoop => Op::ForNext(For::Numeric, target()?),
            Opcode::TableForPrepare => Op::ForStart(For::Table, target()?),
            Opcode::TableForLoop => Op::ForNext(For::Table, target()?),
            Opcode::Closure => {
                Op::Closure(functions.get_mut(a).and_then(Option::take).ok_or(NO_CONSTANT)?, b)
            }
        };
        out.emit(op);
        Ok(())
    }
}

impl Fields {
    fn is_jump(self) -> bool {
        let jumps = Opcode::JumpNotEqual as u8..=Opcode::TableForLoop as u8;
        self.opcode.is_some_and(|each| each != Opcode::PushNilJump && jumps.contains(&(each as u8)))
    }

    fn target(self, address: usize) -> Option<usize> {
        (address + 1).checked_add_signed(self.s)
    }
}

impl SkippedStrings {
    /// Returns where the name was skipped, if this is the store that it was met for.
    fn note(&mut self, fields: Fields, address: usize) -> Option<usize> {
        use Opcode::{GetDotted, GetGlobal, PushSelf, PushString, SetGlobal};
        let opcode @ (GetDotted | GetGlobal | PushSelf | PushString | SetGlobal) = fields.opcode?
        else {
            return None;
        };
        if fields.u >= self.0.len() {
            self.0.resize(fields.u, Some(address));
            self.0.push(None);
        }
        self.0[fields.u].take_if(|_| opcode == SetGlobal)
    }
}
