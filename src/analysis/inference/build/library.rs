//! Calls of the old library. A function that has no case here is taken to do the most that its row
//! allows: an argument escapes unless it is only looked at, and a result may be anything.

use super::Builder;
use super::globals::gives_dynamic_access;
use crate::analysis::inference::graph::{Field, Node, Use, Values};
use crate::analysis::inference::lists::Access;
use crate::analysis::inference::loads::Loader;
use crate::analysis::inference::value::{Flags, Value};
use crate::analysis::library::template_parameters;
use crate::analysis::survey::Feature;
use crate::dialect::library::Global;
use crate::dialect::library::columns::{self, Count, Effect, Parameter};
use crate::syntax::tree::{Expression, ExpressionKind, constant_number};

/// A call that is being read.
pub(super) struct LibraryCall<'a> {
    pub(super) function: &'static Global,
    pub(super) arguments: &'a [Expression<'a>],
    pub(super) given: Values,
    /// Whether anything could tell a missing result from a nil.
    pub(super) is_counted: bool,
}

const TEXT_OR_NIL: Value = Value::of(Flags::STRING.union(Flags::NIL));

impl<'a> Builder<'a, '_> {
    pub(super) fn library_call(
        &mut self,
        function: &'static Global,
        arguments: &'a [Expression<'a>],
        is_counted: bool,
    ) -> Values {
        if let Some(results) = self.by_literal(function, arguments) {
            return results;
        }
        self.file_names.writes_files |=
            matches!(function.name, "appendto" | "openfile" | "rename" | "writeto");
        // These fail alike for a nil and for no value.
        let last = arguments.len().checked_sub(1).and_then(|last| function.required.get(last));
        let refuses_nil = function.required == [Parameter::Template]
            || matches!(last, Some(Parameter::Number | Parameter::Integer | Parameter::String));
        let counts = !refuses_nil || self.tree.survey.has(Feature::ErrorHandlers);
        let given = match (function.name, arguments) {
            ("getn" | "tinsert" | "tremove", [table, others @ ..]) if !table.is_call() => {
                let table = self.table_in_place(table);
                let mut given = self.arguments(others, counts);
                given.fixed.insert(0, table);
                given
            }
            _ => self.arguments(arguments, counts),
        };
        let call = LibraryCall { function, arguments, given, is_counted };
        let results = (self.mathematics(&call).map(|number| Values::of([number])))
            .or_else(|| self.list_function(&call))
            .or_else(|| self.with_callback(&call))
            .or_else(|| self.text_function(&call));
        results.unwrap_or_else(|| self.by_row(&call))
    }

    /// The functions that can be followed because a constant says what they run or reach.
    fn by_literal(&mut self, function: &Global, arguments: &'a [Expression<'a>]) -> Option<Values> {
        let (first, others) = arguments.split_first()?;
        match (function.name, others) {
            ("rawget" | "rawgettable", [key]) if !key.is_call() => {
                let table = self.expression(first);
                let slot = self.slot_of(table, key);
                return Some(Values::of([self.load(slot)]));
            }
            ("getglobal" | "rawgetglobal", []) => {
                return Some(Values::of([self.read_global(self.facts.string(first)?)]));
            }
            ("setglobal" | "rawsetglobal", [_]) => {
                let (name, given) = (self.facts.string(first)?, self.arguments(others, true));
                // Older versions return the value.
                let value = self.graph().union(given.all());
                self.assign_global(name, value, false);
                return Some(Values::of([self.graph().widened(value, Value::NIL)]));
            }
            ("dofile", _) => self.run_file(self.facts.string(first)?, first, Loader::Dofile),
            ("dostring", _) => {
                let ExpressionKind::String(code) = &first.kind else { return None };
                self.run_string(code, first.span);
            }
            _ => return None,
        }
        self.arguments(others, true).all().for_each(|other| self.graph().escape(other));
        let anything = self.constant(Value::ESCAPED);
        Some(Values { fixed: vec![anything], tail: Some(anything) })
    }

    fn by_row(&mut self, call: &LibraryCall<'a>) -> Values {
        let LibraryCall { function, given, .. } = call;
        if gives_dynamic_access(function.name.as_bytes()) {
            self.note_dynamic_access();
        }
        if matches!(function.effect, Some(Effect::SetsTagMethod | Effect::CopiesTagMethods)) {
            self.tree.tags.extend(given.fixed.first());
        }
        let calls_script = function.name == "print" && self.tree.survey.may_replace("tostring");
        let text = self.string_from(self.read_as_text(call));
        for (index, argument) in given.all().enumerate() {
            use Parameter::{Any, Code, Comparator, Function, Integer, Key, Table};
            let is_only_read = match function.parameter(index) {
                _ if function.is_unary && index > 0 => true,
                // The further results of a call may stand for any later parameter.
                _ if index == given.fixed.len() && !function.is_variadic => false,
                None | Some(Any | Code | Comparator | Function | Key | Table) => false,
                // Lua 3.0's `gsub` takes a table there, and passes it on.
                Some(Integer) if function.is_redefined_in(self.facts.traits) => false,
                Some(_) => !calls_script,
            };
            if !is_only_read {
                self.graph().escape(argument);
                self.note(argument, Access::OtherStore);
                self.graph().add(text, Value::of(Flags::ZERO_BYTE));
            }
        }
        if function.effect == Some(Effect::MakesZeroBytes) {
            self.graph().add(text, Value::of(Flags::ZERO_BYTE));
        }
        let results = function.results_in(self.facts.traits);
        let first = match (function.name, results.first) {
            (_, columns::Value::String) => text,
            ("strlen", _) => self.constant(Value::LENGTH),
            ("getenv", _) => self.constant(TEXT_OR_NIL),
            ("openfile", _) => self.constant(Value::of(Flags::FILE | Flags::NIL)),
            _ => self.constant(Value::ESCAPED),
        };
        let tail = (results.count == Count::Any).then(|| self.constant(Value::ESCAPED));
        Values { fixed: vec![first], tail }
    }

    /// The arguments, without those of which only the type or the whole part counts.
    fn read_as_text(
        &self,
        LibraryCall { function, arguments, given, .. }: &LibraryCall<'a>,
    ) -> Vec<Node> {
        let template = arguments.first().filter(|_| function.required == [Parameter::Template]);
        let converted = template.and_then(|text| template_parameters(self.facts.string(text)?));
        let parameter = |index: usize| match &converted {
            Some(parameters) => parameters.get(index).copied(),
            None => function.parameter(index),
        };
        let is_text =
            |index| !matches!(parameter(index), Some(Parameter::Integer | Parameter::Inspected));
        let fixed = given.fixed.iter().enumerate().filter(|&(index, _)| is_text(index));
        fixed.map(|(_, &node)| node).chain(given.tail).collect()
    }

    fn text_function(&mut self, call: &LibraryCall<'a>) -> Option<Values> {
        let LibraryCall { function, arguments, given, .. } = call;
        match (function.name, &given.fixed[..]) {
            _ if function.is_redefined_in(self.facts.traits) => None,
            ("strfind", _) => {
                let position = self.constant(Value::LENGTH.or(Value::NIL));
                Some(Values { fixed: vec![position; 2], tail: Some(self.string_from(given.all())) })
            }
            ("gsub", &[subject, pattern, replacement, ..]) => {
                let captures = self.string_from([subject, pattern]);
                let results =
                    self.call(replacement, Values { fixed: vec![], tail: Some(captures) });
                let text = self.string_from([captures, replacement, results.fixed[0]]);
                Some(Values::of([text, self.constant(Value::LENGTH)]))
            }
            ("read", _) if given.tail.is_none() => self.reading(arguments, given),
            _ => None,
        }
    }

    /// Every format but `"*n"` reads a string. The first argument may be a file instead.
    fn reading(&mut self, arguments: &'a [Expression<'a>], given: &Values) -> Option<Values> {
        let reads_text = |format: &'a Expression<'a>| {
            constant_number(format).is_some()
                || self.facts.string(format).is_some_and(|format| !format.starts_with(b"*n"))
        };
        if !arguments.iter().skip(1).all(reads_text) {
            return None;
        }
        let has_file = !arguments.first().is_none_or(reads_text);
        let result = self.graph().node(TEXT_OR_NIL.or(Value::of(Flags::ZERO_BYTE)));
        if has_file {
            let anything = self.constant(Value::ESCAPED);
            let usage = Use::When(Flags::STRING | Flags::UNKNOWN, anything, result);
            self.graph().attach(given.fixed[0], usage);
        }
        Some(Values { fixed: vec![result], tail: Some(result) })
    }

    fn with_callback(&mut self, call: &LibraryCall<'a>) -> Option<Values> {
        let LibraryCall { function, arguments, given, .. } = call;
        let result = match (function.name, &given.fixed[..], given.tail) {
            ("foreach", &[table, visit], None) => {
                let entry = self.traversal(table);
                self.call(visit, Values::of(entry)).fixed[0]
            }
            ("foreachi", &[table, visit], None) => {
                let entry = [self.constant(Value::INDEX), self.load_field(table, Field::Items)];
                self.call(visit, Values::of(entry)).fixed[0]
            }
            ("next", &[table, ..], _) => {
                let entry = self.traversal(table);
                return Some(Values::of(entry.map(|each| self.graph().widened(each, Value::NIL))));
            }
            ("call", &[callee, table, ref others @ ..], None) => {
                let mode = arguments.get(2).map(|mode| self.facts.string(mode));
                let is_packed =
                    mode.is_some_and(|mode| mode.is_none_or(|mode| mode.contains(&b'p')));
                if is_packed || arguments.len() < given.fixed.len() {
                    return None;
                }
                return Some(self.applied(callee, table, others));
            }
            _ => return None,
        };
        Some(Values::of([self.graph().widened(result, Value::NIL)]))
    }

    /// `call(callee, table, others…)`. Lua 3.2 returns a handler after the results.
    fn applied(&mut self, callee: Node, table: Node, others: &[Node]) -> Values {
        let items = self.load_field(table, Field::Items);
        let results = self.call(callee, Values { fixed: Vec::new(), tail: Some(items) });
        others.iter().for_each(|&other| self.graph().escape(other));
        if !others.is_empty() {
            let added = if others.len() > 1 { Value::ESCAPED } else { Value::NIL };
            results.all().for_each(|result| self.graph().add(result, added));
        }
        results
    }
}
