//! Large functions. LuaJIT refuses a function with over 65,536 constants or a jump over
//! 32,767 instructions, and old data files go far past both. So the bulk of a large function
//! moves into *parts*: closures that are called on the spot, and left out of tracebacks.

use super::Compiler;
use crate::syntax::tree::{Arm, Expression, Function, LocalId, Span, Statement, StatementKind};

/// No token makes more than four instructions, so a function of this many tokens is safe.
/// In a larger one, sizes are taken in bytes, of which a token has at least one.
const LIMIT: usize = 8000;
/// A value this short may stay where it is, even 200 times over.
const SHORT: usize = 32;
/// A part reaches locals as upvalues, of which LuaJIT allows 60. Later locals go in a table.
const UNSPILLED_LOCALS: usize = 24;

/// Where the code being written stands among the parts of its function.
#[derive(Default)]
pub(super) struct Parts {
    is_large: bool,
    innermost: Option<Exits>,
}

/// A part says how it was left: by nothing, by `true` for `break`, or by a table of results.
#[derive(Default)]
struct Exits {
    open_loops: usize,
    has_break: bool,
    has_return: bool,
}

impl Parts {
    pub(super) fn new(function: &Function<'_>) -> Parts {
        Parts { is_large: function.tokens > LIMIT, innermost: None }
    }

    pub(super) fn is_large(&self) -> bool {
        self.is_large
    }

    /// Notes a `return`, and tells whether it has to leave a part first.
    pub(super) fn leave_by_return(&mut self) -> bool {
        self.innermost.as_mut().map(|exits| exits.has_return = true).is_some()
    }

    /// The same for a `break`.
    pub(super) fn leave_by_break(&mut self) -> bool {
        let exits = self.innermost.as_mut().filter(|exits| exits.open_loops == 0);
        exits.map(|exits| exits.has_break = true).is_some()
    }
}

fn extent<T>(items: &[T], span: impl Fn(&T) -> Span) -> Span {
    items.first().zip(items.last()).map_or(Span::default(), |(a, b)| span(a).to(span(b)))
}

impl<'t, 's> Compiler<'t, 's> {
    pub(super) fn is_heavy(&self, span: Span) -> bool {
        self.frame.parts.is_large && span.len() > LIMIT
    }

    pub(super) fn is_heavy_block(&self, block: &[Statement<'s>]) -> bool {
        self.is_heavy(extent(block, |statement| statement.span))
    }

    pub(super) fn is_heavy_list(&self, values: &[Expression<'s>]) -> bool {
        values.len() > 1 && self.is_heavy(extent(values, |value| value.span))
    }

    /// Cuts `items` into runs that are each light, or a single item.
    pub(super) fn pieces<'i, T>(
        &self,
        mut items: &'i [T],
        span: impl Fn(&T) -> Span,
    ) -> Vec<&'i [T]> {
        let mut pieces = Vec::new();
        while !items.is_empty() {
            let piece;
            (piece, items) = items.split_at(self.light_run(items, &span));
            pieces.push(piece);
        }
        pieces
    }

    fn light_run<T>(&self, items: &[T], span: impl Fn(&T) -> Span) -> usize {
        items.partition_point(|item| !self.is_heavy(span(&items[0]).to(span(item)))).max(1)
    }

    /// How many arms of an `if` stay in one function.
    pub(super) fn arms_that_fit(&self, arms: &[Arm<'s>]) -> usize {
        // A heavy arm moves its own body out, which leaves little of it here.
        let mut size = 0;
        let fits = |arm: &&Arm<'s>| {
            let body = extent(&arm.body, |statement| statement.span);
            size +=
                2 + arm.condition.span.len() + if self.is_heavy(body) { SHORT } else { body.len() };
            !self.frame.parts.is_large || size <= LIMIT
        };
        arms.iter().take_while(fits).count().max(1)
    }

    /// Declarations stay outside the parts, so that later parts see them.
    pub(super) fn block_in_parts(&mut self, block: &'t [Statement<'s>]) {
        let is_local =
            |statement: &Statement<'s>| matches!(statement.kind, StatementKind::Local { .. });
        for run in block.chunk_by(|a, b| !is_local(a) && !is_local(b)) {
            if let StatementKind::Local { names, values } = &run[0].kind {
                self.out.go_to(run[0].span.start());
                self.local(names, values, |this, values| this.list(values, Self::value_in_part));
                continue;
            }
            for piece in self.pieces(run, |statement| statement.span) {
                self.statement_part(|this| this.statements(piece));
            }
        }
    }

    pub(super) fn value_in_part(&mut self, value: &'t Expression<'s>) {
        if value.span.len() <= SHORT {
            return self.value(value);
        }
        self.expression_part(|this| this.results(std::slice::from_ref(value)));
    }

    pub(super) fn expression_part(&mut self, write: impl FnOnce(&mut Self)) {
        self.out.put("(function($part)return ");
        write(self);
        self.out.put(" end)()");
    }

    pub(super) fn statement_part(&mut self, write: impl FnOnce(&mut Self)) {
        let outer = self.frame.parts.innermost.replace(Exits::default());
        self.out.put("do local $exit=(function($part)");
        write(self);
        self.out.put("end)();");
        let exits = std::mem::replace(&mut self.frame.parts.innermost, outer).unwrap_or_default();
        if exits.has_break {
            let leaves = self.frame.parts.leave_by_break();
            self.out.put("if $exit==true then ");
            self.out.put(if leaves { "return true end;" } else { "break end;" });
        }
        if exits.has_return {
            self.out.put("if $exit then return ");
            if self.frame.parts.leave_by_return() {
                self.out.put("$exit");
            } else {
                self.call_helper("unpack", |this| this.out.put("$exit"));
            }
            self.out.put(" end;");
        }
        self.out.put("end;");
    }

    pub(super) fn in_loop(&mut self, write: impl FnOnce(&mut Self)) {
        self.frame.parts.innermost.iter_mut().for_each(|exits| exits.open_loops += 1);
        self.frame.open_loops += 1;
        write(self);
        self.frame.open_loops -= 1;
        self.frame.parts.innermost.iter_mut().for_each(|exits| exits.open_loops -= 1);
    }

    pub(super) fn is_spilled(&self, id: LocalId) -> bool {
        self.frame.parts.is_large && self.chunk[id].slot >= UNSPILLED_LOCALS
    }

    pub(super) fn declare_spill(&mut self) {
        self.out.put(if self.frame.parts.is_large { "local $spill={};" } else { "" });
    }

    /// Copies newly declared locals to the table, if that is where they live.
    pub(super) fn spill(&mut self, locals: &[LocalId]) {
        for &id in locals {
            if self.is_spilled(id) {
                self.spilled_local(id);
                self.out.put("=");
                self.local_name(id);
                self.out.put(";");
            }
        }
    }

    /// Such as `$spill.$30local_x`: the slot tells apart locals of one name.
    pub(super) fn spilled_local(&mut self, id: LocalId) {
        self.out.put("$spill.$");
        self.out.count(self.chunk[id].slot);
        self.out.put("local_");
        self.out.name(self.chunk[id].name);
    }
}
