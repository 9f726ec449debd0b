use super::prelude::*;
use crate::dialect::Traits;
use crate::lint::checker::Diagnostic;
use crate::lint::output::excerpt::printable;
use crate::syntax::{Suggestion, SyntaxError};

rule! {
    /// A file that its own dialect cannot parse, so that the old interpreter rejects it too.
    ///
    /// Often it has Lua 5 syntax in it, and then the finding says which. If it parses with another
    /// `--lua` or with a `--variant`, the finding names the flag. Nothing else in the file is
    /// checked, and `--select` leaves this rule on.
    ///
    /// ```lua
    /// print(#t)
    /// ```
    "syntax-error", Error, Check::None
}

/// How many characters of a long token a message quotes.
const QUOTED: usize = 40;

/// For a file that holds no source.
pub(crate) fn undecodable(problem: String) -> Diagnostic {
    Diagnostic::new(&RULE, Span::default(), problem, "use the script's source instead")
}

pub(crate) fn diagnose(
    error: &SyntaxError,
    source: &[u8],
    lexemes: &[(Lexeme, Span)],
    traits: &Traits,
) -> Diagnostic {
    let read = &lexemes[..lexemes.partition_point(|(_, span)| span.end() <= error.offset)];
    let tokens =
        read.iter().rev().filter(|(lexeme, _)| !lexeme.is_comment()).map(|&(_, span)| span);
    let recent: Vec<Span> = tokens.take(3).collect();
    let span = match recent.first() {
        Some(&last) if last.end() == error.offset => {
            recent.iter().copied().find(|span| span.of(source) == error.token).unwrap_or(last)
        }
        _ => Span::new(error.offset, error.offset),
    };
    let token: String = printable(&error.token).chars().take(QUOTED).collect();
    let message = format!("{}, near `{token}`", error.problem.replace('\'', "`"));
    if let Some(advice) = error.lookalike_advice() {
        return Diagnostic::new(&RULE, span, message, advice);
    }
    let suggestion = Suggestion::find(source, traits, &|_| false);
    let mut words: Vec<&[u8]> = recent.iter().map(|span| span.of(source)).collect();
    words.reverse();
    let help = match (suggestion, modern_syntax(error, &words, source, read)) {
        (Some(flag), Some((what, _))) => {
            format!("{what} is Lua 5 syntax; the file also parses with `{flag}`")
        }
        (Some(flag @ Suggestion::Version(version)), None) => {
            format!("it parses as Lua {version}: try `{flag}`")
        }
        (Some(flag), None) => format!("a patched Lua accepts it: try `{flag}`"),
        (None, Some((what, advice))) => format!("{what} is Lua 5 syntax; in old Lua, {advice}"),
        (None, None) => {
            "the old interpreter rejects this file; check `--lua`, or mend the line".into()
        }
    };
    Diagnostic::new(&RULE, span, message, help)
}

/// What the error is likely to be, going by the last `words` that were read, and what to do instead.
fn modern_syntax(
    error: &SyntaxError,
    words: &[&[u8]],
    source: &[u8],
    read: &[(Lexeme, Span)],
) -> Option<(&'static str, &'static str)> {
    let is_block = |&(lexeme, span): &(Lexeme, Span)| {
        lexeme == Lexeme::Comment && matches!(span.of(source), [_, _, b'[', b'[' | b'=', ..])
    };
    Some(match words {
        _ if error.problem.contains("outer scope") => {
            ("naming a local of an outer function without `%`", "write `%name`, which is a copy")
        }
        [.., b"#"] => ("the operator `#`", "write `getn(t)` or `strlen(text)`"),
        [.., b"%"] | [.., b"%", _] | [b"%", _, _] => ("the operator `%`", "write `mod(a, b)`"),
        [.., b"/", b"/"] => ("the operator `//`", "write `floor(a / b)`"),
        [.., b"..."] => ("`...` as a value", "use the table `arg`"),
        [.., b"local", b"function"] => ("`local function`", "write `local name = function`"),
        [.., b"for", _, b"in"] => ("`for` with one variable and `in`", "write `for k, v in t do`"),
        [.., b"0", [b'x' | b'X', ..]] | [b"0", [b'x' | b'X', ..], _] => {
            ("a hexadecimal numeral", "write it in decimal")
        }
        [.., b"["] if source[error.offset..].starts_with(b"=") => ("`[=[`", "write `[[`"),
        _ if read.iter().any(is_block) => {
            ("a `--[[` comment of several lines", "start each line with `--`")
        }
        _ => return None,
    })
}
