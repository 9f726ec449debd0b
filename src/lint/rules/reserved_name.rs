use super::prelude::*;

rule! {
    /// A name that is a keyword in Lua 5.
    ///
    /// These are `in`, `true` and `false`; for Lua 5.4, `goto` and the special `_ENV`; and in
    /// scripts from before 4.0, `for` and `break`. A plain read of `true` or `false` does load:
    /// see `boolean-name`.
    ///
    /// ```lua
    /// t = {in = "door"}
    /// print(t.in)
    /// --> Lua 4.0: door
    /// --> Lua 5.4: an error
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// t = {["in"] = "door"}
    /// print(t["in"])
    /// ```
    "reserved-name", Error, Check::Both(in_statement, in_expression)
}

fn in_statement<'a>(checker: &mut Checker<'a>, statement: &'a Statement<'a>) {
    match &statement.kind {
        StatementKind::Local { names, .. } => declared(checker, names),
        StatementKind::NumericFor(each) => declared(checker, &[each.variable]),
        StatementKind::TableFor(each) => declared(checker, &[each.key, each.value]),
        _ => {}
    }
}

fn in_expression<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, usage: Usage<'a>) {
    let text = expression.span.of(checker.source);
    match &expression.kind {
        ExpressionKind::Variable(Variable::Global(b"true" | b"false"))
            if !matches!(usage, Usage::Target | Usage::Prefix) => {}
        ExpressionKind::Variable(_) => variable(checker, text.strip_prefix(b"%").unwrap_or(text)),
        // A string that is spelt without quotes is a field's name.
        ExpressionKind::String(_) => field(checker, text),
        ExpressionKind::Function(function) => declared(checker, &function.parameters),
        ExpressionKind::Suffixed(_, suffixes) => {
            for suffix in suffixes {
                if let Suffix::Call { method: Some(name), .. } = suffix {
                    field(checker, name);
                }
            }
        }
        _ => {}
    }
}

fn declared(checker: &mut Checker<'_>, locals: &[LocalId]) {
    locals.iter().for_each(|&id| variable(checker, checker.chunk[id].name));
}

fn is_keyword(name: &[u8], target: Target) -> bool {
    matches!(
        (name, target),
        (b"in" | b"true" | b"false" | b"for" | b"break", _) | (b"goto", Target::Lua54)
    )
}

fn variable(checker: &mut Checker<'_>, name: &[u8]) {
    if is_keyword(name, checker.target) || (name, checker.target) == (b"_ENV", Target::Lua54) {
        report(checker, name, "rename the variable".into());
    }
}

fn field(checker: &mut Checker<'_>, name: &[u8]) {
    if is_keyword(name, checker.target) {
        report(checker, name, format!("write the field as `[\"{}\"]`", name.escape_ascii()));
    }
}

fn report(checker: &mut Checker<'_>, name: &[u8], help: String) {
    let Some(span) = checker.facts.span_of(name) else { return };
    checker.report(
        &RULE,
        span,
        format!("`{}` is reserved in {}", name.escape_ascii(), checker.target),
        help,
    );
}
