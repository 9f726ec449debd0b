//! Lists all that decides what a chunk does. It shares no code with the reader that it checks.
//!
//! `luac -l` would not serve: it rounds numbers, and cuts a string at a zero byte.

use std::collections::HashMap;

use anyhow::{Context, Result, bail, ensure};

/// The operands of each of Lua 3.2's opcodes. A capital letter has two bytes.
/// `n` is a number, `k` a constant, `j` and `b` are jumps ahead and back, `l` is a line, and
/// `h` the high bits of the next operand.
const OPERANDS: &str = "- n nn nn n n N n N n K k n n K k - K k K k N n n K k - n Nn nn n \
                        - - - - - - - - - - - - - - J j J j J j J j B b B b Kn kn L l H h";

// The opcodes of Lua 3.2 that are listed in a way of their own.
const PUSH_NUMBER: usize = 7;
const PUSH_NEGATED: usize = 9;
const PUSH_CONSTANT: usize = 11;
const PUSH_UPVALUE: usize = 12;
const MINUS: usize = 43;
const JUMP: usize = 50;
const CLOSURE: usize = 58;

/// The byte with which Lua 3.2's `luac -O` marks a gap in the code. No function has so many upvalues.
const GAP: usize = 255;

/// A defect of Lua 3.2's `luac -O`. If it moves a function from past the 256th constant to below
/// that, it narrows the `CLOSURE` and leaves the [`GAP`] as its count of upvalues.
#[derive(Debug, thiserror::Error)]
#[error("`luac -O` has overwritten a count of upvalues")]
pub struct OverwrittenCount;

/// One of Lua 3.2's, with its `first` operand resolved if it is a jump.
#[derive(Clone, Copy)]
struct Instruction {
    address: usize,
    opcode: usize,
    /// The letter for its first operand in [`OPERANDS`].
    kind: u8,
    first: usize,
    second: usize,
}

struct Input<'a> {
    rest: &'a [u8],
    is_little_endian: bool,
}

/// Whether a chunk has Lua 3.2's portable numbers, which are text of 16 digits.
pub fn has_rounded_numbers(chunk: &[u8]) -> bool {
    chunk.starts_with(b"\x1bLua\x32\0")
}

/// A rounded number may be an integer, which source puts in the instruction. So with `is_rounded`,
/// all numbers are listed as constants.
pub fn of(chunk: &[u8], is_rounded: bool) -> Result<Vec<String>> {
    let (mut input, mut listing) = (Input { rest: chunk, is_little_endian: false }, Vec::new());
    match input.take(5)? {
        b"\x1bLua\x40" => {
            let header = input.take(8)?;
            input.is_little_endian = header[0] == 1;
            let sizes = [1, 2, 3, 7].map(|index| usize::from(header[index]));
            input.take(sizes[3])?;
            function_4_0(&mut input, sizes, &mut listing)?;
        }
        b"\x1bLua\x32" => {
            let number_size = input.integer(1)?;
            input.take(number_size)?;
            listing = function_3_2(&mut input, number_size, is_rounded)?;
        }
        _ => bail!("the chunk is neither of Lua 3.2 nor of 4.0"),
    }
    Ok(listing)
}

/// The tables of constants and the code, bit for bit.
fn function_4_0(input: &mut Input<'_>, sizes: [usize; 4], listing: &mut Vec<String>) -> Result<()> {
    let [int, length, instruction, number] = sizes;
    input.string(length)?;
    input.integer(int)?;
    listing.push(format!("parameters {} {}", input.integer(int)?, input.integer(1)?));
    input.integer(int)?;
    for _ in 0..input.integer(int)? {
        input.string(length)?;
        input.take(2 * int)?;
    }
    let lines = input.integer(int)?;
    input.take(lines * int)?;
    for _ in 0..input.integer(int)? {
        listing.push(input.string(length)?);
    }
    for _ in 0..input.integer(int)? {
        listing.push(format!("number {:02x?}", input.take(number)?));
    }
    for _ in 0..input.integer(int)? {
        function_4_0(input, sizes, listing)?;
    }
    for address in 1..=input.integer(int)? {
        let word = input.integer(instruction)?;
        listing.push(format!("{address}: opcode {} {}", word & 63, word >> 6));
    }
    Ok(())
}

/// The table of constants also holds the names of locals, which stripped code has lost. So each
/// constant is listed where it is used, and an operand's width is left out. So are line numbers.
/// Two mentions of a global share an upvalue only if their constants happen to have one index, so
/// an upvalue too is listed where it is used.
fn function_3_2(
    input: &mut Input<'_>,
    number_size: usize,
    is_rounded: bool,
) -> Result<Vec<String>> {
    input.integer(4)?;
    input.string(4)?;
    let length = input.integer(4)?;
    let mut code = Input { rest: input.take(length)?, is_little_endian: false };
    for _ in 0..input.integer(4)? {
        input.integer(4)?;
        input.string(4)?;
    }
    let constants = (0..input.integer(4)?).map(|_| constant_3_2(input, number_size, is_rounded));
    let constants: Vec<Vec<String>> = constants.collect::<Result<_>>()?;

    let mut listing = vec![format!("parameters {}", code.take(2)?[1])];
    let constant = |index: usize| constants.get(index).context("a constant is missing");
    let (mut instructions, mut closures) = (Vec::<Instruction>::new(), HashMap::new());
    for instruction in instructions_3_2(&mut code, length)? {
        if instruction.opcode == CLOSURE {
            let start = instructions.len().saturating_sub(instruction.second);
            let mut function = constant(instruction.first)?.clone();
            for (number, push) in instructions.drain(start..).enumerate() {
                let name = if push.kind == b'k' {
                    constant(push.first)?.concat()
                } else {
                    push.first.to_string()
                };
                let mention = format!("opcode {PUSH_UPVALUE} {number} 0");
                for entry in function.iter_mut().filter(|entry| **entry == mention) {
                    *entry = format!("upvalue from opcode {} {name}", push.opcode);
                }
            }
            closures.insert(instruction.address, function);
        }
        match instructions.last_mut() {
            Some(zero @ Instruction { opcode: PUSH_NUMBER, first: 0, .. })
                if is_rounded && instruction.opcode == MINUS =>
            {
                zero.opcode = PUSH_NEGATED;
            }
            _ => instructions.push(instruction),
        }
    }
    for &Instruction { address, opcode, kind, first, second } in &instructions {
        match kind {
            _ if opcode == CLOSURE => listing.extend_from_slice(&closures[&address]),
            _ if is_rounded && matches!(opcode, PUSH_NUMBER | PUSH_NEGATED) => {
                let value = if opcode == PUSH_NUMBER { first as f64 } else { -(first as f64) };
                listing.extend([format!("opcode {PUSH_CONSTANT}"), format!("number {value:?}")]);
            }
            b'k' => {
                listing.push(format!("opcode {opcode}"));
                listing.extend_from_slice(constant(first)?);
            }
            b'j' | b'b' => {
                let index = instructions.partition_point(|each| each.address < first);
                listing.push(format!("opcode {opcode} to {index}"));
            }
            _ => listing.push(format!("opcode {opcode} {first} {second}")),
        }
    }
    Ok(listing)
}

/// `code` is what is left of `length` bytes.
fn instructions_3_2(code: &mut Input<'_>, length: usize) -> Result<Vec<Instruction>> {
    let (forms, mut high): (Vec<&str>, _) = (OPERANDS.split(' ').collect(), 0);
    let mut instructions = Vec::new();
    while !code.rest.is_empty() {
        let (address, opcode) = (length - code.rest.len(), code.integer(1)?);
        let form = *forms.get(opcode).context("an opcode is unknown")?;
        let is_wide = form.starts_with(char::is_uppercase);
        let kind = form.as_bytes()[0].to_ascii_lowercase();
        let size = if kind == b'-' { 0 } else { 1 + usize::from(is_wide) };
        let first = std::mem::take(&mut high) + code.integer(size)?;
        let (second, next) = (code.integer(form.len() - 1)?, length - code.rest.len());
        ensure!((opcode, second) != (CLOSURE, GAP), OverwrittenCount);
        let first = match kind {
            b'j' => next + first,
            b'b' => next - first,
            _ => first,
        };
        match kind {
            b'h' => high = first << 16,
            b'l' => {}
            _ => {
                let opcode = opcode + usize::from(is_wide);
                instructions.push(Instruction { address, opcode, kind, first, second });
            }
        }
    }
    // An `if` with no `else` jumps over the line number of its `end`, if that has one.
    for index in (0..instructions.len()).rev() {
        let Instruction { opcode, first: target, .. } = instructions[index];
        if opcode == JUMP && instructions.get(index + 1).is_some_and(|next| target <= next.address)
        {
            instructions.remove(index);
        }
    }
    Ok(instructions)
}

fn constant_3_2(
    input: &mut Input<'_>,
    number_size: usize,
    is_rounded: bool,
) -> Result<Vec<String>> {
    let entry = match input.integer(1)? {
        1 if number_size == 0 => {
            let length = input.integer(1)?;
            format!("number {:?}", loaded_number(str::from_utf8(input.take(length)?)?)?)
        }
        1 => format!("number {:?}", f64::from_ne_bytes(input.take(number_size)?.try_into()?)),
        2 => input.string(4)?,
        4 => return function_3_2(input, number_size, is_rounded),
        other => bail!("a constant has the type {other}"),
    };
    Ok(vec![entry])
}

/// What Lua 3.2 makes of a portable number: all of its digits, scaled by a power of ten.
fn loaded_number(text: &str) -> Result<f64> {
    let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let places = digits.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let exponent = exponent.parse::<i32>()? - i32::try_from(places)?;
    let whole = digits.chars().filter_map(|each| each.to_digit(10)).map(f64::from);
    let whole = whole.fold(0.0, |value, digit| 10.0 * value + digit);
    let scale = 10f64.powi(exponent.abs());
    let magnitude = if exponent < 0 { whole / scale } else { whole * scale };
    Ok(if text.starts_with('-') { -magnitude } else { magnitude })
}

impl<'a> Input<'a> {
    fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..length).context("the chunk ends too early")
    }

    fn integer(&mut self, size: usize) -> Result<usize> {
        let mut bytes = self.take(size)?.to_vec();
        if self.is_little_endian {
            bytes.reverse();
        }
        Ok(bytes.iter().fold(0, |value, &byte| value << 8 | usize::from(byte)))
    }

    fn string(&mut self, length_size: usize) -> Result<String> {
        let length = self.integer(length_size)?;
        Ok(format!("\"{}\"", self.take(length)?.escape_ascii()))
    }
}
