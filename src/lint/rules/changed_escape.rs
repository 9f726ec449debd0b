use super::invalid_escape::{escapes, is_new_in_5_4};
use super::prelude::*;

rule! {
    /// An escape that is just its letter in old Lua, and has a meaning in Lua 5.
    ///
    /// Lua 5.4 has `\x41`, `\u{41}` and `\z`. In scripts from before Lua 3.1, the same goes for
    /// `\a`, `\b`, `\f`, `\v` and `\65`.
    ///
    /// ```lua
    /// print("\x41")
    /// --> Lua 4.0: x41
    /// --> Lua 5.4: A
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// print("x41")
    /// ```
    "changed-escape", Warning, Check::Lexeme(check)
}

fn check(checker: &mut Checker<'_>, lexeme: Lexeme, span: Span) {
    for (escape, text) in escapes(checker.source, lexeme, span) {
        let came_with_3_1 = matches!(text, [b'a' | b'b' | b'f' | b'v' | b'0'..=b'9', ..]);
        if came_with_3_1 && !checker.traits.grammar.all_escapes
            || checker.target != Target::Lua51 && is_new_in_5_4(text)
        {
            let letter = char::from(text[0]);
            let message = format!(
                "`\\{letter}` is just `{letter}` here, and an escape in {}",
                checker.target
            );
            checker.report(&RULE, escape, message, "remove the backslash");
        }
    }
}
