//! What one script gives to the rest of its tree, and takes from it: globals and their fields.

use std::borrow::Cow;
use std::mem::discriminant;

use bstr::{BString, ByteSlice};

use crate::analysis::Map;
use crate::analysis::facts::always_returns;
use crate::analysis::library::is_defined_at_start;
use crate::analysis::outline::{DefinitionKind, outline};
use crate::analysis::walk::{Ancestors, Usage, Visitor, walk};
use crate::dialect::library::columns::{Count, Effect};
use crate::dialect::{Pragmas, Traits};
use crate::syntax::tree::{
    Expression, ExpressionKind, Function, Part, Span, Statement, StatementKind, Suffix, Variable,
};
use crate::syntax::{is_name, parse};

/// A field of a global is named as in `Ship.dock`, also if it is written with a `:`.
#[derive(Default)]
pub(crate) struct Summary {
    /// Every function, and the first of each other kind of value.
    pub(crate) definitions: Map<BString, Vec<Definition>>,
    pub(crate) reads: Map<BString, Reads>,
}

pub(crate) struct Definition {
    #[cfg_attr(not(feature = "server"), expect(dead_code, reason = "only the server goes there"))]
    pub(crate) name: Span,
    pub(crate) value: Value,
}

pub(crate) enum Value {
    Function(Shape),
    Table,
    /// Nil, a number or a string.
    Scalar,
    Unknown,
}

/// What a function takes and returns.
pub(crate) struct Shape {
    /// With `self`. `None` is any number.
    pub(crate) parameters: Option<usize>,
    /// How many results it gives, apart from those of the `forwarded` calls.
    pub(crate) results: Count,
    /// Each `f` in a `return f()`.
    pub(crate) forwarded: Vec<BString>,
}

/// How a script uses the value of a global.
#[derive(Clone, Copy, Default)]
pub(crate) struct Reads {
    pub(crate) count: usize,
    /// The most arguments in any call of it.
    pub(crate) arguments: Option<usize>,
    /// The script asks whether it is nil.
    pub(crate) is_tested: bool,
}

/// The call that a run of suffixes starts with, if that is of a global or of one of its fields.
pub(crate) struct NamedCall<'a> {
    pub(crate) name: Cow<'a, [u8]>,
    pub(crate) arguments: &'a [Expression<'a>],
    pub(crate) passes_self: bool,
    /// Nothing is applied to its result.
    pub(crate) is_whole: bool,
}

impl<'a> NamedCall<'a> {
    pub(crate) fn of(global: &'a [u8], suffixes: &'a [Suffix<'a>]) -> Option<NamedCall<'a>> {
        let (field, passes_self, arguments, rest) = match suffixes {
            [Suffix::Call { method, arguments, .. }, rest @ ..] => {
                (*method, method.is_some(), arguments, rest)
            }
            [Suffix::Index(key), Suffix::Call { method: None, arguments, .. }, rest @ ..] => {
                (Some(field_key(key)?), false, arguments, rest)
            }
            _ => return None,
        };
        let name = field.map_or(global.into(), |field| field_name(global, field).into());
        Some(NamedCall { name, arguments, passes_self, is_whole: rest.is_empty() })
    }
}

pub(crate) fn field_name(global: &[u8], field: &[u8]) -> Vec<u8> {
    [global, b".", field].concat()
}

/// `name`, for the key in `t.name`.
pub(crate) fn field_key<'a>(key: &'a Expression<'a>) -> Option<&'a [u8]> {
    let ExpressionKind::String(text) = &key.kind else { return None };
    is_name(text).then_some(text)
}

impl Summary {
    pub(super) fn of(source: &[u8], traits: &'static Traits) -> Summary {
        let mut summary = Summary::default();
        // The empty functions of a definition file are not the real ones.
        let is_parsed = !source.trim_ascii_start().starts_with(b"---@meta")
            && summary.add_parsed(source, traits, &|name| is_defined_at_start(traits, name));
        if !is_parsed {
            summary.add_outline(source, traits, None);
        } else if traits.grammar.pragmas == Pragmas::Conditional && source.contains_str("$if") {
            summary.add_parsed(source, traits, &|_| true);
        }
        summary
    }

    /// Returns whether `source` parses. `is_defined` answers `$if name`.
    fn add_parsed(
        &mut self,
        source: &[u8],
        traits: &'static Traits,
        is_defined: &dyn Fn(&[u8]) -> bool,
    ) -> bool {
        let Ok(chunk) = parse(source, &traits.grammar, is_defined) else { return false };
        let (ancestors, assigned, returns, reads) = Default::default();
        let mut reader = Reader { summary: self, traits, ancestors, assigned, returns, reads };
        walk(&chunk, &mut reader);
        reader.finish();
        true
    }

    /// For code that has no syntax tree. `place` is where it stands, if it is in a string.
    fn add_outline(&mut self, code: &[u8], traits: &'static Traits, place: Option<Span>) {
        for found in outline(code, traits) {
            if matches!(found.kind, DefinitionKind::Local(_)) {
                continue;
            }
            let name = found.name.of(code);
            let value = found.parameters.map_or(Value::Unknown, |names| {
                let is_variadic = names.last().is_some_and(|last| last.of(code) == b"...");
                let count = names.len() + usize::from(name.contains(&b':'));
                let parameters = (!is_variadic).then_some(count);
                Value::Function(Shape { parameters, results: Count::Any, forwarded: Vec::new() })
            });
            self.define(&name.replace(":", "."), place.unwrap_or(found.name), value);
        }
    }

    fn define(&mut self, name: &[u8], span: Span, value: Value) {
        let known = self.definitions.entry(name.into()).or_default();
        let is_same_kind = |other: &Definition| discriminant(&other.value) == discriminant(&value);
        if matches!(value, Value::Function(_)) || !known.iter().any(is_same_kind) {
            known.push(Definition { name: span, value });
        }
    }
}

/// A name, its place, and any value of its own.
type Assignment<'a> = (Cow<'a, [u8]>, Span, Option<&'a Expression<'a>>);

struct Reader<'a, 's> {
    summary: &'s mut Summary,
    traits: &'static Traits,
    ancestors: Ancestors<'a>,
    assigned: Vec<Assignment<'a>>,
    /// What the `return`s of each function give, by the offset of its header.
    returns: Map<usize, (Count, Vec<BString>)>,
    reads: Map<&'a [u8], Reads>,
}

impl<'a> Reader<'a, '_> {
    fn finish(self) {
        for (name, span, expression) in &self.assigned {
            let value = match expression.map(|expression| &expression.unparenthesized().kind) {
                Some(ExpressionKind::Function(function)) => Value::Function(self.shape(function)),
                Some(ExpressionKind::Table(_)) => Value::Table,
                Some(
                    ExpressionKind::Nil
                    | ExpressionKind::Number(_)
                    | ExpressionKind::String(_)
                    | ExpressionKind::Concat(_),
                ) => Value::Scalar,
                _ => Value::Unknown,
            };
            self.summary.define(name, *span, value);
        }
        self.summary.reads.extend(self.reads.into_iter().map(|(name, reads)| (name.into(), reads)));
    }

    fn shape(&self, function: &Function<'a>) -> Shape {
        let returns = self.returns.get(&function.header.start()).cloned();
        let (results, forwarded) = returns.unwrap_or((Count::AtMostOne, Vec::new()));
        Shape {
            parameters: function.varargs.is_none().then_some(function.parameters.len()),
            results: if always_returns(&function.body) {
                results
            } else {
                or(results, Count::AtMostOne)
            },
            forwarded,
        }
    }

    /// The global that `expression` names, also through `%`.
    fn global(&self, expression: &Expression<'a>) -> Option<&'a [u8]> {
        let ExpressionKind::Variable(mut variable) = expression.kind else { return None };
        if let Variable::Upvalue(index) = variable {
            variable = self.ancestors.functions.last()?.0.upvalues[index];
        }
        if let Variable::Global(name) = variable { Some(name) } else { None }
    }

    fn named_call(&self, expression: &'a Expression<'a>) -> Option<NamedCall<'a>> {
        let ExpressionKind::Suffixed(base, suffixes) = &expression.kind else { return None };
        NamedCall::of(self.global(base)?, suffixes)
    }

    fn assignment(&mut self, target: &'a Expression<'a>, value: Option<&'a Expression<'a>>) {
        if let Some(name) = self.global(target) {
            self.assigned.push((name.into(), target.span, value));
            let Some(ExpressionKind::Table(parts)) = value.map(|value| &value.kind) else { return };
            for part in parts {
                let Part::Record(fields) = part else { continue };
                fields.iter().for_each(|[key, value]| self.field(name, key, key.span, Some(value)));
            }
        } else if let ExpressionKind::Suffixed(base, suffixes) = &target.kind
            && let (Some(name), [Suffix::Index(key)]) = (self.global(base), &**suffixes)
        {
            self.field(name, key, target.span, value);
        }
    }

    fn field(
        &mut self,
        global: &[u8],
        key: &'a Expression<'a>,
        span: Span,
        value: Option<&'a Expression<'a>>,
    ) {
        let name = field_key(key).map(|field| field_name(global, field));
        self.assigned.extend(name.map(|name| (name.into(), span, value)));
    }

    fn return_statement(&mut self, values: &'a [Expression<'a>]) {
        let Some((function, _)) = self.ancestors.functions.last() else { return };
        let (count, forwarded) = match values {
            [] => (Count::AtMostOne, None),
            [value] if !value.is_call() => (Count::One, None),
            [call] => match self.named_call(call.unparenthesized()) {
                Some(call) if call.is_whole => (Count::One, Some(BString::from(&*call.name))),
                _ => (Count::Any, None),
            },
            _ => (Count::Any, None),
        };
        let known = self.returns.entry(function.header.start()).or_insert((count, Vec::new()));
        known.0 = or(known.0, count);
        known.1.extend(forwarded);
    }

    /// Finds what `setglobal("name", …)` and `dostring("name = …")` define.
    fn library_call(&mut self, call: &NamedCall<'a>) {
        let [Expression { kind: ExpressionKind::String(text), span }, ..] = call.arguments else {
            return;
        };
        match self.traits.global(&call.name).and_then(|function| function.effect) {
            Some(Effect::AssignsGlobal) => {
                self.assigned.push((Cow::Borrowed(text), *span, call.arguments.get(1)))
            }
            Some(Effect::RunsString) => self.summary.add_outline(text, self.traits, Some(*span)),
            _ => {}
        }
    }
}

/// How many results there are, if either count may hold.
pub(super) fn or(first: Count, second: Count) -> Count {
    match (first, second) {
        (Count::Any, _) | (_, Count::Any) => Count::Any,
        (Count::One, Count::One) => Count::One,
        _ => Count::AtMostOne,
    }
}

impl<'a> Visitor<'a> for Reader<'a, '_> {
    fn ancestors(&mut self) -> &mut Ancestors<'a> {
        &mut self.ancestors
    }

    fn statement(&mut self, statement: &'a Statement<'a>) {
        match &statement.kind {
            StatementKind::Assign { targets, values } => {
                for (index, target) in targets.iter().enumerate() {
                    self.assignment(target, values.get(index));
                }
            }
            StatementKind::Return(values) => self.return_statement(values),
            _ => {}
        }
    }

    fn expression(&mut self, expression: &'a Expression<'a>, usage: Usage<'a>) {
        if let Some(name) = self.global(expression).filter(|_| !matches!(usage, Usage::Target)) {
            let reads = self.reads.entry(name).or_default();
            reads.count += 1;
            reads.is_tested |= matches!(
                usage,
                Usage::Tested | Usage::Equated(Expression { kind: ExpressionKind::Nil, .. })
            );
        } else if let Some(call) = self.named_call(expression)
            && let Cow::Borrowed(name) = call.name
        {
            let reads = self.reads.entry(name).or_default();
            reads.arguments = reads.arguments.max(Some(call.arguments.len()));
            self.library_call(&call);
        }
    }
}
