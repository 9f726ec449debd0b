//! Read patterns and formats. The input is `PATTERN|TEXT`.

use std::io::{BufRead, BufReader};

use bstr::{BStr, BString};
use oldmoon::mlua::{Function, Value};
use oldmoon::{Dialect, ReadPattern};

use super::support::{halves, unless_refused, with_dialect, world};

pub fn check(input: &[u8]) {
    let (input, dialect) = with_dialect(input);
    let (pattern, text) = halves(input);
    let by_script = read_in_a_script(pattern, text, dialect);
    let Ok(compiled) = ReadPattern::new(pattern, dialect) else { return };

    let whole = read(&compiled, text);
    assert_eq!(read(&compiled, BufReader::with_capacity(1, text)), whole, "refills change it");
    let (is_met, found, rest) = whole;
    assert!(!(is_met && compiled.is_impossible()), "an impossible pattern matches");
    let mut consumed = text.strip_suffix(&rest[..]).expect("bytes were lost").iter();
    assert!(found.iter().all(|byte| consumed.any(|each| each == byte)), "bytes were made up");

    // Some dialects take a leading `*` for a format, and a numeral for a count.
    let is_numeral = |byte: &u8| byte.is_ascii_digit() || b"nN".contains(byte);
    if !pattern.starts_with(b"*") && !pattern.iter().any(is_numeral) {
        let gives_text = is_met || dialect != Dialect::Lua40 && !found.is_empty();
        assert_eq!(by_script, Some((gives_text.then_some(found), rest)));
    }
}

/// Whether the pattern is met, what it collects, and what it leaves unread.
fn read(pattern: &ReadPattern, mut input: impl BufRead) -> (bool, BString, BString) {
    let (mut found, mut rest) = (Vec::new(), Vec::new());
    let is_met = pattern.read(&mut input, &mut found).unwrap();
    input.read_to_end(&mut rest).unwrap();
    (is_met, found.into(), rest.into())
}

fn read_in_a_script(
    pattern: &[u8],
    text: &[u8],
    dialect: Dialect,
) -> Option<(Option<BString>, BString)> {
    let world = world(dialect, "read");
    let runtime = &world.runtime;
    let [readfrom, read] =
        ["readfrom", "read"].map(|name| runtime.global::<Function>(name).unwrap());
    world.host.set_file("text", text);
    runtime.call::<Value>(&readfrom, "text").unwrap();
    let found = unless_refused(runtime.call(&read, BStr::new(pattern)));
    let rest = runtime.call(&read, ".*").unwrap();
    runtime.call::<()>(&readfrom, ()).unwrap();
    Some((found?, rest))
}
