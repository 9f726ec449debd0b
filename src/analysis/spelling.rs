//! Which names are spelt nearly alike, for "did you mean".

/// The most edits by which two names can be alike.
const MAX_EDITS: usize = 2;
/// One edit is allowed for each run of this many letters.
const LETTERS_PER_EDIT: usize = 3;
/// No typed name is longer, and comparing two takes the product of their lengths.
const MAX_LENGTH: usize = 80;

/// How many letters must be added, dropped, changed or swapped to turn `name` into `other`, if
/// the two are alike. Letter case does not count.
pub(crate) fn edits(name: &[u8], other: &[u8]) -> Option<usize> {
    let limit = (name.len() / LETTERS_PER_EDIT).min(MAX_EDITS);
    if name == other || name.len() > MAX_LENGTH || name.len().abs_diff(other.len()) > limit {
        return None;
    }
    let (own, others) = (letters(name), letters(other));
    if differing(own, others) > limit {
        return None;
    }
    let folded = |name: &[u8]| String::from_utf8_lossy(name).to_ascii_lowercase();
    Some(strsim::osa_distance(&folded(name), &folded(other))).filter(|&edits| edits <= limit)
}

/// The first of the `candidates` that are most like `name`.
pub(crate) fn closest<'c>(
    name: &str,
    candidates: impl Iterator<Item = &'c str>,
) -> Option<&'c str> {
    let alike =
        candidates.filter_map(|each| Some((edits(name.as_bytes(), each.as_bytes())?, each)));
    alike.min_by_key(|&(edits, _)| edits).map(|(_, candidate)| candidate)
}

/// Many names, kept so that those like a given one are found without comparing it with all.
#[derive(Default)]
pub(crate) struct Dictionary {
    by_length: Vec<Vec<(Letters, Box<[u8]>)>>,
}

/// A bit for each letter that a name has.
type Letters = u64;

fn letters(name: &[u8]) -> Letters {
    let bit = |byte: &u8| match byte.to_ascii_lowercase() {
        letter @ b'a'..=b'z' => letter - b'a',
        digit @ b'0'..=b'9' => 26 + digit - b'0',
        _ => 36,
    };
    name.iter().fold(0, |set, byte| set | 1 << bit(byte))
}

/// The fewest edits that could give one name the letters of the other.
fn differing(own: Letters, others: Letters) -> usize {
    (own & !others).count_ones().max((others & !own).count_ones()) as usize
}

impl Dictionary {
    pub(crate) fn insert(&mut self, name: &[u8]) {
        if name.len() <= MAX_LENGTH {
            self.by_length.resize_with(MAX_LENGTH + 1, Vec::new);
            self.by_length[name.len()].push((letters(name), name.into()));
        }
    }

    /// The names that may be like `name`. [`edits`] has the last word.
    pub(crate) fn near(&self, name: &[u8]) -> impl Iterator<Item = &[u8]> + use<'_> {
        let (own, shortest) = (letters(name), name.len().saturating_sub(MAX_EDITS));
        let entries = self.by_length.iter().skip(shortest).take(2 * MAX_EDITS + 1).flatten();
        entries
            .filter(move |(other, _)| differing(own, *other) <= MAX_EDITS)
            .map(|(_, name)| &**name)
    }
}

#[cfg(test)]
mod tests {
    use super::{Dictionary, edits};

    #[test]
    fn the_dictionary_misses_no_name_that_is_alike() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut name = || -> Vec<u8> {
            (0..random.usize(1..9)).map(|_| random.choice(*b"abAc_1").unwrap()).collect()
        };
        let names: Vec<Vec<u8>> = (0..200).map(|_| name()).collect();
        let mut dictionary = Dictionary::default();
        names.iter().for_each(|name| dictionary.insert(name));
        let mut total = 0;
        for name in &names {
            let alike = names.iter().filter(|other| edits(name, other).is_some()).count();
            let found = dictionary.near(name).filter(|other| edits(name, other).is_some());
            assert_eq!(found.count(), alike);
            total += alike;
        }
        assert!(total > 100);
    }
}
