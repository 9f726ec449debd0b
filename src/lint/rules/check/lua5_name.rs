use bstr::ByteSlice;

use super::lua5_advice::{LIBRARIES, advice, is_known};
use super::prelude::*;
use crate::analysis::workspace::summary::{Value, field_key, field_name};

rule! {
    /// A name from Lua 5, such as `string.format`, `pairs`, `pcall` or `true`, which is nil in old Lua.
    ///
    /// Each finding says what to write instead. A name is not reported if the tree or the declared
    /// API defines it, or if the file first asks whether it is nil. `false` is only a note, since
    /// nil is what was meant.
    ///
    /// ```lua
    /// print(string.format("%03d", 7))
    /// --> Lua 4.0: an error
    /// ```
    ///
    /// Write instead:
    ///
    /// ```lua
    /// print(format("%03d", 7))
    /// --> Lua 4.0: 007
    /// ```
    "lua5-name", Error, Check::Expression(check)
}

/// Whether this rule, rather than `undefined-global`, speaks of the global `name`.
pub(crate) fn covers(name: &[u8]) -> bool {
    let name = name.to_str().unwrap_or_default();
    matches!(name, "true" | "false") || LIBRARIES.contains(&name) || is_known(name)
}

fn check<'a>(checker: &mut Checker<'a>, expression: &'a Expression<'a>, usage: Usage<'a>) {
    match (&expression.kind, usage) {
        (ExpressionKind::Suffixed(base, suffixes), _) => prefix(checker, base, &suffixes[0], usage),
        (ExpressionKind::Variable(_), Usage::Prefix | Usage::Target) => {}
        (ExpressionKind::Variable(_), _) => global(checker, expression),
        _ => {}
    }
}

/// A global, with the first suffix that is applied to it.
fn prefix<'a>(
    checker: &mut Checker<'a>,
    base: &Expression<'a>,
    suffix: &'a Suffix<'a>,
    usage: Usage<'a>,
) {
    let Some(name) = checker.facts.global(base) else { return };
    let is_library = LIBRARIES.iter().any(|library| library.as_bytes() == name);
    let Some((key, field)) = (match suffix {
        Suffix::Index(key) if is_library => field_key(key).map(|field| (key, field)),
        _ => None,
    }) else {
        return global(checker, base);
    };
    let whole = field_name(name, field).to_str_lossy().into_owned();
    let is_missing = match checker.workspace.defines(name) {
        false => true,
        // Old scripts often have a variable called `table` or `string`, with no such function.
        true => {
            !matches!(usage, Usage::Target) && is_known(&whole) && !may_have(checker, name, &whole)
        }
    };
    if is_missing && !checker.own_reads(name).is_tested {
        report(checker, base.span.to(key.span), &whole);
    }
}

/// Whether the tree's own `global` may have the field that `whole` names.
fn may_have(checker: &Checker<'_>, global: &[u8], whole: &str) -> bool {
    let workspace = checker.workspace;
    workspace.api.declares(global)
        || workspace.defines(whole.as_bytes())
        || workspace.definitions(global).any(|(_, each)| matches!(each.value, Value::Unknown))
}

fn global<'a>(checker: &mut Checker<'a>, expression: &Expression<'a>) {
    let Some(name) = checker.facts.global(expression) else { return };
    if checker.workspace.defines(name) || checker.traits.global(name).is_some() || !covers(name) {
        return;
    }
    match name {
        b"true" => {
            let message = "`true` is an undefined global in old Lua, and so nil, which is false";
            checker.report(&RULE, expression.span, message, "write `1`");
        }
        b"false" => {
            let message = "`false` is an undefined global in old Lua, and so nil";
            checker.report(&RULE, expression.span, message, "write `nil`").severity =
                Severity::Note;
        }
        _ if checker.own_reads(name).is_tested => {}
        _ => report(checker, expression.span, &name.to_str_lossy()),
    }
}

fn report(checker: &mut Checker<'_>, span: Span, name: &str) {
    let message = format!("`{name}` is a name from Lua 5, which old Lua does not have");
    let help = advice(name, checker.traits).unwrap_or_else(|| {
        let global = name.split('.').next().unwrap_or(name);
        format!(
            "this Lua has nothing like it; if the host provides `{global}`, add that to `globals`"
        )
    });
    checker.report(&RULE, span, message, help);
}
