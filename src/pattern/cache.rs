//! A bounded cache of compiled patterns. Scripts pass the same few patterns over and over.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;

const SETS: usize = 128;

type Entry<T> = Option<(Box<[u8]>, T)>;

/// Two entries for each hash, the newer first, so that a pair of patterns in one loop never
/// keep evicting each other.
pub(crate) struct Cache<T> {
    sets: Vec<[Entry<T>; 2]>,
}

impl<T> Default for Cache<T> {
    fn default() -> Cache<T> {
        Cache { sets: Vec::new() }
    }
}

impl<T> Cache<T> {
    pub(crate) fn get(&mut self, text: &[u8], compile: impl FnOnce() -> T) -> &T {
        if self.sets.is_empty() {
            self.sets.resize_with(SETS, Default::default);
        }
        let set = &mut self.sets[FixedState::default().hash_one(text) as usize % SETS];
        let holds = |entry: &Entry<T>| entry.as_ref().is_some_and(|(known, _)| **known == *text);
        let way = set.iter().position(holds).unwrap_or_else(|| {
            set[1] = set[0].take();
            0
        });
        &set[way].get_or_insert_with(|| (text.into(), compile())).1
    }
}

#[cfg(test)]
mod tests {
    use super::{Cache, SETS};

    #[test]
    fn compiles_once_and_stays_bounded() {
        let mut cache = Cache::default();
        for number in 0..10_000 {
            let text = number.to_string();
            assert_eq!(*cache.get(text.as_bytes(), || number), number);
            assert_eq!(*cache.get(text.as_bytes(), || panic!("compiled twice")), number);
        }
        assert_eq!(cache.sets.iter().flatten().flatten().count(), 2 * SETS);
    }
}
