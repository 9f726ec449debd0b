//! Constructors, and the reading and writing of fields.

use super::Builder;
use crate::analysis::Map;
use crate::analysis::inference::graph::{Field, Node, Object, Use};
use crate::analysis::inference::lists::Access;
use crate::analysis::inference::numbers::Operation;
use crate::analysis::inference::value::{Flags, Value};
use crate::analysis::survey::Feature;
use crate::syntax::tree::{Expression, ExpressionKind, Operator, Part, Suffix, constant_number};

/// Positions up to this are told apart, as in a row such as `{"sword", 1.5}`.
const MAX_ITEM: f64 = 32.0;
/// A constructor with more named entries is data, whose entries are not told apart.
const MAX_NAMES: usize = 64;
/// A key with one of these flags may be a string.
const NAME: Flags = Flags::STRING.union(Flags::UNKNOWN);

/// A table and a key.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub(super) table: Node,
    key: Node,
    /// None if the key is computed.
    field: Option<Field>,
}

/// The object for the constructors that stand directly in a field of another's.
type Nested = Map<(Object, Field), Object>;

/// An expression as its base and its suffixes, of which it may have none.
pub(super) type Path<'a> = (&'a Expression<'a>, &'a [Suffix<'a>]);

impl<'a> Builder<'a, '_> {
    pub(super) fn constructor(&mut self, parts: &'a [Part<'a>]) -> Node {
        let table = self.new_object(false);
        self.fill(table, parts, &mut Nested::default());
        self.graph()[table].holder
    }

    fn fill(&mut self, table: Object, parts: &'a [Part<'a>], nested: &mut Nested) {
        let items = |part: &Part<'_>| if let Part::List(items) = part { items.len() } else { 0 };
        let length = parts.iter().map(items).sum();
        for part in parts {
            match part {
                Part::List(items) => self.fill_list(table, items, nested),
                Part::Record(fields) => self.fill_record(table, fields, length, nested),
            }
        }
    }

    fn fill_list(&mut self, table: Object, items: &'a [Expression<'a>], nested: &mut Nested) {
        let are_rows = items.iter().all(is_constructor);
        self.graph().give(table, Field::Keys, Value::INDEX);
        for (index, item) in items.iter().enumerate() {
            let field = item_field((index + 1) as f64).filter(|_| !are_rows);
            self.entry(table, field.unwrap_or(Field::AnyItem), item, true, nested);
        }
    }

    /// `length` is that of the constructor's list, which numbered `fields` may carry on.
    fn fill_record(
        &mut self,
        table: Object,
        fields: &'a [[Expression<'a>; 2]],
        mut length: usize,
        nested: &mut Nested,
    ) {
        let holder = self.graph()[table].holder;
        for [key, value] in fields {
            let (slot, number) = (self.slot_of(holder, key), constant_number(key));
            let field = match slot.field {
                Some(Field::Named(_)) if fields.len() > MAX_NAMES => Field::AnyName,
                Some(field @ Field::Named(_)) => field,
                field if number.is_some() => {
                    field.filter(|_| !is_constructor(value)).unwrap_or(Field::AnyItem)
                }
                _ => {
                    let value = self.expression(value);
                    self.store(slot, value, false);
                    continue;
                }
            };
            self.graph().store(table, Field::Keys, slot.key);
            let is_next = number == Some((length + 1) as f64);
            if is_next {
                length += 1;
            } else {
                self.note_store(slot);
            }
            self.entry(table, field, value, is_next, nested);
        }
    }

    fn entry(
        &mut self,
        table: Object,
        field: Field,
        value: &'a Expression<'a>,
        is_item: bool,
        nested: &mut Nested,
    ) {
        if let ExpressionKind::Table(parts) = &value.kind {
            let inner = *nested.entry((table, field)).or_insert_with(|| {
                let inner = self.new_object(false);
                let holder = self.graph()[inner].holder;
                self.graph().store(table, field, holder);
                inner
            });
            return self.fill(inner, parts, nested);
        }
        if let Some(literal) = self.literal(value).filter(|literal| !literal.may_be(Flags::NIL)) {
            return self.graph().give(table, field, literal);
        }
        let (node, holder) = (self.expression(value), self.graph()[table].holder);
        self.graph().store(table, field, node);
        if is_item {
            self.note(holder, Access::Item(node));
        }
    }

    pub(super) fn slot_of(&mut self, table: Node, key: &'a Expression<'a>) -> Slot {
        let (key, field) = match (&key.unparenthesized().kind, constant_number(key)) {
            // It is only a field's name, so it does not count as a string of the tree.
            (ExpressionKind::String(name), _) => {
                let value = super::literal(key, self.facts.source).unwrap_or(Value::STRING);
                (self.constant(value), Some(Field::Named(self.graph().name(name))))
            }
            (_, number) => (self.expression(key), number.and_then(item_field)),
        };
        Slot { table, key, field }
    }

    /// Reads all of `target` but its last key. A plain variable has no slot.
    pub(super) fn slot(&mut self, target: &'a Expression<'a>) -> Option<Slot> {
        let (base, [before @ .., Suffix::Index(key)]) = path(target) else { return None };
        let table = match before {
            [] => self.table_in_place(base),
            _ => self.prefix(base, before, false).fixed[0],
        };
        Some(self.slot_of(table, key))
    }

    pub(super) fn load(&mut self, Slot { table, key, field }: Slot) -> Node {
        if let Some(field) = field {
            return self.load_field(table, field);
        }
        self.note(table, Access::Read(Some(key)));
        let [items, all] = [Field::Items, Field::All].map(|field| self.load_field(table, field));
        let graph = self.graph();
        let result = graph.widened(items, Value::default());
        graph.attach(key, Use::When(NAME, all, result));
        graph.attach(table, Use::Leak(key));
        if self.tree.survey.has(Feature::TagMethods) {
            let passed = self.graph().escaping_node();
            self.graph().attach(table, Use::When(Flags::ESCAPED, key, passed));
        }
        result
    }

    /// The node for the `field` of each of the `tables`, or nil.
    pub(super) fn load_field(&mut self, tables: Node, field: Field) -> Node {
        if field == self.count_field() {
            self.note(tables, Access::Read(None));
        }
        let result = self.graph().load(tables, field);
        self.through_methods(result)
    }

    /// The keys and the values that a traversal gives.
    pub(super) fn traversal(&mut self, table: Node) -> [Node; 2] {
        self.note(table, Access::Read(None));
        let [keys, values] = [Field::Keys, Field::All].map(|field| {
            let loaded = self.load_field(table, field);
            self.graph().filter(loaded, !Flags::NIL)
        });
        // Lua 5.4 makes an integer of a whole float that is used as a key.
        let numbers = self.graph().filter(keys, !(NAME | Flags::OBJECT));
        let integers = self.graph().calculate(Operation::Floor, [numbers; 2]);
        [self.graph().union([keys, integers]), values]
    }

    pub(super) fn store(&mut self, slot: Slot, value: Node, appends: bool) {
        let (Slot { table, key, field }, graph) = (slot, self.graph());
        graph.attach(table, Use::Store(field.unwrap_or(Field::AnyItem), value));
        graph.attach(table, Use::Store(Field::Keys, key));
        if field.is_none() {
            let named = graph.node(Value::default());
            graph.attach(key, Use::When(NAME, value, named));
            graph.attach(table, Use::Store(Field::AnyName, named));
        }
        if appends { self.note(table, Access::Append) } else { self.note_store(slot) }
    }

    fn note_store(&mut self, Slot { table, field, .. }: Slot) {
        let is_named = matches!(field, Some(Field::Named(_))) && field != Some(self.count_field());
        self.note(table, if is_named { Access::NamedStore } else { Access::OtherStore });
    }

    pub(super) fn count_field(&mut self) -> Field {
        Field::Named(self.graph().name(b"n"))
    }

    /// Whether `target` is `t[getn(t) + 1]`.
    pub(super) fn is_append(&self, target: &'a Expression<'a>) -> bool {
        matches!(path(target), (base, [before @ .., Suffix::Index(key)])
            if self.is_past_end(key, (base, before)))
    }

    /// Whether `key` is `getn(table) + 1`.
    pub(super) fn is_past_end(&self, key: &'a Expression<'a>, table: Path<'a>) -> bool {
        if let ExpressionKind::Chain(length, rest) = &key.unparenthesized().kind
            && let [(Operator::Add, one)] = &**rest
            && constant_number(one) == Some(1.0)
            && let Some(measured) = self.library_argument(length, "getn")
        {
            return self.is_same_path(path(measured), table);
        }
        false
    }

    /// Whether both are one variable, with the same variables or constants as keys.
    pub(super) fn is_same_path(&self, a: Path<'a>, b: Path<'a>) -> bool {
        let is_same = |a: &Expression<'a>, b: &Expression<'a>| {
            let source = self.facts.source;
            a.span.of(source) == b.span.of(source)
                && (self.facts.variable(a).is_some() || super::literal(a, source).is_some())
        };
        let is_same_key = |pair: (&Suffix<'a>, &Suffix<'a>)| matches!(pair, (Suffix::Index(a), Suffix::Index(b)) if is_same(a, b));
        is_same(a.0, b.0) && a.1.len() == b.1.len() && a.1.iter().zip(b.1).all(is_same_key)
    }
}

pub(super) fn path<'a>(expression: &'a Expression<'a>) -> Path<'a> {
    let expression = expression.unparenthesized();
    match &expression.kind {
        ExpressionKind::Suffixed(base, suffixes) => (base, suffixes),
        _ => (expression, &[]),
    }
}

fn is_constructor(expression: &Expression<'_>) -> bool {
    matches!(expression.kind, ExpressionKind::Table(_))
}

fn item_field(position: f64) -> Option<Field> {
    let is_small = position.fract() == 0.0 && (1.0..=MAX_ITEM).contains(&position);
    is_small.then_some(Field::Item(position as u32))
}
