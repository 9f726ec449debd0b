use super::prelude::*;

rule! {
    /// A backslash before a character that has no escape, which Lua 5.4 refuses.
    ///
    /// Old Lua and Lua 5.1 drop the backslash. In GBK and Shift-JIS text, the backslash may be the
    /// second byte of a character, and then the old interpreter damaged the text already.
    ///
    /// ```lua
    /// print("data\maps")
    /// --> Lua 4.0: datamaps
    /// --> Lua 5.4: an error
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// print("datamaps")
    /// ```
    "invalid-escape", Error, Check::Lexeme(check)
}

fn check(checker: &mut Checker<'_>, lexeme: Lexeme, span: Span) {
    let target = checker.target;
    for (escape, text) in escapes(checker.source, lexeme, span) {
        let is_known = b"abfnrtv\\\"'\n\r".contains(&text[0])
            || text[0].is_ascii_digit()
            || is_new_in_5_4(text);
        if !is_known && target != Target::Lua51 {
            let message = match text[0] {
                letter @ b'!'..=b'~' => {
                    format!("{target} has no escape `\\{}`", char::from(letter))
                }
                byte => {
                    format!("{target} has no escape for a backslash before the byte 0x{byte:02X}")
                }
            };
            checker.report(
                &RULE,
                escape,
                message,
                "remove the backslash to keep the text, or double it if one was meant",
            );
        }
    }
}

/// Each escape in a quoted string: its first two bytes' span, and the text after its backslash.
pub(super) fn escapes(
    source: &[u8],
    lexeme: Lexeme,
    span: Span,
) -> impl Iterator<Item = (Span, &[u8])> {
    let mut position = if lexeme == Lexeme::String && source[span.start()] != b'[' {
        span.start()
    } else {
        span.end()
    };
    std::iter::from_fn(move || {
        let start = position + memchr::memchr(b'\\', &source[position..span.end()])?;
        position = start + 2;
        Some((Span::new(start, position), &source[start + 1..span.end()]))
    })
}

pub(super) fn is_new_in_5_4(text: &[u8]) -> bool {
    match text {
        [b'z', ..] => true,
        [b'x', high, low, ..] => high.is_ascii_hexdigit() && low.is_ascii_hexdigit(),
        [b'u', b'{', rest @ ..] => {
            let digits = rest.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
            digits > 0 && rest.get(digits) == Some(&b'}')
        }
        _ => false,
    }
}
