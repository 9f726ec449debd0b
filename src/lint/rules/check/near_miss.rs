//! Guesses what an undefined global was meant to be, and whether it is a slip at all.
//!
//! A host's API is full of names that are one letter apart, such as `GetTask` and `SetTask`, or
//! `AddItem` and `AddItem2`. So spelling alone proves little, and the tree's habits count too.

use std::cell::OnceCell;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::ops::Range;

use super::prelude::*;
use crate::analysis::facts::Facts;
use crate::analysis::outline::{Definition, DefinitionKind, outline};
use crate::analysis::spelling::edits;
use crate::analysis::walk::{Ancestors, Visitor, walk};
use crate::analysis::workspace::summary::Value;

/// A name that more scripts than this read is taken to be the host's.
const MAX_READERS: usize = 3;
/// So is one with more reads than this, if the other name is in another script or differs only in
/// letter case, and is not much more common.
const MAX_READS: usize = 2;
/// A name that nothing defines is known to be the host's if it has this many times the reads.
const HOST_MAJORITY: usize = 20;
/// Shorter names are all alike.
const MIN_LENGTH: usize = 4;

/// What one global may have been meant to be, the best first.
pub(super) struct Guesses<'a>(Vec<Guess<'a>>);

struct Guess<'a> {
    name: &'a [u8],
    /// The global is more likely a slip for this than a name of the host's.
    is_likely: bool,
    edits: usize,
    origin: Origin,
    /// The scope of a local.
    scope: Range<usize>,
    /// The text of a function in this file. There the global is what the function wraps.
    body: Range<usize>,
}

/// Where a known name comes from, the nearest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    Local,
    File,
    Library,
    Tree,
    /// Nothing defines it, but the tree uses it a great deal.
    Host,
}

impl<'a> Guesses<'a> {
    pub(super) fn best_at(&self, place: Span) -> Option<&'a [u8]> {
        let holds = |guess: &&Guess<'_>| {
            guess.scope.contains(&place.start()) && !guess.body.contains(&place.start())
        };
        self.0.iter().find(holds).map(|guess| guess.name)
    }
}

pub(super) struct Speller<'c, 'a> {
    checker: &'c Checker<'a>,
    /// Made only if a name in this file is spelt like an undefined global.
    outline: OnceCell<Vec<Definition>>,
    declaration_ends: OnceCell<HashMap<usize, usize>>,
}

impl<'c, 'a> Speller<'c, 'a> {
    pub(super) fn new(checker: &'c Checker<'a>) -> Self {
        Speller { checker, outline: OnceCell::new(), declaration_ends: OnceCell::new() }
    }

    /// With no API declared, these are only the likely guesses, and `None` means that the undefined
    /// global `name` is taken to be the host's.
    pub(super) fn guesses(&self, name: &[u8]) -> Option<Guesses<'a>> {
        let workspace = self.checker.workspace;
        let is_declared = workspace.api.is_declared();
        if !is_declared && workspace.mentions(name).readers > MAX_READERS {
            return None;
        }
        let mut guesses = self.locals(name);
        guesses.extend(self.globals(name));
        guesses.retain(|guess| guess.is_likely || is_declared);
        guesses.sort_by_key(|each| {
            (
                !each.is_likely,
                each.edits,
                each.origin,
                Reverse(workspace.mentions(each.name).reads),
                each.name,
            )
        });
        (is_declared || !guesses.is_empty()).then_some(Guesses(guesses))
    }

    fn outline(&self) -> &[Definition] {
        self.outline.get_or_init(|| outline(self.checker.source, self.checker.traits))
    }

    /// A local is not in scope in its own declaration, such as `local level = Level()`.
    fn declaration_ends(&self) -> &HashMap<usize, usize> {
        self.declaration_ends.get_or_init(|| {
            let (facts, (ancestors, ends)) = (self.checker.facts, Default::default());
            let mut declarations = Declarations { facts, ancestors, ends };
            walk(facts.chunk, &mut declarations);
            declarations.ends
        })
    }

    fn locals(&self, name: &[u8]) -> Vec<Guess<'a>> {
        let Checker { source, chunk, .. } = *self.checker;
        if !chunk.locals.iter().any(|local| edits(name, local.name).is_some()) {
            return Vec::new();
        }
        let guess = |local: &Definition| {
            let DefinitionKind::Local(end) = local.kind else { return None };
            let guess = self.guess(name, local.name.of(source), Origin::Local)?;
            let start = self.declaration_ends().get(&local.name.start()).copied();
            Some(Guess { scope: start.unwrap_or(local.name.end())..end, ..guess })
        };
        self.outline().iter().filter_map(guess).collect()
    }

    fn globals(&self, name: &[u8]) -> impl Iterator<Item = Guess<'a>> {
        let Checker { workspace, traits, .. } = *self.checker;
        let library = traits.globals().map(|global| (global.name.as_bytes(), Origin::Library));
        let common = HOST_MAJORITY * workspace.mentions(name).reads;
        let origin = move |other: &'a [u8]| {
            if !self.checker.own_definitions(other).is_empty() {
                Some((other, Origin::File))
            } else if workspace.defines(other) {
                Some((other, Origin::Tree))
            } else {
                let is_common =
                    !workspace.api.is_declared() && workspace.mentions(other).reads >= common;
                is_common.then_some((other, Origin::Host))
            }
        };
        let known = library.chain(workspace.names_near(name).filter_map(origin));
        known.filter_map(move |(other, origin)| self.guess(name, other, origin))
    }

    fn guess(&self, name: &[u8], other: &'a [u8], origin: Origin) -> Option<Guess<'a>> {
        let edits = edits(name, other)?;
        let is_likely = edits <= 1
            && is_slip(name, other, origin)
            && self.fits(name, other, origin)
            && self.is_rare(name, other, origin);
        let is_wrapper = |each: &&Definition| {
            each.parameters.is_some() && each.name.of(self.checker.source) == other
        };
        // A wrapper is named as what it wraps, in another style. Any other slip there is a recursive call.
        let may_wrap = is_likely && origin == Origin::File && edits == 0;
        let wrapper = may_wrap.then(|| self.outline().iter().find(is_wrapper)).flatten();
        let body = wrapper.map_or(0..0, |each| each.extent.start()..each.extent.end());
        Some(Guess { name: other, is_likely, edits, origin, scope: 0..usize::MAX, body })
    }

    fn is_rare(&self, name: &[u8], other: &[u8], origin: Origin) -> bool {
        let [own, others] = [name, other].map(|name| self.checker.workspace.mentions(name).reads);
        let is_doubtful =
            origin == Origin::Tree || origin != Origin::Local && name.eq_ignore_ascii_case(other);
        !is_doubtful || own <= MAX_READS || others >= HOST_MAJORITY * own
    }

    /// Whether `other` is a function if `name` is called, and not otherwise.
    fn fits(&self, name: &[u8], other: &[u8], origin: Origin) -> bool {
        let Checker { workspace, traits, .. } = *self.checker;
        let is_called = self.checker.own_reads(name).arguments.is_some();
        let fits = |value: &Value| match value {
            // A function of this file may well be passed as a callback.
            Value::Function(_) => is_called || origin == Origin::File,
            Value::Unknown => true,
            Value::Table | Value::Scalar => !is_called,
        };
        match origin {
            // `Research(research)`
            Origin::Local => !is_called || !name.eq_ignore_ascii_case(other),
            Origin::Library => {
                traits.global(other).is_some_and(|each| each.is_function == is_called)
            }
            Origin::Host => (workspace.mentions(other).callers_from(0) > 0) == is_called,
            Origin::File | Origin::Tree => {
                workspace.api.declares(other)
                    || workspace.definitions(other).any(|(_, each)| fits(&each.value))
            }
        }
    }
}

struct Declarations<'a> {
    facts: &'a Facts<'a>,
    ancestors: Ancestors<'a>,
    /// Where each `local` statement ends, by the offset of each of its names.
    ends: HashMap<usize, usize>,
}

impl<'a> Visitor<'a> for Declarations<'a> {
    fn ancestors(&mut self) -> &mut Ancestors<'a> {
        &mut self.ancestors
    }

    fn statement(&mut self, statement: &'a Statement<'a>) {
        let StatementKind::Local { names, .. } = &statement.kind else { return };
        let places = names.iter().filter_map(|&id| self.facts.span_of(self.facts.chunk[id].name));
        self.ends.extend(places.map(|name| (name.start(), statement.span.end())));
    }

    fn expression(&mut self, _: &'a Expression<'a>, _: Usage<'a>) {}
}

/// Whether two names, which are one edit apart at most, differ by a slip of the keys, rather than
/// being two of one family. A local needs the least evidence.
fn is_slip(name: &[u8], other: &[u8], origin: Origin) -> bool {
    if name.len().max(other.len()) < MIN_LENGTH {
        return false;
    }
    let is_constant = |name: &[u8]| !name.iter().any(u8::is_ascii_lowercase);
    if name.eq_ignore_ascii_case(other) {
        return match origin {
            // `RandomSeed` is how a host would name its own.
            Origin::Library => name[1..] == other[1..],
            // `PET_Create` and `Pet_Create`
            Origin::Tree => name.iter().zip(other).filter(|(a, b)| a != b).count() == 1,
            _ => is_constant(name) == is_constant(other),
        };
    }
    let start = name.iter().zip(other).take_while(|(a, b)| a == b).count();
    let ends = name[start..].iter().rev().zip(other[start..].iter().rev());
    let end = ends.take_while(|(a, b)| a == b).count();
    let (typed, meant) = (&name[start..name.len() - end], &other[start..other.len() - end]);
    let longer = if name.len() > other.len() { name } else { other };
    let starts_word = start == 0
        || longer[start - 1] == b'_'
        || longer[start].is_ascii_uppercase() && !longer[start - 1].is_ascii_uppercase();
    let is_affix =
        longer[start] == b'_' || !longer.get(start + 1).is_some_and(u8::is_ascii_lowercase);
    match (typed, meant) {
        // `Step1` and `Step6`
        _ if typed.iter().chain(meant).any(u8::is_ascii_digit) => false,
        ([a, b], [c, d]) => a == d && b == c,
        // A change of letter case on top of the edit.
        ([_, _, ..], _) | (_, [_, _, ..]) => false,
        _ if origin == Origin::Local => longer[start] != b'_' || start > 0,
        // `GetTask` and `SetTask`, `PosX` and `PosY`, `_Start` and `Start`
        _ if starts_word && (typed.len() == meant.len() || is_affix) => false,
        // `GetItem` and `GetItems`, `TEAM_Add` and `TEAMS_Add`
        _ if longer.get(start + 1).is_none_or(|&next| next == b'_') => {
            longer[start].is_ascii_lowercase() && longer[start] != b's'
        }
        // A short word with one letter changed is often another word.
        ([_], [_]) => name.len() > MIN_LENGTH,
        _ => true,
    }
}

#[cfg(test)]
mod tests {
    use super::{Origin, is_slip};

    #[test]
    fn slips_are_told_from_families() {
        let is_slip = |pair: &str| {
            let (name, other) = pair.split_once('/').unwrap();
            is_slip(name.as_bytes(), other.as_bytes(), Origin::Tree)
        };
        let slips = "Rewrad/Reward Rewad/Reward Rewardd/Reward Rewerd/Reward rint/print \
                     Msg2player/Msg2Player MAX_LEVL/MAX_LEVEL NEWBIECIRCLE/NEWBIE_CIRCLE";
        let families = "SetTask/GetTask UI_SetText/UI_GetText GetPosX/GetPosY Step6/Step1 \
                        AddItem2/AddItem _Start/Start GetItems/GetItem HGN_SCOUT/Hgn_Scout \
                        eShield/Shield nisLoad/NISLoad ReturnCity/return_city Say/Pay";
        slips.split(' ').for_each(|pair| assert!(is_slip(pair), "{pair}"));
        families.split(' ').for_each(|pair| assert!(!is_slip(pair), "{pair}"));
    }
}
