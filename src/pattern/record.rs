//! A DFA for read patterns of many short fields, such as `%d+,%d+,%d+,%d+{\n}`. The chain in `read.rs`
//! mispredicts a branch where each field ends, and a DFA does not. On other patterns the chain is
//! faster: see `docs/performance.md`.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::{Anchored, Input};
use regex_syntax::hir::Hir;

use super::class::{ReadItem, Repeat};
use super::{ByteSet, Run};

const ITEMS: std::ops::RangeInclusive<usize> = 8..=64;
/// By this many reads, the DFA would have saved about what it takes to build.
const HOT: u32 = 4096;

#[derive(Debug)]
pub(super) struct Record {
    /// How many bytes at the end are skipped.
    skipped: usize,
    reads: AtomicU32,
    dfa: OnceLock<Option<dense::DFA<Vec<u32>>>>,
}

impl Record {
    /// `None` if a DFA would be slower on these items, or would match otherwise.
    pub(super) fn new(items: &[ReadItem]) -> Option<Record> {
        let skipped = items
            .iter()
            .rev()
            .take_while(|item| item.is_skip && item.repeat == Repeat::Once)
            .count();
        let is_short =
            |item: &ReadItem| item.repeat == Repeat::Once || matches!(item.run, Run::Within(_));
        let suits = ITEMS.contains(&items.len())
            && items[..items.len() - skipped].iter().all(|item| !item.is_skip && is_short(item))
            && is_deterministic(items);
        suits.then(|| Record { skipped, reads: AtomicU32::new(0), dfa: OnceLock::new() })
    }

    /// The text and the length of a match that ends inside `buffer`. Anything else is left to the chain.
    #[inline]
    pub(super) fn find<'b>(
        &self,
        items: &[ReadItem],
        buffer: &'b [u8],
    ) -> Option<(&'b [u8], usize)> {
        if self.dfa.get().is_none() && self.reads.fetch_add(1, Ordering::Relaxed) < HOT {
            return None;
        }
        let dfa = self.dfa.get_or_init(|| compile(items)).as_ref()?;
        let length =
            dfa.try_search_fwd(&Input::new(buffer).anchored(Anchored::Yes)).ok()??.offset();
        (length < buffer.len()).then(|| (&buffer[..length - self.skipped], length))
    }
}

/// Whether no repetition can take a byte that a later item could. A regular expression would give it back.
fn is_deterministic(items: &[ReadItem]) -> bool {
    let mut starters = ByteSet::default();
    items.iter().rev().all(|item| {
        let is_clear = item.repeat == Repeat::Once || !item.class.overlaps(starters);
        starters = if item.repeat.minimum() == 0 { starters | item.class } else { item.class };
        is_clear
    })
}

fn compile(items: &[ReadItem]) -> Option<dense::DFA<Vec<u32>>> {
    let translate = |item: &ReadItem| {
        let max = matches!(item.repeat, Repeat::Once | Repeat::Optional).then_some(1);
        item.class.to_regex(item.repeat.minimum() as u32, max, true)
    };
    let whole = Hir::concat(items.iter().map(translate).collect());
    let config = thompson::Config::new().utf8(false).which_captures(thompson::WhichCaptures::None);
    let nfa = thompson::Compiler::new().configure(config).build_from_hir(&whole).ok()?;
    let config = dense::Config::new().start_kind(StartKind::Anchored);
    dense::Builder::new().configure(config).build_from_nfa(&nfa).ok()
}
