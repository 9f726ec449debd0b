//! Names in generated code. A script's name stays as it is, so that the backend's error
//! messages have it, unless Lua 5 or the compiler has a use for it.

use super::Compiler;
use crate::syntax::tree::{LocalId, Variable};

/// Starts every name of the compiler's own. `lua/runtime/errors/frames.lua` reads these:
///
/// | After the prefix | Meaning |
/// |---|---|
/// | `main`, `part` | First parameter of a chunk's main function, or of a part of a large one |
/// | `local_NAME` | The local `NAME` |
/// | `global_NAME` | The global `NAME` |
/// | `up_NAME` | The copy `%NAME` |
/// | `name`, `k1` | The name of a chunk made from a template, and its first lifted literal |
pub(crate) const PREFIX: &str = "__om_";

/// Names that old Lua allows and some Lua 5 does not.
const RESERVED_WORDS: [&str; 9] =
    ["_ENV", "break", "const", "continue", "false", "for", "goto", "in", "true"];

/// Whether `text` can be written as it is, as a variable or after a dot.
pub(super) fn is_plain_name(text: &[u8]) -> bool {
    crate::syntax::is_name(text)
        && !text.starts_with(PREFIX.as_bytes())
        && !RESERVED_WORDS.iter().any(|word| word.as_bytes() == text)
}

impl<'s> Compiler<'_, 's> {
    pub(super) fn variable(&mut self, variable: Variable<'s>) {
        match variable {
            Variable::Local(id) if self.is_spilled(id) => self.spilled_local(id),
            Variable::Local(id) => self.local_name(id),
            Variable::Global(name) if is_plain_name(name) => self.out.name(name),
            Variable::Global(name) => {
                self.out.helper("reserved");
                self.out.put(".$global_");
                self.out.name(name);
            }
            Variable::Upvalue(index) => match self.frame.shared_upvalues[index] {
                Some(id) => self.local_name(id),
                None => self.upvalue_copy(self.frame.function.upvalues[index]),
            },
        }
    }

    /// Where functions do not see the locals around them, a global may have a local's name.
    pub(super) fn local_name(&mut self, id: LocalId) {
        let name = self.chunk[id].name;
        if !is_plain_name(name) || !self.traits.grammar.closures {
            self.out.put("$local_");
        }
        self.out.name(name);
    }

    pub(super) fn upvalue_copy(&mut self, source: Variable<'s>) {
        self.out.put("$up_");
        self.out.name(match source {
            Variable::Local(id) => self.chunk[id].name,
            Variable::Global(name) => name,
            Variable::Upvalue(_) => unreachable!("an upvalue copies a local or a global"),
        });
    }

    /// `.name`, or `["text"]`
    pub(super) fn field(&mut self, key: &[u8]) {
        if is_plain_name(key) {
            self.out.put(".");
            self.out.name(key);
        } else {
            self.out.put("[");
            self.out.string(key);
            self.out.put("]");
        }
    }
}
