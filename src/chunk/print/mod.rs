//! Writes a chunk as source, and decompiles each function as it comes to it.

mod constructor;
mod expression;
mod layout;
mod literal;
mod names;
mod statement;

use std::collections::HashSet;
use std::{ptr, slice};

use self::layout::{Gap, Layout};
use self::names::{Names, Role, Variable};
use super::code::{Chunk, Compiler, Function, LocalName, Op};
use super::error::{Fault, Problem, Result, TOO_DEEP};
use super::tree::{Block, Id, Kind, Tree};
use super::{MAX_DEPTH, declarations, lift, structure};
use crate::dialect::Traits;

/// What all the functions of a chunk share.
struct Output<'a> {
    main: &'a Function<'a>,
    compiler: Compiler,
    traits: &'static Traits,
    layout: Layout,
    names: Names<'a>,
    /// Every name that is called with `:`.
    methods: HashSet<&'a [u8]>,
    depth: usize,
}

/// Writes one function.
struct Printer<'p, 'a> {
    out: &'p mut Output<'a>,
    function: &'a Function<'a>,
    is_main: bool,
    tree: &'p Tree<'a>,
    /// The chunk's names for the locals that are still to be declared.
    local_names: slice::Iter<'a, LocalName<'a>>,
    /// Where its slot 0 is among the locals of all the functions in scope.
    base: usize,
    upvalues: Vec<Variable<'a>>,
    /// The last instruction that was written, for an error.
    at: usize,
}

/// The source of `chunk`, if that is no longer than `limit`.
pub(super) fn source(chunk: &Chunk<'_>, limit: usize) -> Result<Vec<u8>> {
    let Chunk { compiler, ref main, has_lines, .. } = *chunk;
    let fault = |reason| Fault { at: 0, reason }.in_function(main);
    if main.parameters > 0 || main.is_vararg {
        return Err(fault("a script cannot have parameters"));
    }
    let traits = compiler.engine.dialect.traits();
    let code = main.with_nested().flat_map(|function| &function.code);
    let methods =
        code.filter_map(|it| if let Op::Method(name) = it.op { Some(name) } else { None });
    let layout = || Layout::new(has_lines, traits.semantics.marks_lines, limit);
    let (names, methods) = (Names::new(main), methods.collect());
    let mut out = Output { main, compiler, traits, layout: layout(), names, methods, depth: 0 };
    // If a local turns out to hide a variable, a second pass gives it another name.
    for _ in 0..2 {
        out.function(main, Vec::new(), |printer, body| printer.statements(body))?;
        if !out.names.rename_clashes() {
            return Ok(out.layout.finish());
        }
        out.layout = layout();
    }
    Err(fault("the `arg` of a function hides another variable"))
}

impl<'a> Output<'a> {
    /// Decompiles `function`, and has `write` write it.
    fn function(
        &mut self,
        function: &'a Function<'a>,
        upvalues: Vec<Variable<'a>>,
        write: impl FnOnce(&mut Printer<'_, 'a>, &Block) -> Result<()>,
    ) -> Result<()> {
        let (mut tree, optimizes_jumps) = (Tree::default(), self.compiler.optimizes_jumps);
        let captured = upvalues.iter().map(|upvalue| match *upvalue {
            Variable::Global(name) => Some(name),
            Variable::Local(_) => None,
        });
        let mut body = lift::lift(function, captured, self.compiler, &mut tree)
            .and_then(|steps| {
                structure::structure(function, &steps, optimizes_jumps, &mut tree, self.depth)
            })
            .map_err(|fault| fault.in_function(function))?;
        let local_names = declarations::names(function, &mut body, &tree).iter();
        let (base, tree, is_main) = (self.names.count(), &tree, ptr::eq(function, self.main));
        let mut printer =
            Printer { out: self, function, is_main, tree, local_names, base, upvalues, at: 0 };
        write(&mut printer, &body)?;
        self.names.truncate(base);
        Ok(())
    }
}

impl<'a> Printer<'_, 'a> {
    /// body → `(` parameters `)` block `end`
    ///
    /// A method's first parameter is `self`, and is not written.
    fn closure(
        &mut self,
        function: &'a Function<'a>,
        captured: &[Id],
        is_method: bool,
    ) -> Result<()> {
        let upvalues = captured.iter().map(|&id| match self.tree[id].kind {
            Kind::Local(slot) => Ok(Variable::Local(self.base + slot)),
            Kind::Global(name) => Ok(Variable::Global(name)),
            _ => Err(self.problem("an upvalue is not a variable")),
        });
        let upvalues: Vec<_> = upvalues.collect::<Result<_>>()?;
        if upvalues.iter().any(|&variable| !self.out.names.is_in_scope(variable)) {
            return Err(self.problem(names::NOT_IN_SCOPE));
        }
        self.out.function(function, upvalues, |printer, body| {
            printer.parameters(is_method);
            printer.block(body)?;
            printer.closing("end");
            printer.mark(function.code.len() - 1);
            Ok(())
        })
    }

    fn parameters(&mut self, is_method: bool) {
        let Function { parameters, is_vararg, line, .. } = *self.function;
        self.token("(");
        self.out.layout.mark(line);
        if is_method {
            self.declare_implicit(b"self");
        }
        let written = parameters - usize::from(is_method);
        self.declare_list(written, Role::Parameter);
        if is_vararg {
            self.token(if written > 0 { ", ..." } else { "..." });
            self.declare_implicit(b"arg");
        }
        self.token(")");
    }

    fn declare_implicit(&mut self, name: &'static [u8]) {
        self.local_names.next();
        let local = self.out.names.exactly(name);
        self.out.names.declare(local);
    }

    /// Writes the names of the next `count` locals, and brings them into scope.
    fn declare_list(&mut self, count: usize, role: Role) {
        for local in self.name_list(count, role, false) {
            self.out.names.declare(local);
        }
    }

    /// Writes the names of the next `count` locals, which are not in scope yet.
    fn name_list(&mut self, count: usize, role: Role, is_surplus: bool) -> Vec<names::Local> {
        let name = |index: usize| {
            if index > 0 {
                self.token(", ");
            }
            self.name_local(role, is_surplus)
        };
        (0..count).map(name).collect()
    }

    fn name_local(&mut self, role: Role, is_surplus: bool) -> names::Local {
        let original = if is_surplus { None } else { self.local_names.next() };
        let original = original.map(|local| local.name).filter(|name| self.is_name(name));
        let local = self.out.names.choose(original, role);
        self.token(local.name());
        local
    }

    fn is_name(&self, text: &[u8]) -> bool {
        crate::syntax::is_name(text)
            || !self.out.traits.grammar.for_loops && matches!(text, b"for" | b"break")
    }

    /// Runs `write` one level deeper.
    fn nested(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        if self.out.depth >= MAX_DEPTH {
            return Err(self.problem(TOO_DEEP));
        }
        self.out.depth += 1;
        write(self)?;
        self.out.depth -= 1;
        self.check_length()
    }

    fn check_length(&self) -> Result<()> {
        if self.out.layout.is_full() {
            return Err(self.problem("the source grows out of all proportion to the chunk"));
        }
        Ok(())
    }

    fn token(&mut self, text: impl AsRef<[u8]>) {
        self.out.layout.token(text.as_ref());
    }

    fn gap(&mut self, gap: Gap) {
        self.out.layout.gap(gap);
    }

    /// Writes a word such as `end`, on a line of its own if there is room.
    fn closing(&mut self, word: &str) {
        self.gap(Gap::Line);
        self.token(word);
    }

    /// Puts the last token on the line of the instruction `at`.
    fn mark(&mut self, at: impl Into<Option<usize>>) {
        if let Some(at) = at.into() {
            self.at = at;
            self.out.layout.mark(self.function.code[at].line);
        }
    }

    fn problem(&self, reason: &'static str) -> Problem {
        Fault { at: self.at, reason }.in_function(self.function)
    }
}
