//! Loops. Old Lua's control variable is an ordinary local, so assigning it steers the loop.

use super::{Rewriter, Slot};
use crate::analysis::facts::{callee, has_call};
use crate::analysis::inference::{Flags, MAX_EXACT, Value};
use crate::analysis::nan::Nan;
use crate::analysis::survey::Feature;
use crate::lint::Target;
use crate::lint::rules::migration::NESTED_TRAVERSAL;
use crate::syntax::tree::{
    Arm, Block, Expression, ExpressionKind, LocalId, NumericFor, Operator, Part, Span, Statement,
    StatementKind, Suffix, TableFor, constant_number,
};

impl<'a> Rewriter<'a> {
    /// Whether the keys of `table` are only positions, which every Lua traverses in order.
    pub(super) fn is_list(&self, table: &Expression<'a>) -> bool {
        matches!(&table.kind, ExpressionKind::Table(parts) if matches!(**parts, [] | [Part::List(_)]))
            || self.inferred.has_only_items(table)
    }

    pub(super) fn while_loop(&mut self, span: Span, arm: &'a Arm<'a>) {
        self.in_loop(span, |this| {
            this.expression(&arm.condition, Slot::Test);
            this.block(&arm.body);
        });
    }

    /// Old Lua's `until` does not see the body's locals.
    pub(super) fn repeat_loop(&mut self, span: Span, arm: &'a Arm<'a>) {
        let is_captured =
            self.tokens.texts_in(arm.condition.span).any(|word| self.declares(&arm.body, word));
        self.in_loop(span, |this| {
            this.body(&arm.body, is_captured);
            this.expression(&arm.condition, Slot::Test);
        });
    }

    /// Lua 5's own loop agrees with the old one if the step is a number other than zero. Lua 5.1
    /// takes the step off the start and adds it again, which is exact only for whole numbers.
    pub(super) fn numeric_for(&mut self, span: Span, range: &'a NumericFor<'a>) {
        let bounds = || [&range.first, &range.limit].into_iter().chain(&range.step);
        let is_whole = |start| self.inferred.is_sure(start, |value| value.is_integer(MAX_EXACT));
        let is_not_zero = |value: Value| {
            value.is_only(Flags::NEGATIVE | Flags::POSITIVE) && value.is_integer(MAX_EXACT)
        };
        let is_plain = range.step.as_ref().is_none_or(|step| {
            constant_number(step)
                .map_or_else(|| self.inferred.is_sure(step, is_not_zero), |step| step != 0.0)
        }) && (self.plan.options.target == Target::Lua54
            || [&range.first].into_iter().chain(&range.step).all(is_whole))
            && self.nan.of(&range.limit) != Nan::Possible
            && !self.chunk[range.variable].is_assigned;
        self.declare(range.variable);
        if is_plain {
            bounds().for_each(|bound| self.expression(bound, Slot::Value));
            return self.in_loop(span, |this| this.block(&range.body));
        }
        let steer = self.steering(range.variable, range.variable, &range.body);
        let sign = self.tokens.before(range.first.span.start());
        self.edits.replace(self.tokens.with_spaces_before(sign), " in");
        let (last, opening) = (range.step.as_ref().unwrap_or(&range.limit), self.support("range("));
        let space = if self.source[range.first.span.start() - 1] == b'=' { " " } else { "" };
        self.wrap(range.first.span.to(last.span), format!("{space}{opening}"), ")", |this| {
            bounds()
                .take_while(|bound| bound.span != last.span)
                .for_each(|bound| this.expression(bound, Slot::Value));
            this.one_value(last);
        });
        self.steered_body(span, &range.body, range.variable, steer);
    }

    /// Lua 5's own `pairs` is safe only around a body that neither loops nor calls. Around any other,
    /// LuaJIT 2.1 from before April 2022 may end the loop early (LuaJIT issue 827).
    pub(super) fn table_for(&mut self, span: Span, each: &'a TableFor<'a>) {
        [each.key, each.value].into_iter().for_each(|id| self.declare(id));
        let steer = self.steering(each.key, each.value, &each.body);
        let (table, head) = (&each.table, Span::new(span.start(), each.table.span.end()));
        let is_order_independent =
            each.body.iter().all(|step| self.is_order_independent(step, each.key));
        if !is_order_independent && !self.is_list(table) {
            self.report_order(head);
        }
        let may_be_plain = is_order_independent || self.plan.options.is_readable;
        let iterator = match self.modern_iterator(table) {
            _ if steer.is_some() => {
                self.guard("steered_pairs", table);
                None
            }
            Some("pairs") if !may_be_plain => {
                let module = self.support("");
                self.wrap(table.span, module, "", |this| this.expression(table, Slot::Value));
                None
            }
            Some(iterator) => {
                self.expression(table, Slot::Value);
                Some(iterator)
            }
            None => self.iterate(table, may_be_plain),
        };
        let calls_and_loops = self.calls_and_loops;
        self.steered_body(span, &each.body, each.key, steer);
        // The loop itself counts as one.
        let is_nested =
            self.calls_and_loops > calls_and_loops + 1 || self.plan.survey.has(Feature::TagMethods);
        if iterator == Some("pairs") && !is_order_independent && is_nested {
            let message = "LuaJIT from before April 2022 may end this loop early once it is hot";
            let help = "use a later LuaJIT, or migrate without `--readable`";
            self.report(&NESTED_TRAVERSAL, head, message, help);
        }
    }

    /// The function in `for k, v in pairs(t)`. Hosts that later moved to Lua 5 often had a `pairs`
    /// and an `ipairs` that return their table.
    fn modern_iterator(&self, table: &'a Expression<'a>) -> Option<&'static str> {
        let (iterators, name) = (["pairs", "ipairs"], self.facts.global(callee(table)?)?);
        let are_unshadowed = iterators.iter().all(|iterator| self.is_unshadowed(iterator));
        iterators.into_iter().find(|iterator| are_unshadowed && iterator.as_bytes() == name)
    }

    /// Puts an iterator around `table`. Returns its name, if it is Lua 5's own.
    fn iterate(&mut self, table: &'a Expression<'a>, may_be_plain: bool) -> Option<&'static str> {
        let survey = self.plan.survey;
        // A table with a separate store has escaped, and so is not sure to be a table.
        let could_differ = survey.has(Feature::AccessMethods) || survey.has(Feature::ErrorHandlers);
        let plain = match table {
            _ if self.inferred.has_only_items(table) => Some("ipairs"),
            _ if !may_be_plain || could_differ && !self.is_surely(table, Flags::TABLE) => None,
            _ => Some("pairs"),
        };
        let plain = plain.filter(|iterator| self.is_unshadowed(iterator));
        match plain {
            Some(iterator) => self.wrap(table.span, format!("{iterator}("), ")", |this| {
                this.expression(table, Slot::Value)
            }),
            None => self.guard("pairs", table),
        }
        plain
    }

    /// Whether `step` only counts, adds up integers, or copies under the loop's `key`, so that no order shows in it.
    fn is_order_independent(&self, step: &'a Statement<'a>, key: LocalId) -> bool {
        let StatementKind::Assign { targets, values } = &step.kind else { return false };
        let ([target], [value]) = (&targets[..], &values[..]) else { return false };
        let facts = self.facts;
        let is_loops_own = |part: &Expression<'a>| {
            facts.local(part).is_some_and(|id| self.chunk[id].slot >= self.chunk[key].slot)
        };
        match (&target.kind, &value.kind) {
            _ if has_call(target) || self.plan.survey.has(Feature::TagMethods) => false,
            (ExpressionKind::Variable(_), ExpressionKind::Chain(first, rest)) => {
                let [(Operator::Add, term)] = &**rest else { return false };
                let is_exact = |each| self.inferred.is_sure(each, |sum| sum.is_integer(MAX_EXACT));
                facts.variable(first) == facts.variable(target)
                    && (matches!(term.kind, ExpressionKind::Number(1.0))
                        || is_loops_own(term)
                            && !is_loops_own(target)
                            && is_exact(term)
                            && is_exact(value))
            }
            (ExpressionKind::Suffixed(base, suffixes), _) => {
                matches!(&**suffixes, [Suffix::Index(index)] if facts.local(index) == Some(key))
                    && !is_loops_own(base)
                    && (is_loops_own(value)
                        || matches!(
                            value.kind,
                            ExpressionKind::Nil
                                | ExpressionKind::Number(_)
                                | ExpressionKind::String(_)
                        ))
            }
            _ => false,
        }
    }

    /// If a round can end with `variable` assigned, declares a function to steer with after `last`.
    fn steering(&mut self, variable: LocalId, last: LocalId, body: &Block<'a>) -> Option<String> {
        let leaves = matches!(
            body.last().map(|step| &step.kind),
            Some(StatementKind::Return(_) | StatementKind::Break)
        );
        let place = self.facts.span_of(self.chunk[last].name)?;
        (self.chunk[variable].is_assigned && !leaves).then(|| {
            let steer = self.fresh_name("steer".into());
            self.edits.insert(place.end(), format!(", {steer}"));
            steer
        })
    }

    fn steered_body(
        &mut self,
        span: Span,
        body: &'a Block<'a>,
        variable: LocalId,
        steer: Option<String>,
    ) {
        let is_hidden = steer.is_some() && self.declares(body, self.chunk[variable].name);
        self.in_loop(span, |this| this.body(body, is_hidden));
        if let Some(steer) = steer {
            let closing = self.tokens.before(span.end());
            self.edits.insert(closing.start(), format!("{steer}({}) ", self.local_name(variable)));
        }
    }

    /// A loop's body, in a block of its own if it `must_end_first`.
    fn body(&mut self, body: &'a Block<'a>, must_end_first: bool) {
        match (body.first(), body.last()) {
            (Some(first), Some(last)) if must_end_first => {
                self.wrap(first.span.to(last.span), "do ", " end", |this| this.block(body))
            }
            _ => self.block(body),
        }
    }

    fn declares(&self, body: &Block<'a>, name: &[u8]) -> bool {
        body.iter().any(|step| matches!(&step.kind, StatementKind::Local { names, .. } if names.iter().any(|&id| self.chunk[id].name == name)))
    }

    fn in_loop(&mut self, span: Span, inside: impl FnOnce(&mut Self)) {
        self.calls_and_loops += 1;
        self.ancestors.loops.push(span);
        inside(self);
        self.ancestors.loops.pop();
    }
}
