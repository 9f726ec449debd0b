//! Runs string patterns. It backtracks on a stack of its own, so no pattern overflows ours, and
//! hands a search that takes too long to `regex.rs`.

use std::ops::Range;

use super::landmark::Landmark;
use super::string::{Item, StringPattern};
use super::{PatternError, regex};

/// How many bytes or steps pass between two chances to give up.
const WORK_BETWEEN_CHECKS: usize = 1 << 16;
/// How much work backtracking may do for each byte of the subject.
const BUDGET_PER_BYTE: usize = 4;

/// Why a search has no answer.
#[derive(Debug)]
pub(crate) enum Stop {
    Mistake(PatternError),
    Cancelled,
}

/// The memory of a search, kept to be used again. It has the last match's captures.
#[derive(Default)]
pub(crate) struct Matcher {
    captures: Vec<Range<usize>>,
    choices: Vec<Choice>,
    work: usize,
}

/// An item that could have ended elsewhere: at `end` now, and as early as `earliest`.
struct Choice {
    item: usize,
    end: usize,
    earliest: usize,
}

impl Matcher {
    /// The first match that starts at or after `from`.
    pub(crate) fn find(
        &mut self,
        pattern: &StringPattern,
        subject: &[u8],
        from: usize,
        is_cancelled: &dyn Fn() -> bool,
    ) -> Result<Option<Range<usize>>, Stop> {
        self.captures.resize(pattern.capture_count(), 0..0);
        // In checks. The first may come at once, since `work` goes on from the last search.
        let (mut start, mut budget) =
            (from, subject.len().saturating_sub(from) * BUDGET_PER_BYTE / WORK_BETWEEN_CHECKS + 2);
        let mut next_landmark = from;
        while start <= subject.len() {
            if let Some(run) = &pattern.skip {
                start += run.length(&subject[start..]);
            }
            let mut linear = None;
            let mut must_stop = || {
                budget = budget.saturating_sub(1);
                linear = (budget == 0).then(|| regex::of(pattern, subject.len() - start)).flatten();
                linear.is_some() || is_cancelled()
            };
            let end = self.match_at(pattern, subject, start, &mut must_stop);
            if let Some(linear) = linear {
                return regex::find(linear, pattern, subject, start, &mut self.captures)
                    .map_err(Stop::Mistake);
            }
            let end = end?;
            if end.is_some() || pattern.is_anchored {
                return Ok(end.map(|end| start..end));
            }
            start += 1;
            if start > next_landmark
                && let Some(landmark) =
                    pattern.landmark.get_or_init(|| Landmark::of(&pattern.items).map(Box::new))
            {
                let Some(next) = landmark.next(subject, start) else { break };
                (start, next_landmark) = next;
            }
        }
        Ok(None)
    }

    pub(crate) fn captures(&self) -> &[Range<usize>] {
        &self.captures
    }

    fn match_at(
        &mut self,
        pattern: &StringPattern,
        subject: &[u8],
        start: usize,
        must_stop: &mut impl FnMut() -> bool,
    ) -> Result<Option<usize>, Stop> {
        self.choices.clear();
        let (mut index, mut at) = (0, start);
        while let Some(item) = pattern.items.get(index) {
            if let Some(end) = self.step(item, index, subject, at)? {
                self.work += end - at;
                (index, at) = (index + 1, end);
                continue;
            }
            self.work += 1;
            if self.work >= WORK_BETWEEN_CHECKS {
                self.work = 0;
                if must_stop() {
                    return Err(Stop::Cancelled);
                }
            }
            let Some(resumed) = self.backtrack(pattern, subject) else { return Ok(None) };
            (index, at) = resumed;
        }
        Ok(Some(at))
    }

    /// Where `item` ends, on its first try at `at`.
    #[inline]
    fn step(
        &mut self,
        item: &Item,
        index: usize,
        subject: &[u8],
        at: usize,
    ) -> Result<Option<usize>, Stop> {
        let rest = &subject[at..];
        let (least, most) = match item {
            Item::One(class) => {
                return Ok(rest.first().filter(|&&byte| class.contains(byte)).map(|_| at + 1));
            }
            Item::Optional { class, gives_back } => {
                let most = rest.first().is_some_and(|&byte| class.contains(byte)).into();
                (if *gives_back { 0 } else { most }, most)
            }
            Item::Longest { run, least, gives_back } => {
                let most = run.length(rest);
                (if *gives_back { *least } else { most.max(*least) }, most)
            }
            Item::Shortest(_, skip) => {
                let end = at + skip.length(rest);
                self.choices.push(Choice { item: index, end, earliest: end });
                return Ok(Some(end));
            }
            Item::Open(capture) => {
                self.captures[*capture].start = at;
                (0, 0)
            }
            Item::Close(capture) => {
                self.captures[*capture].end = at;
                (0, 0)
            }
            Item::BackReference(capture) => {
                let text = &subject[self.captures[*capture].clone()];
                return Ok(rest.starts_with(text).then_some(at + text.len()));
            }
            Item::Balanced(open, close) => {
                let length = balanced_length(rest, *open, *close);
                self.work += length.err().unwrap_or(0);
                return Ok(length.ok().map(|length| at + length));
            }
            Item::End => return Ok(rest.is_empty().then_some(at)),
            Item::Mistake(mistake) => return Err(Stop::Mistake(*mistake)),
        };
        if most > least {
            self.choices.push(Choice { item: index, end: at + most, earliest: at + least });
        }
        Ok((most >= least).then_some(at + most))
    }

    /// Takes the latest open choice, and returns the item and position to go on from.
    fn backtrack(&mut self, pattern: &StringPattern, subject: &[u8]) -> Option<(usize, usize)> {
        loop {
            let choice = self.choices.last_mut()?;
            let next = match &pattern.items[choice.item] {
                Item::Shortest(class, skip) => match &subject[choice.end..] {
                    [byte, rest @ ..] if class.contains(*byte) => {
                        Some(choice.end + 1 + skip.length(rest))
                    }
                    _ => None,
                },
                _ => (choice.end > choice.earliest).then(|| choice.end - 1),
            };
            let Some(end) = next else {
                self.choices.pop();
                continue;
            };
            self.work += end.abs_diff(choice.end);
            choice.end = end;
            return Some((choice.item + 1, end));
        }
    }
}

/// The length of the balanced text at the start of `text`, or how far it was searched for.
fn balanced_length(text: &[u8], open: u8, close: u8) -> Result<usize, usize> {
    let inside = text.strip_prefix(&[open]).ok_or(0usize)?;
    let mut depth: usize = 1;
    let end = memchr::memchr2_iter(open, close, inside).find(|&at| {
        depth = if inside[at] == close { depth - 1 } else { depth + 1 };
        depth == 0
    });
    end.map(|at| at + 2).ok_or(text.len())
}
