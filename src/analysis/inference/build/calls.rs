//! Functions, calls, and lists of values.

use std::mem;

use super::Builder;
use super::tables::path;
use crate::analysis::inference::graph::{Call, Exposure, Field, Node, Object, Use, Values};
use crate::analysis::inference::lists::Access;
use crate::analysis::inference::loads::Loader;
use crate::analysis::inference::place;
use crate::analysis::inference::value::{Flags, Value};
use crate::analysis::library::Overrides;
use crate::syntax::tree::{Expression, ExpressionKind, Function, Suffix, Variable};

impl<'a> Builder<'a, '_> {
    /// The values of an index or a call. There is always a first, though it may be a missing one.
    /// `is_counted` says whether anything could tell that from a nil.
    pub(super) fn suffixed(&mut self, expression: &'a Expression<'a>, is_counted: bool) -> Values {
        let (base, suffixes) = path(expression);
        let values = self.prefix(base, suffixes, is_counted);
        let place = place(expression.unparenthesized().span);
        self.script.values.insert(place, values.fixed[0]);
        if let ([_], Some(others)) = (&values.fixed[..], values.tail) {
            self.script.other_results.insert(place, others);
        }
        values
    }

    pub(super) fn prefix(
        &mut self,
        base: &'a Expression<'a>,
        suffixes: &'a [Suffix<'a>],
        is_counted: bool,
    ) -> Values {
        let (mut values, rest) = match (self.facts.global(base), suffixes) {
            (Some(name), [Suffix::Call { method: None, arguments, .. }, rest @ ..]) => {
                (self.global_call(name, base, arguments, is_counted), rest)
            }
            (_, [Suffix::Index(_), ..]) => (Values::of([self.table_in_place(base)]), suffixes),
            _ => (Values::of([self.expression(base)]), suffixes),
        };
        for suffix in rest {
            let table = values.fixed[0];
            values = match suffix {
                Suffix::Index(key) => {
                    let slot = self.slot_of(table, key);
                    Values::of([self.load(slot)])
                }
                Suffix::Call { method: None, arguments, .. } => {
                    let given = self.arguments(arguments, true);
                    self.call(table, given)
                }
                Suffix::Call { method: Some(name), arguments, .. } => {
                    let field = Field::Named(self.graph().name(name));
                    let method = self.load_field(table, field);
                    let mut given = self.arguments(arguments, true);
                    given.fixed.insert(0, table);
                    self.call(method, given)
                }
            };
        }
        values
    }

    fn global_call(
        &mut self,
        name: &[u8],
        callee: &'a Expression<'a>,
        arguments: &'a [Expression<'a>],
        is_counted: bool,
    ) -> Values {
        let library = self.facts.library_global(callee, Overrides::InTree(self.tree.survey));
        if let Some(function) = library.filter(|global| global.is_function) {
            return self.library_call(function, arguments, is_counted);
        }
        self.note_call_of(name);
        let function = self.expression(callee);
        let is_hosts = !self.tree.survey.defines(name) && self.facts.traits.global(name).is_none();
        if let [argument @ Expression { kind: ExpressionKind::String(file), .. }] = arguments
            && self.facts.traits.global(name).is_none()
            && file.to_ascii_lowercase().ends_with(b".lua")
        {
            let loader = match (self.statement.start() == callee.span.start(), is_hosts) {
                (true, true) => Some(Loader::Include),
                (true, false) => Some(Loader::Own(self.graph().name(name))),
                (false, _) => is_hosts.then_some(Loader::Other),
            };
            if let Some(loader) = loader {
                self.run_file(file, argument, loader);
                let value = super::literal(argument, self.facts.source).unwrap_or(Value::STRING);
                let given = Values::of([self.constant(value)]);
                return self.call(function, given);
            }
        }
        let mut given = self.arguments(arguments, true);
        if is_hosts {
            self.lend_lists(arguments, &mut given);
        }
        self.call(function, given)
    }

    /// A function of the host that is given `getn(t), t` takes the length from the first. It may
    /// replace the items, and is taken neither to keep the table nor to leave a hole in it.
    fn lend_lists(&mut self, arguments: &'a [Expression<'a>], given: &mut Values) {
        for (index, pair) in arguments.windows(2).enumerate() {
            let measured = self.library_argument(&pair[0], "getn");
            if measured.is_some_and(|table| self.is_same_path(path(table), path(&pair[1]))) {
                let (list, anything) = (given.fixed[index + 1], self.constant(Value::HOST));
                let contents = self.load_field(list, Field::All);
                self.graph().expose(contents, Exposure::Escaped);
                self.graph().attach(list, Use::Store(Field::AnyItem, anything));
                given.fixed[index + 1] = anything;
            }
        }
    }

    pub(super) fn call(&mut self, function: Node, arguments: Values) -> Values {
        let [first_result, other_results] = [(); 2].map(|()| {
            let result = self.graph().node(Value::default());
            self.through_methods(result)
        });
        let (index, caller) = (self.graph().calls.len() as u32, self.function);
        self.graph().calls.push(Call { caller, arguments, first_result, other_results });
        self.graph().attach(function, Use::Call(index));
        Values { fixed: vec![first_result], tail: Some(other_results) }
    }

    pub(super) fn arguments(
        &mut self,
        arguments: &'a [Expression<'a>],
        is_counted: bool,
    ) -> Values {
        if self.facts.traits.semantics.one_value_arguments {
            return Values::of(Vec::from_iter(arguments.iter().map(|each| self.expression(each))));
        }
        self.values(arguments, is_counted)
    }

    fn values(&mut self, list: &'a [Expression<'a>], is_counted: bool) -> Values {
        let mut values = Values::default();
        for (index, expression) in list.iter().enumerate() {
            if index + 1 == list.len() && expression.is_call() {
                let last = self.suffixed(expression, is_counted);
                values.fixed.extend(last.fixed);
                values.tail = last.tail;
            } else {
                values.fixed.push(self.expression(expression));
            }
        }
        values
    }

    /// At least the first `count` values of `list`, with nils for those that it lacks.
    pub(super) fn adjusted(&mut self, list: &'a [Expression<'a>], count: usize) -> Vec<Node> {
        let Values { mut fixed, tail } = self.values(list, false);
        if fixed.len() < count {
            let further = match tail {
                Some(tail) => self.graph().widened(tail, Value::NIL),
                None => self.constant(Value::NIL),
            };
            fixed.resize(count, further);
        }
        fixed
    }

    /// What the main chunk returns goes to `dofile` or to the host.
    pub(super) fn results(&mut self, list: &'a [Expression<'a>]) {
        let values = self.values(list, true);
        let Some(function) = self.function else {
            return values.all().for_each(|value| self.graph().escape(value));
        };
        let first = values.fixed.first().copied().unwrap_or_else(|| self.constant(Value::NIL));
        self.graph().store(function, Field::FirstResult, first);
        for other in values.all().skip(1) {
            self.graph().store(function, Field::OtherResults, other);
        }
    }

    /// Adds `function` to what `object` stands for, and returns a node that holds it.
    pub(super) fn closure(&mut self, function: &'a Function<'a>, object: Object) -> Node {
        for variable in &function.upvalues {
            if let Variable::Local(id) = *variable {
                self.hand_on(id);
            }
        }
        let outer = (self.locals.clone(), self.function.replace(object));
        let outer_file_names = mem::take(&mut self.file_names);
        self.locals.get_or_insert_default();
        self.branches += 1;
        for (index, &id) in function.parameters.iter().enumerate() {
            let parameter = self.graph().field(object, Field::Parameter(index as u32));
            self.graph().add(parameter, Value::of(Flags::SHARED));
            self.declare(id, parameter);
        }
        let is_implicit = |&id| self.facts.span_of(self.facts.chunk[id].name).is_none();
        let is_method = function.parameters.first().is_some_and(is_implicit);
        let data = &mut self.graph()[object];
        (data.arity, data.is_method) =
            (data.arity.max(function.parameters.len() as u32), is_method);
        if let Some(id) = function.varargs {
            let table = self.arguments_table(object);
            self.declare(id, table);
        }
        self.block(&function.body);
        if self.locals.is_some() {
            self.results(&[]);
        }
        self.branches -= 1;
        (self.locals, self.function) = outer;
        self.earlier_file_names.merge(mem::replace(&mut self.file_names, outer_file_names));
        self.graph()[object].holder
    }

    /// The table `arg`.
    fn arguments_table(&mut self, function: Object) -> Node {
        let (table, count) = (self.new_object(false), self.count_field());
        let graph = self.graph();
        graph[function].is_variadic = true;
        let arguments = graph.field(function, Field::Arguments);
        graph.store(table, Field::AnyItem, arguments);
        graph.give(table, count, Value::LENGTH);
        graph.give(table, Field::Keys, Value::INDEX.or(Value::STRING));
        let holder = graph[table].holder;
        self.note(holder, Access::OtherStore);
        holder
    }
}
