//! The read-pattern engine, against a matcher that takes one byte at a time.

use std::io::{BufReader, Read};

use oldmoon::{Dialect, ReadPattern};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};

use super::support::run;

type Class = (&'static str, fn(u8) -> bool);

/// Between them, these take each of the engine's ways to scan a run.
const CLASSES: &[Class] = &[
    ("a", |byte| byte == b'a'),
    ("(", |byte| byte == b'('),
    ("-", |byte| byte == b'-'),
    ("%}", |byte| byte == b'}'),
    (".", |_| true),
    ("%a", |byte| byte.is_ascii_alphabetic()),
    ("%d", |byte| byte.is_ascii_digit()),
    ("%S", |byte| !b" \n".contains(&byte)),
    ("%z", |byte| byte == 0),
    ("[^\n]", |byte| byte != b'\n'),
    ("[^,\n]", |byte| !b",\n".contains(&byte)),
    ("[^a,\n]", |byte| !b"a,\n".contains(&byte)),
    ("[a-b%d]", |byte| b"ab01".contains(&byte)),
    ("[]-]", |byte| b"]-".contains(&byte)),
];

#[derive(Clone, Debug)]
struct Item {
    class: Class,
    repeat: &'static str,
    /// How many skips it is inside.
    depth: usize,
}

fn item() -> impl Strategy<Value = Item> {
    (select(CLASSES), select(&["", "?", "*", "*", "+"][..]), select(&[0, 0, 1, 2][..]))
        .prop_map(|(class, repeat, depth)| Item { class, repeat, depth })
}

fn text_of(items: &[Item]) -> String {
    let (mut text, mut depth) = (String::new(), 0);
    for item in items {
        text += &"}".repeat(depth - item.depth.min(depth));
        text += &"{".repeat(item.depth.saturating_sub(depth));
        text += item.class.0;
        text += item.repeat;
        depth = item.depth;
    }
    text + &"}".repeat(depth)
}

#[derive(Debug, Default, PartialEq)]
struct Match {
    is_complete: bool,
    text: Vec<u8>,
    consumed: usize,
}

/// Also returns how many bytes it had to look at.
fn plain_match(items: &[Item], input: &[u8]) -> (Match, usize) {
    let (mut found, mut seen) = (Match::default(), 0);
    for item in items {
        let mut count = 0;
        while count == 0 || matches!(item.repeat, "*" | "+") {
            seen = input.len().min(found.consumed + 1);
            let Some(&byte) = input.get(found.consumed).filter(|&&byte| item.class.1(byte)) else {
                break;
            };
            found.text.extend((item.depth == 0).then_some(byte));
            (found.consumed, count) = (found.consumed + 1, count + 1);
        }
        if count == 0 && matches!(item.repeat, "" | "+") {
            return (found, seen);
        }
    }
    (Match { is_complete: true, ..found }, seen)
}

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(1993), failure_persistence: None, ..Config::default() })]

    #[test]
    fn automata_agree_with_the_plain_matcher_at_every_buffer_size(
        items in prop::collection::vec(item(), 0..6),
        input in prop::collection::vec(select(&b"aaabZ01 ,\n(-]}\0\xE9"[..]), 0..80),
    ) {
        let pattern = ReadPattern::new(text_of(&items).as_bytes(), Dialect::Lua40).unwrap();
        let (expected, seen) = plain_match(&items, &input);
        for size in [1, 2, 3, 7, 64] {
            let mut reader = BufReader::with_capacity(size, &input[..]);
            let mut text = Vec::new();
            let is_complete = pattern.read(&mut reader, &mut text).unwrap();
            if size == 1 {
                prop_assert_eq!(input.len() - reader.get_ref().len(), seen, "bytes asked of the source");
            }
            let consumed = input.len() - reader.read_to_end(&mut Vec::new()).unwrap();
            prop_assert_eq!(&Match { is_complete, text, consumed }, &expected, "buffer of {}", size);
        }
    }
}

/// Mostly fields with separators between them, of which a hot pattern runs on a DFA.
fn record() -> impl Strategy<Value = Vec<Item>> {
    let class = |names: &'static [&str]| {
        select(CLASSES.iter().copied().filter(|class| names.contains(&class.0)).collect::<Vec<_>>())
    };
    let field = (class(&["a", "%a", "%d", "[a-b%d]"]), select(&["?", "*", "*", "+"][..]));
    let separator = (class(&["-", "[]-]"]), select(&["", "", "", "+", "?"][..]));
    (prop::collection::vec((field, separator), 4..6), item()).prop_map(|(fields, last)| {
        let items = fields.into_iter().flat_map(|(field, separator)| [field, separator]);
        items.map(|(class, repeat)| Item { class, repeat, depth: 0 }).chain([last]).collect()
    })
}

proptest! {
    #![proptest_config(Config { cases: 100, rng_seed: RngSeed::Fixed(1993), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_hot_pattern_still_agrees_with_the_plain_matcher(items in record(), seed: u64) {
        let pattern = ReadPattern::new(text_of(&items).as_bytes(), Dialect::Lua40).unwrap();
        let mut random = fastrand::Rng::with_seed(seed);
        for _ in 0..4096 {
            pattern.read(&mut &b""[..], &mut Vec::new()).unwrap();
        }
        for _ in 0..50 {
            let mut input = Vec::new();
            for item in items.iter().cycle().take(items.len() + 2) {
                let members = b"abZ01 ,\n(-]}\0".iter().filter(|&&byte| item.class.1(byte));
                let count = if item.repeat.is_empty() { 1 } else { random.usize(..8).div_ceil(5) };
                input.extend(std::iter::repeat_n(random.choice(members.collect::<Vec<_>>()).unwrap(), count));
            }
            let mut reader = BufReader::with_capacity(random.usize(1..40), &input[..]);
            let mut text = Vec::new();
            let is_complete = pattern.read(&mut reader, &mut text).unwrap();
            let consumed = input.len() - reader.read_to_end(&mut Vec::new()).unwrap();
            prop_assert_eq!(Match { is_complete, text, consumed }, plain_match(&items, &input).0);
        }
    }
}

#[test]
fn a_malformed_pattern_is_refused() {
    for (pattern, message) in [
        ("a}", "unbalanced braces in read pattern"),
        ("[ab", "malformed pattern (missing `]')"),
        ("a%", "malformed pattern (ends with `%')"),
    ] {
        assert_eq!(
            ReadPattern::new(pattern.as_bytes(), Dialect::Lua40).unwrap_err().to_string(),
            message
        );
    }
}

/// The child sends nothing after its question until it has the answer, so a reader that
/// looked one byte too far would wait for ever.
#[test]
#[cfg_attr(windows, ignore = "needs `mkfifo`; see windows::commands")]
fn a_completed_pattern_does_not_block() {
    for (format, question) in
        [("'%a+:'", "name:"), ("'{%a*}:?'", ":"), ("5", "name:"), ("'....{.}'", "name")]
    {
        let script = format!(
            r#"execute("mkfifo answers")
            readfrom("|printf name:; read answer < answers; echo hello $answer")
            print(read({format}))
            writeto("answers") write("moon\n") writeto()
            print(read())"#
        );
        assert_eq!(run(&[], script).success(), format!("{question}\nhello moon\n"));
    }
}
