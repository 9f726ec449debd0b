//! Table constructors. A table's traversal order follows from the keys that it was made
//! with, so a constructor tells the runtime those: once, as a *shape*, if they are constants.
//!
//! The backend is slow to compile a constructor, and keeps a template for each. So in a large
//! function, which is most likely data, a shape that recurs gets a *maker*: a function that takes
//! the values.

use std::collections::{HashMap, HashSet};
use std::iter;

use foldhash::fast::FixedState;

use super::Compiler;
use super::names::is_plain_name;
use super::output::Output;
use crate::syntax::tree::{Expression, ExpressionKind, Part, Span, constant_number};

/// Keep the shapes' own declaration within a function's limit on constants.
const MAX_SHAPES: usize = 4096;
const MAX_SHAPE_FIELDS: usize = 256;
/// Each maker is an upvalue of the parts that call it, so there are few.
const MAX_MAKERS: usize = 8;
const USES_FOR_MAKER: usize = 50;
/// The arguments of makers wait in registers, of which a function's locals may leave only 50.
const MAX_WAITING_ITEMS: usize = 40;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'t> {
    /// A whole list part, of this many items.
    List(usize),
    Text(&'t [u8]),
    /// The bits of a float.
    Number(u64),
}

struct Shape<'t> {
    keys: Vec<Key<'t>>,
    /// How many of its constructors could have called a maker.
    uses: usize,
    maker: Option<usize>,
}

#[derive(Default)]
pub(super) struct Shapes<'t> {
    list: Vec<Shape<'t>>,
    /// Counted from 1. `None` marks keys with a duplicate, which Lua 5 would resolve otherwise.
    indexes: HashMap<Vec<Key<'t>>, Option<usize>, FixedState>,
    makers: usize,
    /// The keys being looked up, kept for their memory.
    wanted: Vec<Key<'t>>,
}

impl<'t> Shapes<'t> {
    fn index(&mut self, parts: &'t [Part<'_>]) -> Option<usize> {
        let keys = &mut self.wanted;
        constant_keys(parts, keys)?;
        // Tables from one `{}` tend to be filled alike, so each gets a shape to grow from.
        let wants_its_own = keys.is_empty() && self.list.len() < MAX_SHAPES / 2;
        match self.indexes.get(keys) {
            Some(&known) if !wants_its_own => return known,
            _ if self.list.len() == MAX_SHAPES => return None,
            _ => {}
        }
        let index = are_distinct(keys).then(|| {
            self.list.push(Shape { keys: keys.clone(), uses: 0, maker: None });
            self.list.len()
        });
        self.indexes.insert(keys.clone(), index);
        index
    }

    /// Counts a constructor, and returns the maker that it is to call, if any.
    fn maker(&mut self, index: usize) -> Option<usize> {
        let shape = &mut self.list[index - 1];
        shape.uses += 1;
        if shape.uses == USES_FOR_MAKER && self.makers < MAX_MAKERS {
            self.makers += 1;
            shape.maker = Some(self.makers);
        }
        shape.maker
    }

    /// Writes, for example, `local $shapes={$support.shape(3,{"x","y"}),};`.
    pub(super) fn declare(&self, out: &mut Output<'_>) {
        if self.list.is_empty() {
            return;
        }
        out.put("local $shapes={");
        for Shape { keys, .. } in &self.list {
            out.put("$support.shape(");
            let is_field = |key: &Key<'_>| !matches!(key, Key::List(_));
            for part in keys.chunk_by(|a, b| is_field(a) && is_field(b)) {
                out.put(if is_field(&part[0]) { "{" } else { "" });
                for key in part {
                    key.write(out);
                    out.put(",");
                }
                out.put(if is_field(&part[0]) { "}," } else { "" });
            }
            out.put("nil),");
        }
        out.put("};");
        self.declare_makers(out);
    }

    /// Writes, for example, `local function $1($item1)return($table({["x"]=$item1,},$shapes[2]))end;`.
    fn declare_makers(&self, out: &mut Output<'_>) {
        for (shape, index) in self.list.iter().zip(1..) {
            let Some(maker) = shape.maker else { continue };
            let keys: Vec<&Key<'_>> =
                shape.keys.iter().flat_map(|key| iter::repeat_n(key, key.items())).collect();
            let names: Vec<String> = (1..=keys.len()).map(|item| format!("$item{item}")).collect();
            out.put(&format!("local function ${maker}({})return($table({{", names.join(",")));
            for (key, name) in keys.into_iter().zip(&names) {
                key.write_target(out);
                out.put(&format!("{name},"));
            }
            out.put(&format!("}},$shapes[{index}]))end;"));
        }
    }
}

impl Key<'_> {
    fn items(&self) -> usize {
        if let Key::List(count) = *self { count } else { 1 }
    }

    /// A list's length, or a field's key.
    fn write(&self, out: &mut Output<'_>) {
        match *self {
            Key::List(count) => out.count(count),
            Key::Text(text) => out.string(text),
            Key::Number(bits) => out.number(f64::from_bits(bits)),
        }
    }

    /// What goes in front of a value in a constructor.
    fn write_target(&self, out: &mut Output<'_>) {
        if !matches!(self, Key::List(_)) {
            out.put("[");
            self.write(out);
            out.put("]=");
        }
    }
}

fn constant_keys<'t>(parts: &'t [Part<'_>], keys: &mut Vec<Key<'t>>) -> Option<()> {
    keys.clear();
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
    Some(())
}

fn values<'t, 's>(parts: &'t [Part<'s>]) -> impl Iterator<Item = &'t Expression<'s>> {
    parts.iter().flat_map(|part| {
        let (items, fields): (&[_], &[[_; 2]]) = match part {
            Part::List(items) => (items, &[]),
            Part::Record(fields) => (&[], fields),
        };
        items.iter().chain(fields.iter().map(|[_, value]| value))
    })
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
        if self.may_call_maker(parts)
            && let Some(maker) = self.shapes.maker(shape)
        {
            return self.call_maker(maker, parts);
        }
        self.call_helper("table", |this| {
            this.plain_table(parts);
            this.out.put(",$shapes[");
            this.out.count(shape);
            this.out.put("]");
        });
    }

    fn plain_table(&mut self, parts: &'t [Part<'s>]) {
        if parts.is_empty() {
            return self.call_helper("blank", |_| {});
        }
        self.out.put("{");
        self.list(parts, |this, part| match part {
            Part::List(items) => this.list(items, Self::single_value),
            Part::Record(fields) => this.list(fields, Self::record_field),
        });
        self.out.put("}");
    }

    fn may_call_maker(&self, parts: &[Part<'_>]) -> bool {
        let fits = || self.frame.waiting_items + values(parts).count() <= MAX_WAITING_ITEMS;
        self.frame.parts.is_large() && !self.is_debugged && !parts.is_empty() && fits()
    }

    fn call_maker(&mut self, maker: usize, parts: &'t [Part<'s>]) {
        let waiting_before = self.frame.waiting_items;
        self.out.put("$");
        self.out.count(maker);
        self.out.put("(");
        for (index, value) in values(parts).enumerate() {
            self.out.put(if index > 0 { "," } else { "" });
            self.frame.waiting_items = waiting_before + index;
            self.single_value(value);
        }
        self.out.put(")");
        self.frame.waiting_items = waiting_before;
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
