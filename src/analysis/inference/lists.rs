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
    /// A constructor or `tinsert` adds this value as an item.
    Item(Node),
    /// This value is stored at a position up to one past the end, which leaves any `n` behind.
    Append(Node),
    /// These follow the last argument of `tinsert`, and so would make a position of it.
    FurtherArguments(Node),
    /// A value is stored under a name other than `n`.
    NamedStore,
    /// A store that may make a hole, or set `n`.
    OtherStore,
    /// `n` is read if this key is a string, or else by name or by a traversal.
    Read(Option<Node>),
    /// `tinsert` or `tremove`. It has a place if Lua 5's function can stand there.
    Resize(Option<(ScriptId, Place)>),
}

pub(super) struct Lists {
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
    /// Each of the `accesses` is to the tables of a node of the solved `graph`.
    pub(super) fn find(graph: &Graph, accesses: &[(Node, Access)], may_be_nil: bool) -> Lists {
        let tables_where = |test: &dyn Fn(Access) -> bool| -> Set<Object> {
            let nodes = accesses.iter().filter(|(_, access)| test(*access));
            let nodes: Set<Node> = nodes.map(|&(node, _)| node).collect();
            nodes.into_iter().flat_map(|node| graph[node].objects.iter().copied()).collect()
        };
        let may_be = |node: Node, flags: Flags| graph[node].value.may_be(flags);
        let mut lists = Lists {
            types: if may_be_nil { Flags::TABLE | Flags::NIL } else { Flags::TABLE },
            irregular: tables_where(&|access| match access {
                Access::Item(value) | Access::Append(value) => may_be(value, Flags::NIL),
                Access::FurtherArguments(values) => may_be(values, Flags::ANY_TYPE),
                Access::OtherStore => true,
                _ => false,
            }),
            with_names: tables_where(&|access| {
                matches!(access, Access::NamedStore | Access::Resize(_))
            }),
            plain_resizes: Set::default(),
        };
        let resized = tables_where(&|access| matches!(access, Access::Resize(_)));
        let appended = tables_where(&|access| matches!(access, Access::Append(_)));
        lists.irregular.extend(resized.intersection(&appended));

        let mut counted = tables_where(&|access| match access {
            Access::Read(key) => key.is_none_or(|key| may_be(key, Flags::STRING | Flags::UNKNOWN)),
            _ => false,
        });
        counted.extend(resized.iter().filter(|&&table| graph[table].exposure > Exposure::Private));
        lists.choose_resizes(graph, accesses, counted);
        lists
    }

    /// `counted` are the tables that need their `n`. A call that stays sets `n`, so every other call
    /// on its tables has to stay too.
    fn choose_resizes(&mut self, graph: &Graph, accesses: &[(Node, Access)], counted: Set<Object>) {
        let mut calls = Map::<Node, Vec<_>>::default();
        for &(node, access) in accesses {
            if let Access::Resize(place) = access {
                calls.entry(node).or_default().push(place);
            }
        }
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
