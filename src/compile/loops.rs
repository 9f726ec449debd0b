//! Loops. Old Lua's control variable is an ordinary local, so assigning it steers the loop.

use super::Compiler;
use crate::syntax::tree::{Arm, Block, NumericFor, Span, TableFor, Variable, constant_number};

impl<'t, 's> Compiler<'t, 's> {
    pub(super) fn while_loop(&mut self, arm: &'t Arm<'s>, span: Span) {
        self.out.put("while ");
        self.test(&arm.condition);
        self.out.put(" do ");
        self.loop_body(&arm.body);
        self.mark_round_end(&arm.body, span);
        self.out.put("end");
    }

    /// The body has a scope of its own, because `until` does not see its locals.
    pub(super) fn repeat_loop(&mut self, arm: &'t Arm<'s>) {
        self.out.put("repeat ");
        self.loop_body(&arm.body);
        self.out.put("until ");
        self.until_test(&arm.condition);
    }

    /// Lua 5's own loop agrees with the old one if the step is a constant other than zero, and
    /// the sums need no rounding.
    pub(super) fn numeric_for(&mut self, range: &'t NumericFor<'s>, span: Span) {
        let step = range.step.as_ref().map_or(Some(1.0), constant_number);
        let is_steered = self.may_change(range.variable) || self.traits.numbers.single_precision;
        let Some(step) = step.filter(|&step| step != 0.0 && !is_steered) else {
            return self.steered_numeric_for(range, span);
        };
        self.out.put("for ");
        self.local_name(range.variable);
        self.out.put("=");
        self.value(&range.first);
        self.out.put(",");
        if constant_number(&range.limit).is_some() {
            self.value(&range.limit);
        } else {
            self.call_helper("limit", |this| {
                this.value(&range.limit);
                this.out.put(",");
                this.out.number(step);
            });
        }
        self.out.put(",");
        self.out.number(step);
        self.out.put(" do ");
        self.spill(&[range.variable]);
        self.poll();
        self.in_loop(|this| this.block(&range.body));
        self.out.put("end");
    }

    fn steered_numeric_for(&mut self, range: &'t NumericFor<'s>, span: Span) {
        self.out.put("do local $index,$last,$step=");
        self.call_helper("range", |this| {
            this.value(&range.first);
            this.out.put(",");
            this.value(&range.limit);
            this.out.put(",");
            match &range.step {
                Some(step) => this.single_value(step),
                None => this.out.number(1.0),
            }
        });
        self.out.put(";while $index do local ");
        self.local_name(range.variable);
        self.out.put("=$index;");
        self.spill(&[range.variable]);
        self.loop_body(&range.body);
        self.mark_round_end(&range.body, span);
        self.out.put("$index=");
        self.call_helper("advance", |this| {
            this.variable(Variable::Local(range.variable));
            this.out.put(",$last,$step");
        });
        self.out.put(" end end");
    }

    pub(super) fn table_for(&mut self, traversal: &'t TableFor<'s>, span: Span) {
        let names = [traversal.key, traversal.value];
        let is_steered = self.may_change(traversal.key);
        self.out.put(if is_steered { "do local $next,$subject,$key=" } else { "for " });
        if !is_steered {
            self.list(&names, |this, &id| this.local_name(id));
            self.out.put(" in ");
        }
        self.call_helper("pairs", |this| this.value(&traversal.table));
        if is_steered {
            self.out.put(";while true do local ");
            self.list(&names, |this, &id| this.local_name(id));
            self.out.put("=$next($subject,$key);if nil==");
            self.local_name(traversal.key);
            self.out.put(" then break end;");
        } else {
            self.out.put("do ");
        }
        self.spill(&names);
        self.loop_body(&traversal.body);
        if is_steered {
            self.mark_round_end(&traversal.body, span);
            self.out.put("$key=");
            self.variable(Variable::Local(traversal.key));
            self.out.put(" end");
        }
        self.out.put(" end");
    }

    fn loop_body(&mut self, body: &'t Block<'s>) {
        self.poll();
        self.in_loop(|this| this.scope(body));
        self.out.put(";");
    }

    fn poll(&mut self) {
        if self.polls {
            self.out.helper("poll");
            self.out.put("();");
        }
    }
}
