use std::sync::LazyLock;

use super::prelude::*;
use crate::dialect::PatternSyntax;
use crate::dialect::library::columns::Parameter;
use crate::pattern::{Alphabet, Compiler, StringPattern, c_string};

rule! {
    /// A malformed pattern for `strfind` or `gsub`, or a replacement that names a capture it lacks.
    ///
    /// Old Lua reads a pattern as it matches, so the error shows only with a text that gets that far.
    ///
    /// ```lua
    /// print(strfind("cost [5", "[5"))
    /// --> Lua 4.0: an error
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// print(strfind("cost [5", "%[5"))
    /// --> Lua 4.0: 6 7
    /// ```
    "bad-pattern", Error, Check::LibraryCall(check)
}

fn check<'a>(checker: &mut Checker<'a>, call: LibraryCall<'a>) {
    static ALPHABET: LazyLock<Alphabet> = LazyLock::new(Alphabet::ascii);
    let (Some(Parameter::Pattern), [_, argument, rest @ ..]) =
        (call.function.parameter(1), call.arguments)
    else {
        return;
    };
    let (Some(text), syntax) = (checker.facts.string(argument), &checker.traits.patterns) else {
        return;
    };
    let is_search = call.function.name == "strfind";
    if is_search && (rest.len() > 1 || is_plain(text, syntax)) {
        return;
    }
    let pattern = StringPattern::compile(text, Compiler { syntax, alphabet: &ALPHABET });
    if let Some(mistake) = pattern.mistake() {
        let message = format!("this pattern is wrong: {}", mistake.0.replace('\'', "`"));
        let help = "close each `[` and `(`, and put `%` before a special character that is meant as itself";
        checker.report(&RULE, argument.span, message, help);
    } else if let Some(replacement) = rest.first().filter(|_| !is_search)
        && let Some(digit) =
            checker.facts.string(replacement).and_then(|text| missing_capture(text, &pattern))
    {
        let message = format!("the pattern has no capture for `%{}`", char::from(digit));
        let help = "put `( )` around the part of the pattern that is meant, or write `%%` for a percent sign";
        checker.report(&RULE, replacement.span, message, help);
    }
}

/// Whether `strfind` searches for `text` as it is. So it does for a lone `)`.
fn is_plain(text: &[u8], syntax: &PatternSyntax) -> bool {
    !c_string(text).iter().any(|byte| match byte {
        b'+' => syntax.plus,
        b'-' => syntax.shortest,
        _ => b"^$*?.([%".contains(byte),
    })
}

fn missing_capture(mut replacement: &[u8], pattern: &StringPattern) -> Option<u8> {
    loop {
        replacement = match replacement {
            &[b'%', digit @ b'0'..=b'9', ..] if pattern.capture_named(digit).is_err() => {
                return Some(digit);
            }
            [b'%', _, rest @ ..] | [_, rest @ ..] => rest,
            [] => return None,
        };
    }
}
