//! What the scripts of a tree do to the language that they all run in.
//!
//! One script that redefines `write`, or sets a `concat` method, changes what the others mean.
//! A migrated script's mark lists its part, so that a later run sees the same tree.

mod mark;
mod syntax;
mod tokens;

use std::collections::{BTreeMap, BTreeSet};

use super::Set;
use super::source::Source;
use crate::dialect::{Traits, lua5};
use crate::syntax::source::after_migration_mark;
use crate::syntax::tree::Span;

/// A part of the language whose use in one script rules out a plain rewrite in all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Feature {
    /// Any tag method or fallback.
    TagMethods,
    /// A method for `add` or `sub`.
    SumMethods,
    /// A method for `mul`, `div` or `unm`.
    ProductMethods,
    /// A method for `getglobal` or `setglobal`.
    VariableMethods,
    ConcatMethods,
    PowerMethods,
    /// A method for a comparison.
    OrderMethods,
    /// A NaN that may be put in a global or a field, passed or returned.
    StoredNan,
    /// A `gettable` or `settable` method, or the table of globals. The runtime keeps the values of
    /// such a table in a separate store.
    AccessMethods,
    /// A type's own tag, perhaps that of all tables.
    DefaultTags,
    /// The tag of nil, of numbers or of strings, in a place from which it may get a method.
    ScalarTags,
    /// A new table of globals, which replaces the library.
    ReplacedGlobals,
    /// An error handler, which sees the text of errors.
    ErrorHandlers,
    /// A string that may hold a zero byte, at which old Lua's `print` and `format` stop.
    ZeroBytes,
}

/// No mark has a word for these: one that lists [`Feature::TagMethods`] stands for them too.
const UNLISTED: [Feature; 3] =
    [Feature::ProductMethods, Feature::VariableMethods, Feature::ScalarTags];

/// One thing that a script does to the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum SideEffect {
    /// It assigns a name of the library, or of Lua 5's.
    Assigns(&'static str),
    Uses(Feature),
}

#[derive(Debug, Default)]
pub(crate) struct Survey {
    /// Each with its first place, which has a meaning only in the survey of one script.
    effects: BTreeMap<SideEffect, Span>,
    unlisted: BTreeSet<Feature>,
    /// Every global that is assigned.
    globals: Set<Box<[u8]>>,
    /// The known names that scripts with a syntax error seem to assign.
    expected: BTreeSet<&'static str>,
    /// What the marks of earlier runs list, if any script has one.
    marked: Option<BTreeSet<SideEffect>>,
    /// The fewest scripts from which an earlier run has inferred what another can count on.
    inferred_from: Option<usize>,
}

impl Survey {
    pub(crate) fn of_file(contents: &[u8], traits: &'static Traits) -> Survey {
        let Ok(source) = Source::of(contents) else { return Survey::default() };
        let (traits, source) = (source.traits(traits), source.text);
        match after_migration_mark(&source) {
            Some(rest) => Survey::of_migrated(rest, traits),
            None => Survey::of_source(&source, traits, 0)
                .unwrap_or_else(|| Survey::of_unparsed(&source, traits)),
        }
    }

    /// A script with a syntax error may be fixed after the others have been migrated.
    fn of_unparsed(source: &[u8], traits: &'static Traits) -> Survey {
        let names = tokens::assigned_names(source, traits);
        Survey {
            expected: names.iter().filter_map(|name| known_name(traits, name)).collect(),
            globals: names.into_iter().map(Box::from).collect(),
            ..Survey::default()
        }
    }

    pub(crate) fn merge(mut self, other: Survey) -> Survey {
        self.effects.extend(other.effects);
        self.unlisted.extend(other.unlisted);
        self.globals.extend(other.globals);
        self.inferred_from = self.inferred_from.into_iter().chain(other.inferred_from).min();
        self.expected.extend(other.expected);
        self.marked = self.marked.into_iter().chain(other.marked).reduce(|a, b| &a | &b);
        self
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.effects.is_empty()
    }

    pub(crate) fn has(&self, feature: Feature) -> bool {
        self.effects.contains_key(&SideEffect::Uses(feature)) || self.unlisted.contains(&feature)
    }

    /// Adds what only the inference can see: a tag that gets methods is a number from a variable.
    pub(crate) fn note_numbered_tags(&mut self) {
        self.unlisted.insert(Feature::DefaultTags);
    }

    /// How many scripts the tree had, when an earlier run left guards out by what all of them do.
    pub(crate) fn inferred_from(&self) -> Option<usize> {
        self.inferred_from
    }

    /// Whether the tree assigns a name of the library, or of Lua 5's.
    pub(crate) fn assigns(&self, name: &'static str) -> bool {
        self.effects.contains_key(&SideEffect::Assigns(name)) || self.expected.contains(name)
    }

    /// Whether any global called `name` is the tree's own, rather than the host's.
    pub(crate) fn defines(&self, name: &[u8]) -> bool {
        self.globals.contains(name)
    }

    /// Whether the library's `name` may have another value than the library's.
    pub(crate) fn may_replace(&self, name: &'static str) -> bool {
        self.assigns(name) || self.has(Feature::ReplacedGlobals)
    }

    /// Whether a plain `{}` may have methods.
    pub(crate) fn has_table_methods(&self) -> bool {
        self.has(Feature::TagMethods) && self.has(Feature::DefaultTags)
    }
}

/// `name`, if the dialect's library or some Lua 5 has it.
fn known_name(traits: &Traits, name: &[u8]) -> Option<&'static str> {
    traits.global(name).map(|global| global.name).or_else(|| lua5::global(name))
}
