//! Scripts build strings for `dostring` from a few templates, which differ in their numbers and
//! strings. With those *lifted* out, the backend has to compile each template only once.

use super::Compiler;
use super::output::Output;

/// Each becomes an upvalue, of which LuaJIT allows 60. Later ones stay in the text.
const MAX_LIFTED: usize = 24;

#[derive(Clone, Copy)]
pub(crate) enum Literal<'t> {
    Number(f64),
    String(&'t [u8]),
}

impl<'t> Compiler<'t, '_> {
    pub(super) fn literal(&mut self, literal: Literal<'t>) {
        match literal {
            _ if self.lifts_literals && self.lifted.len() < MAX_LIFTED => {
                self.lifted.push(literal);
                name(&mut self.out, self.lifted.len());
            }
            Literal::Number(value) => self.out.number(value),
            Literal::String(value) => self.out.string(value),
        }
    }

    /// Makes the chunk's name the first upvalue of the main function, since its code has another.
    pub(super) fn mention_chunk_name(&mut self) {
        self.out.put(if self.lifts_literals { "$main=$name;" } else { "" });
    }

    /// Writes, for example, `,$k1,$k2`.
    pub(super) fn declare_lifted(&self, out: &mut Output<'_>) {
        for index in 1..=self.lifted.len() {
            out.put(",");
            name(out, index);
        }
    }
}

fn name(out: &mut Output<'_>, index: usize) {
    out.put("$k");
    out.count(index);
}
