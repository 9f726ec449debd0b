//! How `check`, `lint` and `migrate` show their findings.

use std::io::{self, Write};

use anstream::stream::RawStream;
use anstream::{AutoStream, ColorChoice};
use oldmoon::lint::{Report, Severity};

use crate::session::sys;

pub const NO_SCRIPTS: &str = "oldmoon: found no scripts; name other endings than .lua with --ext\n";

/// How many endings the line on passed-over files names.
const NAMED_ENDINGS: usize = 8;

#[derive(clap::Args)]
pub struct Presentation {
    /// How to write the findings
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,

    /// Write only the findings, with no summary or progress
    #[arg(long, short)]
    pub quiet: bool,

    /// When to use colors
    #[arg(long, value_enum, value_name = "WHEN", default_value_t)]
    pub color: clap::ColorChoice,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Format {
    #[default]
    Human,
    Concise,
    Json,
    Sarif,
}

impl Presentation {
    /// People get the findings of `least` severity or more, and programs all. `out` leads to `stream`.
    pub fn write(
        &self,
        report: &Report,
        least: Severity,
        stream: &impl RawStream,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let has_color = match self.color {
            clap::ColorChoice::Auto => takes_color(stream),
            clap::ColorChoice::Always => {
                sys::enable_escapes();
                true
            }
            clap::ColorChoice::Never => false,
        };
        match self.format {
            Format::Human => report.write_human(out, least, has_color),
            Format::Concise => report.write_concise(out, least, has_color),
            Format::Json => report.write_json(out),
            Format::Sarif => report.write_sarif(out),
        }
    }

    pub fn is_for_people(&self) -> bool {
        matches!(self.format, Format::Human | Format::Concise)
    }
}

/// Whether `stream` is a terminal that shows colors, and `NO_COLOR` allows them.
pub fn takes_color(stream: &impl RawStream) -> bool {
    stream.is_terminal()
        && AutoStream::choice(stream) != ColorChoice::Never
        && sys::enable_escapes()
}

/// A line on the files that look like scripts and have other endings, if there are any.
pub fn passed_over(report: &Report) -> String {
    let endings = report.passed_over();
    let total: usize = endings.iter().map(|(_, count)| count).sum();
    if total == 0 {
        return String::new();
    }
    let named =
        endings.iter().take(NAMED_ENDINGS).map(|(ending, count)| format!("{count} .{ending}"));
    let more = (endings.len() > NAMED_ENDINGS).then(|| "...".into());
    let what = if total == 1 { "looks like a script" } else { "look like scripts" };
    let list = named.chain(more).collect::<Vec<_>>().join(", ");
    format!(
        "Passed over {} that {what} ({list}). Name other endings with --ext.\n",
        counted(total, "file")
    )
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
