use super::prelude::*;
use crate::lint::output::excerpt::printable;
use crate::lint::suppression::Suppression;

rule! {
    /// An `ignore` comment that names no rule, and so has no effect.
    ///
    /// ```lua
    /// print(getn(t)) -- oldmoon: ignore[removed-globals]
    /// ```
    "unknown-suppression", Note, Check::Lexeme(check)
}

fn check(checker: &mut Checker<'_>, lexeme: Lexeme, span: Span) {
    if lexeme == Lexeme::Comment
        && let Some(suppression) = Suppression::in_comment(span.of(checker.source))
        && let Some((name, problem)) = suppression.names().find_map(|name| {
            let name = printable(name);
            Rule::named(&name).err().map(|problem| (name, problem))
        })
    {
        checker.report(&RULE, span, format!("there is no rule `{name}`"), problem.advice());
    }
}
