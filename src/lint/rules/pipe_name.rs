use super::prelude::*;
use crate::analysis::library::Overrides;

rule! {
    /// A file name that starts with `|`, which runs a command.
    ///
    /// Lua 5's `io.input` and `io.output` would take it for the name of a file.
    ///
    /// ```lua
    /// readfrom("|echo moon")
    /// print(read())
    /// --> Lua 4.0: moon
    /// --> Lua 5.4: an error
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// io.input(io.popen("echo moon"))
    /// print(io.read())
    /// ```
    "pipe-name", Error, Check::LibraryCall(check)
}

fn check<'a>(checker: &mut Checker<'a>, call: LibraryCall<'a>) {
    let (help, name) = match (call.function.name, call.arguments) {
        ("readfrom", [name, ..]) => ("write `io.input(io.popen(command))`", name),
        ("writeto", [name, ..]) => ("write `io.output(io.popen(command, \"w\"))`", name),
        _ => return,
    };
    let value = checker.facts.resolve(name);
    let start = match &value.kind {
        ExpressionKind::Concat(operands) => &operands[0],
        ExpressionKind::Suffixed(callee, suffixes)
            if checker
                .facts
                .library_global(callee, Overrides::InFile)
                .is_some_and(|function| function.name == "format")
                && let [Suffix::Call { arguments, .. }] = &**suffixes =>
        {
            arguments.first().unwrap_or(value)
        }
        _ => value,
    };
    if let Some([b'|', ..]) = checker.facts.string(start) {
        checker.report(
            &RULE,
            name.span,
            "in Lua 5, a name that starts with `|` runs no command",
            help,
        );
    }
}
