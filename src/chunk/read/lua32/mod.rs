//! The file format of Lua 3.2, which is the same on every machine but for `luac -n`'s numbers.

mod opcodes;

use self::opcodes::Constant;
use super::input::{ByteOrder, Input, NumberFormat};
use crate::Dialect;
use crate::chunk::code::{Chunk, Compiler, Function, LocalName, Place};
use crate::chunk::error::{Result, TOO_DEEP};
use crate::chunk::{Engine, MAX_DEPTH};
use crate::dialect::Rounding;
use crate::number::decimal;

const BATCH: usize = 64;

/// The bit that `...` sets in the count of parameters.
const VARARG: u8 = 128;

struct Reader<'a, 'i> {
    input: &'i mut Input<'a>,
    /// Without one, numbers are text.
    numbers: Option<NumberFormat>,
}

/// Reads on from the version byte.
pub(super) fn chunk<'a>(input: &mut Input<'a>) -> Result<Chunk<'a>> {
    let numbers = match input.byte()? {
        0 => None,
        size => Some(input.number_format(size.into())?),
    };
    let engine = Engine {
        dialect: Dialect::Lua32,
        is_single_precision: numbers.is_some_and(NumberFormat::is_single_precision),
        has_32_bit_long: false,
    };
    let compiler = Compiler { engine, optimizes_jumps: false, batch: BATCH };
    Ok(Chunk::new(compiler, Reader { input, numbers }.function(0)?))
}

impl<'a> Reader<'a, '_> {
    /// function → line source code locals constants
    fn function(&mut self, depth: usize) -> Result<Function<'a>> {
        if depth > MAX_DEPTH {
            return self.input.damaged(TOO_DEEP);
        }
        let line = self.int()? as u32;
        let source = self.string()?.filter(|name| !name.is_empty());
        let length = self.int()?;
        let bytes @ &[_stack_size, parameters, ..] = self.input.bytes(length)? else {
            return self.input.damaged("a function has no code");
        };
        let locals = self.locals()?;
        let constants = (0..self.int()?).map(|_| self.constant(depth)).collect::<Result<_>>()?;
        Ok(Function {
            source,
            line,
            parameters: (parameters & !VARARG).into(),
            is_vararg: parameters & VARARG != 0,
            locals,
            code: opcodes::decode(bytes, constants, line)?,
        })
    }

    /// Each entry is a line, and then a name, or none for the end of a scope.
    fn locals(&mut self) -> Result<Vec<LocalName<'a>>> {
        let mut locals = Vec::new();
        for _ in 0..self.int()? {
            let statement = Place::Line(self.int()? as u32);
            locals.extend(self.string()?.map(|name| LocalName { name, statement }));
        }
        Ok(locals)
    }

    fn constant(&mut self, depth: usize) -> Result<Constant<'a>> {
        Ok(match self.input.byte()? {
            1 => Constant::Number(self.number()?),
            2 => self.string()?.map_or(Constant::Unusable, Constant::String),
            4 => Constant::Function(Box::new(self.function(depth + 1)?)),
            6 => Constant::Unusable,
            _ => return self.input.damaged("a constant has an unknown type"),
        })
    }

    fn number(&mut self) -> Result<f64> {
        if let Some(format) = self.numbers {
            return Ok(format.decode(self.input.bytes(format.size)?));
        }
        let length = self.input.byte()?.into();
        let (sign, digits) = match self.input.bytes(length)? {
            [b'-', digits @ ..] => (-1.0, digits),
            digits => (1.0, digits),
        };
        match decimal(digits, Rounding::Scaled) {
            Some(value) => Ok(sign * value),
            None => self.input.damaged("a number is malformed"),
        }
    }

    fn int(&mut self) -> Result<usize> {
        self.input.count(4, ByteOrder::Big)
    }

    fn string(&mut self) -> Result<Option<&'a [u8]>> {
        let length = self.int()?;
        self.input.string(length)
    }
}
