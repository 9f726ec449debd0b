//! The node that each local has, as branches part and meet, and as tests rule values out.

use super::Builder;
use super::tables::path;
use crate::analysis::inference::graph::Node;
use crate::analysis::inference::lists::Access;
use crate::analysis::inference::place;
use crate::analysis::inference::value::{Flags, Value};
use crate::analysis::walk::operands;
use crate::syntax::tree::{Comparison, Expression, ExpressionKind, LocalId, Operator};

/// The locals that are in scope, in the order of their declarations.
pub(super) type Locals = Vec<(Entry, Node)>;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Entry {
    Value(LocalId),
    /// The stand-in for the new table in a local, or that local's value once it is handed on.
    StandIn(LocalId),
}

/// What a test shows about a local.
#[derive(Clone, Copy)]
enum Finding {
    IsNotNil,
    IsString,
}

impl<'a> Builder<'a, '_> {
    pub(super) fn declare(&mut self, id: LocalId, value: Node) {
        self.graph()[value].is_variable = true;
        self.locals.iter_mut().for_each(|locals| locals.push((Entry::Value(id), value)));
    }

    pub(super) fn assign_local(&mut self, id: LocalId, value: Node) {
        self.graph()[value].is_variable = true;
        set(self.locals.as_mut(), Entry::Value(id), value);
        self.hand_on(id);
    }

    /// Gives the table that the local `id` starts with a stand-in, which has had these `accesses`.
    pub(super) fn add_stand_in(&mut self, id: LocalId, accesses: Vec<Access>) {
        let table = self.new_object(false);
        let stand_in = self.graph()[table].holder;
        self.tree.accesses.stand_in_tables.insert(table);
        accesses.into_iter().for_each(|access| self.note(stand_in, access));
        self.locals.iter_mut().for_each(|locals| locals.push((Entry::StandIn(id), stand_in)));
    }

    /// From here on, other code may have the value of the local `id`.
    pub(super) fn hand_on(&mut self, id: LocalId) {
        if let Some(value) = self.local(id) {
            set(self.locals.as_mut(), Entry::StandIn(id), value);
        }
    }

    /// The node for `table`, in a place that only reads or changes its entries.
    pub(super) fn table_in_place(&mut self, table: &'a Expression<'a>) -> Node {
        let stand_in = |id| get(self.locals.as_ref(), Entry::StandIn(id));
        let nodes = self.facts.local(table).and_then(|id| self.local(id).zip(stand_in(id)));
        let Some((value, stand_in)) = nodes else { return self.expression(table) };
        let node = self.graph().widened(value, Value::default());
        self.tree.accesses.stand_ins.insert(node, stand_in);
        self.script.values.insert(place(table.span), node);
        node
    }

    /// The stand-in that the local in `table[key]` has now.
    pub(super) fn stand_in_of(&self, entry: &'a Expression<'a>) -> Option<Node> {
        let (table, [_]) = path(entry) else { return None };
        get(self.locals.as_ref(), Entry::StandIn(self.facts.local(table)?))
    }

    /// None in code that cannot be reached.
    pub(super) fn local(&self, id: LocalId) -> Option<Node> {
        get(self.locals.as_ref(), Entry::Value(id))
    }

    /// The locals, given that `condition` has turned out as `outcome`.
    pub(super) fn locals_if(
        &mut self,
        condition: &'a Expression<'a>,
        outcome: bool,
    ) -> Option<Locals> {
        let mut locals = self.locals.clone();
        for (id, finding) in self.findings(condition, outcome) {
            let Some(node) = get(locals.as_ref(), Entry::Value(id)) else { continue };
            let (kept, added) = match finding {
                Finding::IsNotNil => (!Flags::NIL, Value::default()),
                Finding::IsString => (Flags::ZERO_BYTE, Value::STRING),
            };
            let narrowed = self.graph().filter(node, kept);
            self.graph().add(narrowed, added);
            set(locals.as_mut(), Entry::Value(id), narrowed);
        }
        locals
    }

    fn findings(&self, condition: &'a Expression<'a>, outcome: bool) -> Vec<(LocalId, Finding)> {
        let about = |subject: &Expression<'a>, finding| {
            Vec::from_iter(self.facts.local(subject).map(|id| (id, finding)))
        };
        let condition = condition.unparenthesized();
        match &condition.kind {
            ExpressionKind::Not(operand) => self.findings(operand, !outcome),
            ExpressionKind::Compare(test @ (Comparison::Equal | Comparison::NotEqual), sides) => {
                let are_equal = outcome == (*test == Comparison::Equal);
                match (self.library_argument(&sides[0], "type"), &sides[1].kind) {
                    (_, ExpressionKind::Nil) => self.findings(&sides[0], !are_equal),
                    (Some(subject), ExpressionKind::String(name)) if are_equal => match &**name {
                        b"string" => about(subject, Finding::IsString),
                        b"nil" => Vec::new(),
                        _ => about(subject, Finding::IsNotNil),
                    },
                    _ => Vec::new(),
                }
            }
            ExpressionKind::Chain(first, rest) => {
                let operator = if outcome { Operator::And } else { Operator::Or };
                let decides_all = rest.iter().all(|(each, _)| *each == operator);
                let decided = operands(first, rest).filter(|_| decides_all);
                decided.flat_map(|operand| self.findings(operand, outcome)).collect()
            }
            _ if outcome => about(condition, Finding::IsNotNil),
            _ => Vec::new(),
        }
    }

    pub(super) fn library_argument(
        &self,
        call: &'a Expression<'a>,
        name: &str,
    ) -> Option<&'a Expression<'a>> {
        self.facts.library_argument(call, name, self.tree.survey)
    }

    /// The first `count` locals, where several `ways` through the code meet.
    pub(super) fn join(&mut self, ways: &[Locals], count: usize) -> Option<Locals> {
        let locals = ways.first()?.iter().take(count).enumerate();
        let join = |(index, &(id, _)): (usize, &(Entry, Node))| {
            (id, self.either(ways.iter().map(|way| way[index].1).collect()))
        };
        Some(locals.map(join).collect())
    }

    pub(super) fn either(&mut self, mut nodes: Vec<Node>) -> Node {
        nodes.dedup();
        if let [node] = nodes[..] { node } else { self.graph().union(nodes) }
    }

    /// `round` reads one round of a loop, and returns the locals with which it may end instead.
    pub(super) fn in_loop(&mut self, round: impl FnOnce(&mut Self) -> Option<Locals>) {
        let chunk = self.facts.chunk;
        let may_change = |entry| !matches!(entry, Entry::Value(id) if !chunk[id].is_assigned);
        for (_, node) in self.locals.iter_mut().flatten().filter(|(entry, _)| may_change(*entry)) {
            *node = self.tree.graph.union([*node]);
        }
        let start = self.locals.clone().unwrap_or_default();
        self.breaks.push(Vec::new());
        self.branches += 1;
        let exit = round(self);
        self.branches -= 1;
        for (&(entry, first), (_, last)) in start.iter().zip(self.locals.take().unwrap_or_default())
        {
            if may_change(entry) {
                self.graph().copy(last, first);
            }
        }
        let exits: Vec<_> = self.breaks.pop().into_iter().flatten().chain(exit).collect();
        self.locals = self.join(&exits, start.len());
    }
}

fn get(locals: Option<&Locals>, entry: Entry) -> Option<Node> {
    locals?.iter().rfind(|(each, _)| *each == entry).map(|&(_, node)| node)
}

fn set(locals: Option<&mut Locals>, entry: Entry, node: Node) {
    if let Some(local) =
        locals.and_then(|locals| locals.iter_mut().rfind(|(each, _)| *each == entry))
    {
        local.1 = node;
    }
}
