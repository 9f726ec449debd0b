//! `oldmoon migrate`

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, bail, ensure};
use oldmoon::lint::{Report, Severity};
use oldmoon::migrate::{MigratedFile, Migration, Migrator, Status, WriteError};

use super::config::Choices;
use super::findings::{NO_SCRIPTS, Presentation, counted, passed_over, tally};
use super::input::{STANDARD_INPUT, read_standard_input};
use super::output::print;
use crate::session::complain;

/// Rewrite scripts as Lua 5 that needs no oldmoon
#[derive(clap::Args)]
#[command(
    mut_arg("select", |flag| flag.hide(true)),
    mut_arg("ignore", |flag| flag.help("Leave these rules' findings out of the report")),
    after_help = "\
Examples:
  oldmoon migrate --diff scripts
  oldmoon migrate --out ported scripts
  oldmoon migrate --check --exclude vendor
  oldmoon migrate - < old.lua > new.lua
  oldmoon migrate --lua 3.2 --to 5.1 --ext lua,ship --write data

Name all the scripts of a program in one run: one that redefines a function changes the others.

Exit status: 0 if every script was migrated, 1 if some do not parse or are left precompiled, or --check finds one to change, 2 if migrate could not do its job."
)]
pub struct Migrate {
    #[command(flatten)]
    destination: Destination,

    #[command(flatten)]
    choices: Choices,

    /// Leave out the guards around number text and 1/nil values, and report each place instead
    #[arg(long)]
    readable: bool,
    /// Write the whole support module, and not just the parts that these scripts need
    #[arg(long)]
    whole_support: bool,

    #[command(flatten)]
    presentation: Presentation,

    /// Scripts and folders to search for them, or - to migrate standard input to standard output
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
}

#[derive(clap::Args)]
#[group(multiple = false)]
struct Destination {
    /// Write the scripts under this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    /// Replace the scripts where they are
    #[arg(long)]
    write: bool,

    /// Print what --write would change, and the findings on standard error
    #[arg(long)]
    diff: bool,

    /// Write nothing, list the scripts that --write would change, and fail if there are any
    #[arg(long)]
    check: bool,
}

impl Migrate {
    pub fn execute(&self) -> Result<ExitCode> {
        ensure!(
            self.choices.select.is_none(),
            "migrate takes no --select; --ignore leaves findings out"
        );
        if self.paths.iter().any(|path| path == STANDARD_INPUT) {
            return self.filter();
        }
        let Destination { out, write, diff, check } = &self.destination;
        ensure!(
            out.is_some() || *write || *diff || *check,
            "one of --out DIR, --write, --diff and --check is required"
        );
        let migrator = self.migrator()?;
        let migration = migrator.migrate_paths(&self.paths);
        let report = migration.report();
        report.unreadable().iter().for_each(|failure| complain(format!("oldmoon: {failure}\n")));
        if report.files().is_empty() && report.unreadable().is_empty() {
            complain(NO_SCRIPTS);
        }
        match &self.destination {
            _ if migration.is_lua5_already() => {}
            Destination { out: Some(folder), .. } => migration.write_to(folder)?,
            Destination { write: true, .. } => migration.write_in_place()?,
            Destination { check: true, .. } => {}
            _ => print(|out| write_diff(&migration, out))?,
        }
        let summary = if self.presentation.quiet {
            String::new()
        } else {
            self.summary(&migration, &migrator)
        };
        let pending = Vec::from_iter(migration.files().filter(|file| {
            *check
                && file.status() == Status::Changed
                && !migration.is_lua5_already()
                && !self.leaves_out(file)
        }));
        let list = pending.iter().map(|file| format!("Would change: {}\n", file.printable_path()));
        let summary = list.collect::<String>() + &summary;
        if *diff {
            self.show_on_standard_error(report, summary);
        } else {
            print(|out| self.presentation.write(report, Severity::Note, &io::stdout(), out))?;
            if self.presentation.is_for_people() {
                print(|out| out.write_all(summary.as_bytes()))?;
            } else {
                complain(summary);
            }
        }
        let has_refused =
            migration.files().any(|file| file.status() == Status::Refused || self.leaves_out(file));
        let has_failed = has_refused || !pending.is_empty();
        Ok(if report.unreadable().is_empty() { u8::from(has_failed) } else { 2 }.into())
    }

    /// Migrates standard input, as a script that stands alone.
    fn filter(&self) -> Result<ExitCode> {
        let Destination { out, write, diff, check } = &self.destination;
        ensure!(
            self.paths.len() == 1 && out.is_none() && !write && !diff,
            "- goes to standard output, so it takes no other path, and no --out, --write or --diff"
        );
        let migrator = self.migrator()?;
        let file = migrator.migrate_source(STANDARD_INPUT, &read_standard_input()?);
        if let Some(contents) = file.contents().filter(|_| !check) {
            print(|out| write_bytes(contents, out))?;
        }
        let needs_support = file.needs_support() && !check && !self.presentation.quiet;
        let module = migrator.support_module().file_name();
        let remark = needs_support
            .then(|| format!("The script loads {module}, which --out and --write create.\n"));
        self.show_on_standard_error(
            &Report::from_iter([file.report().clone()]),
            remark.unwrap_or_default(),
        );
        let has_failed =
            file.status() == Status::Refused || *check && file.status() == Status::Changed;
        Ok(u8::from(has_failed).into())
    }

    /// For programs, standard error has the one document, and no `summary`.
    fn show_on_standard_error(&self, report: &Report, summary: String) {
        let mut findings = Vec::new();
        self.presentation.write(report, Severity::Note, &io::stderr(), &mut findings).ok();
        findings.extend(summary.bytes().filter(|_| self.presentation.is_for_people()));
        complain(findings);
    }

    /// Only --out takes a chunk: no other copy of it may exist.
    fn leaves_out(&self, file: &MigratedFile) -> bool {
        self.destination.out.is_none() && file.is_precompiled() && file.status() != Status::Refused
    }

    fn migrator(&self) -> Result<Migrator> {
        let file = self.paths.first().and_then(|path| Choices::file_for(path));
        if self.paths.iter().any(|path| Choices::file_for(path) != file) {
            bail!("these paths do not have the same oldmoon.toml; migrate them one by one");
        }
        let flags = self.choices.clone();
        // What a tree has chosen not to hear from lint must not make a change silent.
        let ignored = flags.ignore.clone().unwrap_or_default();
        let choices = if let Some(file) = file { flags.over(&file)? } else { flags };
        let migrator = Migrator::new()
            .dialect(choices.dialect("migrate")?)
            .variants(choices.variants()?)
            .api(choices.declared_api()?)
            .exclude(choices.exclusions()?)
            .target(choices.to.unwrap_or_default());
        Ok(choices
            .ext
            .into_iter()
            .fold(migrator, Migrator::endings)
            .readable(self.readable)
            .whole_support(self.whole_support)
            .ignore(&ignored))
    }

    fn summary(&self, migration: &Migration, migrator: &Migrator) -> String {
        if migration.is_lua5_already() {
            return format!("oldmoon: {}\n", WriteError::Lua5Already);
        }
        let (chunks, files): (Vec<_>, Vec<_>) =
            migration.files().partition(|file| self.leaves_out(file));
        let with = |status: Status| files.iter().filter(|file| file.status() == status).count();
        let sum =
            |count: fn(&MigratedFile) -> usize| files.iter().copied().map(count).sum::<usize>();
        let (changed, lines) = (sum(MigratedFile::changed_lines), sum(MigratedFile::lines));
        let mut text = format!(
            "{} {} of {}, and {changed} of {} ({:.1}%).\n",
            if self.destination.diff || self.destination.check {
                "Would change"
            } else {
                "Changed"
            },
            with(Status::Changed),
            counted(migration.files().count(), "file"),
            counted(lines, "line"),
            100.0 * changed as f64 / lines.max(1) as f64,
        );
        for (status, label) in [
            (Status::Unchanged, "In need of no change"),
            (Status::MigratedBefore, "Migrated already"),
            (Status::Refused, "Left alone, for a syntax error"),
        ] {
            if with(status) > 0 {
                text += &format!("{label}: {}.\n", counted(with(status), "file"));
            }
        }
        if !chunks.is_empty() {
            let chunks = counted(chunks.len(), "file");
            text +=
                &format!("Left alone, as precompiled: {chunks}. Only --out migrates a chunk.\n");
        }
        for folder in migration.skipped() {
            text += &format!("Not searched: {folder}.\n");
        }
        text += &passed_over(migration.report());
        text += &format!("Left to check: {}.\n", tally(migration.report()));
        text += &advice_on_api(migration);
        if files.iter().any(|file| file.needs_support()) {
            let module = migrator.support_module().file_name();
            text += &format!(
                "The scripts load {module}: run them from its folder, or put that on LUA_PATH.\n"
            );
        }
        text
    }
}

/// What the user could declare about the host, to be safe or to have fewer guards.
fn advice_on_api(migration: &Migration) -> String {
    const MOST_NAMED: usize = 8;
    let mut text = String::new();
    if migration.trusts_host() {
        text += "The host is taken not to change the scripts' own globals: declare any that it does in the API.\n";
    }
    let missing = migration.missing_declarations();
    if !missing.is_empty() {
        let named =
            missing.iter().take(MOST_NAMED).map(|(name, count)| format!("{name} ({count})"));
        text += &format!(
            "Declaring a string or an integer in the API would remove the most guards for: {}.\n",
            Vec::from_iter(named).join(", ")
        );
    }
    text
}

fn write_diff(migration: &Migration, out: &mut dyn Write) -> io::Result<()> {
    let mut bytes = Vec::new();
    migration.write_diff(&mut bytes)?;
    write_bytes(&bytes, out)
}

/// A terminal gets text, and anything else the very `bytes`.
fn write_bytes(bytes: &[u8], out: &mut dyn Write) -> io::Result<()> {
    if !io::stdout().is_terminal() {
        return out.write_all(bytes);
    }
    let is_unsafe = |each: char| each.is_control() && each != '\t';
    String::from_utf8_lossy(bytes)
        .lines()
        .try_for_each(|line| writeln!(out, "{}", line.replace(is_unsafe, "\u{FFFD}")))
}
