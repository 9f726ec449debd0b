use bstr::ByteSlice;

use super::prelude::*;

rule! {
    /// A line that starts with `$`, such as `$debug` or `$if`.
    ///
    /// Lua 5 has no pragmas. Both sides of `$if name` are linted, as far as each parses.
    ///
    /// ```lua
    /// $debug
    /// print("ready")
    /// --> Lua 3.2: ready
    /// --> Lua 5.4: an error
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// print("ready")
    /// ```
    "pragma", Error, Check::Lexeme(check)
}

fn check(checker: &mut Checker<'_>, lexeme: Lexeme, span: Span) {
    let (Lexeme::Pragma, [_, word @ ..]) = (lexeme, span.of(checker.source)) else { return };
    let help = match word.trim_ascii() {
        b"debug" | b"nodebug" => "remove the line: debug information is always there",
        b"endinput" => "remove this line and all that follows it",
        _ => "write an `if` statement, or remove the lines that are left out",
    };
    // Migrate has to guess whether a global that is not the library's will be there.
    let is_guess = matches!(word.fields_with(|each| each.is_ascii_whitespace()).collect::<Vec<_>>()[..],
        [b"if" | b"ifnot", name, ..] if !matches!(name, b"nil" | b"1") && checker.traits.global(name).is_none());
    checker.report(&RULE, span, "Lua 5 has no pragmas", help).is_resolved_by_migrate = !is_guess;
}
