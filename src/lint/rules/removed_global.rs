use super::prelude::*;
use crate::dialect::library::columns::Effect;

rule! {
    /// A global of the old library that Lua 5 no longer has.
    ///
    /// Each finding names the replacement, and how that differs: `sin` takes degrees, `getn` reads
    /// the field `n`, and a `gsub` function's nil deletes the match. A name that a script of the
    /// tree assigns, or that the host's API declares, is not reported.
    ///
    /// ```lua
    /// print(getn({7, 8; n = 5}))
    /// --> Lua 4.0: 5
    /// --> Lua 5.4: an error
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// t = {7, 8; n = 5}
    /// print(t.n or #t)
    /// ```
    "removed-global", Error, Check::Expression(check)
}

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, usage: Usage<'a>) {
    if !matches!(usage, Usage::Target)
        && let Some(global) = checker.library_global(expression)
        && !global.effect.is_some_and(Effect::concerns_tags)
        && let Some(help) = checker.target.replacement(global)
    {
        let message = format!("{} has no global `{}`", checker.target, global.name);
        let is_manual = match global.effect {
            Some(Effect::InspectsStack) => true,
            // Migrate rewrites only code that is given as a literal.
            Some(Effect::RunsString) => !is_called_with_literal(checker, expression.span),
            _ => false,
        };
        checker.report(&RULE, expression.span, message, help).is_resolved_by_migrate = !is_manual;
    }
}

fn is_called_with_literal(checker: &Checker<'_>, function: Span) -> bool {
    let following: Vec<Lexeme> =
        checker.tokens.starting_at(function.end()).take(3).map(|(lexeme, _)| lexeme).collect();
    matches!(
        following[..],
        [Lexeme::String, ..] | [Lexeme::Symbol(b'('), Lexeme::String, Lexeme::Symbol(b')' | b',')]
    )
}
