use super::prelude::*;

rule! {
    /// The table `arg` of a function with `...`.
    ///
    /// Lua 5.4 makes no such table, so the name means the script's own arguments, which no longer
    /// have `n` either. Stock Lua 5.1 still makes it and LuaJIT does not, so for `--to 5.1` this
    /// is a note.
    ///
    /// ```lua
    /// function count(...) return arg.n end
    /// print(count(7, 8))
    /// --> Lua 4.0: 2
    /// --> Lua 5.4: an error
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// function count(...) local arg = table.pack(...) return arg.n end
    /// print(count(7, 8))
    /// ```
    "implicit-arg", Error, Check::Expression(check)
}

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, _: Usage<'a>) {
    if let ExpressionKind::Suffixed(base, suffixes) = &expression.kind
        && checker.facts.global(base) == Some(b"arg")
        && checker.facts.assignments(Variable::Global(b"arg")).is_none()
        && matches!(&suffixes[0], Suffix::Index(key) if checker.facts.string(key) == Some(b"n"))
    {
        checker
            .report(&RULE, expression.span, "a script's `arg` has no `n` in Lua 5", "write `#arg`")
            .severity = Severity::Warning;
    }
    let Some(Variable::Local(id)) = checker.facts.variable(expression) else { return };
    if checker.ancestors.functions.iter().any(|(function, _)| function.varargs == Some(id)) {
        let (severity, message) = match checker.target {
            Target::Lua51 => (
                Severity::Note,
                "Lua 5.1 makes `arg` only as a deprecated option, and LuaJIT does not",
            ),
            Target::LuaJit => {
                (Severity::Error, "LuaJIT makes no table `arg` for a function's `...`")
            }
            Target::Lua54 => {
                (Severity::Error, "Lua 5.4 makes no table `arg` for a function's `...`")
            }
        };
        let help = "start the function with `local arg = {n = select(\"#\", ...), ...}`";
        checker.report(&RULE, expression.span, message, help).severity = severity;
    }
}
