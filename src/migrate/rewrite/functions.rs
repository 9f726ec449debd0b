//! Functions: the copies that `%name` means, the table `arg`, and names that Lua 5 cannot define.

use bstr::ByteSlice;

use super::names::is_reserved;
use super::{Rewriter, Slot};
use crate::dialect::library::Global;
use crate::dialect::library::columns::Effect;
use crate::syntax::tree::{Expression, ExpressionKind, Function, Span, Suffix, Variable};

/// A function that is being rewritten.
pub(super) struct Frame<'a> {
    /// Where its last result goes.
    pub(super) results: Slot,
    /// The variables that have to be copied when it is made: each with the copy's name, and its own.
    copies: Vec<(Variable<'a>, String, String)>,
}

impl Frame<'_> {
    fn lists(&self) -> Option<(String, String)> {
        let (names, values): (Vec<&str>, Vec<&str>) =
            self.copies.iter().map(|(_, name, value)| (&**name, &**value)).unzip();
        (!names.is_empty()).then(|| (names.join(", "), values.join(", ")))
    }
}

impl<'a> Rewriter<'a> {
    /// A function as a value. Its copies are the parameters of a function around it.
    pub(super) fn closure(&mut self, span: Span, function: &'a Function<'a>, results: Slot) {
        let opening = self.edits.reserve(span.start());
        if let Some((names, values)) = self.function(span, function, results).lists() {
            self.edits.fill(opening, format!("(function({names}) return "));
            self.edits.insert(span.end(), format!(" end)({values})"));
        }
    }

    /// `function name() … end`, or `name = function() … end`. Its copies are locals of a block around it.
    pub(super) fn definition(
        &mut self,
        span: Span,
        target: &'a Expression<'a>,
        value: Span,
        function: &'a Function<'a>,
    ) {
        let opening = self.edits.reserve(span.start());
        if function.header.start() == span.start() && !self.can_follow_function(target) {
            self.definition_as_assignment(target, function);
        } else {
            self.target(target);
        }
        if let Some((names, values)) = self.function(value, function, Slot::All).lists() {
            self.edits.fill(opening, format!("do local {names} = {values}; "));
            self.edits.insert(span.end(), " end");
        }
    }

    fn can_follow_function(&self, target: &Expression<'a>) -> bool {
        let is_plain = |suffix: &Suffix<'a>| matches!(suffix, Suffix::Index(key) if self.key_name(key).is_some_and(|name| !is_reserved(name)));
        match &target.kind {
            ExpressionKind::Suffixed(base, suffixes) => {
                self.can_follow_function(base) && suffixes.iter().all(is_plain)
            }
            ExpressionKind::Variable(Variable::Global(name)) => !is_reserved(name),
            _ => true,
        }
    }

    fn definition_as_assignment(&mut self, target: &'a Expression<'a>, function: &'a Function<'a>) {
        self.edits.delete(self.tokens.with_spaces_after(function.header));
        let name = self.tokens.before(target.span.end());
        let mark = self.tokens.before(name.start());
        let is_method = mark.of(self.source) == b":";
        if is_method && !is_reserved(name.of(self.source)) {
            self.edits.replace(mark, ".");
        }
        self.target(target);
        self.edits.insert(target.span.end(), " = function");
        if is_method {
            let has_others = function.parameters.len() > 1 || function.varargs.is_some();
            self.edits.insert(
                self.tokens.after(target.span.end()).end(),
                if has_others { "self, " } else { "self" },
            );
        }
    }

    fn function(&mut self, span: Span, function: &'a Function<'a>, results: Slot) -> Frame<'a> {
        self.ancestors.functions.push((function, span));
        self.frames.push(Frame { results, copies: Vec::new() });
        function.parameters.iter().for_each(|&id| self.declare(id));
        if function.varargs.is_some_and(|id| self.chunk[id].is_mentioned) {
            let first_statement =
                function.body.first().map_or(function.closing, |statement| statement.span);
            let declaration = format!(" local arg = {};", self.arguments_table());
            self.edits.insert(self.tokens.before(first_statement.start()).end(), declaration);
        }
        self.block(&function.body);
        self.ancestors.functions.pop();
        self.frames.pop().unwrap_or(Frame { results, copies: Vec::new() })
    }

    fn arguments_table(&mut self) -> String {
        let table = if self.is_unshadowed("select") {
            "{n = select(\"#\", ...), ...}".into()
        } else {
            self.support("pack(...)")
        };
        if self.plan.survey.has_table_methods() {
            format!("{}({table})", self.support("table"))
        } else {
            table
        }
    }

    /// What stands for `%name`, given the `spelling` of the variable itself. That will do unless it
    /// may change.
    pub(super) fn upvalue(
        &mut self,
        variable: Variable<'a>,
        span: Span,
        spelling: String,
    ) -> String {
        let (name, may_change) = match variable {
            Variable::Local(id) => {
                (self.chunk[id].name, self.facts.changes_after_copy(variable, &self.ancestors))
            }
            Variable::Global(name) => {
                // The library assigns some of its globals itself.
                let is_fixed = |global: &Global| {
                    !matches!(global.effect, Some(Effect::CurrentFile | Effect::ErrorHandler))
                        && !self.plan.survey.may_replace(global.name)
                };
                let is_fixed = self.plan.traits.global(name).is_some_and(is_fixed);
                (name, !is_fixed && !self.inferred.is_settled(name, span))
            }
            Variable::Upvalue(_) => return spelling,
        };
        let copy = self.fresh_name(format!("{}_copy", name.to_str_lossy()));
        let Some(frame) = self.frames.last_mut().filter(|_| may_change) else { return spelling };
        if frame.copies.iter().all(|(copied, ..)| *copied != variable) {
            frame.copies.push((variable, copy.clone(), spelling));
        }
        copy
    }
}
