//! How decompiled source is read by a runtime, or a tree, of another dialect.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use crate::Dialect;
use crate::dialect::{Semantics, Traits};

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
