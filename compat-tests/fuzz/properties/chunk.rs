//! The chunk reader and the decompiler. Any bytes give source that loads, or an error that says
//! that the file is precompiled.

use bstr::ByteSlice;
use oldmoon::{Error, decompile, is_precompiled};

use super::support::{with_dialect, world};

pub fn check(input: &[u8]) {
    // The header names the dialect.
    let (file, _) = with_dialect(input);
    let script = match decompile(file) {
        Ok(script) => script,
        Err(error) => {
            let message = error.to_string();
            assert_eq!(message.contains("not a precompiled"), !is_precompiled(file), "{message}");
            return assert!(message.contains("precompiled"), "{message}");
        }
    };
    // A line number can ask for megabytes of empty lines, which would only slow the search.
    if script.source().len() > 100_000 {
        return;
    }
    match world(script.dialect(), "chunks").runtime.load(script.source(), "=chunk") {
        Ok(_) => {}
        // The limits on source are in `docs/limits.md`.
        Err(Error::Script(error))
            if ["too complex;", "too many"].iter().any(|it| error.message().contains_str(it)) => {}
        Err(error) => panic!("{error} in {:?}", script.source().as_bstr()),
    }
}
