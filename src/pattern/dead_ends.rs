//! Keeps backtracking from taking exponential time.
//!
//! Without back-references, whether the rest of a pattern matches depends only on where it
//! starts. So a search that comes back to the same item at the same place can only fail again.

use super::string::StringPattern;

/// The table takes a bit for each item at each place. This is 128 MiB.
const MAX_BITS: usize = 1 << 30;

/// The choices that one search has already tried.
#[derive(Default)]
pub(super) struct DeadEnds {
    /// Stays empty until a search has backtracked more than most ever do.
    tried: Vec<u64>,
    retries: usize,
}

impl DeadEnds {
    /// Notes that `item` is to end at `end`, and returns whether that is known to fail.
    #[inline]
    pub(super) fn is_known(
        &mut self,
        pattern: &StringPattern,
        subject: &[u8],
        item: usize,
        end: usize,
    ) -> bool {
        let places = subject.len() + 1;
        self.retries += 1;
        if self.retries == 4 * places && !pattern.refers_back() {
            let bits = pattern.items.len().saturating_mul(places);
            self.tried = vec![0; if bits <= MAX_BITS { bits.div_ceil(64) } else { 0 }];
        }
        if self.tried.is_empty() {
            return false;
        }
        let bit = item * places + end;
        let (word, mask) = (&mut self.tried[bit / 64], 1 << (bit % 64));
        std::mem::replace(word, *word | mask) & mask != 0
    }
}
