use super::prelude::*;
use bstr::ByteSlice;

rule! {
    /// A comment that starts with `--[[`.
    ///
    /// In old Lua every comment ends with its line. In Lua 5 this one runs up to `]]`, so it
    /// hides code on later lines, or turns the rest of its own line into code. With no `]]`,
    /// it is an error.
    ///
    /// ```lua
    /// x = 1
    /// --[[
    /// x = 2
    /// --]]
    /// print(x)
    /// --> Lua 4.0: 2
    /// --> Lua 5.4: 1
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// x = 1
    /// -- [[
    /// x = 2
    /// --]]
    /// print(x)
    /// ```
    "block-comment", Warning, Check::Lexeme(check)
}

fn check(checker: &mut Checker<'_>, lexeme: Lexeme, span: Span) {
    let (Lexeme::Comment, [b'-', b'-', b'[', rest @ ..]) = (lexeme, span.of(checker.source)) else {
        return;
    };
    let level = rest.iter().take_while(|&&byte| byte == b'=').count();
    if rest.get(level) != Some(&b'[') {
        return;
    }
    let help = "put a space after the `--`";
    let (opener, closer) =
        (Span::new(span.start(), span.start() + level + 4), format!("]{}]", "=".repeat(level)));
    let Some((_, after)) = checker.source[opener.end()..].split_once_str(&closer) else {
        checker
            .report(
                &RULE,
                opener,
                "in Lua 5 this starts a block comment, and nothing ends it",
                help,
            )
            .severity = Severity::Error;
        return;
    };
    let end = checker.source.len() - after.len();
    if checker.tokens.starting_at(span.end()).next().is_some_and(|(_, code)| code.start() < end) {
        checker.report(
            &RULE,
            opener,
            format!("in Lua 5 this comment also hides the code up to `{closer}`"),
            help,
        );
    } else if !matches!(
        after.lines().next().unwrap_or_default().trim_ascii(),
        [] | [b'-', b'-', ..]
    ) {
        checker.report(
            &RULE,
            opener,
            format!("in Lua 5 the text after this comment's `{closer}` is code"),
            help,
        );
    }
}
