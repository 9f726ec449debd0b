use super::prelude::*;
use bstr::ByteSlice;

rule! {
    /// A long string with `[[` inside it.
    ///
    /// Old long strings nest. Lua 5.4 ends this one at the first `]]`, and Lua 5.1 refuses it.
    /// The same goes for a comment under `--variant block-comments`.
    ///
    /// ```lua
    /// print([[a [[b]] c]])
    /// --> Lua 4.0: a [[b]] c
    /// --> Lua 5.4: an error
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// print([=[a [[b]] c]=])
    /// ```
    "nested-long-string", Error, Check::Lexeme(check)
}

fn check(checker: &mut Checker<'_>, lexeme: Lexeme, span: Span) {
    if let (Lexeme::String, [b'[', b'[', text @ ..])
    | (Lexeme::BlockComment, [b'-', b'-', b'[', b'[', text @ ..]) =
        (lexeme, span.of(checker.source))
        && text.contains_str("[[")
    {
        checker.report(
            &RULE,
            span,
            "long strings do not nest in Lua 5",
            "write `[=[` and `]=]` around it",
        );
    }
}
