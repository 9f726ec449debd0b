//! Table constructors. Old Lua stores each part in turn, in batches that go from last to first.

use std::collections::HashMap;

use super::literals::free_level;
use super::names::is_reserved;
use super::{Rewriter, Slot};
use crate::analysis::facts::has_call;
use crate::analysis::inference::Flags;
use crate::lint::Severity;
use crate::lint::rules::migration::DUPLICATE_KEY;
use crate::syntax::tree::{Expression, ExpressionKind, Part, Span, constant_number};

type Field<'a> = [Expression<'a>; 2];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'a> {
    Text(&'a [u8]),
    /// The bits of a float.
    Number(u64),
}

fn constant_key<'a>([key, _]: &'a Field<'a>) -> Option<Key<'a>> {
    match &key.unparenthesized().kind {
        ExpressionKind::String(text) => Some(Key::Text(text)),
        _ => constant_number(key).map(|number| Key::Number(number.to_bits())),
    }
}

/// The fields that may have a key of the list part.
fn overlap<'a>(parts: &'a [Part<'a>]) -> Vec<&'a Field<'a>> {
    let ([Part::List(items), Part::Record(fields)] | [Part::Record(fields), Part::List(items)]) =
        parts
    else {
        return Vec::new();
    };
    let may_be_in_list = |field: &&Field<'_>| match constant_key(field) {
        Some(Key::Number(bits)) => (1.0..=items.len() as f64).contains(&f64::from_bits(bits)),
        key => key.is_none(),
    };
    fields.iter().filter(may_be_in_list).collect()
}

impl<'a> Rewriter<'a> {
    pub(super) fn constructor(&mut self, span: Span, parts: &'a [Part<'a>], slot: Slot) {
        let overlap = overlap(parts);
        let is_split = !overlap.is_empty();
        let (mut before, mut after) = match parts {
            _ if !is_split => (String::new(), String::new()),
            [_, Part::List(items)] => (self.support("merge("), format!(", {})", items.len())),
            _ => {
                if let Some([key, _]) = overlap.into_iter().find(|[_, value]| {
                    !self.inferred.is_sure(value, |value| !value.may_be(Flags::NIL))
                }) {
                    let message = "if this value is nil, old Lua drops the list's item with this key, and Lua 5 keeps it";
                    self.report(
                        &DUPLICATE_KEY,
                        key.span,
                        message,
                        "check that the key is not one of the list's",
                    );
                }
                (self.support("merge("), ")".into())
            }
        };
        if self.plan.survey.has_table_methods() {
            (before, after) = (self.support("table(") + &before, after + ")");
        }
        // It may be an argument without parentheses.
        if slot == Slot::Operand && !before.is_empty() {
            (before, after) = (format!("({before}"), after + ")");
        }
        if before.is_empty() {
            self.parts(span, parts, false);
        } else {
            self.wrap(span, before, after, |this| this.parts(span, parts, is_split));
        }
    }

    fn parts(&mut self, span: Span, parts: &'a [Part<'a>], is_split: bool) {
        self.separator(span.start() + 1, false);
        for (index, part) in parts.iter().enumerate() {
            let is_last = index + 1 == parts.len();
            let last_value = match part {
                Part::List(items) => self.list(items, is_last || is_split),
                Part::Record(fields) => self.record(fields, is_split),
            };
            last_value
                .into_iter()
                .for_each(|last| self.separator(last.span.end(), is_split && !is_last));
        }
    }

    /// Deals with the `;` that may follow `offset`. Lua 5 takes one only directly after an item.
    fn separator(&mut self, offset: usize, splits: bool) {
        let mut token = self.tokens.after(offset);
        if token.of(self.source) == b"," {
            token = self.tokens.after(token.end());
        }
        if token.of(self.source) != b";" {
            return;
        }
        if splits {
            self.edits.replace(token, "}, {");
        } else if matches!(self.tokens.before(token.start()).of(self.source), b"{" | b",") {
            self.edits.delete(token);
        }
    }

    /// Returns the last item.
    fn list(
        &mut self,
        items: &'a [Expression<'a>],
        ends_constructor: bool,
    ) -> Option<&'a Expression<'a>> {
        let (last, others) = items.split_last()?;
        others.iter().for_each(|item| self.expression(item, Slot::Value));
        if ends_constructor {
            self.one_value(last)
        } else {
            self.expression(last, Slot::Value)
        }
        Some(last)
    }

    /// Of equal keys, the first in the last batch wins. Returns the last value.
    fn record(&mut self, fields: &'a [Field<'a>], is_split: bool) -> Option<&'a Expression<'a>> {
        let batch_of = |index: usize| index / self.plan.traits.tables.record_batch;
        let mut winners = HashMap::new();
        for (index, key) in fields.iter().map(constant_key).enumerate() {
            let winner = winners.entry(key).or_insert(index);
            *winner = if batch_of(index) > batch_of(*winner) { index } else { *winner };
        }
        if let (Some(&computed), 2..) = (winners.get(&None), fields.len()) {
            let message =
                "if two of these keys are equal, old Lua keeps the first value and Lua 5 the last";
            self.report(
                &DUPLICATE_KEY,
                fields[computed][0].span,
                message,
                "check that they differ",
            );
        }
        for (index, field) in fields.iter().enumerate() {
            let key = constant_key(field);
            if key.is_none() || winners[&key] == index || !self.drop_field(field, is_split) {
                self.field(field);
            }
        }
        fields.last().map(|[_, value]| value)
    }

    fn field(&mut self, [key, value]: &'a Field<'a>) {
        match self.key_name(key) {
            Some(name) if is_reserved(name) => self.bracket(key.span),
            Some(_) => {}
            None => self.expression(key, Slot::Value),
        }
        self.expression(value, Slot::Value);
    }

    /// Comments out a field whose value is lost, if making that value does nothing else.
    fn drop_field(&mut self, [key, value]: &'a Field<'a>, is_split: bool) -> bool {
        if has_call(value) {
            let message = "old Lua keeps another value for this key, and Lua 5 may keep this one";
            self.report(
                &DUPLICATE_KEY,
                key.span,
                message,
                "move the call out, and remove the field",
            )
            .severity = Severity::Warning;
            return false;
        }
        let first = if self.key_name(key).is_some() {
            key.span
        } else {
            self.tokens.before(key.span.start())
        };
        let separator = self.tokens.after(value.span.end());
        let span = match (separator.of(self.source), is_split) {
            (b",", _) | (b";", false) => first.to(separator),
            _ => first.to(value.span),
        };
        let mut signs = free_level(span.of(self.source));
        // A comment inside may be given that level itself.
        let grammar = &self.plan.traits.grammar;
        signs.extend((grammar.block_comments || grammar.c_comments).then_some(b'='));
        self.wrap(span, [b"--[", &*signs, b"["].concat(), [b"]", &*signs, b"]"].concat(), |_| {});
        true
    }
}
