//! Moves flags and objects along the graph until nothing changes. Each object that reaches a load,
//! a store or a call adds the copies that this stands for, as in Andersen's points-to analysis.

use super::demands::Demands;
use super::graph::{Event, Exposure, Field, Graph, Node, Object, Use};
use super::value::{Flags, Origin, Value};
use crate::analysis::Set;

impl Graph {
    pub(super) fn solve(&mut self) {
        while let Some(event) = self.events.pop_front() {
            match event {
                Event::Changed(node) => {
                    self[node].is_queued = false;
                    for index in 0..self[node].uses.len() {
                        self.pass_value(self[node].value, self[node].uses[index]);
                    }
                }
                Event::Arrived(_, object) if self.is_lost(object) => {}
                Event::Arrived(node, object) => {
                    for index in 0..self[node].uses.len() {
                        self.pass_object(object, self[node].uses[index]);
                    }
                }
                Event::Exposed(object) if self[object].is_function => self.open_function(object),
                Event::Exposed(object) => self.open_table(object),
            }
        }
    }

    /// Whether some function is neither exposed, nor called by code that is seen to run.
    pub(super) fn has_uncalled_function(&self) -> bool {
        let functions = || self.objects().filter(|&object| self[object].is_function);
        let exposed = functions().filter(|&object| self[object].exposure > Exposure::Private);
        let mut pending: Vec<_> = exposed.map(Some).chain([None]).collect();
        let mut called: Set<_> = pending.iter().copied().collect();
        while let Some(caller) = pending.pop() {
            let callees = self.callees.get(&caller).into_iter().flatten().copied().map(Some);
            pending.extend(callees.filter(|&callee| called.insert(callee)));
        }
        functions().any(|function| !called.contains(&Some(function)))
    }

    fn pass_value(&mut self, value: Value, usage: Use) {
        // In the default dialect, a file has Lua 5's methods.
        let is_escaped = value.may_be(Flags::ESCAPED | Flags::FILE);
        let is_unknown = is_escaped || value.may_be(Flags::HOST | Flags::OVERLOADED);
        match usage {
            Use::Copy(to, kept) => {
                let origin = if kept.contains(Flags::HOST) { value.origin } else { Origin::None };
                self.add(to, Value { origin, ..Value::of(value.flags & kept) });
            }
            Use::Operand(result) => {
                let Some((operation, operands)) = self[result].operation else { return };
                let [a, b] = operands.map(|operand| self[operand].value.as_number().flags);
                self.add(result, Value::of(operation.flags(a, b)));
            }
            Use::When(flags, from, to) if value.may_be(flags) => self.copy(from, to),
            Use::Load(_, result) if is_escaped => self.add(result, Value::ESCAPED),
            // The tree may have stored something in the host's table.
            Use::Load(_, result) if is_unknown => {
                self.add(result, Value::HOST.or(Value::of(Flags::POOLED)))
            }
            Use::Store(_, stored) if is_unknown => self.escape(stored),
            Use::Leak(leaked) if is_unknown => self.expose(leaked, Exposure::Escaped),
            Use::Call(index) if is_unknown => {
                let call = &self.calls[index as usize];
                let (arguments, results) =
                    (call.arguments.clone(), [call.first_result, call.other_results]);
                // What comes out of the host's table may be a function that the tree has put there.
                if is_escaped || value.may_be(Flags::POOLED) {
                    arguments.all().for_each(|argument| self.escape(argument));
                    results.into_iter().for_each(|result| self.add(result, Value::ESCAPED));
                } else {
                    // The host is taken not to return the numbers that it is given.
                    arguments.all().for_each(|argument| self.expose(argument, Exposure::Escaped));
                    self.add(results[0], Value { origin: value.origin, ..Value::HOST });
                    self.add(results[1], Value::HOST);
                }
            }
            _ => {}
        }
    }

    fn pass_object(&mut self, object: Object, usage: Use) {
        match usage {
            Use::Copy(to, kept) if kept.contains(Flags::OBJECT) => self.add_object(to, object),
            Use::Call(index) if self[object].is_function => self.call(object, index),
            Use::Bind(owner) if self[object].arity > 0 => {
                self.store(object, Field::Parameter(0), owner)
            }
            _ if self[object].is_function => {}
            Use::Load(field, result) => {
                self.copy_field(object, field, result);
                match field {
                    Field::Named(_) => self.copy_field(object, Field::AnyName, result),
                    Field::Item(_) => self.copy_field(object, Field::AnyItem, result),
                    _ => {}
                }
            }
            Use::Store(field, stored) => self.store(object, field, stored),
            Use::Shift => {
                let items = self.field(object, Field::Items);
                self.store(object, Field::AnyItem, items);
            }
            _ => {}
        }
    }

    fn call(&mut self, function: Object, index: u32) {
        let call = &self.calls[index as usize];
        self.callees.entry(call.caller).or_default().push(function);
        let (arguments, first, others) =
            (call.arguments.clone(), call.first_result, call.other_results);
        for position in 0..self[function].arity {
            let (parameter, given) =
                (Field::Parameter(position), arguments.fixed.get(position as usize));
            if given.is_none() {
                self.give(function, parameter, Value::NIL);
            }
            if let Some(&argument) = given.or(arguments.tail.as_ref()) {
                self.store(function, parameter, argument);
            }
        }
        if self[function].is_variadic {
            arguments.all().for_each(|argument| self.store(function, Field::Arguments, argument));
        }
        self.copy_field(function, Field::FirstResult, first);
        self.copy_field(function, Field::OtherResults, others);
    }

    /// Whoever has the function can pass it anything, and do anything with its results.
    fn open_function(&mut self, function: Object) {
        let has_escaped = self[function].exposure == Exposure::Escaped;
        // As its `self`, a method gets only the table that the host found it in.
        let first = u32::from(self[function].is_method && !has_escaped);
        for field in (first..self[function].arity).map(Field::Parameter).chain([Field::Arguments]) {
            self.give(function, field, if has_escaped { Value::ESCAPED } else { Value::HOST });
        }
        for field in [Field::FirstResult, Field::OtherResults] {
            let results = self.field(function, field);
            if has_escaped { self.escape(results) } else { self.expose(results, Exposure::Escaped) }
        }
    }

    fn open_table(&mut self, table: Object) {
        let holder = self[table].holder;
        let contents = [Field::All, Field::Keys].map(|field| self.field(table, field));
        if self.is_lost(table) {
            self.add(holder, Value::ESCAPED.without(Flags::NIL));
            contents.into_iter().for_each(|node| self.escape(node));
        } else {
            contents.into_iter().for_each(|node| self.show(node, holder));
        }
    }

    /// Lets the host read `node`, and call its functions as methods of `owner`. It may hand back what
    /// it reads, so a -0 has to stay one.
    pub(super) fn show(&mut self, node: Node, owner: Node) {
        self[node].demands |= Demands::SIGN;
        self.expose(node, Exposure::Visible);
        self.attach(node, Use::Bind(owner));
        for index in 0..self[node].objects.len() {
            self.pass_object(self[node].objects[index], Use::Bind(owner));
        }
    }

    fn copy_field(&mut self, object: Object, field: Field, result: Node) {
        let field = self.field(object, field);
        self.copy(field, result);
    }
}
