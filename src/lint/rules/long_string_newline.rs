use super::prelude::*;

rule! {
    /// A long string that starts with a line end, which Lua 5 drops.
    ///
    /// ```lua
    /// text = [[
    /// moon]]
    /// print(text == "\nmoon" and "kept" or "dropped")
    /// --> Lua 4.0: kept
    /// --> Lua 5.4: dropped
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// text = "\n" .. [[
    /// moon]]
    /// print(text == "\nmoon" and "kept" or "dropped")
    /// ```
    "long-string-newline", Warning, Check::Lexeme(check)
}

fn check(checker: &mut Checker<'_>, lexeme: Lexeme, span: Span) {
    if lexeme == Lexeme::String && span.of(checker.source).starts_with(b"[[\n") {
        let opener = Span::new(span.start(), span.start() + 2);
        checker.report(
            &RULE,
            opener,
            "Lua 5 drops the line end that starts this string",
            "write `\"\\n\" .. [[`",
        );
    }
}
