//! What the name at the cursor means: where it is defined, and what to show for it.

use bstr::ByteSlice;
use serde_json::{Value, json};

use super::positions::Lines;
use super::projects::Project;
use crate::analysis::outline::{
    Definition, DefinitionKind, comment_above, outline, recovered_tokens,
};
use crate::analysis::workspace::summary::field_name;
use crate::analysis::workspace::{Script, ScriptId};
use crate::dialect::library::Global;
use crate::dialect::library::columns::Parameter;
use crate::lint::output::excerpt::printable;
use crate::lint::output::uri::uri_of;
use crate::syntax::tree::Span;
use crate::syntax::{decode_file, is_name};

/// A name such as `main` may be defined in thousands of scripts.
pub(super) const MAX_ANSWERS: usize = 200;
/// How much of a definition's line a hover shows.
const MAX_LINE: usize = 200;

/// A position in an open document.
pub(super) struct Cursor<'p> {
    pub(super) project: &'p Project,
    pub(super) script: &'p Script,
    pub(super) uri: &'p str,
    /// What the editor shows, which for a chunk is no source.
    pub(super) text: &'p [u8],
    pub(super) lines: Lines<'p>,
    pub(super) offset: usize,
    pub(super) tokens: Vec<Span>,
    pub(super) outline: Vec<Definition>,
}

impl<'p> Cursor<'p> {
    pub(super) fn new(project: &'p Project, id: ScriptId, uri: &'p str, position: &Value) -> Self {
        let (script, traits) = (project.workspace.script(id), project.linter.traits());
        let text = if script.is_precompiled() { b"" } else { script.text() };
        let (lines, tokens, outline) =
            (Lines::new(text), recovered_tokens(text, traits), outline(text, traits));
        Cursor {
            project,
            script,
            uri,
            text,
            offset: lines.offset(position),
            lines,
            tokens,
            outline,
        }
    }

    pub(super) fn definitions(&self) -> Value {
        let Some((span, table)) = self.name() else { return Value::Null };
        let location = |&(script, span): &(&Script, Span)| match std::ptr::eq(script, self.script) {
            true => json!({ "uri": self.uri, "range": self.lines.range(span) }),
            false => location(script, span),
        };
        let places = self.places(span, table);
        let declared =
            (table.is_none() && places.is_empty()).then(|| self.declaration(span)).flatten();
        places.iter().map(location).chain(declared).collect()
    }

    pub(super) fn hover(&self) -> Value {
        let Some((span, table)) = self.name() else { return Value::Null };
        let (name, api) = (span.of(self.text), &self.project.workspace.api);
        let (code, comment) = if let Some(&(script, place)) = self.places(span, table).first() {
            let comment = comment_above(script.text(), place.start()).into_iter().map(printable);
            (line_around(script.text(), place), comment.collect::<Vec<_>>().join("\n"))
        } else if table.is_some() {
            return Value::Null;
        } else if let Some((comment, _)) = api.documentation(name) {
            let code = api.function(name).map_or(printable(name), |mut signature| {
                signature.parameters.extend(signature.is_variadic.then(|| "...".into()));
                format!("function {}({})", name.as_bstr(), signature.parameters.join(", "))
            });
            (code, format!("{comment}\nThe host provides it."))
        } else if let Some(global) = self.project.linter.traits().global(name) {
            let advice = global.replacement.map(|advice| format!(" On Lua 5.4, {advice}."));
            (signature(global), format!("From Lua's library.{}", advice.unwrap_or_default()))
        } else {
            return Value::Null;
        };
        // The comment is the script's text, so it is shown as code and never as markup.
        let comment: String = comment.trim().lines().map(|line| format!("-- {line}\n")).collect();
        let block = format!("{comment}{code}");
        let longest = block.split(|each| each != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(3.max(longest + 1));
        let value = format!("{fence}lua\n{block}\n{fence}");
        json!({ "contents": { "kind": "markdown", "value": value }, "range": self.lines.range(span) })
    }

    /// The name that the cursor is in or directly after, and its table if it is a field.
    fn name(&self) -> Option<(Span, Option<&'p [u8]>)> {
        let first = self.tokens.partition_point(|token| token.end() < self.offset);
        let touching = (first..self.tokens.len())
            .take_while(|&index| self.tokens[index].start() <= self.offset);
        let index = touching.filter(|&index| is_name(self.tokens[index].of(self.text))).last()?;
        Some((self.tokens[index], self.table_before(index)))
    }

    /// The `t` in a `t.` or `t:` that stands before the token at `index`. In a method, `self` is
    /// taken for the method's table.
    pub(super) fn table_before(&self, index: usize) -> Option<&'p [u8]> {
        let [.., table, dot] = self.tokens[..index] else { return None };
        let (table, b"." | b":") = (table.of(self.text), dot.of(self.text)) else { return None };
        let owner = |method: &Definition| {
            let is_around = (method.extent.start()..=method.extent.end()).contains(&self.offset);
            method.name.of(self.text).split_once_str(":").filter(|_| is_around && table == b"self")
        };
        Some(self.outline.iter().rev().find_map(owner).map_or(table, |(owner, _)| owner))
    }

    /// The locals in scope, the innermost first.
    pub(super) fn locals(&self) -> impl Iterator<Item = Span> {
        let is_in_scope = |local: &&Definition| matches!(local.kind, DefinitionKind::Local(end) if (local.name.start()..=end).contains(&self.offset));
        self.outline.iter().rev().filter(is_in_scope).map(|local| local.name)
    }

    /// Where scripts define the name at `span`. If this one does, the others are left out.
    fn places(&self, span: Span, table: Option<&[u8]>) -> Vec<(&'p Script, Span)> {
        let (name, workspace) = (span.of(self.text), &self.project.workspace);
        let local = self.locals().find(|local| local.of(self.text) == name);
        let places_of = |name: &[u8]| -> Vec<_> {
            workspace.definitions(name).map(|(script, each)| (script, each.name)).collect()
        };
        let mut places = match (table, local) {
            (None, Some(local)) => vec![(self.script, local)],
            (None, None) => places_of(name),
            (Some(table), _) => places_of(&field_name(table, name)),
        };
        if table.is_some() && places.is_empty() {
            // What a table is cannot be known, so any table's field of that name will do.
            let ending = field_name(b"", name);
            places.extend(
                workspace
                    .defined_names()
                    .filter(|other| other.ends_with(&ending))
                    .flat_map(places_of),
            );
        }
        if places.iter().any(|(script, _)| std::ptr::eq(*script, self.script)) {
            places.retain(|(script, _)| std::ptr::eq(*script, self.script));
        }
        places.sort_by_key(|(script, span)| (&script.path, span.start()));
        places.truncate(MAX_ANSWERS);
        places
    }

    /// Where a definition file declares the name at `span`.
    fn declaration(&self, span: Span) -> Option<Value> {
        let (path, place) = self.project.workspace.api.documentation(span.of(self.text))?.1?;
        let contents = crate::read_script(path).ok()?;
        Some(
            json!({ "uri": uri_of(path), "range": Lines::new(&decode_file(&contents).ok()?).range(*place) }),
        )
    }
}

/// The editor cannot show a place inside a chunk, so there it is the start.
pub(super) fn location(script: &Script, span: Span) -> Value {
    let span = if script.is_precompiled() { Span::default() } else { span };
    json!({ "uri": uri_of(&script.path), "range": Lines::new(script.text()).range(span) })
}

fn line_around(text: &[u8], span: Span) -> String {
    let start = text[..span.start()].rfind_byte(b'\n').map_or(0, |end| end + 1);
    let line = text[start.max(span.start().saturating_sub(MAX_LINE / 2))..]
        .lines()
        .next()
        .unwrap_or_default();
    printable(line[..line.len().min(MAX_LINE)].trim_ascii())
}

/// Such as `function strsub(string, integer, [integer])`.
pub(super) fn signature(global: &Global) -> String {
    if !global.is_function {
        return global.name.into();
    }
    let required = global.required.iter().map(|each| type_name(*each).to_owned());
    let optional = global.optional.iter().map(|each| format!("[{}]", type_name(*each)));
    let words: Vec<String> =
        required.chain(optional).chain(global.is_variadic.then(|| "...".into())).collect();
    format!("function {}({})", global.name, words.join(", "))
}

fn type_name(parameter: Parameter) -> &'static str {
    match parameter {
        Parameter::Any | Parameter::Inspected | Parameter::Tested | Parameter::Printed => "value",
        Parameter::Number => "number",
        Parameter::Integer => "integer",
        Parameter::String => "string",
        Parameter::Table => "table",
        Parameter::Function | Parameter::Comparator => "function",
        Parameter::File => "file",
        Parameter::Key => "key",
        Parameter::Pattern => "pattern",
        Parameter::Template => "template",
        Parameter::Code => "code",
    }
}
