use super::lua5_advice::advice;
use super::prelude::*;
use crate::Dialect;
use crate::dialect::library::{self, Global};

rule! {
    /// A function or variable of the old library that this version of Lua lacks.
    ///
    /// The finding names the versions that have it. Lua 4.0 keeps the names `nextvar`, `foreachvar`,
    /// `rawgetglobal` and `rawsetglobal`, but a call of one is an error. A name is not reported if
    /// the tree or the declared API defines it, or if the file first asks whether it is nil.
    ///
    /// ```lua
    /// print(rawget({7}, 1))
    /// --> Lua 3.2: an error
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// print(rawgettable({7}, 1))
    /// --> Lua 3.2: 7
    /// ```
    "unavailable-function", Error, Check::Expression(check)
}

/// What Lua 4.0 defines only to raise an error. The default dialect has them working.
const DEPRECATED: &[&str] = &["foreachvar", "nextvar", "rawgetglobal", "rawsetglobal"];

/// A name, a global that does its work in other versions, and how to use that.
const SUBSTITUTES: &[(&str, &str, &str)] = &[
    ("_ALERT", "seterrormethod", "write `seterrormethod(f)`"),
    ("_ERRORMESSAGE", "seterrormethod", "write `seterrormethod(f)`"),
    ("foreachvar", "globals", "write `foreach(globals(), f)`"),
    ("funcinfo", "getinfo", "write `getinfo(f)`"),
    ("getinfo", "getstack", "write `getstack(level)` or `funcinfo(f)`"),
    ("getstack", "getinfo", "write `getinfo(level)`"),
    ("globals", "getglobal", "write `getglobal`, `setglobal` or `nextvar`"),
    ("nextvar", "globals", "write `next(globals(), name)`"),
    ("rawget", "rawgettable", "write `rawgettable`"),
    ("rawgetglobal", "globals", "write `rawget(globals(), name)`"),
    ("rawset", "rawsettable", "write `rawsettable`"),
    ("rawsetglobal", "globals", "write `rawset(globals(), name, value)`"),
    ("seterrormethod", "_ERRORMESSAGE", "assign the handler to `_ERRORMESSAGE`"),
    ("setfallback", "settagmethod", "write `settagmethod(tag, event, f)`"),
    ("settagmethod", "setfallback", "write `setfallback(event, f)`"),
];

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, usage: Usage<'a>) {
    let Some(name) = checker.facts.global(expression) else { return };
    let Some(global) = library::find(name) else { return };
    let is_missing = match checker.traits.global(name) {
        Some(_) => is_deprecated(global, checker.dialect) && matches!(usage, Usage::Prefix),
        None => !checker.own_reads(name).is_tested,
    };
    if !is_missing || checker.workspace.defines(name) {
        return;
    }
    let has_it = |dialect: &&Dialect| {
        let traits = dialect.traits();
        traits.is_legacy && traits.global(name).is_some() && !is_deprecated(global, **dialect)
    };
    let versions = Dialect::VERSIONED.iter().filter(has_it).filter_map(|each| each.version());
    let versions = match versions.collect::<Vec<_>>()[..] {
        [first, .., last] => format!("{first} to {last}"),
        ref one => one.concat(),
    };
    let own = checker.dialect.version().unwrap_or("4.0");
    let message = format!("Lua {own} has no `{}`, which is in Lua {versions}", global.name);
    let help = substitute(checker, global.name).unwrap_or_else(|| {
        format!("check `--lua`; if the host provides `{}`, add it to `globals`", global.name)
    });
    checker.report(&RULE, expression.span, message, help);
}

fn is_deprecated(global: &Global, dialect: Dialect) -> bool {
    dialect == Dialect::Lua40 && DEPRECATED.contains(&global.name)
}

fn substitute(checker: &Checker<'_>, name: &str) -> Option<String> {
    let has = |global: &str| checker.traits.global(global.as_bytes()).is_some();
    let row = SUBSTITUTES.iter().find(|(known, needed, _)| *known == name && has(needed));
    row.map(|(.., advice)| (*advice).into()).or_else(|| {
        // What stands in for the same function of Lua 5 stands in for this one too.
        let modern = match name {
            "strbyte" => "string.byte",
            "strchar" => "string.char",
            "tinsert" => "table.insert",
            "openfile" => "io.open",
            "closefile" => "io.close",
            "PI" => "math.pi",
            _ => return None,
        };
        advice(modern, checker.traits)
    })
}
