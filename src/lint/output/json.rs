//! Findings for programs to read: a plain JSON array, and SARIF.

use std::io::{self, Write};
use std::path::{self, Component, Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
use serde_json::{Value, json};

use crate::lint::{Finding, Report, Rule};
use crate::sys::names;
use crate::terminal::path_text;

const ESCAPED_IN_URIS: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');

impl Report {
    /// Writes one array, with an object for each finding, notes included.
    pub fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        write_array(
            out,
            self.findings().map(|(path, finding)| {
                json!({
                    "file": path_text(path),
                    "line": finding.line,
                    "column": finding.column,
                    "end_line": finding.end_line,
                    "end_column": finding.end_column,
                    "rule": finding.rule.name(),
                    "severity": finding.severity.to_string(),
                    "message": finding.message,
                    "help": finding.help,
                })
            }),
        )?;
        writeln!(out)
    }

    /// Writes a SARIF 2.1.0 log with one run.
    pub fn write_sarif(&self, out: &mut dyn Write) -> io::Result<()> {
        let rules: Vec<Value> = Rule::known().map(sarif_rule).collect();
        let tool = json!({ "driver": { "name": "oldmoon", "version": env!("CARGO_PKG_VERSION"), "rules": rules } });
        let failures = self
            .unreadable()
            .iter()
            .map(|failure| json!({ "level": "error", "message": { "text": failure.to_string() } }));
        let invocations = json!([{
            "executionSuccessful": self.unreadable().is_empty(),
            "toolExecutionNotifications": failures.collect::<Value>(),
        }]);
        // The results are written one by one: as values they would take many times their size.
        write!(
            out,
            r#"{{"$schema":"https://json.schemastore.org/sarif-2.1.0.json","version":"2.1.0","runs":[{{"#
        )?;
        write!(
            out,
            r#""tool":{tool},"invocations":{invocations},"columnKind":"unicodeCodePoints","results":"#
        )?;
        write_array(out, self.findings().map(|(path, finding)| sarif_result(path, finding)))?;
        writeln!(out, "}}]}}")
    }
}

fn sarif_rule(rule: &Rule) -> Value {
    json!({
        "id": rule.name(),
        "shortDescription": { "text": rule.summary() },
        "help": { "text": rule.explanation(), "markdown": rule.explanation() },
        "defaultConfiguration": { "level": rule.severity().to_string() },
    })
}

fn sarif_result(path: &Path, finding: &Finding) -> Value {
    let region = json!({
        "startLine": finding.line,
        "startColumn": finding.column,
        "endLine": finding.end_line,
        "endColumn": finding.end_column,
    });
    // In SARIF, single braces make a placeholder, and `[a](b)` makes a link.
    let text = format!("{}; {}", finding.message, finding.help);
    let text = text.replace('{', "{{").replace('}', "}}").replace("](", "] (");
    json!({
        "ruleId": finding.rule.name(),
        "level": finding.severity.to_string(),
        "message": { "text": text },
        "locations": [{ "physicalLocation": { "artifactLocation": { "uri": sarif_uri(path) }, "region": region } }],
    })
}

/// SARIF allows no `.`, `..` or empty segment in a `file` URI.
fn sarif_uri(path: &Path) -> String {
    // On Windows, `\a` and `C:a` are neither absolute nor relative to the current folder.
    let is_anchored =
        matches!(path.components().next(), Some(Component::Prefix(_) | Component::RootDir));
    let completed = is_anchored.then(|| path::absolute(path).ok()).flatten();
    let path = completed.as_deref().unwrap_or(path);
    let goes_up = path.is_absolute() && path.components().any(|part| part == Component::ParentDir);
    let resolved = goes_up.then(|| path.canonicalize().ok()).flatten();
    let parts = resolved.as_deref().unwrap_or(path).components();
    let path: PathBuf = parts.filter(|&part| part != Component::CurDir).collect();
    let encode = |bytes| percent_encode(bytes, ESCAPED_IN_URIS);
    match &*names::portable(&path) {
        relative if path.is_relative() => encode(relative).to_string(),
        on_server @ [b'/', b'/', ..] => format!("file:{}", encode(on_server)),
        from_root @ [b'/', ..] => format!("file://{}", encode(from_root)),
        on_drive => format!("file:///{}", encode(on_drive)).replacen("%3A", ":", 1),
    }
}

/// One item to a line.
fn write_array(out: &mut dyn Write, items: impl Iterator<Item = Value>) -> io::Result<()> {
    let mut separator = "";
    write!(out, "[")?;
    for item in items {
        let mut text = serde_json::to_string(&item)?;
        // JSON allows these controls unescaped, and a terminal would obey them.
        if text.contains(char::is_control) {
            let escaped = |each: char| {
                if each.is_control() { format!("\\u{:04x}", u32::from(each)) } else { each.into() }
            };
            text = text.chars().map(escaped).collect();
        }
        write!(out, "{separator}\n{text}")?;
        separator = ",";
    }
    write!(out, "{}]", if separator.is_empty() { "" } else { "\n" })
}
