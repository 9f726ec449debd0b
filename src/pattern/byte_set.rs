//! Sets of bytes, and fast ways to find where a run of them ends.

use std::ops::{BitOr, Not};

use regex_syntax::hir::{self, ClassBytes, ClassBytesRange, Hir};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ByteSet([u64; 4]);

impl ByteSet {
    pub(crate) const ALL: ByteSet = ByteSet([u64::MAX; 4]);

    pub(crate) fn of(members: impl IntoIterator<Item = u8>) -> ByteSet {
        let mut set = ByteSet::default();
        for byte in members {
            set.0[usize::from(byte >> 6)] |= 1 << (byte & 63);
        }
        set
    }

    pub(crate) fn matching(is_member: impl Fn(u8) -> bool) -> ByteSet {
        ByteSet::of((0..=u8::MAX).filter(|&byte| is_member(byte)))
    }

    #[inline]
    pub(crate) fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte >> 6)] >> (byte & 63) & 1 == 1
    }

    pub(crate) fn members(self) -> impl Iterator<Item = u8> {
        (0..4u8).flat_map(move |word| {
            let without_lowest = |bits: &u64| Some(bits & bits.wrapping_sub(1));
            std::iter::successors(Some(self.0[usize::from(word)]), without_lowest)
                .take_while(|&bits| bits != 0)
                .map(move |bits| word * 64 + bits.trailing_zeros() as u8)
        })
    }

    pub(crate) fn only_member(self) -> Option<u8> {
        let mut members = self.members();
        members.next().filter(|_| members.next().is_none())
    }

    pub(crate) fn overlaps(self, other: ByteSet) -> bool {
        (0..4).any(|word| self.0[word] & other.0[word] != 0)
    }

    /// The set as a regular expression, from `min` to `max` times. Parsing one from text would link in
    /// Unicode's tables, which take a tenth of a command's start.
    pub(crate) fn to_regex(self, min: u32, max: Option<u32>, greedy: bool) -> Hir {
        let class = ClassBytes::new(self.members().map(|byte| ClassBytesRange::new(byte, byte)));
        let sub = Box::new(Hir::class(hir::Class::Bytes(class)));
        Hir::repetition(hir::Repetition { min, max, greedy, sub })
    }
}

impl BitOr for ByteSet {
    type Output = ByteSet;

    fn bitor(self, other: ByteSet) -> ByteSet {
        ByteSet(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl Not for ByteSet {
    type Output = ByteSet;

    fn not(self) -> ByteSet {
        ByteSet(self.0.map(|bits| !bits))
    }
}

/// Measures runs of a set's bytes: with vector search, if few bytes can end one.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Run {
    Endless,
    Until(u8),
    Until2(u8, u8),
    Until3(u8, u8, u8),
    Within(ByteSet),
}

impl Run {
    pub(crate) fn new(set: ByteSet) -> Run {
        let mut stops = (!set).members();
        match std::array::from_fn::<_, 4, _>(|_| stops.next()) {
            [None, ..] => Run::Endless,
            [Some(a), None, ..] => Run::Until(a),
            [Some(a), Some(b), None, _] => Run::Until2(a, b),
            [Some(a), Some(b), Some(c), None] => Run::Until3(a, b, c),
            _ => Run::Within(set),
        }
    }

    pub(crate) fn bytes(self) -> ByteSet {
        match self {
            Run::Endless => ByteSet::ALL,
            Run::Until(a) => !ByteSet::of([a]),
            Run::Until2(a, b) => !ByteSet::of([a, b]),
            Run::Until3(a, b, c) => !ByteSet::of([a, b, c]),
            Run::Within(set) => set,
        }
    }

    /// The length of the run at the start of `bytes`.
    #[inline]
    pub(crate) fn length(&self, bytes: &[u8]) -> usize {
        let end = match *self {
            Run::Endless => None,
            Run::Until(a) => memchr::memchr(a, bytes),
            Run::Until2(a, b) => memchr::memchr2(a, b, bytes),
            Run::Until3(a, b, c) => memchr::memchr3(a, b, c, bytes),
            Run::Within(ref set) => bytes.iter().position(|&byte| !set.contains(byte)),
        };
        end.unwrap_or(bytes.len())
    }
}
