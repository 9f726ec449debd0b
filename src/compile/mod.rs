//! Turns a tree into Lua 5 source with the same meaning, line for line, so that the backend's
//! positions are the script's own. The same text runs on every backend.
//!
//! The text is a chunk that takes the table of `runtime/lua/support.lua`, and returns the
//! script's main function.

mod constructor;
mod expression;
mod loops;
mod names;
mod operator;
mod output;
mod split;
mod statement;

pub(crate) use names::{PREFIX, RESERVED_WORDS};

use crate::dialect::Traits;
use crate::syntax::tree::{Chunk, Function, LocalId, Variable};
use constructor::Shapes;
use output::Output;
use split::Parts;

/// Compiles `chunk`, which was parsed from `source`.
pub(crate) fn compile(chunk: &Chunk<'_>, source: &[u8], traits: &Traits) -> Vec<u8> {
    let mut compiler = Compiler {
        chunk,
        traits,
        out: Output::new(source),
        shapes: Shapes::default(),
        frame: Frame::new(&chunk.main),
    };
    compiler.out.put("return function($main)");
    compiler.body();

    let mut prologue = Output::new(b"");
    prologue.put("local $support=...;");
    for helper in compiler.out.helpers() {
        prologue.put(&format!("local ${helper}=$support.{helper};"));
    }
    compiler.shapes.declare(&mut prologue);
    [prologue.into_bytes(), compiler.out.into_bytes()].concat()
}

struct Compiler<'t, 's> {
    chunk: &'t Chunk<'s>,
    traits: &'t Traits,
    out: Output<'t>,
    shapes: Shapes<'t>,
    frame: Frame<'t, 's>,
}

/// The script function that is being compiled.
struct Frame<'t, 's> {
    function: &'t Function<'s>,
    /// For each upvalue, the local that can stand in for the copy.
    shared_upvalues: Vec<Option<LocalId>>,
    parts: Parts,
}

impl<'t, 's> Frame<'t, 's> {
    fn new(function: &'t Function<'s>) -> Self {
        Frame { function, shared_upvalues: Vec::new(), parts: Parts::new(function) }
    }
}

impl<'t, 's> Compiler<'t, 's> {
    /// `%x` is a copy made with the closure. A local that never changes is as good as its
    /// copy; any other variable goes through the parameter of a function called on the spot.
    fn closure(&mut self, function: &'t Function<'s>) {
        let mut frame = Frame::new(function);
        let mut copied = Vec::new();
        for &source in &function.upvalues {
            let shared = match source {
                Variable::Local(id) if !self.chunk[id].is_assigned && !self.is_spilled(id) => {
                    Some(id)
                }
                _ => None,
            };
            frame.shared_upvalues.push(shared);
            copied.extend(shared.is_none().then_some(source));
        }
        self.out.go_to(function.header.start());
        if !copied.is_empty() {
            self.out.put("(function(");
            self.list(&copied, |this, &source| this.upvalue_copy(source));
            self.out.put(")return ");
        }
        let outer = std::mem::replace(&mut self.frame, frame);
        self.function();
        self.frame = outer;
        if !copied.is_empty() {
            self.out.put(" end)(");
            self.list(&copied, |this, &source| this.variable(source));
            self.out.put(")");
        }
    }

    fn function(&mut self) {
        let Function { parameters, varargs, .. } = self.frame.function;
        let arg = varargs.filter(|&id| self.chunk[id].is_mentioned);
        self.out.put("function(");
        self.list(parameters, |this, &id| this.local_name(id));
        if let Some(arg) = arg {
            self.out.put(if parameters.is_empty() { "...)local " } else { ",...)local " });
            self.local_name(arg);
            self.out.put("=");
            self.out.helper("arguments");
            self.out.put("(...);");
        } else {
            self.out.put(")");
        }
        self.body();
    }

    fn body(&mut self) {
        let function = self.frame.function;
        self.declare_spill();
        self.spill(&function.parameters);
        self.spill(function.varargs.filter(|&id| self.chunk[id].is_mentioned).as_slice());
        self.block(&function.body);
        self.out.go_to(function.closing.end());
        self.out.put("end");
    }

    /// Writes `items` with commas between them.
    fn list<'i, T>(&mut self, items: &'i [T], mut write: impl FnMut(&mut Self, &'i T)) {
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                self.out.put(",");
            }
            write(self, item);
        }
    }

    /// Writes a call of the runtime's `helper`, around the arguments that `write` writes.
    fn call_helper(&mut self, helper: &'static str, write: impl FnOnce(&mut Self)) {
        self.out.helper(helper);
        self.parenthesized(write);
    }

    fn parenthesized(&mut self, write: impl FnOnce(&mut Self)) {
        self.out.put("(");
        write(self);
        self.out.put(")");
    }
}
