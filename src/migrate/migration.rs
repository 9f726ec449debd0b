//! The result of migrating, for a file and for a tree, before anything is written.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use super::SupportModule;
use super::edits::LineCount;
use crate::analysis::files::{Skipped, canonical_entry};
use crate::lint::{FileReport, Finding, Report, Unreadable};

/// What became of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It was edited, and marked as Lua 5.
    Changed,
    /// It means the same in Lua 5 as it stands.
    Unchanged,
    /// It has the mark of an earlier run.
    MigratedBefore,
    /// It does not parse. Its one finding says why.
    Refused,
}

/// One script, before and after.
#[derive(Clone, Debug)]
pub struct MigratedFile {
    pub(super) status: Status,
    pub(super) report: FileReport,
    pub(super) original: Vec<u8>,
    pub(super) migrated: Vec<u8>,
    pub(super) lines: LineCount,
    pub(super) needs_support: bool,
    /// It was refused, and is valid Lua 5.
    pub(super) is_lua5: bool,
    /// It lacks a guard that it would need if the host changed the tree's own globals.
    pub(super) trusts_host: bool,
    /// For each guard that one declaration could remove, the name of the host's global.
    pub(super) undeclared: Vec<Box<[u8]>>,
}

impl MigratedFile {
    pub(super) fn untouched(status: Status, report: FileReport, original: &[u8]) -> MigratedFile {
        MigratedFile {
            status,
            report,
            original: original.into(),
            migrated: original.into(),
            lines: LineCount::default(),
            needs_support: false,
            is_lua5: false,
            trusts_host: false,
            undeclared: Vec::new(),
        }
    }

    /// The file's name, as it was given.
    pub fn path(&self) -> &Path {
        self.report.path()
    }

    /// The same, as text that is safe to show on a terminal.
    pub fn printable_path(&self) -> String {
        crate::terminal::printable_path(self.path())
    }

    /// Its findings, for a [`Report`] of its own.
    pub fn report(&self) -> &FileReport {
        &self.report
    }

    /// What became of it.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Whether it is a precompiled chunk. Its source is written only to an output folder, and never
    /// in its place.
    pub fn is_precompiled(&self) -> bool {
        crate::is_precompiled(&self.original)
    }

    /// Whether [`Migration::write_in_place`] replaces it.
    pub(super) fn is_replaced(&self) -> bool {
        self.status == Status::Changed && !self.is_precompiled()
    }

    /// The file as Lua 5, saved as the original was. A refused file has none.
    pub fn contents(&self) -> Option<&[u8]> {
        (self.status != Status::Refused).then_some(&self.migrated)
    }

    /// What could not be carried over. The lines are the same before and after; the columns are
    /// the original's.
    pub fn findings(&self) -> &[Finding] {
        self.report.findings()
    }

    /// Whether it loads the [`SupportModule`].
    pub fn needs_support(&self) -> bool {
        self.needs_support
    }

    /// How many lines were read as legacy code: none, if it was refused or migrated before.
    pub fn lines(&self) -> usize {
        self.lines.all
    }

    /// How many of those were edited.
    pub fn changed_lines(&self) -> usize {
        self.lines.changed
    }
}

/// A file, and its place in the tree.
#[derive(Debug)]
pub(super) struct Entry {
    /// The folder that was named, or the one that holds a file that was named.
    pub(super) top: PathBuf,
    pub(super) file: MigratedFile,
}

impl Entry {
    pub(super) fn new(given: &Path, file: MigratedFile) -> Entry {
        let top = if given == file.path() { given.parent().unwrap_or(given) } else { given };
        Entry { top: top.into(), file }
    }

    pub(super) fn below_top(&self) -> &Path {
        self.file.path().strip_prefix(&self.top).unwrap_or(self.file.path())
    }
}

/// A migrated tree, sorted by file, which can be written in one of three ways.
#[derive(Debug)]
#[must_use = "nothing has been written yet"]
pub struct Migration {
    pub(super) entries: Vec<Entry>,
    pub(super) support: SupportModule,
    report: Report,
    skipped: Vec<Skipped>,
}

impl Migration {
    pub(super) fn new(
        mut entries: Vec<Entry>,
        unreadable: Vec<Unreadable>,
        skipped: Vec<Skipped>,
        support: SupportModule,
    ) -> Migration {
        entries.sort_by(|a, b| a.file.path().cmp(b.file.path()));
        let reports = entries.iter().map(|entry| entry.file.report.clone());
        Migration { report: Report::new(reports.collect(), unreadable), entries, support, skipped }
    }

    pub(super) fn passing_over(self, endings: BTreeMap<String, usize>) -> Migration {
        Migration { report: self.report.passing_over(endings), ..self }
    }

    /// Every file that was read.
    pub fn files(&self) -> impl Iterator<Item = &MigratedFile> {
        self.entries.iter().map(|entry| &entry.file)
    }

    /// What could not be carried over, and what could not be read.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Whether most of the files fail to parse as old Lua and are valid Lua 5. The rest are then
    /// taken to be Lua 5 too, which migrating would break, so nothing is written.
    pub fn is_lua5_already(&self) -> bool {
        2 * self.files().filter(|file| file.is_lua5).count() > self.entries.len()
    }

    /// The host's globals whose type is all that some guard is there for, each with the number of
    /// such guards, the most first. Declaring a string or an integer in the
    /// [`Api`](crate::lint::Api) removes them.
    pub fn missing_declarations(&self) -> Vec<(String, usize)> {
        let mut counts = BTreeMap::<&[u8], usize>::new();
        for name in self.files().flat_map(|file| &file.undeclared) {
            *counts.entry(name).or_default() += 1;
        }
        let named = |(name, count)| (String::from_utf8_lossy(name).into_owned(), count);
        let mut counts: Vec<(String, usize)> = counts.into_iter().map(named).collect();
        counts.sort_by_key(|&(_, count)| Reverse(count));
        counts
    }

    /// Whether a guard was left out because the host is taken not to change the scripts' own globals,
    /// or the tables in them. One that it does change must be declared in the
    /// [`Api`](crate::lint::Api).
    pub fn trusts_host(&self) -> bool {
        self.files().any(|file| file.trusts_host)
    }

    /// The folders that were not searched.
    pub fn skipped(&self) -> &[Skipped] {
        &self.skipped
    }

    /// Where the support module goes if the files stay in place: in each folder that was named,
    /// and beside each file that was named, as far as they need it.
    pub fn support_paths(&self) -> Vec<PathBuf> {
        let stays_source = self.entries.iter().filter(|entry| !entry.file.is_precompiled());
        let users = stays_source.filter(|entry| entry.file.needs_support);
        let mut paths: Vec<PathBuf> =
            users.map(|entry| entry.top.join(self.support.file_name())).collect();
        paths.sort();
        paths.dedup();
        let mut seen = HashSet::new();
        paths.retain(|path| seen.insert(canonical_entry(path)));
        paths
    }
}
