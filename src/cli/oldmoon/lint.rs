//! `oldmoon lint`

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use indicatif::ProgressBar;
use oldmoon::lint::{Linter, Report, Severity};

use super::config::Choices;
use super::findings::{Format, NO_SCRIPTS, counted, tally};
use super::output::print;
use crate::session::complain;

/// Find what breaks or changes meaning on Lua 5
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  oldmoon lint scripts
  oldmoon lint --lua 3.2 --to 5.1 --ext lua,ship data
  oldmoon lint --statistics scripts
  oldmoon lint --format sarif scripts > lint.sarif

Exit status: 0 with only notes, 1 with errors or warnings, 2 if lint could not do its job.")]
pub struct Lint {
    #[command(flatten)]
    choices: Choices,

    /// How to write the findings
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// Show notes too. JSON and SARIF always have them
    #[arg(long)]
    notes: bool,

    /// Count the findings by rule, and rank the globals that are used but never defined
    #[arg(long)]
    statistics: bool,

    /// Scripts, and folders to search for them
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
}

impl Lint {
    pub fn execute(&self) -> Result<ExitCode> {
        let report = self.report()?;
        let written = print(|out| self.write(&report, out));
        report.unreadable().iter().for_each(|failure| complain(format!("oldmoon: {failure}\n")));
        written?;
        let has_problems = report.findings().any(|(_, finding)| finding.severity > Severity::Note);
        Ok(if report.unreadable().is_empty() { u8::from(has_problems) } else { 2 }.into())
    }

    fn report(&self) -> Result<Report> {
        let mut groups: BTreeMap<Option<PathBuf>, Vec<&PathBuf>> = BTreeMap::new();
        self.paths
            .iter()
            .for_each(|path| groups.entry(Choices::file_for(path)).or_default().push(path));
        let mut report = Report::default();
        for (file, paths) in groups {
            let choices = self.choices.clone();
            let linter =
                linter(if let Some(file) = file { choices.over(&file)? } else { choices })?;
            // It draws only on a terminal.
            let bar = ProgressBar::no_length();
            report = report.merge(linter.lint_paths(&paths, |_, total| {
                bar.update(|state| state.set_len(total as u64));
                bar.inc(1);
            }));
            bar.finish_and_clear();
        }
        if report.files().is_empty() && report.unreadable().is_empty() {
            complain(NO_SCRIPTS);
        }
        Ok(report)
    }

    fn write(&self, report: &Report, out: &mut dyn Write) -> io::Result<()> {
        let shows_notes = self.notes || self.choices.select.is_some();
        let least = if shows_notes { Severity::Note } else { Severity::Warning };
        match self.format {
            Format::Human if self.statistics => {
                report.write_statistics(out).and_then(|()| writeln!(out))?
            }
            format => format.write(report, least, true, out)?,
        }
        match self.format {
            Format::Human => writeln!(out, "{}", summary(report, shows_notes || self.statistics)),
            _ if self.statistics => report.write_statistics(&mut BufWriter::new(io::stderr())),
            _ => Ok(()),
        }
    }
}

fn linter(choices: Choices) -> Result<Linter> {
    let mut linter = Linter::new()
        .dialect(choices.dialect("lint")?)
        .variants(choices.variants()?)
        .api(choices.declared_api()?)
        .target(choices.to.unwrap_or_default());
    linter = choices.ext.into_iter().fold(linter, Linter::endings);
    linter = choices.select.as_deref().into_iter().fold(linter, Linter::select);
    Ok(linter.ignore(&choices.ignore.unwrap_or_default()))
}

fn summary(report: &Report, shows_notes: bool) -> String {
    let hint = if shows_notes || report.count(Severity::Note) == 0 {
        ""
    } else {
        " Use --notes to see the notes."
    };
    format!("{} in {}.{hint}", tally(report), counted(report.files().len(), "file"))
}
