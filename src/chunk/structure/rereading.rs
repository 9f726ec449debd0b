//! Settles what each jump with no test stands for, where that changes the jumps before it.
//!
//! Earlier jumps are threaded through a `break` or the end of a `then` block, but not through the
//! condition `nil`. One statement may take a jump for the first kind, and the next for the second.
//! Such a reading means the same as the chunk, but does not compile to it.

use super::jumps::{Jumps, Role};
use crate::chunk::error::Fault;
use crate::chunk::tree::{Block, Statement};

const MAX_REREADINGS: usize = 24;

/// `body`, or a reading by `parse` in which the statements agree on every jump.
pub(super) fn consistent(
    mut body: Block,
    jumps: &mut Jumps<'_>,
    mut parse: impl FnMut(&Jumps<'_>) -> Result<Block, Fault>,
) -> Block {
    let mut rereadings = 0..MAX_REREADINGS;
    'settled: loop {
        let mut doubtful = Vec::new();
        find_doubtful(&mut body, jumps, &mut doubtful);
        let Some(first) = doubtful.get(..1) else { return body };
        let guesses = [(&doubtful[..], Role::Nil), (first, Role::Nil), (first, Role::Statement)];
        for (steps, role) in guesses.into_iter().skip(usize::from(doubtful.len() == 1)) {
            jumps.assign(steps, role);
            match rereadings.next().map(|_| parse(jumps)) {
                Some(Ok(better)) => {
                    body = better;
                    continue 'settled;
                }
                Some(Err(fault)) if fault.reason != super::TOO_SLOW => {
                    jumps.assign(steps, Role::Unknown)
                }
                _ => break,
            }
        }
        return body;
    }
}

fn find_doubtful(block: &mut Block, jumps: &Jumps<'_>, found: &mut Vec<usize>) {
    for statement in block {
        let arms = match &*statement {
            Statement::If { arms, .. } => &arms[..],
            Statement::While(arm) | Statement::Repeat(arm) => std::slice::from_ref(arm),
            _ => &[],
        };
        let first_tests = arms.iter().filter_map(|arm| arm.first_test);
        found.extend(first_tests.filter(|&step| jumps.may_be_threaded_through(step)));
        statement.blocks_mut().into_iter().for_each(|inner| find_doubtful(inner, jumps, found));
    }
}
