//! What one runtime keeps in Rust. Nothing is shared between runtimes.

use std::any::Any;

use super::native::Random;
use crate::dialect::Traits;
use crate::pattern::{Alphabet, Cache, Matcher, ReadPattern, StringPattern};
use crate::stream::Files;

pub(crate) struct State {
    pub(crate) traits: &'static Traits,
    pub(crate) files: Files,
    pub(crate) patterns: Patterns,
    pub(crate) random: Random,
    /// Loops are compiled so that Ctrl-C can stop them.
    pub(crate) polls: bool,
    /// Why the script is being unwound, until the host has heard of it.
    pub(crate) halt: Option<Halt>,
}

/// The patterns compiled under one locale.
pub(crate) struct Patterns {
    pub(crate) alphabet: Alphabet,
    pub(crate) reads: Cache<ReadPattern>,
    pub(crate) strings: Cache<StringPattern>,
    pub(crate) matcher: Matcher,
}

/// An end that the script cannot catch.
pub(crate) enum Halt {
    Exit(i32),
    OutputClosed,
    /// In a host's device. It goes on once Lua's frames are out of the way.
    Panic(Box<dyn Any + Send>),
}

impl State {
    pub(crate) fn new(traits: &'static Traits, files: Files) -> State {
        let patterns = Patterns::new(Alphabet::ascii());
        State { traits, files, patterns, random: Random::new(1), polls: false, halt: None }
    }
}

impl Patterns {
    pub(crate) fn new(alphabet: Alphabet) -> Patterns {
        Patterns {
            alphabet,
            reads: Cache::default(),
            strings: Cache::default(),
            matcher: Matcher::default(),
        }
    }
}
