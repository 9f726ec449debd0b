//! Lists of names: completions, and the symbols of a document and of every tree.

use std::collections::{BTreeMap, HashSet};

use bstr::ByteSlice;
use serde_json::{Value, json};

use super::navigation::{Cursor, MAX_ANSWERS, location, signature};
use super::projects::Project;
use crate::analysis::outline::{Definition, DefinitionKind};
use crate::analysis::workspace::summary::{self, field_name};
use crate::syntax::is_name;

/// The protocol's `CompletionItemKind` and `SymbolKind`, for a variable and for a function.
const COMPLETION_KINDS: [u8; 2] = [6, 3];
const SYMBOL_KINDS: [u8; 2] = [13, 12];

fn kind([variable, function]: [u8; 2], is_function: bool) -> u8 {
    if is_function { function } else { variable }
}

impl Cursor<'_> {
    /// The names that start with what has been typed, in either letter case.
    pub(super) fn completions(&self) -> Value {
        let mut index = self.tokens.partition_point(|token| token.end() < self.offset);
        let mut typed = &b""[..];
        if let Some(token) = self.tokens.get(index).filter(|token| token.start() < self.offset) {
            match token.of(self.text) {
                word if is_name(word) => typed = &word[..self.offset - token.start()],
                _ if token.end() == self.offset => index += 1,
                _ => return Value::Null,
            }
        }
        let gap =
            &self.text[index.checked_sub(1).map_or(0, |last| self.tokens[last].end())..self.offset];
        let line = gap.rsplit_once_str("\n").map_or(gap, |(_, last)| last);
        // A comment, or a string that has no end yet.
        if line.contains_str("--") || line.find_byteset(b"\"'").is_some() {
            return Value::Null;
        }
        let mut items = self.candidates(self.table_before(index), typed);
        items.sort_by_key(|(rank, ..)| *rank);
        let as_json = |(rank, name, is_function, detail): &Candidate<'_>| {
            let (label, kind) = (name.to_str_lossy(), kind(COMPLETION_KINDS, *is_function));
            json!({ "label": label, "kind": kind, "detail": detail, "sortText": format!("{rank}{label}") })
        };
        let shown: Vec<Value> = items.iter().take(MAX_ANSWERS).map(as_json).collect();
        json!({ "isIncomplete": items.len() > MAX_ANSWERS, "items": shown })
    }

    fn candidates(&self, table: Option<&[u8]>, typed: &[u8]) -> Vec<Candidate<'_>> {
        let (workspace, mut found) = (&self.project.workspace, BTreeMap::new());
        let fits = |name: &[u8]| {
            name.get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed))
                && is_name(name)
        };
        let mut offer = |rank: u8, name, is_function: bool, detail: String| {
            found.entry(name).or_insert((rank, name, is_function, detail));
        };
        if table.is_none() {
            for name in self.locals().map(|local| local.of(self.text)).filter(|name| fits(name)) {
                offer(0, name, false, "local".into());
            }
            for name in workspace.api.names().filter(|name| fits(name)) {
                offer(2, name, workspace.api.function(name).is_some(), "host".into());
            }
            for global in
                self.project.linter.traits().globals().filter(|each| fits(each.name.as_bytes()))
            {
                offer(2, global.name.as_bytes(), global.is_function, signature(global));
            }
        }
        let prefix = table.map(|table| field_name(table, b"")).unwrap_or_default();
        for whole in workspace.defined_names() {
            let Some(name) = whole.strip_prefix(&*prefix).filter(|name| fits(name)) else {
                continue;
            };
            let is_own = self.script.summary.definitions.contains_key(whole.as_bstr());
            let first = workspace.definitions(whole).next();
            let is_function =
                first.is_some_and(|(_, each)| matches!(each.value, summary::Value::Function(_)));
            offer(
                if is_own { 1 } else { 3 },
                name,
                is_function,
                if is_own { "this file" } else { "tree" }.into(),
            );
        }
        // With no declared API, what other scripts call is the best guess at the host's.
        if table.is_none() && !workspace.api.is_declared() {
            for name in workspace.called_names().filter(|name| fits(name) && *name != typed) {
                offer(4, name, true, "used in the tree".into());
            }
        }
        found.into_values().collect()
    }

    /// Every named function, and the first assignment to each variable outside functions.
    pub(super) fn symbols(&self) -> Value {
        let mut seen = HashSet::new();
        let is_shown = |each: &&Definition| {
            each.parameters.is_some()
                || !each.in_function
                    && each.kind != DefinitionKind::Field
                    && seen.insert(each.name.of(self.text))
        };
        let as_json = |each: &Definition| {
            json!({
                "name": each.name.of(self.text).to_str_lossy(),
                "kind": kind(SYMBOL_KINDS, each.parameters.is_some()),
                "location": { "uri": self.uri, "range": self.lines.range(each.extent) },
            })
        };
        self.outline.iter().filter(is_shown).map(as_json).collect()
    }
}

/// Its rank, which is lower for nearer names, the name, whether it is a function, and its origin.
type Candidate<'c> = (u8, &'c [u8], bool, String);

/// The globals and their fields whose names have `query` in them, the shortest first.
pub(super) fn workspace_symbols<'p>(
    projects: impl Iterator<Item = &'p Project>,
    query: &str,
) -> Value {
    let query = query.to_ascii_lowercase().replace(':', ".");
    let mut names: Vec<_> = projects
        .flat_map(|Project { workspace, .. }| {
            workspace.defined_names().map(move |name| (name, workspace))
        })
        .filter(|(name, _)| name.to_ascii_lowercase().contains_str(&query))
        .collect();
    names.sort_by_key(|&(name, _)| (name.len(), name));
    let places = names
        .iter()
        .flat_map(|&(name, workspace)| workspace.definitions(name).map(move |place| (name, place)));
    let symbols = places.take(MAX_ANSWERS).map(|(name, (script, definition))| {
        json!({
            "name": name.to_str_lossy(),
            "kind": kind(SYMBOL_KINDS, matches!(definition.value, summary::Value::Function(_))),
            "location": location(script, definition.name),
        })
    });
    symbols.collect()
}
