use super::prelude::*;

rule! {
    /// A `/* */` comment, as `--variant c-comments` allows.
    ///
    /// ```lua
    /// /* Greets the player. */
    /// print("ready")
    /// ```
    "c-comment", Error, Check::Lexeme(check)
}

fn check(checker: &mut Checker<'_>, lexeme: Lexeme, span: Span) {
    if lexeme == Lexeme::BlockComment && span.of(checker.source).starts_with(b"/*") {
        let opener = Span::new(span.start(), span.start() + "/*".len());
        checker.report(&RULE, opener, "Lua 5 has no `/* */` comments", "write `--[[` and `]]`");
    }
}
