//! Turns a tree into Lua 5 source with the same meaning, line for line, so that the backend's
//! positions are the script's own. The same text runs on every backend.
//!
//! The text is a chunk that takes the table of `lua/runtime/language/support.lua` and the script's
//! [data], and returns its main function. If literals are lifted, the chunk is a *template*, which takes
//! the script's name in place of data, and then the literals.

mod constructor;
pub(crate) mod data;
mod expression;
mod literals;
mod loops;
mod mentions;
mod names;
mod operator;
mod output;
mod shapes;
mod single_precision;
mod split;
mod statement;
mod trace;

pub(crate) use literals::Literal;
pub(crate) use mentions::Mentions;
pub(crate) use names::PREFIX;

use crate::dialect::Traits;
use crate::syntax::tree::{Chunk, Function, LocalId, Variable};
use output::Output;
use shapes::Shapes;
use split::Parts;

/// What the generated code has to allow, at some cost in speed.
#[derive(Clone, Copy)]
pub(crate) struct Options {
    /// The debug library may look inside it: see `trace.rs`.
    pub(crate) is_debugged: bool,
    /// Every round of a loop calls a function, which is where the JIT's code can be interrupted.
    pub(crate) polls: bool,
    /// The locale may decide the order of strings, which the backend would not allow for.
    pub(crate) may_collate: bool,
    /// See `literals.rs`. The chunk must be short, and define no function.
    pub(crate) lifts_literals: bool,
}

pub(crate) struct Compiled<'t> {
    pub(crate) text: Vec<u8>,
    pub(crate) data: Vec<u8>,
    /// The lifted ones.
    pub(crate) literals: Vec<Literal<'t>>,
}

/// Compiles `chunk`, which was parsed from `source`.
pub(crate) fn compile<'t>(
    chunk: &'t Chunk<'_>,
    source: &'t [u8],
    traits: &'t Traits,
    options: Options,
) -> Compiled<'t> {
    let Options { is_debugged, polls, may_collate, lifts_literals } = options;
    let mut compiler = Compiler {
        chunk,
        source,
        traits,
        is_debugged,
        polls,
        may_collate,
        lifts_literals,
        lifted: Vec::new(),
        out: Output::new(source),
        data: Vec::new(),
        shapes: Shapes::default(),
        frame: Frame::new(&chunk.main),
    };
    compiler.out.put("return function($main)");
    compiler.mention_chunk_name();
    compiler.body();

    let mut prologue = Output::new(b"");
    prologue.put(if lifts_literals { "local $support,$name" } else { "local $support,$data" });
    compiler.declare_lifted(&mut prologue);
    prologue.put("=...;");
    for helper in compiler.out.helpers() {
        ["local $", helper, "=$support.", helper, ";"].iter().for_each(|code| prologue.put(code));
    }
    compiler.shapes.declare(&mut prologue);
    if !compiler.data.is_empty() {
        prologue.put("$data=$support.data($data,$shapes);");
    }
    let text = compiler.out.into_bytes_after(&prologue);
    Compiled { text, data: compiler.data, literals: compiler.lifted }
}

struct Compiler<'t, 's> {
    chunk: &'t Chunk<'s>,
    source: &'t [u8],
    traits: &'t Traits,
    is_debugged: bool,
    polls: bool,
    may_collate: bool,
    lifts_literals: bool,
    lifted: Vec<Literal<'t>>,
    out: Output<'t>,
    data: Vec<u8>,
    shapes: Shapes<'t>,
    frame: Frame<'t, 's>,
}

/// The script function that is being compiled.
struct Frame<'t, 's> {
    function: &'t Function<'s>,
    /// For each upvalue, the local that can stand in for the copy.
    shared_upvalues: Vec<Option<LocalId>>,
    parts: Parts,
    /// The line of the last mark for the line hook.
    marked_line: usize,
    open_loops: usize,
    /// How many values for the holes of open data constructors wait in registers.
    waiting_items: usize,
}

impl<'t, 's> Frame<'t, 's> {
    fn new(function: &'t Function<'s>) -> Self {
        let parts = Parts::new(function);
        Frame {
            function,
            shared_upvalues: Vec::new(),
            parts,
            marked_line: 0,
            open_loops: 0,
            waiting_items: 0,
        }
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
                Variable::Local(id) if !self.may_change(id) && !self.is_spilled(id) => Some(id),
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
        let parameters = &self.frame.function.parameters;
        self.out.put("function(");
        self.list(parameters, |this, &id| this.local_name(id));
        if let Some(arg) = self.arg() {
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
        self.spill(self.arg().as_slice());
        self.start_trace();
        self.block(&function.body);
        self.mark_function_end(function);
        self.out.go_to(function.closing.end());
        self.out.put("end");
    }

    /// The local `arg`, unless nobody could miss it.
    fn arg(&self) -> Option<LocalId> {
        self.frame.function.varargs.filter(|&id| self.is_debugged || self.chunk[id].is_mentioned)
    }

    /// `setlocal` can change any local.
    fn may_change(&self, id: LocalId) -> bool {
        self.is_debugged || self.chunk[id].is_assigned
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
