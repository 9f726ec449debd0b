//! Indexing and calls, and how many of a call's results each place takes.

use super::library::{Call, Use};
use super::names::is_reserved;
use super::{Rewriter, Slot};
use crate::analysis::library::Overrides;
use crate::dialect::library::Global;
use crate::dialect::library::columns::{Count, Parameter};
use crate::syntax::tree::{Expression, ExpressionKind, Span, Suffix};

impl<'a> Rewriter<'a> {
    pub(super) fn suffixed(
        &mut self,
        whole: &'a Expression<'a>,
        base: &'a Expression<'a>,
        suffixes: &'a [Suffix<'a>],
        slot: Slot,
    ) {
        if let Some(table) = self.measured_list(whole).filter(|_| slot != Slot::Discarded) {
            return self.length(whole.span, table);
        }
        if let [Suffix::Call { method: None, arguments, .. }] = suffixes
            && self.is_format_method(base, Call { whole, arguments, slot })
        {
            return self.format_method(whole.span, arguments);
        }
        // A method whose name is reserved cannot follow a colon.
        for suffix in suffixes {
            if matches!(suffix, Suffix::Call { method: Some(name), .. } if is_reserved(name)) {
                let bind = self.support("bind(");
                self.edits.insert(base.span.start(), bind);
            }
        }
        let usage = match suffixes {
            [Suffix::Call { method: None, arguments, .. }, rest @ ..] => Use::Call(Call {
                whole,
                arguments,
                slot: if rest.is_empty() { slot } else { Slot::Value },
            }),
            _ => Use::Value(Slot::Operand),
        };
        match base.kind {
            ExpressionKind::Parenthesized(_) => self.expression(base, Slot::Operand),
            _ => self.variable(base, usage),
        }
        let callee = self.facts.library_global(base, Overrides::Ignored);
        for (index, suffix) in suffixes.iter().enumerate() {
            match suffix {
                Suffix::Index(key) => self.index(key),
                Suffix::Call { method, arguments, span } => {
                    self.call(
                        *span,
                        *method,
                        arguments,
                        callee.filter(|_| index == 0 && method.is_none()),
                    );
                }
            }
        }
    }

    fn index(&mut self, key: &'a Expression<'a>) {
        match self.key_name(key) {
            Some(name) if is_reserved(name) => {
                self.edits.delete(self.tokens.before(key.span.start()));
                self.bracket(key.span);
            }
            Some(_) => {}
            None => self.expression(key, Slot::Value),
        }
    }

    /// `callee` is the library's global whose name the function goes by, if any.
    fn call(
        &mut self,
        span: Span,
        method: Option<&'a [u8]>,
        arguments: &'a [Expression<'a>],
        callee: Option<&Global>,
    ) {
        self.calls_and_loops += 1;
        let mut opener = self.tokens.after(span.start());
        if let Some(name) = method.and_then(|name| self.facts.span_of(name)) {
            if is_reserved(name.of(self.source)) {
                self.edits.replace(opener, ", ");
                self.wrap(name, "\"", "\")", |_| {});
            }
            opener = self.tokens.after(name.end());
        }
        let has_parentheses = opener.of(self.source) == b"(";
        // Lua 5.1 and LuaJIT refuse a `(` that starts a line.
        let callee_end = self.tokens.before(opener.start()).end();
        let starts_line = self.source[callee_end..opener.start()].contains(&b'\n');
        // A lone table or string needs one too, if it turns out to be wrapped.
        let early_opener =
            (starts_line && !has_parentheses).then(|| self.edits.reserve(callee_end));
        if starts_line && has_parentheses {
            self.edits.insert(callee_end, "(");
            self.edits.delete(opener);
        }
        let is_library = callee.is_some_and(|callee| !self.plan.survey.may_replace(callee.name));
        for (index, argument) in arguments.iter().enumerate() {
            let parameter = callee.and_then(|callee| callee.parameter(index));
            let slot = match parameter {
                _ if starts_line && !has_parentheses => Slot::Value,
                _ if !has_parentheses => Slot::Operand,
                Some(Parameter::Tested) if is_library && !argument.is_call() => Slot::Test,
                _ if index + 1 == arguments.len() => Slot::All,
                _ => Slot::Value,
            };
            match (parameter, &argument.kind) {
                (Some(Parameter::Code), ExpressionKind::String(code))
                    if self.has_literal_code(Some(arguments)) =>
                {
                    self.literal_code(argument.span, code, slot);
                }
                (Some(Parameter::Comparator), ExpressionKind::Function(order)) if is_library => {
                    self.closure(argument.span, order, Slot::Test);
                }
                _ if slot == Slot::All && self.plan.traits.semantics.one_value_arguments => {
                    self.one_value(argument)
                }
                _ => self.expression(argument, slot),
            }
        }
        if let Some(early_opener) = early_opener
            && self.edits.has_since(&early_opener, opener.start())
        {
            self.edits.fill(early_opener, "(".into());
            self.edits.insert(span.end(), ")");
        }
    }

    /// Whether `expression` is a call that is not known to give exactly one value.
    pub(super) fn may_give_several(&self, expression: &'a Expression<'a>) -> bool {
        let function = self.facts.library_callee(expression, Overrides::InTree(self.plan.survey));
        let gives_one = |function: &Global| {
            function.is_function && function.results_in(self.plan.traits).count == Count::One
        };
        expression.is_call()
            && !function.is_some_and(gives_one)
            && !self.inferred.gives_one_value(expression)
    }

    /// An expression of which old Lua takes one value, and Lua 5 would take all.
    pub(super) fn one_value(&mut self, expression: &'a Expression<'a>) {
        if matches!(expression.kind, ExpressionKind::Suffixed(..))
            && self.may_give_several(expression)
        {
            self.wrap(expression.span, "(", ")", |this| this.expression(expression, Slot::Value));
        } else {
            self.expression(expression, Slot::Value);
        }
    }

    /// Old Lua's parentheses only group: `(f())` keeps all its results.
    pub(super) fn parenthesized(&mut self, span: Span, inner: &'a Expression<'a>, slot: Slot) {
        if slot == Slot::All && self.may_give_several(inner) {
            self.edits.delete(self.tokens.after(span.start()));
            self.expression(inner, slot);
            self.edits.delete(self.tokens.before(span.end()));
        } else {
            self.expression(inner, if slot == Slot::Operand { Slot::Value } else { slot });
        }
    }
}
