//! Finds the scripts of a tree, and reads them.

use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::{fmt, fs, io};

use ignore::{DirEntry, WalkBuilder, WalkState};

use crate::stream::{describe, read_script};
use crate::sys::names;
use crate::terminal::printable_path;

/// A file or folder that could not be read.
#[derive(Debug, thiserror::Error)]
#[error("cannot read {}: {}", printable_path(path), describe(cause))]
#[non_exhaustive]
pub struct Unreadable {
    /// As it was given.
    pub path: PathBuf,
    /// What the system said.
    pub cause: io::Error,
}

/// A folder that was not searched for scripts. It would have been if it had been named.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Skipped {
    /// A link to a folder.
    Link(PathBuf),
    /// A folder that [`Migration::write_to`](crate::migrate::Migration::write_to) has written to.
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

/// The file by which migration knows a folder that it has written to.
pub(crate) const OUTPUT_MANIFEST: &str = ".oldmoon-output";

/// How to search folders. `.git` and links to folders are always left out.
pub(crate) struct Search<'e> {
    /// As [`extensions`] gives them.
    pub(crate) extensions: &'e [String],
    /// Whether to leave out what a `.gitignore` or `.ignore` lists.
    pub(crate) obeys_ignore_files: bool,
    /// Whether a folder is a [`Skipped::Output`].
    pub(crate) is_output: fn(&Path) -> bool,
}

#[derive(Default)]
pub(crate) struct Found<'p> {
    /// Each script, after the path by which it was found.
    pub(crate) scripts: Vec<(&'p Path, PathBuf)>,
    /// The same for the files with other endings.
    pub(crate) others: Vec<(&'p Path, PathBuf)>,
    pub(crate) skipped: Vec<Skipped>,
    pub(crate) unreadable: Vec<Unreadable>,
}

enum Entry {
    Script(PathBuf),
    Other(PathBuf),
    Skipped(Skipped),
    Unreadable(Unreadable),
}

impl Search<'_> {
    /// A path that is no folder is taken for a script, whatever its name.
    pub(crate) fn run<'p>(&self, paths: &'p [impl AsRef<Path>]) -> Found<'p> {
        let mut found = Found::default();
        let named: Vec<PathBuf> = paths.iter().flat_map(fs::canonicalize).collect();
        let is_named = |path: &Path| path.canonicalize().is_ok_and(|real| named.contains(&real));
        for given in paths.iter().map(AsRef::as_ref) {
            let entries =
                if given.is_dir() { self.folder(given) } else { vec![Entry::Script(given.into())] };
            for entry in entries {
                match entry {
                    Entry::Script(path) => found.scripts.push((given, path)),
                    Entry::Other(path) => found.others.push((given, path)),
                    Entry::Skipped(Skipped::Link(path) | Skipped::Output(path))
                        if is_named(&path) => {}
                    Entry::Skipped(skipped) => found.skipped.push(skipped),
                    Entry::Unreadable(failure) => found.unreadable.push(failure),
                }
            }
        }
        found.skipped.sort();
        found.skipped.dedup();
        found
    }

    fn folder(&self, top: &Path) -> Vec<Entry> {
        let (sender, receiver) = mpsc::channel();
        let mut walk = WalkBuilder::new(top);
        // One user's global list must not change the findings.
        walk.standard_filters(self.obeys_ignore_files)
            .hidden(false)
            .require_git(false)
            .git_global(false)
            .filter_entry(|entry| entry.file_name() != ".git");
        walk.build_parallel().run(|| {
            Box::new(|entry| {
                let entry = match entry {
                    Ok(entry) => self.classify(entry),
                    Err(error) => Some(Entry::Unreadable(unreadable(top, error))),
                };
                let is_skipped = matches!(entry, Some(Entry::Skipped(_)));
                match entry.map(|entry| sender.send(entry)) {
                    Some(Err(_)) => WalkState::Quit,
                    _ if is_skipped => WalkState::Skip,
                    _ => WalkState::Continue,
                }
            })
        });
        receiver.try_iter().collect()
    }

    fn classify(&self, entry: DirEntry) -> Option<Entry> {
        let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
        match entry.path() {
            _ if entry.depth() == 0 => None,
            path if self.is_script(path) => Some(Entry::Script(entry.into_path())),
            path if entry.path_is_symlink() && path.is_dir() => {
                Some(Entry::Skipped(Skipped::Link(entry.into_path())))
            }
            path if is_folder && (self.is_output)(path) => {
                Some(Entry::Skipped(Skipped::Output(entry.into_path())))
            }
            _ if entry.file_type().is_some_and(|kind| kind.is_file()) => {
                Some(Entry::Other(entry.into_path()))
            }
            _ => None,
        }
    }

    /// A pipe would block. A broken link is kept, to be reported.
    fn is_script(&self, path: &Path) -> bool {
        has_extension(path, self.extensions)
            && path.metadata().map_or(true, |found| found.is_file())
    }
}

pub(crate) fn has_extension(path: &Path, extensions: &[String]) -> bool {
    let name = path.as_os_str().as_encoded_bytes();
    extensions.iter().any(|extension| {
        let end = &name[name.len().saturating_sub(extension.len())..];
        end.eq_ignore_ascii_case(extension.as_bytes())
    })
}

/// File extensions as people give them, each with one dot in front.
pub(crate) fn extensions(given: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    given.into_iter().map(|each| format!(".{}", each.as_ref().trim_start_matches('.'))).collect()
}

pub(crate) fn read(path: PathBuf) -> Result<(PathBuf, Vec<u8>), Unreadable> {
    match read_script(&path) {
        Ok(contents) => Ok((path, contents)),
        Err(cause) => Err(Unreadable { path, cause }),
    }
}

/// One key for all the paths to an entry of a folder. The entry may be a link, or missing.
pub(crate) fn canonical_entry(path: &Path) -> PathBuf {
    names::key(&real_entry(path)).into_owned()
}

/// `path`, with the links on the way to its folder resolved.
pub(crate) fn real_entry(path: &Path) -> PathBuf {
    let path = Path::new(".").join(path);
    let folder = path.parent().and_then(|folder| folder.canonicalize().ok());
    folder.zip(path.file_name()).map_or(path.clone(), |(folder, name)| folder.join(name))
}

fn unreadable(path: &Path, error: ignore::Error) -> Unreadable {
    match error {
        ignore::Error::WithPath { path, err } => unreadable(&path, *err),
        ignore::Error::WithDepth { err, .. } => unreadable(path, *err),
        ignore::Error::Io(cause) => Unreadable { path: path.into(), cause },
        other => Unreadable { path: path.into(), cause: io::Error::other(other) },
    }
}
