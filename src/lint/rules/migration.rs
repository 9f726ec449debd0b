//! The findings that only `migrate` makes: what is left once it has done all that it can.

use super::prelude::*;

rule! {
    COMPUTED_GLOBAL:
    /// A global that is reached by a name which is worked out at run time.
    ///
    /// Migrated code calls the library directly, unless the tree is seen to assign the name. So
    /// it does not follow if such an assignment replaces a library function. If one does, assign
    /// the name plainly anywhere in the tree, as in `write = write`, and migrate again.
    ///
    /// In a tree that calls a host's functions, reading such a name is reported too. Either is
    /// taken to reach only the globals that its own script or some string names, and guards are
    /// left out for the rest. Declare any other that it changes with `--globals`.
    ///
    /// ```lua
    /// function replace(name, value) setglobal(name, value) end
    /// ```
    "computed-global", Note, Check::None
}

rule! {
    DEBUG_LIBRARY:
    /// A function of the debug library, which raises an error once migrated.
    ///
    /// Its levels, locals and hooks are those of the old interpreter. Use Lua 5's `debug` table.
    ///
    /// ```lua
    /// print(getinfo(1).currentline)
    /// ```
    "debug-library", Error, Check::None
}

rule! {
    DUPLICATE_KEY:
    /// A constructor that may have the same key twice.
    ///
    /// Old Lua keeps the first value, and Lua 5 the last. Migration comments out the value that
    /// was lost, unless the keys are computed or the value is a call's result.
    ///
    /// ```lua
    /// names = {[NORTH] = "north", [UP] = "up"}
    /// ```
    "duplicate-key", Note, Check::None
}

rule! {
    ERROR_TEXT:
    /// An error handler, which gets other messages in Lua 5.
    ///
    /// `error` and the support module keep their words. Errors that Lua 5 raises itself may name
    /// other variables, syntax errors and tracebacks are Lua 5's, and a few mistakes are no longer
    /// errors, such as reading `t[nil]`. Outside `call`, `dofile` and `dostring`, an error of
    /// Lua 5's own ends the program without reaching the handler.
    ///
    /// ```lua
    /// function _ERRORMESSAGE(message) log(message) end
    /// ```
    "error-text", Note, Check::None
}

rule! {
    FILE_FORMAT:
    /// A file that is saved in a way that the target cannot load.
    ///
    /// Migration keeps a file's encoding and line ends. No Lua 5 loads UTF-16, Lua 5.1 refuses a
    /// byte-order mark, and a `#!` line must end in an LF, and name a Lua 5.
    "file-format", Error, Check::None
}

rule! {
    LATE_SCRIPT:
    /// A script that changes the meaning of others, which an earlier run has migrated without it.
    ///
    /// It assigns a name of the library or of Lua 5, or has a habit such as setting a `concat`
    /// method, and no mark in the tree lists that. Where the others call `old.print`, they do not
    /// see its `print`. Restore their originals, and migrate all the scripts in one run. This is
    /// reported once: from then on, the script's own mark lists it.
    ///
    /// It is also reported for a new script that shares a global with scripts whose guards were
    /// left out by what the tree did then. If the earlier run had this script too, and was only cut
    /// short, there is nothing to do unless it calls `tinsert` or `tremove` on a shared list.
    "late-script", Warning, Check::None
}

rule! {
    MODERN_GLOBAL:
    /// A global that old Lua does not have, and Lua 5 does.
    ///
    /// If no script of the tree assigns it, it was nil or the host's, and now it is Lua 5's. A host
    /// must not replace it, since the support module and `arg` are built on `select` and its like:
    /// give the host's function another name. Under `oldmoon run`, `io` and `os` give 1 and nil and
    /// write numbers as old Lua does; Lua 5's own do not.
    ///
    /// If a script assigns it, even in a function that never runs, it starts as nil, as in old Lua.
    /// So Lua 5's own is gone, for all code in the state, once a script that names it is loaded.
    /// That is reported once for the tree.
    ///
    /// ```lua
    /// select(unit)
    /// ```
    "modern-global", Note, Check::None
}

rule! {
    NESTED_TRAVERSAL:
    /// A `pairs` loop that has a loop or a call in its body, which some builds of LuaJIT end early.
    ///
    /// Only `--readable` writes such a loop. LuaJIT 2.1 from before April 2022, such as Debian 12's,
    /// can lose its place in the table once the loop is compiled (LuaJIT issue 827). Lua 5.1 to 5.4
    /// and later builds of LuaJIT are not affected: with those, pass `--ignore nested-traversal`.
    ///
    /// ```lua
    /// for name, row in rows do show(row) end
    /// ```
    "nested-traversal", Note, Check::None
}

rule! {
    RUNTIME_CODE:
    /// Code that is loaded at run time, which must be Lua 5 too.
    ///
    /// A literal string that is given to `dostring` is migrated where it stands, and a `dofile` that
    /// names a script of the same run is not reported. Other code still finds the old library, but is
    /// read by Lua 5's rules. In a tree that calls a host's functions, it is taken to change only the
    /// globals that its own script or some string names: declare any other with `--globals`.
    ///
    /// ```lua
    /// dostring("return " .. formula)
    /// ```
    "runtime-code", Warning, Check::None
}

rule! {
    SINGLE_PRECISION:
    /// Arithmetic in a script for Lua 2.5, 3.0 or `--variant float`, whose numbers have 24 bits.
    ///
    /// Lua 5's have 53, so fractions and numbers past 16,777,216 come out more exactly. Only the
    /// first place in a file is reported.
    ///
    /// ```lua
    /// print(16777216 + 1)
    /// ```
    "single-precision", Warning, Check::None
}

rule! {
    TOO_MANY_LOCALS:
    /// A function whose locals, with those that migration and Lua 5 add, may pass the limit of 200.
    ///
    /// Put some of them in a `do ... end` block, or in a table.
    "too-many-locals", Warning, Check::None
}

pub(in crate::lint) static ALL: &[&Rule] = &[
    &COMPUTED_GLOBAL,
    &DEBUG_LIBRARY,
    &DUPLICATE_KEY,
    &ERROR_TEXT,
    &FILE_FORMAT,
    &LATE_SCRIPT,
    &MODERN_GLOBAL,
    &NESTED_TRAVERSAL,
    &RUNTIME_CODE,
    &SINGLE_PRECISION,
    &TOO_MANY_LOCALS,
];
