//! Collects a function's decoded instructions, and turns the addresses in its jumps into indexes.

use crate::chunk::code::{Instruction, Op};
use crate::chunk::error::{Problem, Result};

pub(super) const NO_CONSTANT: &str = "the constant is missing, or of the wrong type";
pub(super) const UNKNOWN_OPCODE: &str = "the opcode is unknown";
pub(super) const WILD_JUMP: &str = "the jump leads to no instruction";

/// Declares the enum `Opcode`, and `Opcode::numbered`.
macro_rules! opcodes {
    ($($name:ident $(= $number:literal)?),* $(,)?) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        enum Opcode {
            $($name $(= $number)?),*
        }

        impl Opcode {
            fn numbered(number: usize) -> Option<Opcode> {
                [$(Opcode::$name),*].into_iter().find(|&opcode| opcode as usize == number)
            }
        }
    };
}
pub(super) use opcodes;

pub(super) struct Assembler<'a> {
    function_line: u32,
    code: Vec<Instruction<'a>>,
    /// Each address so far, with the index of the first instruction from there on.
    starts: Vec<(usize, usize)>,
    address: usize,
    /// The line of the instructions to come.
    pub(super) line: u32,
    /// For the next instruction: see [`Instruction::named_by`].
    pub(super) named_by: Option<usize>,
}

impl<'a> Assembler<'a> {
    pub(super) fn new(function_line: u32) -> Assembler<'a> {
        let (code, starts) = (Vec::new(), Vec::new());
        Assembler { function_line, code, starts, address: 0, line: 0, named_by: None }
    }

    /// Moves on to an instruction of the file, which may give any number of ours.
    pub(super) fn start(&mut self, address: usize) {
        self.address = address;
        self.starts.push((address, self.code.len()));
    }

    pub(super) fn emit(&mut self, op: Op<'a>) {
        let named_by = self.named_by.take();
        self.code.push(Instruction { op, line: self.line, address: self.address, named_by });
    }

    pub(super) fn problem(&self, reason: &'static str) -> Problem {
        Problem::Code { line: self.function_line, address: self.address, reason }
    }

    pub(super) fn finish(mut self) -> Result<Vec<Instruction<'a>>> {
        let end = self.code.iter().position(|instruction| matches!(instruction.op, Op::End));
        if end.is_none_or(|end| end + 1 < self.code.len()) {
            return Err(self.problem("the code does not finish with its one END"));
        }
        let length = self.code.len();
        for instruction in &mut self.code {
            let Some(target) = instruction.op.target_mut() else { continue };
            match self.starts.binary_search_by_key(target, |&(address, _)| address) {
                Ok(found) if self.starts[found].1 < length => *target = self.starts[found].1,
                _ => {
                    self.address = instruction.address;
                    return Err(self.problem(WILD_JUMP));
                }
            }
        }
        Ok(self.code)
    }
}
