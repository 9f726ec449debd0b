//! `strfind` and `gsub`. The input is `PATTERN|SUBJECT|REPLACEMENT`.

use bstr::{BStr, BString, ByteSlice};
use oldmoon::Dialect;
use oldmoon::mlua::{Function, Lua, Variadic};

use super::support::{halves, unless_refused, with_dialect, world};

/// Lua 5's backtracking takes the subject's length to the power of the repetitions.
const MAX_REPETITIONS: usize = 4;
const MAX_SUBJECT: usize = 40;

thread_local!(static LUA_5: Lua = Lua::new());

pub fn check(input: &[u8]) {
    let (input, dialect) = with_dialect(input);
    let (pattern, rest) = halves(input);
    let (subject, replacement) = halves(rest);
    let count = |signs: &[u8]| pattern.iter().filter(|byte| signs.contains(byte)).count();
    let is_slow = count(b"*+-") + count(b"?") / 4 > MAX_REPETITIONS;
    let subject = &subject[..subject.len().min(if is_slow { 1 } else { MAX_SUBJECT })];
    let [pattern, subject, replacement] = [pattern, subject, replacement].map(BStr::new);

    let world = world(dialect, "strings");
    let runtime = &world.runtime;
    let [strfind, gsub] = ["strfind", "gsub"].map(|name| runtime.global::<Function>(name).unwrap());
    let found: Option<Match> = unless_refused(runtime.call(strfind, (subject, pattern)));
    unless_refused(runtime.call::<BString>(&gsub, (subject, pattern, replacement)));

    if dialect == Dialect::Lua40 {
        if let Some((ours, theirs)) = found.zip(find_in_lua_5(subject, pattern)) {
            assert_eq!((ours.0, ours.1, &ours.2[..]), (theirs.0, theirs.1, &theirs.2[..]));
        }
        // One of these is written in Rust, and the other in Lua.
        let nothing = runtime.create_function(|_, ()| Ok(())).unwrap();
        let by_text = unless_refused(runtime.call(&gsub, (subject, pattern, "")));
        let by_call = unless_refused(runtime.call(&gsub, (subject, pattern, nothing)));
        let both: Option<((BString, f64), (BString, f64))> = by_text.zip(by_call);
        assert!(both.as_ref().is_none_or(|(text, call)| text == call), "{both:?}");
    }
}

/// The first and the last position, and the captures.
type Match = (Option<usize>, Option<usize>, Variadic<BString>);

/// Lua 5 kept the patterns of 4.0, and gave a meaning to a few more.
fn find_in_lua_5(subject: &BStr, pattern: &BStr) -> Option<Match> {
    if ["()", "%f", "%g", "%G", "\0"].iter().any(|newer| pattern.contains_str(newer)) {
        return None;
    }
    LUA_5.with(|lua| {
        let find: Function = lua.load("string.find").eval().unwrap();
        find.call((subject, pattern)).ok()
    })
}
