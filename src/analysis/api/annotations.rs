//! The `---@` comments of the Lua language server (LuaCATS), as far as they bear on old Lua.

use bstr::ByteSlice;

use super::{Signature, Type};
use crate::analysis::Map;
use crate::dialect::library::columns::Count;

/// How many aliases are followed from one type, which ends a cycle of them.
const MAX_ALIASES: usize = 16;

/// The text of the type for each `---@alias` name.
#[derive(Clone, Debug, Default)]
pub(super) struct Aliases(Map<String, String>);

impl Aliases {
    /// Adds each `---@alias Name type` in `source`, with the `---| type` lines under it.
    pub(super) fn read(&mut self, source: &[u8]) {
        let mut current: Option<&mut String> = None;
        for line in source.lines() {
            let comment = line.trim_ascii().strip_prefix(b"---").unwrap_or_default().to_str_lossy();
            if let Some(rest) = tagged(comment.trim_start(), "@alias") {
                let (name, text) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
                let entry = self.0.entry(name.into()).insert_entry(split_type(text).0.into());
                current = Some(entry.into_mut());
            } else if let Some(member) = comment.trim_start().strip_prefix('|')
                && let Some(text) = &mut current
            {
                text.extend(["|", split_type(member).0]);
            } else {
                current = None;
            }
        }
    }

    /// What all the members of the union `text` have in common.
    pub(super) fn resolve(&self, text: &str) -> Type {
        let (mut pending, mut common, mut followed) = (vec![text], None, 0);
        while let Some(union) = pending.pop() {
            for member in union.split('|').map(str::trim).filter(|member| !member.is_empty()) {
                match self.0.get(member) {
                    Some(text) if followed < MAX_ALIASES => {
                        followed += 1;
                        pending.push(text);
                    }
                    _ => {
                        let this = simple_type(member);
                        common = Some(common.map_or(this, |other| this.or(other)));
                    }
                }
            }
        }
        common.unwrap_or(Type::Unknown)
    }
}

fn simple_type(text: &str) -> Type {
    let is_between = |start, end| text.starts_with(start) && text.ends_with(end);
    match text {
        "integer" => Type::Integer,
        "number" => Type::Number,
        "string" => Type::String,
        _ if text.parse::<i64>().is_ok() => Type::Integer,
        // Older files put code between single quotes, so `'1'` may be a number.
        _ if is_between("\"", "\"") || is_between("'\"", "\"'") => Type::String,
        _ => Type::Unknown,
    }
}

/// What follows `tag` on a comment line that starts with it.
fn tagged<'t>(line: &'t str, tag: &str) -> Option<&'t str> {
    line.strip_prefix(tag).filter(|rest| rest.starts_with(char::is_whitespace)).map(str::trim)
}

/// The type that `text` starts with, and the rest. A type ends at a comma or a space, unless that
/// is inside brackets or quotes, or next to a `|`.
fn split_type(text: &str) -> (&str, &str) {
    let text = text.trim();
    let (mut depth, mut quote) = (0_usize, None);
    for (index, each) in text.char_indices() {
        let (before, after) = text.split_at(index);
        match each {
            _ if quote.is_some() => quote = quote.filter(|&quote| quote != each),
            '"' | '\'' => quote = Some(each),
            '(' | '{' | '[' | '<' => depth += 1,
            ')' | '}' | ']' | '>' => depth = depth.saturating_sub(1),
            _ if depth > 0 => {}
            ',' | '#' => return (before.trim_end(), after),
            ' ' | '\t'
                if !before.trim_end().ends_with(['|', ':']) && !after.trim().starts_with('|') =>
            {
                return (before, after);
            }
            _ => {}
        }
    }
    (text, "")
}

/// The type in the `---@type` line of a variable's `comment`.
pub(super) fn variable_type(comment: &str, aliases: &Aliases) -> Type {
    let declared = comment.lines().find_map(|line| tagged(line, "@type"));
    declared.map_or(Type::Unknown, |text| aliases.resolve(split_type(text).0))
}

/// What `comment` says of a function with these `parameters`.
pub(super) fn signature(
    mut parameters: Vec<String>,
    comment: &str,
    aliases: &Aliases,
) -> Signature {
    let all = |tag: &'static str| comment.lines().filter_map(move |line| tagged(line, tag));
    let has_dots = parameters.pop_if(|last| last == "...").is_some();
    // An overload may take other arguments, and give other results.
    let is_overloaded = all("@overload").next().is_some();
    let mut is_variadic = has_dots || is_overloaded || all("@vararg").next().is_some();
    for name in all("@param").filter_map(|text| text.split_whitespace().next()) {
        match name.trim_end_matches('?') {
            "..." => is_variadic = true,
            name if parameters.iter().any(|known| known == name) => {}
            name => parameters.push(name.into()),
        }
    }
    let results: Vec<(&str, &str)> = all("@return").map(split_type).collect();
    let (count, first) = match results[..] {
        _ if is_overloaded => (Count::Any, Type::Unknown),
        [] => (Count::Any, Type::Unknown),
        [(text, rest)] if text.ends_with("...") || rest.trim().starts_with("...") => {
            (Count::Any, Type::Unknown)
        }
        [(text, rest)] if !lists_another(rest) => {
            let may_be_absent =
                text.ends_with('?') || text.split('|').any(|each| each.trim() == "nil");
            (if may_be_absent { Count::AtMostOne } else { Count::One }, aliases.resolve(text))
        }
        [(text, _), ..] => (Count::Any, aliases.resolve(text)),
    };
    Signature { parameters, is_variadic, count, first }
}

/// Whether a second result follows the first's type: `, string` or ` name, string`.
fn lists_another(rest: &str) -> bool {
    rest.trim()
        .trim_start_matches(|each: char| each.is_alphanumeric() || each == '_')
        .starts_with(',')
}
