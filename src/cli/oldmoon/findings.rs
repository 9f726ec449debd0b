//! How `lint` and `migrate` show their findings.

use std::io::{self, IsTerminal, Write};

use anstream::{AutoStream, ColorChoice};
use oldmoon::lint::{Report, Severity};

use crate::session::sys;

pub const NO_SCRIPTS: &str = "oldmoon: found no scripts; name other endings than .lua with --ext\n";

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Human,
    Json,
    Sarif,
}

impl Format {
    /// People get the findings of `least` severity or more, and programs all.
    pub fn write(
        self,
        report: &Report,
        least: Severity,
        is_stdout: bool,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let has_color = is_stdout
            && io::stdout().is_terminal()
            && AutoStream::choice(&io::stdout()) != ColorChoice::Never
            && sys::enable_escapes();
        match self {
            Format::Human => report.write_human(out, least, has_color),
            Format::Json => report.write_json(out),
            Format::Sarif => report.write_sarif(out),
        }
    }
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Such as "0 errors, 1 warning and 2 notes".
pub fn tally(report: &Report) -> String {
    let [errors, warnings, notes] = [Severity::Error, Severity::Warning, Severity::Note]
        .map(|severity| counted(report.count(severity), &severity.to_string()));
    format!("{errors}, {warnings} and {notes}")
}
