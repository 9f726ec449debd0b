//! Lines that start with `$`: the debug switches and conditional compilation of Lua 2.5 and 3.

use super::error::Result;
use super::lexer::{Lexer, is_name_byte};
use super::token::Kind;
use crate::dialect::Pragmas;

const MAX_NESTED: usize = 4;
const UNFINISHED: &str = "input ends inside a $if";

/// The `$if`s that are open, and the way to decide new ones.
pub(super) struct Conditions<'d> {
    open: Vec<Branch>,
    is_defined: &'d dyn Fn(&[u8]) -> bool,
}

struct Branch {
    taken: bool,
    is_else: bool,
}

impl<'d> Conditions<'d> {
    pub(super) fn new(is_defined: &'d dyn Fn(&[u8]) -> bool) -> Self {
        Conditions { open: Vec::new(), is_defined }
    }

    fn skipping(&self) -> bool {
        self.open.iter().any(|branch| !branch.taken)
    }
}

impl<'s> Lexer<'s, '_> {
    /// At the start of a line: steps over pragmas, and over the lines that they leave out.
    #[inline]
    pub(super) fn pragmas(&mut self) -> Result<()> {
        loop {
            if self.grammar.pragmas != Pragmas::Refused && self.accept(b"$") {
                self.pragma()?;
            } else if self.conditions.skipping() {
                self.skip_line();
                if !self.accept(b"\n") {
                    return self.fail(UNFINISHED, b"<eof>");
                }
            } else {
                return Ok(());
            }
        }
    }

    pub(super) fn end_of_input(&self) -> Result<Kind> {
        if self.conditions.open.is_empty() {
            return Ok(Kind::EndOfInput);
        }
        self.fail(UNFINISHED, b"<eof>")
    }

    fn pragma(&mut self) -> Result<()> {
        let name = self.pragma_word();
        match name {
            // Line information is always there, so these two have nothing to switch.
            b"debug" | b"nodebug" if self.grammar.pragmas == Pragmas::Debug => return Ok(()),
            _ if self.grammar.pragmas == Pragmas::Debug => {
                return self.fail("invalid pragma", name);
            }
            b"debug" | b"nodebug" => {}
            b"endinput" if self.conditions.skipping() => {}
            b"endinput" => {
                self.source = &self.source[..self.position];
                self.conditions.open.clear();
            }
            b"if" | b"ifnot" => self.open_condition(name == b"if")?,
            b"else" => match self.conditions.open.last_mut() {
                Some(branch) if !branch.is_else => {
                    *branch = Branch { taken: !branch.taken, is_else: true };
                }
                _ => return self.fail("unmatched $else", b"$else"),
            },
            b"end" if self.conditions.open.pop().is_some() => {}
            b"end" => return self.fail("unmatched $end", b"$end"),
            _ => return self.fail("unknown pragma", name),
        }
        self.take_while(is_blank);
        if self.accept(b"\n") || self.peek().is_none() {
            return Ok(());
        }
        self.fail("invalid pragma format", name)
    }

    fn open_condition(&mut self, wanted: bool) -> Result<()> {
        if self.conditions.open.len() == MAX_NESTED {
            return self.fail("too many nested $ifs", b"$if");
        }
        let holds = match self.pragma_word() {
            b"nil" => false,
            b"1" => true,
            word @ ([] | [b'0'..=b'9', ..]) => return self.fail("invalid $if condition", word),
            global => (self.conditions.is_defined)(global),
        };
        self.conditions.open.push(Branch { taken: holds == wanted, is_else: false });
        Ok(())
    }

    fn pragma_word(&mut self) -> &'s [u8] {
        self.take_while(is_blank);
        self.take_while(is_name_byte)
    }
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\r')
}
