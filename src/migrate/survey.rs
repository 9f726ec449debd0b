//! What the scripts of a tree do to the language that they all run in.
//!
//! One script that redefines `write`, or sets a `concat` method, changes what the others mean.
//! A migrated script's mark lists its part, so that a later run sees the same tree.

use std::collections::BTreeSet;
use std::fmt;

use bstr::ByteSlice;

use super::rewrite::{MAX_NESTED_CODE, is_defined_for_pragma};
use super::support::modern_global;
use crate::dialect::Traits;
use crate::lint::facts::Facts;
use crate::lint::library;
use crate::lint::walk::{Place, Usage, Visitor, walk};
use crate::syntax::source::after_migration_mark;
use crate::syntax::tree::{Chunk, Expression, ExpressionKind, Operator, Statement, Suffix};
use crate::syntax::{decode_file, parse};

/// Something that rules out a plain rewrite anywhere in the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Habit {
    /// It sets some tag method.
    Methods,
    SumMethods,
    ConcatMethods,
    PowerMethods,
    /// It has methods for comparisons, or makes a NaN.
    OwnOrder,
    /// It has tables that keep their values elsewhere: see `runtime/lua/tables.lua`.
    Veils,
    /// It gets hold of a type's own tag, perhaps that of all tables.
    DefaultTags,
    /// It replaces the table of globals, and with it the library.
    OwnGlobals,
    /// It sees the text of errors.
    Handlers,
    /// Its strings may hold a zero byte, at which old Lua's `print` and `format` stop.
    BinaryText,
}

const HABITS: [(Habit, &str); 10] = [
    (Habit::Methods, "methods"),
    (Habit::SumMethods, "sum-methods"),
    (Habit::ConcatMethods, "concat-methods"),
    (Habit::PowerMethods, "power-methods"),
    (Habit::OwnOrder, "own-order"),
    (Habit::Veils, "access-methods"),
    (Habit::DefaultTags, "default-tags"),
    (Habit::OwnGlobals, "own-globals"),
    (Habit::Handlers, "handlers"),
    (Habit::BinaryText, "binary-text"),
];

#[derive(Debug, Default)]
pub(super) struct Survey {
    /// The names of the library, and of Lua 5's, that are assigned.
    assigned: BTreeSet<&'static str>,
    habits: BTreeSet<Habit>,
}

impl Survey {
    pub(super) fn of_file(contents: &[u8], traits: &'static Traits) -> Survey {
        let Ok(source) = decode_file(contents) else { return Survey::default() };
        match after_migration_mark(&source) {
            Some(rest) => Survey::from_mark(rest, traits),
            None => Survey::of_source(&source, traits, 0),
        }
    }

    fn of_source(source: &[u8], traits: &'static Traits, depth: usize) -> Survey {
        let chunk = parse(source, &traits.grammar, &|name| is_defined_for_pragma(traits, name));
        let survey =
            |chunk| Survey::of_chunk(&chunk, &Facts::gather(&chunk, source, traits), traits, depth);
        chunk.map(survey).unwrap_or_default()
    }

    /// `depth` counts the `dostring`s around the chunk.
    pub(super) fn of_chunk<'a>(
        chunk: &'a Chunk<'a>,
        facts: &Facts<'a>,
        traits: &'static Traits,
        depth: usize,
    ) -> Survey {
        let mut surveyor =
            Surveyor { survey: Survey::default(), place: Place::default(), facts, traits, depth };
        facts.assigned_globals().for_each(|name| surveyor.assigns(name));
        walk(chunk, &mut surveyor);
        surveyor.survey
    }

    /// Reads what [`fmt::Display`] writes.
    fn from_mark(rest: &[u8], traits: &Traits) -> Survey {
        let words = || {
            rest.split_str("]]").take(1).flat_map(|list| list.split(|byte| b"; ".contains(byte)))
        };
        let habits = HABITS.iter().filter(|(_, name)| words().any(|word| word == name.as_bytes()));
        Survey {
            assigned: words().filter_map(|word| known_name(traits, word)).collect(),
            habits: habits.map(|&(habit, _)| habit).collect(),
        }
    }

    pub(super) fn merge(mut self, other: Survey) -> Survey {
        self.assigned.extend(other.assigned);
        self.habits.extend(other.habits);
        self
    }

    pub(super) fn has(&self, habit: Habit) -> bool {
        self.habits.contains(&habit)
    }

    pub(super) fn assigns(&self, name: &str) -> bool {
        self.assigned.contains(name)
    }

    /// Whether the library's `name` may have another value than the library's.
    pub(super) fn may_replace(&self, name: &str) -> bool {
        self.assigns(name) || self.has(Habit::OwnGlobals)
    }

    /// Whether a plain `{}` may have methods.
    pub(super) fn has_table_methods(&self) -> bool {
        self.has(Habit::Methods) && self.has(Habit::DefaultTags)
    }
}

/// As in `; assigns write; uses handlers`.
impl fmt::Display for Survey {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let habits = HABITS.iter().filter(|(habit, _)| self.has(*habit)).map(|&(_, name)| name);
        let lists: [(&str, Vec<&str>); 2] =
            [("assigns", self.assigned.iter().copied().collect()), ("uses", habits.collect())];
        let mut filled = lists.iter().filter(|(_, words)| !words.is_empty());
        filled.try_for_each(|(verb, words)| write!(formatter, "; {verb} {}", words.join(" ")))
    }
}

fn known_name(traits: &Traits, name: &[u8]) -> Option<&'static str> {
    library::name_in(traits, name).or_else(|| modern_global(name))
}

struct Surveyor<'a, 'f> {
    survey: Survey,
    place: Place<'a>,
    facts: &'f Facts<'a>,
    traits: &'static Traits,
    depth: usize,
}

impl<'a> Surveyor<'a, '_> {
    fn add(&mut self, habits: &[Habit]) {
        self.survey.habits.extend(habits);
    }

    fn assigns(&mut self, name: &[u8]) {
        self.survey.assigned.extend(known_name(self.traits, name));
        if matches!(name, b"_ERRORMESSAGE" | b"_ALERT") {
            self.add(&[Habit::Handlers]);
        }
    }

    fn library_name(&self, expression: &Expression<'a>) -> Option<&'static str> {
        library::name_in(self.traits, self.facts.global(expression)?)
    }

    /// `arguments` are unknown if the function is not called on the spot.
    fn library_use(
        &mut self,
        name: &str,
        arguments: Option<&'a [Expression<'a>]>,
        usage: Usage<'a>,
    ) {
        let facts = self.facts;
        let text = |index: usize| facts.string(arguments?.get(index)?);
        let first = arguments.and_then(<[_]>::first).map(|first| &facts.resolve(first).kind);
        match name {
            "settagmethod" | "copytagmethods" => {
                if matches!(first, Some(ExpressionKind::Number(_) | ExpressionKind::Negate(_))) {
                    self.add(&[Habit::DefaultTags]);
                }
                self.method(if name == "settagmethod" { text(1) } else { Some(b"") });
            }
            "setfallback" if text(0) == Some(b"error") => self.add(&[Habit::Handlers]),
            "setfallback" => {
                self.add(&[Habit::DefaultTags]);
                self.method(text(0));
            }
            "tag" => {
                let is_no_table = matches!(
                    first,
                    Some(
                        ExpressionKind::Nil | ExpressionKind::Number(_) | ExpressionKind::String(_)
                    )
                );
                if !is_no_table && !matches!(usage, Usage::Equated(_) | Usage::Text) {
                    self.add(&[Habit::DefaultTags]);
                }
            }
            "globals" if matches!(arguments, Some([])) => self.add(&[Habit::Veils]),
            "globals" => self.add(&[Habit::Veils, Habit::OwnGlobals]),
            "setglobal" | "rawsetglobal" => text(0).into_iter().for_each(|name| self.assigns(name)),
            "call" if arguments.is_none_or(|given| given.len() > 3) => self.add(&[Habit::Handlers]),
            "seterrormethod" => self.add(&[Habit::Handlers]),
            "read" | "strchar" => self.add(&[Habit::BinaryText]),
            "dostring" if self.depth < MAX_NESTED_CODE => {
                if arguments.is_some_and(|given| given.len() > 1) && text(1).is_none() {
                    self.add(&[Habit::Handlers]);
                }
                let inner =
                    text(0).map(|code| Survey::of_source(code, self.traits, self.depth + 1));
                self.survey =
                    inner.into_iter().fold(std::mem::take(&mut self.survey), Survey::merge);
            }
            _ => {}
        }
    }

    /// A method for `event`, or for any.
    fn method(&mut self, event: Option<&[u8]>) {
        self.add(&[Habit::Methods]);
        self.add(match event {
            Some(b"add" | b"sub") => &[Habit::SumMethods],
            Some(b"pow" | b"arith") => &[Habit::PowerMethods],
            Some(b"concat") => &[Habit::ConcatMethods],
            Some(b"lt" | b"le" | b"gt" | b"ge" | b"order") => &[Habit::OwnOrder],
            Some(b"gettable" | b"settable") => &[Habit::Veils],
            Some(_) => &[],
            None => &[
                Habit::SumMethods,
                Habit::PowerMethods,
                Habit::ConcatMethods,
                Habit::OwnOrder,
                Habit::Veils,
            ],
        });
    }
}

impl<'a> Visitor<'a> for Surveyor<'a, '_> {
    fn place(&mut self) -> &mut Place<'a> {
        &mut self.place
    }

    fn statement(&mut self, _: &'a Statement<'a>) {}

    fn expression(&mut self, expression: &'a Expression<'a>, usage: Usage<'a>) {
        let is_zero =
            |operand: &Expression<'_>| matches!(operand.kind, ExpressionKind::Number(0.0));
        match &expression.kind {
            ExpressionKind::String(text) if text.contains(&0) => self.add(&[Habit::BinaryText]),
            ExpressionKind::Chain(_, rest)
                if rest.iter().any(|(operator, operand)| {
                    *operator == Operator::Divide && is_zero(operand)
                }) =>
            {
                self.add(&[Habit::OwnOrder]);
            }
            ExpressionKind::Suffixed(base, suffixes) => {
                if let (Some(name), Suffix::Call { method: None, arguments, .. }) =
                    (self.library_name(base), &suffixes[0])
                {
                    self.library_use(name, Some(arguments), usage);
                }
            }
            ExpressionKind::Variable(_) if self.facts.global(expression) == Some(b"io") => {
                self.add(&[Habit::BinaryText])
            }
            ExpressionKind::Variable(_)
                if !matches!(usage, Usage::Prefix | Usage::Target | Usage::Tested) =>
            {
                if let Some(name) = self.library_name(expression) {
                    self.library_use(name, None, usage);
                }
            }
            _ => {}
        }
    }
}
