//! The file format of Lua 4.0, which is a dump of the compiling machine's own types.

mod opcodes;

use self::opcodes::{Constants, Encoding};
use super::input::{ByteOrder, Input, NumberFormat};
use crate::Dialect;
use crate::chunk::code::{Callee, Chunk, Compiler, Function, Instruction, LocalName, Op, Place};
use crate::chunk::error::{Problem, Result, TOO_DEEP};
use crate::chunk::{Engine, MAX_DEPTH};

/// What `luac -s` leaves of a chunk's name.
const STRIPPED_NAME: &[u8] = b"=(none)";

struct Reader<'a, 'i> {
    input: &'i mut Input<'a>,
    order: ByteOrder,
    int_size: usize,
    length_size: usize,
    instruction_size: usize,
    encoding: Encoding,
    numbers: NumberFormat,
}

/// Reads on from the version byte.
pub(super) fn chunks<'a>(input: &mut Input<'a>) -> Result<Vec<Chunk<'a>>> {
    let mut reader = Reader::after_header(input)?;
    let engine = Engine {
        dialect: Dialect::Lua40,
        is_single_precision: reader.numbers.is_single_precision(),
        // An instruction is an `unsigned long`.
        has_32_bit_long: reader.instruction_size <= 4,
    };
    let compiler = Compiler { engine, optimizes_jumps: true, batch: reader.encoding.batch() };
    Ok(separate(Chunk::new(compiler, reader.function(0)?)))
}

/// Given several files, `luac` adds a main function that calls each. No source compiles to that.
fn separate(chunk: Chunk<'_>) -> Vec<Chunk<'_>> {
    let calls_a_file = |pair: &[Instruction<'_>; 2]| {
        matches!(pair[0].op, Op::Closure(_, 0))
            && matches!(pair[1].op, Op::Call { callee: Callee::InSlot(0), results: Some(0) })
    };
    let (pairs, end) = chunk.main.code.as_chunks();
    if pairs.is_empty() || end.is_empty() || !pairs.iter().all(calls_a_file) {
        return vec![chunk];
    }
    let files = chunk.main.code.into_iter().flat_map(|instruction| match instruction.op {
        Op::Closure(file, _) => {
            separate(Chunk { keeps_results: false, ..Chunk::new(chunk.compiler, *file) })
        }
        _ => Vec::new(),
    });
    files.collect()
}

impl<'a, 'i> Reader<'a, 'i> {
    fn after_header(input: &'i mut Input<'a>) -> Result<Reader<'a, 'i>> {
        let order = if input.byte()? == 0 { ByteOrder::Big } else { ByteOrder::Little };
        let mut size = || match input.byte()? {
            size @ (2 | 4 | 8) => Ok(usize::from(size)),
            _ => Err(Problem::Modified("its integers are not of 2, 4 or 8 bytes")),
        };
        let (int_size, length_size, instruction_size) = (size()?, size()?, size()?);
        let encoding = Encoding::new(input.byte()?, input.byte()?, input.byte()?, int_size)
            .ok_or(Problem::Modified("its instructions have an unknown layout"))?;
        let number_size = input.byte()?.into();
        let numbers = input.number_format(number_size)?;
        Ok(Reader { input, order, int_size, length_size, instruction_size, encoding, numbers })
    }

    /// function → source line parameters is_vararg stack_size locals lines constants code
    fn function(&mut self, depth: usize) -> Result<Function<'a>> {
        if depth > MAX_DEPTH {
            return self.input.damaged(TOO_DEEP);
        }
        let source = Some(self.string()?).filter(|&name| name != STRIPPED_NAME);
        let (line, parameters) = (self.int()? as u32, self.int()?);
        let is_vararg = self.input.byte()? != 0;
        self.int()?;
        let locals = self.list(Self::local)?;
        let lines = self.lines()?;
        let constants = Constants {
            strings: self.list(Self::string)?,
            numbers: self.list(Self::number)?,
            functions: self.list(|reader| reader.function(depth + 1).map(Box::new).map(Some))?,
        };
        let order = self.order;
        let words: Vec<u64> =
            self.array(self.instruction_size)?.map(|w| order.unsigned(w)).collect();
        let code = self.encoding.decode(&words, constants, &lines, line)?;
        Ok(Function { source, line, parameters, is_vararg, locals, code })
    }

    /// local → name first_instruction last_instruction
    fn local(&mut self) -> Result<LocalName<'a>> {
        let (name, start, _) = (self.string()?, self.int()?, self.int()?);
        Ok(LocalName { name, statement: Place::Address(start) })
    }

    /// For each line that has code, the index of its first instruction, and the line.
    ///
    /// The file has an entry for each such line in turn, and -N for N lines with no code.
    fn lines(&mut self) -> Result<Vec<(usize, u32)>> {
        let (order, mut line, mut starts) = (self.order, 0u32, Vec::new());
        for entry in self.array(self.int_size)?.map(|entry| order.signed(entry)) {
            if let Ok(first) = usize::try_from(entry) {
                line = line.saturating_add(1);
                starts.push((first, line));
            } else {
                line = line.saturating_add(entry.unsigned_abs().try_into().unwrap_or(u32::MAX));
            }
        }
        Ok(starts)
    }

    /// It grows as its items are read, and so only as far as the file goes.
    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..self.int()?).map(|_| item(self)).collect()
    }

    fn array(&mut self, item_size: usize) -> Result<impl Iterator<Item = &'a [u8]> + use<'a>> {
        let length = self.int()?.saturating_mul(item_size);
        Ok(self.input.bytes(length)?.chunks_exact(item_size))
    }

    fn int(&mut self) -> Result<usize> {
        self.input.count(self.int_size, self.order)
    }

    fn number(&mut self) -> Result<f64> {
        Ok(self.numbers.decode(self.input.bytes(self.numbers.size)?))
    }

    fn string(&mut self) -> Result<&'a [u8]> {
        let length = self.input.count(self.length_size, self.order)?;
        self.input.string(length)?.map_or_else(|| self.input.damaged("a string is missing"), Ok)
    }
}
