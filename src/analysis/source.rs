//! The source in a file, whether it was saved as text or precompiled.

use std::borrow::Cow;

use crate::chunk::{Engine, decompile, is_precompiled};
use crate::dialect::Traits;
use crate::syntax::decode_file;

pub(crate) struct Source<'f> {
    pub(crate) text: Cow<'f, [u8]>,
    /// What the file was precompiled for, if it was.
    pub(crate) engine: Option<Engine>,
}

impl Source<'_> {
    /// Fails with the reason why the file holds no source.
    pub(crate) fn of(file: &[u8]) -> Result<Source<'_>, String> {
        if !is_precompiled(file) {
            return Ok(Source { text: decode_file(file)?, engine: None });
        }
        let script = decompile(file).map_err(|problem| problem.to_string())?;
        Ok(Source { text: script.without_pragma().to_vec().into(), engine: Some(script.engine()) })
    }

    /// The traits by which to read it, in a tree that has `traits`.
    pub(crate) fn traits(&self, traits: &'static Traits) -> &'static Traits {
        self.engine.map_or(traits, |engine| traits.for_chunk_of(engine.dialect()))
    }
}
