//! Findings and statistics for people to read.

use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Level, Origin, Renderer, Snippet};
use rayon::prelude::*;

use crate::lint::report::ranked;
use crate::lint::{FileReport, Finding, Report, Severity};
use crate::terminal::printable_path;

/// How many files are drawn before they are written, which bounds the memory that takes.
const BATCH: usize = 256;

impl Report {
    /// Writes each finding of `least` severity or more: its line with the place marked, what
    /// differs, and what to write instead.
    pub fn write_human(
        &self,
        out: &mut dyn Write,
        least: Severity,
        has_color: bool,
    ) -> io::Result<()> {
        let renderer = if has_color { Renderer::styled() } else { Renderer::plain() };
        let draw_file = |file: &FileReport| -> String {
            let path = printable_path(file.path());
            let shown = file.findings().iter().filter(|finding| finding.severity >= least);
            shown.map(|finding| draw(&renderer, &path, finding) + "\n\n").collect()
        };
        self.files().chunks(BATCH).try_for_each(|files| {
            let drawn: Vec<String> = files.par_iter().map(draw_file).collect();
            drawn.iter().try_for_each(|text| out.write_all(text.as_bytes()))
        })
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

fn draw(renderer: &Renderer, path: &str, finding: &Finding) -> String {
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let mark = AnnotationKind::Primary.span(finding.excerpt.marked.clone());
    let snippet = Snippet::source(&finding.excerpt.text).line_start(finding.line).annotation(mark);
    let title = level.primary_title(&finding.message).id(finding.rule.name());
    // An excerpt that starts inside its line would give the wrong column.
    let place = match finding.excerpt.text[..finding.excerpt.marked.start].chars().count() + 1 {
        column if column == finding.column => title.element(snippet.path(path)),
        _ => title
            .element(Origin::path(path).line(finding.line).char_column(finding.column))
            .element(snippet),
    };
    renderer.render(&[place.element(Level::HELP.message(&finding.help))])
}
