//! Findings with their lines and columns, for a file and for a tree.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use bstr::{BString, ByteSlice};

use super::checker::Outcome;
use super::output::excerpt::{Excerpt, width};
use super::{Rule, Severity, Unreadable};
use crate::sys::names;

/// One place that is wrong, or that breaks or changes meaning on Lua 5.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The rule that found it.
    pub rule: &'static Rule,
    /// Usually the rule's own.
    pub severity: Severity,
    /// Where it starts, counted from 1.
    pub line: usize,
    /// In characters, counted from 1. A byte that is not part of UTF-8 counts as one.
    pub column: usize,
    /// The line of its last character.
    pub end_line: usize,
    /// The column after its last character.
    pub end_column: usize,
    /// What differs.
    pub message: String,
    /// What to write instead.
    pub help: String,
    /// Whether migration takes care of it, so that nobody has to edit this place.
    pub is_resolved_by_migrate: bool,
    pub(super) excerpt: Excerpt,
}

/// The findings in one file, in the order of their places.
#[derive(Clone, Debug)]
pub struct FileReport {
    path: PathBuf,
    findings: Vec<Finding>,
    assigned_globals: Vec<BString>,
    read_globals: BTreeMap<BString, usize>,
}

/// A place in a source, which only moves on, so that a long line is counted once.
#[derive(Clone, Copy)]
struct Cursor {
    offset: usize,
    line: usize,
    column: usize,
}

impl Cursor {
    fn moved_to(self, offset: usize, source: &[u8]) -> Cursor {
        let passed = &source[self.offset..offset];
        let line = self.line + memchr::memchr_iter(b'\n', passed).count();
        let column = match passed.rsplit_once_str("\n") {
            Some((_, last_line)) => 1 + width(last_line),
            None => self.column + width(passed),
        };
        Cursor { offset, line, column }
    }
}

impl FileReport {
    pub(crate) fn new(path: PathBuf, source: &[u8], outcome: Outcome) -> FileReport {
        let Outcome { mut diagnostics, assigned_globals, read_globals } = outcome;
        diagnostics.sort_by_key(|found| (found.span.start(), found.rule.name, found.span.end()));
        diagnostics.dedup_by_key(|found| (found.span, found.rule));
        let mut start = Cursor { offset: 0, line: 1, column: 1 };
        let findings = diagnostics.into_iter().map(|found| {
            start = start.moved_to(found.span.start(), source);
            let end = start.moved_to(found.span.end(), source);
            Finding {
                rule: found.rule,
                severity: found.severity,
                line: start.line,
                column: start.column,
                end_line: end.line,
                end_column: end.column,
                message: found.message,
                help: found.help,
                is_resolved_by_migrate: found.is_resolved_by_migrate,
                excerpt: Excerpt::new(source, found.span),
            }
        });
        FileReport { path, findings: findings.collect(), assigned_globals, read_globals }
    }

    /// The file's name, as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// By line, then column, then rule.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }
}

/// The findings in a tree, sorted by file. It is the same on every run.
#[derive(Debug, Default)]
pub struct Report {
    files: Vec<FileReport>,
    unreadable: Vec<Unreadable>,
    passed_over: BTreeMap<String, usize>,
}

impl FromIterator<FileReport> for Report {
    fn from_iter<I: IntoIterator<Item = FileReport>>(files: I) -> Report {
        Report::new(files.into_iter().collect(), Vec::new())
    }
}

impl Report {
    pub(crate) fn new(mut files: Vec<FileReport>, mut unreadable: Vec<Unreadable>) -> Report {
        files.sort_by_cached_key(|file| names::portable(&file.path).into_owned());
        let mut seen = HashSet::new();
        files.retain(|file| seen.insert(names::key(&file.path).into_owned()));
        unreadable.sort_by(|a, b| a.path.cmp(&b.path));
        Report { files, unreadable, passed_over: BTreeMap::new() }
    }

    pub(crate) fn passing_over(self, passed_over: BTreeMap<String, usize>) -> Report {
        Report { passed_over, ..self }
    }

    /// Without the findings that migration resolves by itself.
    #[must_use]
    pub fn only_manual(mut self) -> Report {
        for file in &mut self.files {
            file.findings.retain(|finding| !finding.is_resolved_by_migrate);
        }
        self
    }

    /// Both reports as one.
    #[must_use]
    pub fn merge(mut self, other: Report) -> Report {
        self.files.extend(other.files);
        self.unreadable.extend(other.unreadable);
        for (ending, count) in other.passed_over {
            *self.passed_over.entry(ending).or_default() += count;
        }
        Report::new(self.files, self.unreadable).passing_over(self.passed_over)
    }

    /// Every file that was read, with findings or without.
    pub fn files(&self) -> &[FileReport] {
        &self.files
    }

    /// What could not be read.
    pub fn unreadable(&self) -> &[Unreadable] {
        &self.unreadable
    }

    /// The endings of the files that look like scripts and were not taken for any, each with how
    /// many there are, the most first.
    pub fn passed_over(&self) -> Vec<(&str, usize)> {
        ranked(self.passed_over.iter().map(|(ending, &count)| (&**ending, count)))
    }

    /// Every finding, with its file.
    pub fn findings(&self) -> impl Iterator<Item = (&Path, &Finding)> {
        self.files
            .iter()
            .flat_map(|file| file.findings.iter().map(|finding| (file.path(), finding)))
    }

    /// How many findings have `severity`.
    pub fn count(&self, severity: Severity) -> usize {
        self.findings().filter(|(_, finding)| finding.severity == severity).count()
    }

    /// The globals that the tree reads but never assigns and that no library has, with how often
    /// each is read, the most used first. They are the host's API, which a port must supply.
    pub fn undefined_globals(&self) -> Vec<(String, usize)> {
        let assigned: HashSet<&BString> =
            self.files.iter().flat_map(|file| &file.assigned_globals).collect();
        let reads = self.files.iter().flat_map(|file| &file.read_globals);
        let undefined = reads.filter(|(name, _)| !assigned.contains(name));
        ranked(undefined.map(|(name, &count)| (name.to_string(), count)))
    }
}

/// The sum for each key, the largest first, and then by key.
pub(super) fn ranked<K: Ord>(counts: impl Iterator<Item = (K, usize)>) -> Vec<(K, usize)> {
    let mut sums: BTreeMap<K, usize> = BTreeMap::new();
    counts.for_each(|(key, count)| *sums.entry(key).or_default() += count);
    let mut ranking: Vec<(K, usize)> = sums.into_iter().collect();
    ranking.sort_by_key(|&(_, count)| Reverse(count));
    ranking
}
