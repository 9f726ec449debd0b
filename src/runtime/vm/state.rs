//! What one runtime keeps in Rust. Nothing is shared between runtimes.

use std::any::Any;

use crate::dialect::Traits;
use crate::number::Random;
use crate::pattern::{Alphabet, Cache, Matcher, ReadPattern, StringPattern};
use crate::stream::{Device, Direction, FileId, Files};

pub(crate) struct State {
    pub(crate) traits: &'static Traits,
    pub(crate) files: Files,
    pub(crate) patterns: Patterns,
    pub(crate) random: Random,
    /// Loops are compiled so that Ctrl-C can stop them.
    pub(crate) polls: bool,
    /// A script has named `setlocale`, so comparisons are compiled to follow it.
    pub(crate) may_collate: bool,
    /// A script has chosen a locale for the order of strings.
    pub(crate) collates: bool,
    /// A file of the host's that is waiting to get its handle.
    pub(crate) offered_file: Option<FileId>,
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
    Interrupted,
    TimeLimit,
    MemoryLimit,
    /// In the host's own code. It goes on once Lua's frames are out of the way.
    Panic(Box<dyn Any + Send>),
}

impl Halt {
    /// A panic cannot be copied, and needs no help to go on.
    pub(crate) fn duplicate(&self) -> Option<Halt> {
        match *self {
            Halt::Exit(status) => Some(Halt::Exit(status)),
            Halt::OutputClosed => Some(Halt::OutputClosed),
            Halt::Interrupted => Some(Halt::Interrupted),
            Halt::TimeLimit => Some(Halt::TimeLimit),
            Halt::MemoryLimit => Some(Halt::MemoryLimit),
            Halt::Panic(_) => None,
        }
    }
}

impl State {
    pub(crate) fn new(traits: &'static Traits, files: Files) -> State {
        let patterns = Patterns::new(Alphabet::ascii());
        let random = Random::new(1, traits.numbers.c_library);
        State {
            traits,
            files,
            patterns,
            random,
            polls: false,
            may_collate: false,
            collates: false,
            offered_file: None,
        }
    }

    pub(crate) fn offer_file(&mut self, device: Box<dyn Device>, direction: Direction) {
        self.offered_file =
            Some(self.files.add_one_way(device, direction, "a file of the host's".as_ref(), false));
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
