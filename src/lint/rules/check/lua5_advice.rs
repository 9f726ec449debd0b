//! What to write in old Lua for each name of Lua 5's library.

use crate::dialect::Traits;

/// The tables of Lua 5's library.
pub(super) const LIBRARIES: &[&str] =
    &["bit32", "coroutine", "debug", "io", "math", "os", "package", "string", "table", "utf8"];

/// A name, a global that the dialect must have for the advice to hold, and the advice. The first
/// row that holds counts. A function of `math`, `os` or `debug` that only lost its prefix needs none.
#[rustfmt::skip]
const ADVICE: &[(&str, &str, &str)] = &[
    ("_G", "globals", "write `globals()`"),
    ("_G", "getglobal", "write `getglobal(name)` or `setglobal(name, value)`"),
    ("getfenv", "globals", "write `globals()`"),
    ("setfenv", "globals", "write `globals(t)`, which changes the globals of every function"),
    ("getmetatable", "tag", "write `tag(value)`: old Lua has tag methods, and no metatables"),
    ("setmetatable", "settag", "write `settag(t, tag)`, with a tag from `newtag` and methods from `settagmethod`"),
    ("setmetatable", "setfallback", "write `setfallback(event, f)`, which holds for all tables"),
    ("ipairs", "globals", "write `for i = 1, getn(t) do`, and `t[i]` for the value"),
    ("ipairs", "foreachi", "write `foreachi(t, function(i, v) ... end)`"),
    ("ipairs", "next", "count up from 1 in a `while t[i] do` loop"),
    ("pairs", "globals", "write `for k, v in t do`"),
    ("pairs", "foreach", "write `foreach(t, function(k, v) ... end)`"),
    ("pairs", "next", "write `k, v = next(t, k)` in a `while` loop"),
    ("load", "dostring", "write `dostring(text)`, which runs the code at once"),
    ("loadstring", "dostring", "write `dostring(text)`, which runs the code at once"),
    ("loadfile", "dofile", "write `dofile(name)`, which runs the file at once"),
    ("require", "dofile", "write `dofile(\"name.lua\")`, which runs the file each time"),
    ("pcall", "foreach", "write `call(f, {arguments}, \"x\")`, which returns nil after an error"),
    ("pcall", "dostring", "write `dostring(text)`, which returns nil after an error"),
    ("xpcall", "foreach", "write `call(f, {arguments}, \"x\", handler)`"),
    ("rawequal", "type", "write `a == b`, which no tag method changes"),
    ("rawlen", "getn", "write `getn(t)` or `strlen(text)`"),
    ("select", "type", "write `arg[i]`, or `arg.n` for the count"),
    ("unpack", "call", "write `call(f, t)` to pass the items of `t` to `f`"),
    ("debug.traceback", "print_stack", "write `print_stack()`"),
    ("debug.sethook", "setlinehook", "write `setlinehook` or `setcallhook`"),
    ("io.close", "closefile", "write `closefile(file)`"),
    ("io.close", "writeto", "write `writeto()` or `readfrom()`, which close the current file"),
    ("io.flush", "flush", "write `flush`"),
    ("io.input", "readfrom", "write `readfrom(name)`"),
    ("io.lines", "read", "call `read()` until it returns nil"),
    ("io.open", "openfile", "write `openfile(name, mode)`, and pass the handle to `read`, `write` and `closefile`"),
    ("io.open", "readfrom", "write `readfrom(name)`, `writeto(name)` or `appendto(name)`"),
    ("io.output", "writeto", "write `writeto(name)`"),
    ("io.popen", "readfrom", "write `readfrom(\"|command\")` or `writeto(\"|command\")`"),
    ("io.read", "read", "write `read`"),
    ("io.stderr", "_STDERR", "write `_STDERR`, as in `write(_STDERR, text)`"),
    ("io.stdin", "_STDIN", "write `_STDIN`"),
    ("io.stdout", "_STDOUT", "write `_STDOUT`"),
    ("io.write", "write", "write `write`"),
    ("math.acos", "acos", "write `acos`, which gives degrees"),
    ("math.asin", "asin", "write `asin`, which gives degrees"),
    ("math.atan", "atan", "write `atan` or `atan2`, which give degrees"),
    ("math.atan2", "atan2", "write `atan2`, which gives degrees"),
    ("math.cos", "cos", "write `cos`, which takes degrees"),
    ("math.sin", "sin", "write `sin`, which takes degrees"),
    ("math.tan", "tan", "write `tan`, which takes degrees"),
    ("math.fmod", "mod", "write `mod`"),
    ("math.huge", "type", "write `1/0`"),
    ("math.pi", "PI", "write `PI`"),
    ("math.pi", "type", "write `3.14159265358979`"),
    ("math.pow", "type", "write `x ^ y`"),
    ("os.time", "date", "write `date(format)`, which gives the time as text"),
    ("string.byte", "strbyte", "write `strbyte`"),
    ("string.byte", "ascii", "write `ascii`"),
    ("string.char", "strchar", "write `strchar`"),
    ("string.char", "format", "write `format(\"%c\", code)`"),
    ("string.find", "strfind", "write `strfind`"),
    ("string.format", "format", "write `format`"),
    ("string.gfind", "gsub", "write `gsub(text, \"(pattern)\", f)`, which calls `f` with each match"),
    ("string.gmatch", "gsub", "write `gsub(text, \"(pattern)\", f)`, which calls `f` with each match"),
    ("string.gsub", "gsub", "write `gsub`"),
    ("string.len", "strlen", "write `strlen`"),
    ("string.lower", "strlower", "write `strlower`"),
    ("string.match", "strfind", "write `local _, _, capture = strfind(text, \"(pattern)\")`"),
    ("string.rep", "strrep", "write `strrep`"),
    ("string.sub", "strsub", "write `strsub`"),
    ("string.upper", "strupper", "write `strupper`"),
    ("table.concat", "type", "join the items with `..` in a loop"),
    ("table.foreach", "foreach", "write `foreach`"),
    ("table.foreachi", "foreachi", "write `foreachi`"),
    ("table.getn", "getn", "write `getn`"),
    ("table.insert", "tinsert", "write `tinsert`"),
    ("table.insert", "type", "keep a count, and write `t[count] = value`"),
    ("table.remove", "tremove", "write `tremove`"),
    ("table.setn", "type", "write `t.n = count`"),
    ("table.sort", "sort", "write `sort`"),
    ("table.unpack", "call", "write `call(f, t)` to pass the items of `t` to `f`"),
];

/// Whether Lua 5 has `name`, such as `pairs` or `string.format`, as far as this table knows.
pub(super) fn is_known(name: &str) -> bool {
    ADVICE.iter().any(|(known, ..)| *known == name)
        || without_prefix(name)
            .is_some_and(|old| crate::dialect::library::find(old.as_bytes()).is_some())
}

/// What to write for `name`, if the dialect has something like it.
pub(super) fn advice(name: &str, traits: &Traits) -> Option<String> {
    let has = |global: &str| traits.global(global.as_bytes()).is_some();
    let row = ADVICE.iter().find(|(known, needed, _)| *known == name && has(needed));
    let namesake = || without_prefix(name).filter(|old| has(old));
    row.map(|(.., advice)| (*advice).into()).or_else(|| Some(format!("write `{}`", namesake()?)))
}

fn without_prefix(name: &str) -> Option<&str> {
    ["math.", "os.", "debug."].into_iter().find_map(|prefix| name.strip_prefix(prefix))
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_row_needs_a_global_of_the_old_library() {
        for (name, needed, _) in super::ADVICE {
            assert!(crate::dialect::library::find(needed.as_bytes()).is_some(), "{name}");
        }
    }
}
