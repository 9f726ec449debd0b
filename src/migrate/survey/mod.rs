//! What the scripts of a tree do to the language that they all run in.
//!
//! One script that redefines `write`, or sets a `concat` method, changes what the others mean.
//! A migrated script's mark lists its part, so that a later run sees the same tree.

mod syntax;
mod tokens;

use std::collections::{BTreeMap, BTreeSet, HashSet};

use bstr::ByteSlice;

use super::support::modern_global;
use crate::dialect::Traits;
use crate::lint::library;
use crate::syntax::decode_file;
use crate::syntax::source::after_migration_mark;
use crate::syntax::tree::Span;

/// Something that rules out a plain rewrite anywhere in the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Habit {
    /// It sets some tag method.
    Methods,
    SumMethods,
    ConcatMethods,
    PowerMethods,
    /// It has methods for comparisons.
    OwnOrder,
    /// It may put a NaN in a global or a field, or pass or return one.
    StoredNan,
    /// It has tables that keep their values elsewhere: see `lua/common/tables/access.lua`.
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

const HABITS: [(Habit, &str); 11] = [
    (Habit::Methods, "methods"),
    (Habit::SumMethods, "sum-methods"),
    (Habit::ConcatMethods, "concat-methods"),
    (Habit::PowerMethods, "power-methods"),
    (Habit::OwnOrder, "own-order"),
    (Habit::StoredNan, "nan"),
    (Habit::Veils, "access-methods"),
    (Habit::DefaultTags, "default-tags"),
    (Habit::OwnGlobals, "own-globals"),
    (Habit::Handlers, "handlers"),
    (Habit::BinaryText, "binary-text"),
];

/// One thing that a script does to the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Effect {
    /// It assigns a name of the library, or of Lua 5's.
    Assigns(&'static str),
    Uses(Habit),
}

impl Effect {
    /// What stands for it in a mark.
    pub(super) fn word(self) -> &'static str {
        match self {
            Effect::Assigns(name) => name,
            Effect::Uses(habit) => {
                HABITS.iter().find(|(each, _)| *each == habit).map_or("", |(_, word)| word)
            }
        }
    }

    fn from_word(word: &[u8], traits: &Traits) -> Option<Effect> {
        let habit = HABITS.iter().find(|(_, name)| word == name.as_bytes());
        let habit = habit.map(|&(habit, _)| Effect::Uses(habit));
        habit.or_else(|| known_name(traits, word).map(Effect::Assigns))
    }
}

#[derive(Debug, Default)]
pub(super) struct Survey {
    /// Each with its first place, which has a meaning only in the survey of one script.
    effects: BTreeMap<Effect, Span>,
    /// Every global that is assigned.
    globals: HashSet<Box<[u8]>>,
    /// The known names that scripts with a syntax error seem to assign.
    expected: BTreeSet<&'static str>,
    /// What the marks of earlier runs list, if any script has one.
    marked: Option<BTreeSet<Effect>>,
}

impl Survey {
    pub(super) fn of_file(contents: &[u8], traits: &'static Traits) -> Survey {
        let Ok(source) = decode_file(contents) else { return Survey::default() };
        match after_migration_mark(&source) {
            Some(rest) => Survey::of_migrated(rest, traits),
            None => Survey::of_source(&source, traits, 0)
                .unwrap_or_else(|| Survey::of_refused(&source, traits)),
        }
    }

    /// Reads what [`Survey::words`] gives. `rest` follows the start of the mark.
    fn of_migrated(rest: &[u8], traits: &'static Traits) -> Survey {
        let (list, code) = rest.split_once_str("]]").unwrap_or((rest, b""));
        let words = list.split(|byte| b"; ".contains(byte));
        let marked: BTreeSet<_> =
            words.filter_map(|word| Effect::from_word(word, traits)).collect();
        Survey {
            effects: marked.iter().map(|&effect| (effect, Span::default())).collect(),
            globals: tokens::assigned_names(code, traits).into_iter().map(Box::from).collect(),
            expected: BTreeSet::new(),
            marked: Some(marked),
        }
    }

    /// A script with a syntax error may be mended after the others have been migrated.
    fn of_refused(source: &[u8], traits: &'static Traits) -> Survey {
        let names = tokens::assigned_names(source, traits);
        Survey {
            expected: names.iter().filter_map(|name| known_name(traits, name)).collect(),
            globals: names.into_iter().map(Box::from).collect(),
            ..Survey::default()
        }
    }

    pub(super) fn merge(mut self, other: Survey) -> Survey {
        self.effects.extend(other.effects);
        self.globals.extend(other.globals);
        self.expected.extend(other.expected);
        self.marked = self.marked.into_iter().chain(other.marked).reduce(|a, b| &a | &b);
        self
    }

    pub(super) fn is_empty(&self) -> bool {
        self.effects.is_empty()
    }

    /// The words for this script's mark, as in `; assigns write; uses handlers`. A refused script
    /// gets no mark, so this one says which of its `shared` names it expects such a script to assign.
    pub(super) fn words(&self, tree: &Survey, shared: &BTreeSet<&'static str>) -> String {
        let own = || self.effects.keys().copied();
        let (names, habits): (Vec<_>, _) =
            own().partition(|effect| matches!(effect, Effect::Assigns(_)));
        let expected = tree.expected.intersection(shared).copied().map(Effect::Assigns);
        // After the first run, a mark cannot speak for all the scripts.
        let is_news = |effect: &Effect| tree.marked.is_none() && !tree.effects.contains_key(effect);
        let expected = expected.filter(is_news).collect();
        let lists = [("assigns", names), ("uses", habits), ("expects", expected)];
        let filled = lists.into_iter().filter(|(_, effects)| !effects.is_empty());
        filled.fold(String::new(), |text, (verb, effects)| {
            let words: Vec<_> = effects.into_iter().map(Effect::word).collect();
            format!("{text}; {verb} {}", words.join(" "))
        })
    }

    /// What this script does that the migrated scripts of `tree` do not allow for, and where.
    pub(super) fn unforeseen(&self, tree: &Survey) -> Vec<(Effect, Span)> {
        let Some(marked) = &tree.marked else { return Vec::new() };
        let effects = self.effects.iter().map(|(&effect, &span)| (effect, span));
        effects.filter(|(effect, _)| !marked.contains(effect)).collect()
    }

    pub(super) fn has(&self, habit: Habit) -> bool {
        self.effects.contains_key(&Effect::Uses(habit))
    }

    /// Whether the tree assigns a name of the library, or of Lua 5's.
    pub(super) fn assigns(&self, name: &'static str) -> bool {
        self.effects.contains_key(&Effect::Assigns(name)) || self.expected.contains(name)
    }

    /// Whether any global called `name` is the tree's own, rather than the host's.
    pub(super) fn defines(&self, name: &[u8]) -> bool {
        self.globals.contains(name)
    }

    /// Whether the library's `name` may have another value than the library's.
    pub(super) fn may_replace(&self, name: &'static str) -> bool {
        self.assigns(name) || self.has(Habit::OwnGlobals)
    }

    /// Whether a plain `{}` may have methods.
    pub(super) fn has_table_methods(&self) -> bool {
        self.has(Habit::Methods) && self.has(Habit::DefaultTags)
    }
}

fn known_name(traits: &Traits, name: &[u8]) -> Option<&'static str> {
    library::name_in(traits, name).or_else(|| modern_global(name))
}
