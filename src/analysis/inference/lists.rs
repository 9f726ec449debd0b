//! Which tables are plain lists, for which `#`, `ipairs` and `table.insert` will do.
//!
//! Old Lua's length is the field `n`, or else the largest numeric key. That is `#` if the keys run
//! from 1 without a hole, and nothing but `tinsert` and `tremove` sets `n`. Those two can become
//! Lua 5's if nothing can see `n`, and if all their calls on the same table change together.

use super::graph::{Exposure, Graph, Node, Object};
use super::value::Flags;
use super::{Place, ScriptId};
use crate::analysis::{Map, Set};

/// Something that is done to a table, and bears on whether it is a list.
#[derive(Clone, Copy)]
pub(super) enum Access {
    /// This value is added as an item that others may follow, so a nil makes a hole.
    Item(Node),
    /// The same, if the table has been handed on: a call that gives the value may append to it too,
    /// after the position has been worked out.
    LateItem(Node),
    /// A store at a position up to one past the end, which leaves any `n` behind.
    Append,
    /// These follow the last argument of `tinsert`, and so would make a position of it.
    FurtherArguments(Node),
    /// A value is stored under a name other than `n`.
    NamedStore,
    /// A store that may make a hole, or set `n`.
    OtherStore,
    /// `n` is read if this key is a string, or else by name or by a traversal.
    Read(Option<Node>),
    /// `tinsert` or `tremove`.
    Resize,
    /// `getn`, which looks at every key of a table that has no `n`.
    Length,
}

/// The calls of `tinsert` and `tremove` on each node, with a place if Lua 5's can stand there.
type Resizes = Map<Node, Vec<Option<(ScriptId, Place)>>>;

/// What is done to tables, as the scripts are read.
#[derive(Default)]
pub(super) struct Accesses {
    pub(super) all: Vec<(Node, Access)>,

    pub(super) resizes: Resizes,
    /// A new table in a local is safe until the local is first handed on, whatever happens later.
    /// Up to there it has a *stand-in*, which gets the same accesses and never escapes.
    pub(super) stand_ins: Map<Node, Node>,
    pub(super) stand_in_tables: Set<Object>,
}

pub(super) struct Lists {
    stand_ins: Map<Node, Node>,
    /// The tables that get into a global, a table or a function.
    shared: Set<Object>,
    /// What a list's node may hold: nil too, unless a script could see the words of the error.
    types: Flags,
    /// The tables whose length may not be `#`.
    irregular: Set<Object>,
    /// The tables that may have a key other than their positions.
    with_names: Set<Object>,
    /// The calls of `tinsert` and `tremove` that become Lua 5's.
    pub(super) plain_resizes: Set<(ScriptId, Place)>,
}

impl Lists {
    /// Needs a solved `graph`.
    pub(super) fn find(graph: &Graph, accesses: Accesses, may_be_nil: bool) -> Lists {
        let tables_where = |test: &dyn Fn(Access) -> bool| -> Set<Object> {
            let nodes = accesses.all.iter().filter(|(_, access)| test(*access));
            let nodes: Set<Node> = nodes.map(|&(node, _)| node).collect();
            nodes.into_iter().flat_map(|node| graph[node].objects.iter().copied()).collect()
        };
        let may_be = |node: Node, flags: Flags| graph[node].value.may_be(flags);
        let shared = graph.nodes().filter(|&node| graph[node].value.may_be(Flags::SHARED));
        let mut lists = Lists {
            stand_ins: accesses.stand_ins,
            shared: shared.flat_map(|node| graph[node].objects.iter().copied()).collect(),
            types: if may_be_nil { Flags::TABLE | Flags::NIL } else { Flags::TABLE },
            irregular: tables_where(&|access| match access {
                Access::Item(value) => may_be(value, Flags::NIL),
                Access::FurtherArguments(values) => may_be(values, Flags::ANY_TYPE),
                Access::OtherStore => true,
                _ => false,
            }),
            with_names: tables_where(&|access| {
                matches!(access, Access::NamedStore | Access::Resize)
            }),
            plain_resizes: Set::default(),
        };
        let late = tables_where(
            &|access| matches!(access, Access::LateItem(value) if may_be(value, Flags::NIL)),
        );
        lists.irregular.extend(late.difference(&accesses.stand_in_tables));
        let resized = tables_where(&|access| matches!(access, Access::Resize));
        let appended = tables_where(&|access| matches!(access, Access::Append));
        lists.irregular.extend(resized.intersection(&appended));

        let mut counted = tables_where(&|access| match access {
            Access::Read(key) => key.is_none_or(|key| may_be(key, Flags::STRING | Flags::UNKNOWN)),
            _ => false,
        });
        for &(node, _) in accesses.all.iter().filter(|(_, access)| matches!(access, Access::Length))
        {
            if !lists.has_plain_length(graph, lists.at_that_moment(node)) {
                counted.extend(&graph[node].objects);
            }
        }
        counted.extend(resized.iter().filter(|&&table| graph[table].exposure > Exposure::Private));
        lists.choose_resizes(graph, accesses.resizes, counted);
        lists
    }

    /// `counted` are the tables that need their `n`. A call that stays sets `n`, so every other call
    /// on its tables has to stay too.
    fn choose_resizes(&mut self, graph: &Graph, mut calls: Resizes, counted: Set<Object>) {
        let mut holders = Map::<Object, Vec<Node>>::default();
        let mut staying = Vec::new();
        for (&node, places) in &calls {
            let tables = &graph[node].objects;
            tables.iter().for_each(|&table| holders.entry(table).or_default().push(node));
            let needs_count = tables.iter().any(|table| counted.contains(table));
            if needs_count || places.contains(&None) || !self.has_plain_length(graph, node) {
                staying.push(node);
            }
        }
        while let Some(node) = staying.pop() {
            if calls.remove(&node).is_some() {
                let others = graph[node].objects.iter().filter_map(|table| holders.remove(table));
                staying.extend(others.flatten());
            }
        }
        self.plain_resizes.extend(calls.into_values().flatten().flatten());
    }

    /// The node that says most about the tables of `node`, at the moment that it is read.
    pub(super) fn at_that_moment(&self, node: Node) -> Node {
        self.stand_ins.get(&node).copied().unwrap_or(node)
    }

    /// Whether another script could get at one of the tables of `node`.
    pub(super) fn is_shared(&self, graph: &Graph, node: Node) -> bool {
        graph[node].objects.iter().any(|table| self.shared.contains(table))
    }

    /// Whether `node` holds only tables whose length is `#`.
    pub(super) fn has_plain_length(&self, graph: &Graph, node: Node) -> bool {
        let value = graph[node].value;
        value.may_be(Flags::TABLE)
            && value.is_only(self.types)
            && !graph[node].objects.iter().any(|table| self.irregular.contains(table))
    }

    /// The same, for tables that have no other key either.
    pub(super) fn has_only_items(&self, graph: &Graph, node: Node) -> bool {
        self.has_plain_length(graph, node)
            && !graph[node].objects.iter().any(|table| self.with_names.contains(table))
    }
}
