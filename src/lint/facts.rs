//! What a whole file says about its names, gathered before any rule looks at it.

use std::collections::{HashMap, HashSet};

use foldhash::fast::FixedState;

use super::library;
use crate::analysis::walk::{Place, Usage, Visitor, walk};
use crate::dialect::Traits;
use crate::syntax::tree::{
    Chunk, Expression, ExpressionKind, Function, LocalId, Operator, Statement, StatementKind,
    Suffix, Variable,
};

type Map<K, V> = HashMap<K, V, FixedState>;
type Set<K> = HashSet<K, FixedState>;

pub(crate) struct Facts<'a> {
    source: &'a [u8],
    traits: &'static Traits,
    place: Place<'a>,
    assignments: Map<Variable<'a>, Assignments<'a>>,
    /// What each `%name` copies, by its offset.
    upvalues: Map<usize, Variable<'a>>,
    /// The values of the locals that are never assigned.
    constants: Map<LocalId, &'a Expression<'a>>,
    booleans: Set<LocalId>,
    floats: Set<LocalId>,
    loop_variables: Set<LocalId>,
    /// The offsets of the functions that may return other than one value.
    uneven_functions: Set<usize>,
}

pub(crate) struct Assignments<'a> {
    /// Where each statement that assigns the variable ends, in order of the statements' starts.
    pub(crate) ends: Vec<usize>,
    /// One of them is inside a function, so it can run at any time.
    pub(crate) in_function: bool,
    /// The value, if there is one assignment.
    only_value: Option<&'a Expression<'a>>,
}

impl<'a> Facts<'a> {
    pub(crate) fn gather(
        chunk: &'a Chunk<'a>,
        source: &'a [u8],
        traits: &'static Traits,
    ) -> Facts<'a> {
        let mut facts = Facts {
            source,
            traits,
            place: Place::default(),
            assignments: Map::default(),
            upvalues: Map::default(),
            constants: Map::default(),
            booleans: Set::default(),
            floats: Set::default(),
            loop_variables: Set::default(),
            uneven_functions: Set::default(),
        };
        walk(chunk, &mut facts);
        facts
    }

    /// The local or global that `expression` names, also through `%`.
    pub(crate) fn variable(&self, expression: &Expression<'a>) -> Option<Variable<'a>> {
        match expression.kind {
            ExpressionKind::Variable(Variable::Upvalue(_)) => {
                self.upvalues.get(&expression.span.start()).copied()
            }
            ExpressionKind::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    pub(crate) fn global(&self, expression: &Expression<'a>) -> Option<&'a [u8]> {
        if let Some(Variable::Global(name)) = self.variable(expression) { Some(name) } else { None }
    }

    pub(crate) fn local(&self, expression: &Expression<'a>) -> Option<LocalId> {
        if let Some(Variable::Local(id)) = self.variable(expression) { Some(id) } else { None }
    }

    pub(crate) fn assignments(&self, variable: Variable<'a>) -> Option<&Assignments<'a>> {
        self.assignments.get(&variable)
    }

    pub(crate) fn assigned_globals(&self) -> impl Iterator<Item = &'a [u8]> {
        self.assignments.keys().filter_map(|variable| {
            if let Variable::Global(name) = variable { Some(*name) } else { None }
        })
    }

    pub(crate) fn controls_loop(&self, id: LocalId) -> bool {
        self.loop_variables.contains(&id)
    }

    /// `expression` without parentheses, or the value of the constant local that it names.
    pub(crate) fn resolve(&self, expression: &'a Expression<'a>) -> &'a Expression<'a> {
        let expression = expression.unparenthesized();
        self.local(expression).and_then(|id| self.constants.get(&id).copied()).unwrap_or(expression)
    }

    pub(crate) fn string(&self, expression: &'a Expression<'a>) -> Option<&'a [u8]> {
        if let ExpressionKind::String(text) = &self.resolve(expression).kind {
            Some(text)
        } else {
            None
        }
    }

    /// The library global that `expression` names, if this file never assigns it.
    pub(crate) fn library_name(&self, expression: &Expression<'a>) -> Option<&'static str> {
        let name = self.global(expression)?;
        library::name_in(self.traits, name)
            .filter(|_| self.assignments(Variable::Global(name)).is_none())
    }

    /// The library function that `call` ends by calling.
    fn library_callee(&self, call: &'a Expression<'a>) -> Option<&'static str> {
        self.library_name(self.resolve(callee(call)?))
    }

    /// Whether Lua 5 can give `true` or `false` for `expression` itself, rather than a part of it.
    pub(crate) fn is_boolean(&self, expression: &Expression<'a>) -> bool {
        matches!(expression.kind, ExpressionKind::Compare(..) | ExpressionKind::Not(_))
            || self.local(expression).is_some_and(|id| self.booleans.contains(&id))
    }

    /// Whether `expression` gives a number that Lua 5.4 holds as a float.
    pub(crate) fn is_float(&self, expression: &'a Expression<'a>) -> bool {
        match &expression.kind {
            ExpressionKind::Number(_) => {
                !expression.span.of(self.source).iter().all(u8::is_ascii_digit)
            }
            ExpressionKind::Power(_) => true,
            ExpressionKind::Parenthesized(inner) | ExpressionKind::Negate(inner) => {
                self.is_float(inner)
            }
            ExpressionKind::Chain(first, rest) if !rest[0].0.is_logical() => {
                self.is_float(first)
                    || rest.iter().any(|(operator, operand)| {
                        *operator == Operator::Divide || self.is_float(operand)
                    })
            }
            ExpressionKind::Suffixed(..) => {
                self.library_callee(expression).is_some_and(library::gives_float)
            }
            _ => {
                self.library_name(expression) == Some("PI")
                    || self.local(expression).is_some_and(|id| self.floats.contains(&id))
            }
        }
    }

    /// Whether `expression` is a call that is not known to give exactly one value.
    pub(crate) fn may_give_several(&self, expression: &'a Expression<'a>) -> bool {
        let call = expression.unparenthesized();
        call.is_call()
            && !self.library_callee(call).is_some_and(library::gives_one_value)
            && !self.own_callee(call).is_some_and(|function| self.gives_one_value(function))
    }

    /// The function of this file that `call` calls.
    fn own_callee(&self, call: &'a Expression<'a>) -> Option<&'a Function<'a>> {
        let callee = self.resolve(callee(call)?);
        let assigned = self
            .global(callee)
            .and_then(|name| self.assignments(Variable::Global(name))?.only_value);
        if let ExpressionKind::Function(function) = &assigned.unwrap_or(callee).kind {
            Some(function)
        } else {
            None
        }
    }

    fn gives_one_value(&self, function: &Function<'a>) -> bool {
        always_returns(&function.body) && !self.uneven_functions.contains(&function.header.start())
    }
}

/// `f` in `f(...)`, where nothing else is applied to it.
pub(crate) fn callee<'a>(call: &'a Expression<'a>) -> Option<&'a Expression<'a>> {
    let ExpressionKind::Suffixed(base, suffixes) = &call.kind else { return None };
    matches!(**suffixes, [Suffix::Call { method: None, .. }]).then_some(base)
}

fn always_returns(block: &[Statement<'_>]) -> bool {
    match block.last().map(|statement| &statement.kind) {
        Some(StatementKind::Return(_)) => true,
        Some(StatementKind::If { arms, otherwise: Some(otherwise) }) => {
            always_returns(otherwise) && arms.iter().all(|arm| always_returns(&arm.body))
        }
        _ => false,
    }
}

impl<'a> Visitor<'a> for Facts<'a> {
    fn place(&mut self) -> &mut Place<'a> {
        &mut self.place
    }

    fn statement(&mut self, statement: &'a Statement<'a>) {
        let function = self.place.functions.last().map(|(function, _)| function.header.start());
        match &statement.kind {
            StatementKind::Assign { targets, values } => {
                for (index, target) in targets.iter().enumerate() {
                    let ExpressionKind::Variable(variable) = target.kind else { continue };
                    let fresh =
                        Assignments { ends: Vec::new(), in_function: false, only_value: None };
                    let known = self.assignments.entry(variable).or_insert(fresh);
                    known.only_value = values.get(index).filter(|_| known.ends.is_empty());
                    known.in_function |= function.is_some();
                    known.ends.push(statement.span.end());
                }
            }
            StatementKind::NumericFor(each) => self.loop_variables.extend([each.variable]),
            StatementKind::TableFor(each) => self.loop_variables.extend([each.key]),
            StatementKind::Return(values) => {
                let is_one = |value: &'a Expression<'a>| {
                    !value.is_call()
                        || self
                            .library_callee(value.unparenthesized())
                            .is_some_and(library::gives_one_value)
                };
                if !matches!(&values[..], [value] if is_one(value)) {
                    self.uneven_functions.extend(function);
                }
            }
            _ => {}
        }
    }

    fn expression(&mut self, expression: &'a Expression<'a>, usage: Usage<'a>) {
        if let ExpressionKind::Variable(Variable::Upvalue(index)) = expression.kind
            && let Some((function, _)) = self.place.functions.last()
        {
            self.upvalues.insert(expression.span.start(), function.upvalues[index]);
        }
        let Usage::Named(id) = usage else { return };
        if self.is_boolean(expression) {
            self.booleans.insert(id);
        }
        if self.is_float(expression) {
            self.floats.insert(id);
        }
        // The whole value is visited before its parts.
        let value = self.resolve(expression);
        self.constants.entry(id).or_insert(value);
    }
}
