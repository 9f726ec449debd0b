//! A string pattern as a regular expression, for a search that backtracks too much.
//!
//! Without `%b` and back-references a pattern is regular, and leftmost-first matching prefers what
//! backtracking would find first. So the answer is the same, in time linear in the subject.

use std::ops::Range;

use regex_automata::meta::Regex;
use regex_automata::{Anchored, Input};
use regex_syntax::hir::{Capture, Hir, Look};

use super::PatternError;
use super::string::{Item, StringPattern};

/// A search here cannot be cancelled, and at worst takes a step for each item at each byte.
const MAX_STEPS: usize = 1 << 28;
const MAX_ITEMS: usize = 10_000;

/// `pattern`'s regular expression, if it has one that suits a subject of `length` bytes.
pub(super) fn of(pattern: &StringPattern, length: usize) -> Option<&Regex> {
    let items = pattern.items.len();
    let is_suitable = items <= MAX_ITEMS && items.saturating_mul(length) <= MAX_STEPS;
    is_suitable.then(|| pattern.regex.get_or_init(|| compile(pattern)).as_deref())?
}

/// Each parenthesis becomes an empty group, which marks its place whether or not it is closed.
fn compile(pattern: &StringPattern) -> Option<Box<Regex>> {
    let mut index = 0;
    let translate = |item: &Item| {
        Some(match item {
            Item::One(class) => class.to_regex(1, Some(1), true),
            Item::Optional { class, .. } => class.to_regex(0, Some(1), true),
            Item::Longest { run, least, .. } => {
                run.bytes().to_regex((*least > 0).into(), None, true)
            }
            Item::Shortest(class, _) => class.to_regex(0, None, false),
            Item::Open(_) | Item::Close(_) => {
                index += 1;
                Hir::capture(Capture { index, name: None, sub: Box::new(Hir::empty()) })
            }
            Item::End => Hir::look(Look::End),
            Item::Mistake(_) => Hir::empty(),
            Item::BackReference(_) | Item::Balanced(..) => return None,
        })
    };
    let whole = Hir::concat(pattern.items.iter().map(translate).collect::<Option<_>>()?);
    let config = Regex::config().utf8_empty(false);
    Regex::builder().configure(config).build_from_hir(&whole).ok().map(Box::new)
}

/// The first match at or after `from`, with its `captures`.
pub(super) fn find(
    regex: &Regex,
    pattern: &StringPattern,
    subject: &[u8],
    from: usize,
    captures: &mut [Range<usize>],
) -> Result<Option<Range<usize>>, PatternError> {
    let anchored = if pattern.is_anchored { Anchored::Yes } else { Anchored::No };
    let mut groups = regex.create_captures();
    regex.search_captures(&Input::new(subject).range(from..).anchored(anchored), &mut groups);
    let Some(found) = groups.get_match() else { return Ok(None) };
    let mut marks = groups.iter().skip(1).flatten().map(|group| group.start);
    for item in &pattern.items {
        match *item {
            Item::Open(capture) => captures[capture].start = marks.next().unwrap_or(0),
            Item::Close(capture) => captures[capture].end = marks.next().unwrap_or(0),
            Item::Mistake(mistake) => return Err(mistake),
            _ => {}
        }
    }
    Ok(Some(found.range()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Dialect;
    use crate::pattern::{Alphabet, Compiler, Matcher, Stop};

    /// On so short a subject, the matcher never stops backtracking.
    #[test]
    fn the_answers_are_those_of_backtracking() {
        let pieces = [
            "a",
            "b",
            ".",
            "%a",
            "[^a]",
            "%z",
            "[\u{e9}-a]",
            "[b-a]",
            "*",
            "*",
            "+",
            "-",
            "-",
            "?",
            "(",
            "(",
            ")",
            ")",
            "$",
            "^",
            "%",
            "[",
        ];
        let compiler =
            Compiler { syntax: &Dialect::Lua40.traits().patterns, alphabet: &Alphabet::ascii() };
        let (mut random, mut matcher, mut matches) =
            (fastrand::Rng::with_seed(4), Matcher::default(), 0);
        for _ in 0..2000 {
            let text: String =
                (0..random.usize(..9)).filter_map(|_| random.choice(pieces)).collect();
            let pattern = StringPattern::compile(text.as_bytes(), compiler);
            let Some(regex) = of(&pattern, 12) else {
                assert!(text.contains("%b"), "{text}");
                continue;
            };
            for _ in 0..8 {
                let subject: Vec<u8> = (0..random.usize(..12))
                    .filter_map(|_| random.choice(*b"aaabb\n\0\xC3\xA9*"))
                    .collect();
                let (from, mut captures) =
                    (random.usize(..=subject.len()), vec![0..0; pattern.capture_count()]);
                let found = find(regex, &pattern, &subject, from, &mut captures);
                let expected =
                    matcher.find(&pattern, &subject, from, &|| false).map_err(|stop| match stop {
                        Stop::Mistake(mistake) => mistake,
                        Stop::Cancelled => unreachable!(),
                    });
                assert_eq!(found, expected, "{text:?} in {subject:?} from {from}");
                if matches!(found, Ok(Some(_))) && pattern.check_captures_closed().is_ok() {
                    assert_eq!(captures, matcher.captures(), "{text:?} in {subject:?} from {from}");
                    matches += 1;
                }
            }
        }
        assert!(matches > 1000, "{matches}");
    }
}
