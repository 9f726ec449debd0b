use super::prelude::*;

rule! {
    /// A `;` in a table constructor with no item in front of it.
    ///
    /// In old Lua, `;` parts the list from the record, and either may be empty or end in a
    /// comma. In Lua 5 it is a separator like the comma, and must follow an item.
    ///
    /// ```lua
    /// t = {; name = "moon"}
    /// ```
    "empty-constructor-part", Error, Check::Lexeme(check)
}

fn check(checker: &mut Checker<'_>, lexeme: Lexeme, span: Span) {
    if lexeme == Lexeme::Symbol(b';')
        && matches!(checker.tokens.before(span.start()).of(checker.source), b"{" | b",")
    {
        checker.report(
            &RULE,
            span,
            "in Lua 5, a constructor's `;` must follow an item",
            "remove the `;`",
        );
    }
}
