//! What a chunk's header says of the Lua that it is for, and what follows for its source.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use super::read;
use crate::dialect::{Dialect, Semantics, Traits, Variant};

/// The build of Lua that a chunk was compiled for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Engine {
    pub(super) dialect: Dialect,
    pub(super) is_single_precision: bool,
    pub(super) has_32_bit_long: bool,
}

impl Engine {
    /// The engine of a precompiled file, unless the file is for another Lua or cannot be read.
    pub fn of(file: &[u8]) -> Option<Engine> {
        Some(read::chunks(file).ok()?.first()?.compiler.engine)
    }

    /// [`Dialect::Lua32`] or [`Dialect::Lua40`].
    pub fn dialect(self) -> Dialect {
        self.dialect
    }

    /// Those of [`Variant::Bits32`] and [`Variant::Float`] that the header shows.
    pub fn variants(self) -> impl Iterator<Item = Variant> {
        let bits = self.has_32_bit_long.then_some(Variant::Bits32);
        bits.into_iter().chain(self.is_single_precision.then_some(Variant::Float))
    }
}

impl Traits {
    /// These traits, with those of `compiler` wherever its `luac` has already decided the
    /// meaning. The library, the events and the tables stay, since other scripts share them.
    pub(crate) fn for_chunk_of(&'static self, compiler: Dialect) -> &'static Traits {
        // There are few pairs, so each is made once and then kept.
        static MADE: LazyLock<Mutex<HashMap<(usize, Dialect), &Traits>>> =
            LazyLock::new(Mutex::default);
        let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
        made.entry((std::ptr::from_ref(self).addr(), compiler)).or_insert_with(|| {
            let &Traits { grammar, semantics: own, .. } = compiler.traits();
            let semantics = Semantics {
                one_value_arguments: own.one_value_arguments,
                folds_constants: own.folds_constants,
                concatenates_left: own.concatenates_left,
                ..self.semantics
            };
            Box::leak(Box::new(Traits { grammar, semantics, ..*self }))
        })
    }
}
