//! The library's functions for lists that are counted by their field `n`.

use super::Builder;
use super::library::LibraryCall;
use super::tables::path;
use crate::analysis::facts::has_call;
use crate::analysis::inference::graph::{Field, Node, Use, Values};
use crate::analysis::inference::lists::Access;
use crate::analysis::inference::numbers::Operation;
use crate::analysis::inference::place;
use crate::analysis::inference::value::{Flags, Value};
use crate::analysis::survey::Feature;
use crate::syntax::tree::constant_number;

impl<'a> Builder<'a, '_> {
    pub(super) fn list_function(&mut self, call: &LibraryCall<'a>) -> Option<Values> {
        let (&table, others) = call.given.fixed.split_first()?;
        // Each of these has one node for each argument that is written.
        let is_spelt_out = call.arguments.len() == call.given.fixed.len();
        let result = match (call.function.name, others) {
            ("getn", _) => self.length(call, table),
            ("tinsert", [_] | [_, _]) if is_spelt_out => self.insertion(call, table),
            ("tremove", [] | [_]) if is_spelt_out => self.removal(call, table),
            ("sort", [] | [_]) if call.given.tail.is_none() => self.sorting(table, others.first()),
            _ => return None,
        };
        Some(Values::of([result]))
    }

    /// `getn` gives the field `n`, even a negative one, or else the largest key. Lua 3.2's does not
    /// round it.
    fn length(&mut self, call: &LibraryCall<'a>, table: Node) -> Node {
        self.note(table, Access::Length);
        let is_rounded = !call.function.is_redefined_in(self.facts.traits);
        let (count, any_int) = (self.count_field(), self.constant(Value::INT));
        let graph = self.graph();
        if is_rounded {
            let (stored, length) = (graph.load(table, count), graph.node(Value::LENGTH));
            graph.attach(stored, Use::When(Flags::NEGATIVE | Flags::UNKNOWN, any_int, length));
            return length;
        }
        let fields = [count, Field::Keys].map(|field| graph.load(table, field));
        let fields = graph.union(fields);
        let numbers = graph.filter(fields, !(Flags::STRING | Flags::OBJECT));
        let number = graph.calculate(Operation::Either, [numbers; 2]);
        graph.widened(number, Value::LENGTH)
    }

    fn insertion(&mut self, call: &LibraryCall<'a>, table: Node) -> Node {
        let LibraryCall { arguments, given, .. } = call;
        // If the last call gives no value, the position is taken for one.
        let ends_in_call = arguments[arguments.len() - 1].is_call();
        let (value, is_at_an_end) = match (arguments, &given.fixed[..]) {
            ([list, position, item], &[_, at, value]) => {
                if ends_in_call {
                    let stray = self.graph().node(Value::default());
                    self.graph().attach(value, Use::When(Flags::NIL, at, stray));
                    self.graph().attach(table, Use::Store(Field::AnyItem, stray));
                }
                let is_last = self.is_past_end(position, path(list)) && !has_call(item);
                (value, is_last || constant_number(position) == Some(1.0))
            }
            _ => (given.fixed[1], true),
        };
        for stored in [value].into_iter().chain(given.tail) {
            self.graph().attach(table, Use::Store(Field::AnyItem, stored));
        }
        self.note(table, Access::Item(value));
        given.tail.into_iter().for_each(|tail| self.note(table, Access::FurtherArguments(tail)));
        self.resize(call, table, is_at_an_end, true);
        self.constant(Value::NIL)
    }

    fn removal(&mut self, call: &LibraryCall<'a>, table: Node) -> Node {
        let is_first = |position| constant_number(position) == Some(1.0);
        let is_at_an_end = call.given.tail.is_none() && call.arguments.get(1).is_none_or(is_first);
        // From an empty list, Lua 5.4's gives nil rather than nothing.
        self.resize(call, table, is_at_an_end, !call.is_counted);
        self.load_field(table, Field::Items)
    }

    fn resize(&mut self, call: &LibraryCall<'a>, table: Node, is_at_an_end: bool, is_alike: bool) {
        let (count, length) = (self.count_field(), self.constant(Value::LENGTH));
        let is_positive = is_at_an_end && call.given.tail.is_none();
        let position = if is_positive { Value::INDEX } else { Value::INT };
        let keys = self.constant(position.or(Value::STRING));
        for usage in [Use::Shift, Use::Store(count, length), Use::Store(Field::Keys, keys)] {
            self.graph().attach(table, usage);
        }
        if !is_at_an_end {
            self.note(table, Access::OtherStore);
        }
        let can_be_plain = is_alike
            && !self.tree.survey.assigns("table")
            && !self.facts.chunk.locals.iter().any(|local| local.name == b"table");
        let place = can_be_plain.then(|| (self.id, place(call.arguments[0].span)));
        self.note(table, Access::Resize);
        self.tree.accesses.resizes.entry(table).or_default().push(place);
    }

    /// Lua 3.2's `sort` returns the table.
    fn sorting(&mut self, table: Node, order: Option<&Node>) -> Node {
        let items = self.load_field(table, Field::Items);
        self.graph().attach(table, Use::Shift);
        if let Some(&order) = order {
            self.call(order, Values::of([items; 2]));
        }
        if self.tree.survey.has(Feature::OrderMethods) {
            self.graph().attach(items, Use::Leak(items));
        }
        self.graph().widened(table, Value::NIL)
    }
}
