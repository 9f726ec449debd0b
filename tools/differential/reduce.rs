//! Shrinks a program of hundreds of lines to the few that matter, so that a person can read it.

use anyhow::Result;

use crate::program::Program;

/// Drops statements for as long as `still_differs` accepts the rest. The last program that it
/// accepts is one from which no single statement can be dropped.
pub fn reduce(
    program: &Program,
    mut still_differs: impl FnMut(&Program) -> Result<bool>,
) -> Result<()> {
    let mut smallest = program.clone();
    // Dropping a use can free the definition above it, so passes repeat until one drops nothing.
    loop {
        let (mut position, mut shrank) = (0, false);
        while let Some(candidate) = smallest.without(position) {
            if still_differs(&candidate)? {
                (smallest, shrank) = (candidate, true);
            } else {
                position += 1;
            }
        }
        if !shrank {
            return Ok(());
        }
    }
}
