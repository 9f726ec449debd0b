//! What `check` and `lint` share: their flags, their run over a tree, and their summary.

use std::collections::BTreeMap;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Result, bail};
use indicatif::ProgressBar;
use oldmoon::lint::{Linter, Report, Rule, Severity};

use super::config::Choices;
use super::findings::{NO_SCRIPTS, Presentation, counted, passed_over, tally};
use super::input::{STANDARD_INPUT, read_standard_input};
use super::output::print;
use crate::session::complain;

#[derive(Clone, Copy, PartialEq)]
pub enum RuleSet {
    Check,
    Lint,
}

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    pub choices: Choices,

    #[command(flatten)]
    pub presentation: Presentation,

    /// Show notes too. JSON and SARIF always have them
    #[arg(long)]
    notes: bool,

    /// Count the findings by rule, and rank the globals that are used but never defined
    #[arg(long)]
    statistics: bool,

    /// The file that standard input stands for, in the report and in its tree
    #[arg(long, value_name = "PATH")]
    stdin_filename: Option<PathBuf>,

    /// Scripts, folders to search for them, or - for standard input
    #[arg(value_name = "PATH", default_value = ".")]
    pub paths: Vec<PathBuf>,
}

impl RuleSet {
    fn command(self) -> &'static str {
        if self == RuleSet::Check { "check" } else { "lint" }
    }

    /// A rule of the other command, if `selected` has one, and none that only this command has.
    fn foreign(self, selected: &[&'static Rule]) -> Option<&'static Rule> {
        let (own, other) = match self {
            RuleSet::Check => (Rule::of_check(), Rule::all()),
            RuleSet::Lint => (Rule::all(), Rule::of_check()),
        };
        let only_in = |list: &[&Rule], rest: &[&Rule]| {
            selected.iter().copied().find(|rule| list.contains(rule) && !rest.contains(rule))
        };
        only_in(other, own).filter(|_| only_in(own, other).is_none())
    }

    /// The linter for `path`, by `choices` that have been filled from its settings.
    pub fn linter(self, choices: &Choices, path: &Path) -> Result<Linter> {
        let mut linter = if self == RuleSet::Check { Linter::for_check() } else { Linter::new() }
            .dialect(choices.dialect(self.command())?)
            .variants(choices.variants()?)
            .api(choices.declared_api()?)
            .exclude(choices.exclusions()?)
            .target(choices.to.unwrap_or_default());
        linter = choices.root_of(path).into_iter().fold(linter, Linter::root);
        linter = choices.ext.iter().fold(linter, Linter::endings);
        // Both commands read the one setting, which may be meant for the other.
        let selected = choices.select.as_deref().filter(|rules| self.foreign(rules).is_none());
        linter = selected.into_iter().fold(linter, Linter::select);
        Ok(linter.ignore(choices.ignore.as_deref().unwrap_or_default()))
    }
}

impl Options {
    pub fn report(&self, rules: RuleSet) -> Result<Report> {
        if let Some(rule) =
            self.choices.select.as_deref().and_then(|selected| rules.foreign(selected))
        {
            let other = if rules == RuleSet::Check { RuleSet::Lint } else { RuleSet::Check };
            bail!("`{}` is a rule of `oldmoon {}`", rule.name(), other.command());
        }
        let linter_for = |path: &Path| rules.linter(&self.choices.clone().for_path(path)?, path);
        let (input, paths): (Vec<_>, Vec<_>) =
            self.paths.iter().partition(|path| *path == STANDARD_INPUT);
        let mut report = Report::default();
        if !input.is_empty() {
            let name = self.stdin_filename.as_ref().unwrap_or(input[0]);
            report =
                Report::from_iter([linter_for(name)?.lint_source(name, &read_standard_input()?)]);
        }
        let mut groups: BTreeMap<Option<PathBuf>, Vec<&PathBuf>> = BTreeMap::new();
        paths
            .into_iter()
            .for_each(|path| groups.entry(Choices::file_for(path)).or_default().push(path));
        for paths in groups.values() {
            // It draws only on a terminal.
            let bar = if self.presentation.quiet {
                ProgressBar::hidden()
            } else {
                ProgressBar::no_length()
            };
            report = report.merge(linter_for(paths[0])?.lint_paths(paths, |_, total| {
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

    /// Shows `report`, with a `remark` in the summary, and gives the exit status.
    pub fn finish(&self, report: &Report, remark: &str) -> Result<ExitCode> {
        let written = print(|out| self.write(report, remark, out));
        report.unreadable().iter().for_each(|failure| complain(format!("oldmoon: {failure}\n")));
        written?;
        let has_problems = report.findings().any(|(_, finding)| finding.severity > Severity::Note);
        Ok(if report.unreadable().is_empty() { u8::from(has_problems) } else { 2 }.into())
    }

    fn write(&self, report: &Report, remark: &str, out: &mut dyn Write) -> io::Result<()> {
        let shows_notes = self.notes || self.choices.select.is_some();
        let least = if shows_notes { Severity::Note } else { Severity::Warning };
        let is_for_people = self.presentation.is_for_people();
        if self.statistics && is_for_people {
            report.write_statistics(out).and_then(|()| writeln!(out))?;
        } else {
            self.presentation.write(report, least, &io::stdout(), out)?;
        }
        if self.statistics && !is_for_people {
            report.write_statistics(&mut BufWriter::new(io::stderr()))?;
        }
        if self.presentation.quiet {
            return Ok(());
        } else if !is_for_people {
            complain(passed_over(report));
            return Ok(());
        }
        let hides_notes = !shows_notes && !self.statistics && report.count(Severity::Note) > 0;
        let hint = if hides_notes { " Use --notes to see the notes." } else { "" };
        write!(out, "{}{remark}", passed_over(report))?;
        writeln!(out, "{} in {}.{hint}", tally(report), counted(report.files().len(), "file"))
    }
}
