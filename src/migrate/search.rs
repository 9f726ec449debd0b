//! Finds the scripts of a tree. Unlike lint, it takes what a `.gitignore` lists: the program loads
//! those scripts all the same.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fmt, fs, io};

use super::ledger::Ledger;
use crate::lint::output::excerpt::printable_path;
use crate::lint::{Unreadable, files};

/// A folder that was not searched for scripts. It would have been if it had been named.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Skipped {
    /// A link to a folder.
    Link(PathBuf),
    /// A folder that [`Migration::write_to`](super::Migration::write_to) has written to.
    Output(PathBuf),
}

impl fmt::Display for Skipped {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (path, reason) = match self {
            Skipped::Link(path) => (path, "a link to a folder"),
            Skipped::Output(path) => (path, "the output of an earlier run"),
        };
        write!(formatter, "{}, {reason}", printable_path(path))
    }
}

#[derive(Default)]
pub(super) struct Search<'p> {
    /// Each script, after the path by which it was found.
    pub(super) scripts: Vec<(&'p Path, PathBuf)>,
    pub(super) skipped: Vec<Skipped>,
    pub(super) unreadable: Vec<Unreadable>,
}

impl<'p> Search<'p> {
    pub(super) fn of(paths: &'p [impl AsRef<Path>], endings: &[String]) -> Search<'p> {
        let mut search = Search::default();
        for given in paths.iter().map(AsRef::as_ref) {
            if given.is_dir() {
                search.folder(given, given, endings);
            } else {
                search.scripts.push((given, given.into()));
            }
        }
        let mut seen = HashSet::new();
        search.scripts.retain(|(_, path)| seen.insert(location(path)));
        let named: Vec<_> = paths.iter().flat_map(fs::canonicalize).collect();
        search.skipped.retain(|(Skipped::Link(path) | Skipped::Output(path))| {
            !path.canonicalize().is_ok_and(|folder| named.contains(&folder))
        });
        search.skipped.sort();
        search.skipped.dedup();
        search
    }

    fn folder(&mut self, given: &'p Path, folder: &Path, endings: &[String]) {
        let entries = match fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>) {
            Ok(entries) => entries,
            Err(cause) => return self.unreadable.push(Unreadable { path: folder.into(), cause }),
        };
        for path in entries.iter().map(fs::DirEntry::path).filter(|path| !path.ends_with(".git")) {
            if files::is_script(&path, endings) {
                self.scripts.push((given, path));
            } else if path.is_dir() && path.is_symlink() {
                self.skipped.push(Skipped::Link(path));
            } else if Ledger::path_in(&path).exists() {
                self.skipped.push(Skipped::Output(path));
            } else if path.is_dir() {
                self.folder(given, &path, endings);
            }
        }
    }
}

/// One spelling for all the paths to an entry of a folder. The entry may be a link, or missing.
pub(super) fn location(path: &Path) -> PathBuf {
    let path = Path::new(".").join(path);
    let folder = path.parent().and_then(|folder| folder.canonicalize().ok());
    folder.zip(path.file_name()).map_or(path.clone(), |(folder, name)| folder.join(name))
}
