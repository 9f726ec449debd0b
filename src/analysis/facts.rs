//! What a whole file says about its names, gathered before anything else looks at it.

use super::library::Overrides;
use super::walk::{Ancestors, Usage, Visitor, walk};
use super::{Map, Set};
use crate::dialect::Traits;
use crate::syntax::tree::{
    Chunk, Expression, ExpressionKind, Function, LocalId, Operator, Part, Span, Statement,
    StatementKind, Suffix, Variable,
};

pub(crate) struct Facts<'a> {
    pub(crate) source: &'a [u8],
    pub(crate) chunk: &'a Chunk<'a>,
    pub(crate) traits: &'static Traits,
    ancestors: Ancestors<'a>,
    assignments: Map<Variable<'a>, Assignments<'a>>,
    /// What each `%name` copies, by its offset.
    upvalues: Map<usize, Variable<'a>>,
    /// The values of the locals that are never assigned.
    constants: Map<LocalId, &'a Expression<'a>>,
    booleans: Set<LocalId>,
    floats: Set<LocalId>,
    loop_variables: Set<LocalId>,
    /// The locals whose value is used for more than a test.
    used: Set<LocalId>,
    /// The offsets of the functions that may return other than one value.
    multi_result_functions: Set<usize>,
}

pub(crate) struct Assignments<'a> {
    /// Where each statement that assigns the variable ends, in order of the statements' starts.
    pub(super) ends: Vec<usize>,
    /// One of them is inside a function, so it can run at any time.
    in_function: bool,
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
            chunk,
            traits,
            ancestors: Ancestors::default(),
            assignments: Map::default(),
            upvalues: Map::default(),
            constants: Map::default(),
            booleans: Set::default(),
            floats: Set::default(),
            loop_variables: Set::default(),
            used: Set::default(),
            multi_result_functions: Set::default(),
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

    /// Whether all that is ever asked of the local is whether it is nil.
    pub(crate) fn is_only_tested(&self, id: LocalId) -> bool {
        !self.used.contains(&id)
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

    /// Where `name`, a slice of the source, stands. An implicit `self` or `arg` stands nowhere.
    pub(crate) fn span_of(&self, name: &[u8]) -> Option<Span> {
        let start = self.source.element_offset(name.first()?)?;
        Some(Span::new(start, start + name.len()))
    }

    /// Whether this file may assign `variable` after the innermost of the `ancestors`' functions
    /// has copied it.
    pub(crate) fn changes_after_copy(
        &self,
        variable: Variable<'a>,
        ancestors: &Ancestors<'a>,
    ) -> bool {
        let [outer @ .., (_, closure)] = &ancestors.functions[..] else { return false };
        let Some(assignments) = self.assignments(variable) else { return false };
        let declared = match variable {
            Variable::Local(id) => self.span_of(self.chunk[id].name).map(Span::start),
            // A function can be called at any time, and so can the one that makes this closure.
            _ if assignments.in_function => return true,
            _ if !outer.is_empty() => return assignments.ends.len() > 1,
            _ => None,
        };
        // A loop runs earlier statements again, unless each round declares the variable anew.
        let declared = declared.or(outer.last().map(|(_, function)| function.start()));
        let repeated = ancestors
            .loops
            .iter()
            .find(|each| Some(each.start()) > declared && each.start() < closure.start());
        assignments.ends.iter().any(|&end| end > repeated.unwrap_or(closure).start())
    }

    /// Whether `call` calls a function of the library that never gives more than one value.
    fn is_single_library_call(&self, call: &'a Expression<'a>) -> bool {
        let function = callee(call.unparenthesized()).and_then(|name| self.aliased_global(name));
        function.is_some_and(|function| function.is_function && !function.may_give_several())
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
                let function = callee(expression).and_then(|name| self.aliased_global(name));
                function.is_some_and(|function| function.is_function && function.is_float())
            }
            _ => {
                let global = self.library_global(expression, Overrides::InFile);
                global.is_some_and(|global| !global.is_function && global.is_float())
                    || self.local(expression).is_some_and(|id| self.floats.contains(&id))
            }
        }
    }

    /// Whether `expression` is a call that is not known to give exactly one value.
    pub(crate) fn may_give_several(&self, expression: &'a Expression<'a>) -> bool {
        let call = expression.unparenthesized();
        call.is_call()
            && !self.is_single_library_call(call)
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
        always_returns(&function.body)
            && !self.multi_result_functions.contains(&function.header.start())
    }
}

/// `f` in `f(...)`, where nothing else is applied to it.
pub(crate) fn callee<'a>(call: &'a Expression<'a>) -> Option<&'a Expression<'a>> {
    let ExpressionKind::Suffixed(base, suffixes) = &call.kind else { return None };
    matches!(**suffixes, [Suffix::Call { method: None, .. }]).then_some(base)
}

/// The arguments in `f(...)`, where nothing else is applied to it.
pub(crate) fn arguments_of<'a>(call: &'a Expression<'a>) -> Option<&'a [Expression<'a>]> {
    let ExpressionKind::Suffixed(_, suffixes) = &call.unparenthesized().kind else { return None };
    if let [Suffix::Call { method: None, arguments, .. }] = &**suffixes {
        Some(arguments)
    } else {
        None
    }
}

/// Whether evaluating `expression` calls a function.
pub(crate) fn has_call(expression: &Expression<'_>) -> bool {
    match &expression.kind {
        ExpressionKind::Table(parts) => parts.iter().any(|part| match part {
            Part::List(items) => items.iter().any(has_call),
            Part::Record(fields) => fields.as_flattened().iter().any(has_call),
        }),
        ExpressionKind::Suffixed(_, suffixes) => {
            suffixes.iter().any(|suffix| !matches!(suffix, Suffix::Index(key) if !has_call(key)))
        }
        ExpressionKind::Parenthesized(inner)
        | ExpressionKind::Not(inner)
        | ExpressionKind::Negate(inner) => has_call(inner),
        ExpressionKind::Concat(operands) => operands.iter().any(has_call),
        ExpressionKind::Chain(first, rest) => {
            has_call(first) || rest.iter().any(|(_, operand)| has_call(operand))
        }
        ExpressionKind::Compare(_, sides) | ExpressionKind::Power(sides) => {
            sides.iter().any(has_call)
        }
        _ => false,
    }
}

/// The call in `function f() … return f() end`, if `statement` is such a definition and no
/// other statement can end the function first.
pub(crate) fn endless_tail_call<'a>(statement: &'a Statement<'a>) -> Option<&'a Expression<'a>> {
    let is_straight = |step: &Statement<'_>| {
        matches!(
            step.kind,
            StatementKind::Assign { .. } | StatementKind::Local { .. } | StatementKind::Call(_)
        )
    };
    if let StatementKind::Assign { targets, values } = &statement.kind
        && let ExpressionKind::Function(function) = &values[0].kind
        && let [steps @ .., Statement { kind: StatementKind::Return(results), .. }] =
            &function.body[..]
        && let [call] = &results[..]
        && let ExpressionKind::Variable(Variable::Global(name)) = targets[0].kind
        && let ExpressionKind::Variable(Variable::Global(called)) = callee(call)?.kind
    {
        return (called == name && steps.iter().all(is_straight)).then_some(call);
    }
    None
}

pub(super) fn always_returns(block: &[Statement<'_>]) -> bool {
    match block.last().map(|statement| &statement.kind) {
        Some(StatementKind::Return(_)) => true,
        Some(StatementKind::If { arms, otherwise: Some(otherwise) }) => {
            always_returns(otherwise) && arms.iter().all(|arm| always_returns(&arm.body))
        }
        _ => false,
    }
}

impl<'a> Visitor<'a> for Facts<'a> {
    fn ancestors(&mut self) -> &mut Ancestors<'a> {
        &mut self.ancestors
    }

    fn statement(&mut self, statement: &'a Statement<'a>) {
        let function = self.ancestors.functions.last().map(|(function, _)| function.header.start());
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
                    !value.is_call() || self.is_single_library_call(value)
                };
                if !matches!(&values[..], [value] if is_one(value)) {
                    self.multi_result_functions.extend(function);
                }
            }
            _ => {}
        }
    }

    fn expression(&mut self, expression: &'a Expression<'a>, usage: Usage<'a>) {
        if let ExpressionKind::Variable(Variable::Upvalue(index)) = expression.kind
            && let Some((function, _)) = self.ancestors.functions.last()
        {
            self.upvalues.insert(expression.span.start(), function.upvalues[index]);
        }
        if !matches!(usage, Usage::Tested | Usage::Target) {
            self.used.extend(self.local(expression));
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
