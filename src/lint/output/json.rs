//! Findings for programs to read: a plain JSON array, and SARIF.

use std::io::{self, Write};
use std::path::Path;

use serde_json::{Value, json};

use super::uri::uri_of;
use crate::lint::{Finding, Report, Rule};
use crate::terminal::path_text;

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
                    "resolved_by_migrate": finding.is_resolved_by_migrate,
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
        "properties": { "resolvedByMigrate": finding.is_resolved_by_migrate },
        "locations": [{ "physicalLocation": { "artifactLocation": { "uri": uri_of(path) }, "region": region } }],
    })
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
