use super::prelude::*;

rule! {
    /// A local of the main chunk that is declared before a function statement, in Lua 2.5 or 3.0.
    ///
    /// There the statement ends the scope of every such local, so the name means a global from then
    /// on. In Lua 5 it still means the local.
    ///
    /// The originals also have a defect: a local that the main chunk declares after the function
    /// takes the slot of one from before it, and so starts with that one's value. `oldmoon run` and
    /// Lua 5 give it its own value. Each such declaration is reported too.
    ///
    /// ```lua
    /// level = "global"
    /// local level = "local"
    /// function noop() end
    /// print(level)
    /// --> Lua 3.0: global
    /// --> Lua 5.4: local
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// level = "global"
    /// local first_level = "local"
    /// function noop() end
    /// print(level)
    /// ```
    "local-before-function", Warning, Check::Both(check_declaration, check_name)
}

fn check_name<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, _: Usage<'a>) {
    let ExpressionKind::Variable(Variable::Global(name)) = expression.kind else { return };
    let is_hidden = |&(id, end): &(LocalId, usize)| {
        let from = if checker.ancestors.functions.is_empty() {
            Some(end)
        } else {
            checker.facts.span_of(checker.chunk[id].name).map(Span::end)
        };
        checker.chunk[id].name == name && from.is_some_and(|from| from <= expression.span.start())
    };
    if checker.chunk.forgotten.iter().any(is_hidden) {
        let name = name.escape_ascii();
        let message = format!("`{name}` is a global here, and the main chunk's local in Lua 5");
        checker.report(&RULE, expression.span, message, "rename the local");
    }
}

fn check_declaration<'a>(checker: &mut Checker<'a>, statement: &'a Statement<'a>) {
    let is_after_function =
        checker.chunk.forgotten.first().is_some_and(|&(_, end)| end <= statement.span.start());
    if matches!(statement.kind, StatementKind::Local { .. })
        && is_after_function
        && checker.ancestors.functions.is_empty()
    {
        checker.report(
            &RULE,
            statement.span,
            "the original may give this local the value of one from before the function",
            "check which value the script needs; to get the same everywhere, define the functions first",
        );
    }
}
