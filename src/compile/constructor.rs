//! Table constructors. A table's traversal order follows from the keys that it was made
//! with, so a constructor tells the runtime those: once, as a *shape*, if they are constants.

use std::collections::{HashMap, HashSet};

use foldhash::fast::FixedState;

use super::Compiler;
use super::expression::constant_number;
use super::names::is_plain_name;
use super::output::Output;
use crate::syntax::tree::{Expression, ExpressionKind, Part, Span};

/// Keep the shapes' own declaration within a function's limit on constants.
const MAX_SHAPES: usize = 4096;
const MAX_SHAPE_FIELDS: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'t> {
    /// A whole list part, of this many items.
    List(usize),
    Text(&'t [u8]),
    /// The bits of a float.
    Number(u64),
}

#[derive(Default)]
pub(super) struct Shapes<'t> {
    list: Vec<Vec<Key<'t>>>,
    /// Counted from 1. `None` marks keys with a duplicate, which Lua 5 would resolve otherwise.
    indexes: HashMap<Vec<Key<'t>>, Option<usize>, FixedState>,
}

impl<'t> Shapes<'t> {
    fn index(&mut self, parts: &'t [Part<'_>]) -> Option<usize> {
        let keys = constant_keys(parts)?;
        // Tables from one `{}` tend to be filled alike, so each gets a shape to grow from.
        let wants_its_own = keys.is_empty() && self.list.len() < MAX_SHAPES / 2;
        match self.indexes.get(&keys) {
            Some(&known) if !wants_its_own => return known,
            _ if self.list.len() == MAX_SHAPES => return None,
            _ => {}
        }
        let index = are_distinct(&keys).then(|| {
            self.list.push(keys.clone());
            self.list.len()
        });
        self.indexes.insert(keys, index);
        index
    }

    /// Writes, for example, `local $shapes={$support.shape(3,{"x","y"}),};`.
    pub(super) fn declare(&self, out: &mut Output<'_>) {
        if self.list.is_empty() {
            return;
        }
        out.put("local $shapes={");
        for keys in &self.list {
            out.put("$support.shape(");
            let is_field = |key: &Key<'_>| !matches!(key, Key::List(_));
            for part in keys.chunk_by(|a, b| is_field(a) && is_field(b)) {
                out.put(if is_field(&part[0]) { "{" } else { "" });
                for key in part {
                    match *key {
                        Key::List(count) => out.count(count),
                        Key::Text(text) => out.string(text),
                        Key::Number(bits) => out.number(f64::from_bits(bits)),
                    }
                    out.put(",");
                }
                out.put(if is_field(&part[0]) { "}," } else { "" });
            }
            out.put("nil),");
        }
        out.put("};");
    }
}

fn constant_keys<'t>(parts: &'t [Part<'_>]) -> Option<Vec<Key<'t>>> {
    let mut keys = Vec::new();
    for part in parts {
        match part {
            Part::List(items) => keys.push(Key::List(items.len())),
            Part::Record(fields) if fields.len() > MAX_SHAPE_FIELDS => return None,
            Part::Record(fields) => {
                for [key, _] in fields {
                    keys.push(match &key.kind {
                        ExpressionKind::String(text) => Key::Text(text),
                        _ => Key::Number(constant_number(key)?.to_bits()),
                    });
                }
            }
        }
    }
    Some(keys)
}

fn are_distinct(keys: &[Key<'_>]) -> bool {
    let is_in_list = |number: f64| {
        keys.iter().any(|key| matches!(*key, Key::List(n) if (1.0..=n as f64).contains(&number)))
    };
    let mut seen = HashSet::new();
    keys.iter().all(|key| {
        seen.insert(key) && !matches!(*key, Key::Number(bits) if is_in_list(f64::from_bits(bits)))
    })
}

impl<'t, 's> Compiler<'t, 's> {
    pub(super) fn constructor(&mut self, parts: &'t [Part<'s>], span: Span) {
        let shape = if self.is_heavy(span) { None } else { self.shapes.index(parts) };
        let Some(shape) = shape else {
            return self.call_helper("build", |this| this.list(parts, Self::part_in_pieces));
        };
        self.call_helper("table", |this| {
            this.out.put("{");
            this.list(parts, |this, part| match part {
                Part::List(items) => this.list(items, Self::single_value),
                Part::Record(fields) => this.list(fields, Self::record_field),
            });
            this.out.put("},$shapes[");
            this.out.count(shape);
            this.out.put("]");
        });
    }

    fn record_field(&mut self, [key, value]: &'t [Expression<'s>; 2]) {
        match &key.kind {
            ExpressionKind::String(name) if is_plain_name(name) => self.out.name(name),
            _ => {
                self.out.put("[");
                self.value(key);
                self.out.put("]");
            }
        }
        self.out.put("=");
        self.value(value);
    }

    /// Writes `{is_list=true,{n=2,a,b},{n=1,c}}`. A record's pieces hold keys and values in turn.
    fn part_in_pieces(&mut self, part: &'t Part<'s>) {
        let (opening, items) = match part {
            Part::List(items) => ("{is_list=true,", &items[..]),
            Part::Record(fields) => ("{", fields.as_flattened()),
        };
        self.out.put(opening);
        let pieces = self.pieces(items, |item| item.span);
        self.list(&pieces, |this, &piece| {
            let write = |this: &mut Self| {
                this.out.put("{n=");
                this.out.count(piece.len());
                this.out.put(",");
                this.list(piece, Self::single_value);
                this.out.put("}");
            };
            if pieces.len() > 1 { this.expression_part(write) } else { write(this) }
        });
        self.out.put("}");
    }
}
