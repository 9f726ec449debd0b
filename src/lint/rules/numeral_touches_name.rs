use super::prelude::*;

rule! {
    /// A numeral with no space between it and the word or `..` that follows.
    ///
    /// Old Lua ends a numeral where its syntax ends. Lua 5 reads on, and finds it malformed.
    ///
    /// ```lua
    /// if 1 == 1then print("yes") end
    /// --> Lua 4.0: yes
    /// --> Lua 5.4: an error
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// if 1 == 1 then print("yes") end
    /// ```
    "numeral-touches-name", Error, Check::Lexeme(check)
}

fn check(checker: &mut Checker<'_>, lexeme: Lexeme, span: Span) {
    if let (Lexeme::Number, Some(b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.')) =
        (lexeme, checker.source.get(span.end()))
    {
        let next = checker.tokens.starting_at(span.end()).next().map_or(span, |(_, next)| next);
        checker.report(
            &RULE,
            span.to(next),
            "Lua 5 reads this as one malformed number",
            "put a space after the numeral",
        );
    }
}
