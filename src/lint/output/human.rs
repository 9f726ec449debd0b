//! Findings and statistics for people to read.

use std::collections::HashMap;
use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};
use rayon::prelude::*;

use crate::lint::report::ranked;
use crate::lint::{FileReport, Finding, Report, Severity};
use crate::terminal::printable_path;

/// How many files are drawn before they are written, which bounds the memory that takes.
const BATCH: usize = 256;
/// How many further lines are listed under a repeated message.
const LISTED_LINES: usize = 8;
/// Marks a finding that migrate resolves by itself, as ruff marks one that it can fix.
const RESOLVED: &str = "[*] ";

impl Report {
    /// Writes each finding of `least` severity or more: its line with the place marked, what
    /// differs, and what to write instead. A file's repeated message is shown once, with its count.
    pub fn write_human(
        &self,
        out: &mut dyn Write,
        least: Severity,
        has_color: bool,
    ) -> io::Result<()> {
        let renderer = renderer(has_color);
        let draw_file = |file: &FileReport| -> String {
            let path = printable_path(file.path());
            let shown = file.findings().iter().filter(|finding| finding.severity >= least);
            grouped(shown).iter().map(|repeats| draw(&renderer, &path, repeats) + "\n\n").collect()
        };
        self.files().chunks(BATCH).try_for_each(|files| {
            let drawn: Vec<String> = files.par_iter().map(draw_file).collect();
            drawn.iter().try_for_each(|text| out.write_all(text.as_bytes()))
        })
    }

    /// Writes each finding of `least` severity or more on one line, which starts as a compiler's
    /// messages do: `file:line:column: `.
    pub fn write_concise(
        &self,
        out: &mut dyn Write,
        least: Severity,
        has_color: bool,
    ) -> io::Result<()> {
        use annotate_snippets::renderer as styles;

        for (path, finding) in self.findings().filter(|(_, finding)| finding.severity >= least) {
            let Finding { line, column, severity, rule, message, help, .. } = finding;
            let style = match severity {
                _ if !has_color => styles::Style::new(),
                Severity::Error => styles::DEFAULT_ERROR_STYLE,
                Severity::Warning => styles::DEFAULT_WARNING_STYLE,
                Severity::Note => styles::DEFAULT_NOTE_STYLE,
            };
            write!(out, "{}:{line}:{column}: ", printable_path(path))?;
            write!(out, "{style}{severity}[{}]{style:#}: ", rule.name())?;
            writeln!(out, "{}{message}; {help}", mark(finding))?;
        }
        Ok(())
    }

    /// Writes the number of findings for each rule, and [`Report::undefined_globals`].
    pub fn write_statistics(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "Findings by rule:")?;
        let findings =
            self.findings().map(|(_, finding)| ((finding.rule.name(), finding.severity), 1));
        for ((name, severity), count) in ranked(findings) {
            writeln!(out, "{count:8}  {severity:7}  {name}")?;
        }
        writeln!(out, "\nGlobals that are used but never defined:")?;
        self.undefined_globals()
            .iter()
            .try_for_each(|(name, count)| writeln!(out, "{count:8}  {name}"))
    }
}

pub(super) fn renderer(has_color: bool) -> Renderer {
    if has_color { Renderer::styled() } else { Renderer::plain() }
}

fn mark(finding: &Finding) -> &'static str {
    if finding.is_resolved_by_migrate { RESOLVED } else { "" }
}

/// Those that say the same together, in the order of their first places.
fn grouped<'f>(findings: impl Iterator<Item = &'f Finding>) -> Vec<Vec<&'f Finding>> {
    let (mut groups, mut places) = (Vec::<Vec<_>>::new(), HashMap::new());
    for finding in findings {
        let key =
            (finding.rule.name(), finding.severity, mark(finding), &finding.message, &finding.help);
        let place = *places.entry(key).or_insert(groups.len());
        match groups.get_mut(place) {
            Some(group) => group.push(finding),
            None => groups.push(vec![finding]),
        }
    }
    groups
}

/// Draws the first of the `repeats`.
fn draw(renderer: &Renderer, path: &str, repeats: &[&Finding]) -> String {
    let finding = repeats[0];
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let marked = AnnotationKind::Primary.span(finding.excerpt.marked.clone());
    let snippet =
        Snippet::source(&finding.excerpt.text).line_start(finding.line).annotation(marked);
    let title = level.primary_title(format!("{}{}", mark(finding), finding.message));
    let title = title.id(finding.rule.name());
    // An excerpt that starts inside its line would give the wrong column.
    let place = match finding.excerpt.text[..finding.excerpt.marked.start].chars().count() + 1 {
        column if column == finding.column => title.element(snippet.path(path)),
        _ => title
            .element(Origin::path(path).line(finding.line).char_column(finding.column))
            .element(snippet),
    };
    let count = (repeats.len() > 1).then(|| Level::NOTE.message(count(repeats)));
    renderer.render(&[place.element(Level::HELP.message(&finding.help)).elements(count)])
}

/// Such as "3 times in this file, on lines 4 and 9".
fn count(repeats: &[&Finding]) -> String {
    let mut lines: Vec<usize> = repeats.iter().map(|finding| finding.line).collect();
    lines.dedup();
    let mut words: Vec<String> = lines.iter().take(LISTED_LINES).map(usize::to_string).collect();
    words.extend(
        (lines.len() > LISTED_LINES).then(|| format!("{} more", lines.len() - LISTED_LINES)),
    );
    let last = words.pop().unwrap_or_default();
    let places = if words.is_empty() {
        format!("line {last}")
    } else {
        format!("lines {} and {last}", words.join(", "))
    };
    format!("{} times in this file, on {places}", repeats.len())
}
