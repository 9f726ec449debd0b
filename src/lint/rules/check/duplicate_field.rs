use std::collections::HashMap;

use super::prelude::*;
use crate::lint::output::excerpt::printable;

rule! {
    /// A duplicate key in a table constructor, so that one of its values is lost.
    ///
    /// Old Lua stores the fields in batches, each from last to first. So the first value is kept,
    /// unless the two are far apart. The finding is at the later key, and says which value is kept.
    ///
    /// ```lua
    /// sword = {damage = 5, weight = 2, damage = 8}
    /// print(sword.damage)
    /// --> Lua 4.0: 5
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// sword = {damage = 8, weight = 2}
    /// print(sword.damage)
    /// --> Lua 4.0: 8
    /// ```
    "duplicate-field", Warning, Check::Expression(check)
}

#[derive(PartialEq, Eq, Hash)]
enum Key<'a> {
    Text(&'a [u8]),
    /// The bits of a float.
    Number(u64),
    Variable(Variable<'a>),
}

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, _: Usage<'a>) {
    let ExpressionKind::Table(parts) = &expression.kind else { return };
    let (fields, items) = match &**parts {
        [Part::Record(fields)] if fields.len() > 1 => (fields, 0),
        [Part::Record(fields), Part::List(items)] | [Part::List(items), Part::Record(fields)] => {
            (fields, items.len())
        }
        _ => return,
    };
    let batch_of = |index: usize| index / checker.traits.tables.record_batch;
    let mut winners: HashMap<Key<'a>, usize, foldhash::fast::FixedState> = HashMap::default();
    let mut repeats = Vec::new();
    for (index, [key, _]) in fields.iter().enumerate() {
        let Some(constant) = key_of(key) else { continue };
        let winner = winners.entry(constant).or_insert(index);
        if *winner != index {
            repeats.push(key);
            *winner = if batch_of(*winner) == batch_of(index) { *winner } else { index };
        }
    }
    let text = |key: &Expression<'a>| printable(key.span.of(checker.source));
    let mut found = Vec::new();
    for key in repeats {
        let Some(&winner) = key_of(key).and_then(|key| winners.get(&key)) else { continue };
        let line = checker.line_at(fields[winner][0].span.start());
        let which =
            if fields[winner][0].span.start() < key.span.start() { "earlier" } else { "later" };
        let help = format!("the {which} value on line {line} is kept; remove or rename one");
        found.push((key.span, format!("duplicate key `{}`", text(key)), help));
    }
    for [key, _] in fields {
        let is_item = |number: f64| number.fract() == 0.0 && (1.0..=items as f64).contains(&number);
        if constant_number(key).is_some_and(is_item) {
            let message =
                format!("duplicate key `{}`, which an item of the list has too", text(key));
            found.push((
                key.span,
                message,
                "the part after the `;` is kept; remove the other value".into(),
            ));
        }
    }
    for (span, message, help) in found {
        checker.report(&RULE, span, message, help);
    }
}

fn key_of<'a>(key: &'a Expression<'a>) -> Option<Key<'a>> {
    match &key.unparenthesized().kind {
        ExpressionKind::String(text) => Some(Key::Text(text)),
        ExpressionKind::Variable(variable) => Some(Key::Variable(*variable)),
        _ => constant_number(key).map(|number| Key::Number(number.to_bits())),
    }
}
