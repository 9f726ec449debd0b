use super::prelude::*;

rule! {
    /// A use of a library function that Lua 5 has under the same name, with another contract.
    ///
    /// The old `dofile` reports an error and returns nil, and the caller goes on; in Lua 5 the
    /// error goes on up. `collectgarbage` no longer takes a limit or gives a count. Where the
    /// difference shows only if something fails, it is a note: that is so for a `dofile` whose
    /// result is unused, and for `error`, which now adds a position.
    ///
    /// ```lua
    /// if not dofile("missing.lua") then print("defaults") end
    /// --> Lua 4.0: defaults
    /// --> Lua 5.4: an error
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// if not pcall(dofile, "missing.lua") then print("defaults") end
    /// ```
    "changed-function", Warning, Check::LibraryCall(check)
}

fn check<'a>(checker: &mut Checker<'a>, call: LibraryCall<'a>) {
    let is_used = !matches!(call.usage, Usage::Discarded);
    let (severity, message, help) = match call.function.name {
        "dofile" => (
            if is_used { Severity::Warning } else { Severity::Note },
            "`dofile` returns nil after an error here; in Lua 5 the error stops the caller too",
            "write `pcall(dofile, name)`, which returns a status first",
        ),
        "collectgarbage" if !call.arguments.is_empty() => {
            (Severity::Error, "Lua 5's `collectgarbage` takes no limit", "write `collectgarbage()`")
        }
        "collectgarbage" if is_used => (
            Severity::Warning,
            "Lua 5's `collectgarbage` always returns 0",
            "write `collectgarbage(\"count\")` for the memory in use",
        ),
        "error" => (
            Severity::Note,
            "Lua 5's `error` puts the position in front of the message",
            "write `error(message, 0)`",
        ),
        _ => return,
    };
    checker.report(&RULE, call.callee, message, help).severity = severity;
}
