//! Finds the scripts under a folder, and reads them.

use std::io;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::sync::mpsc;

use ignore::{WalkBuilder, WalkState};

use super::Unreadable;
use crate::stream::read_script;

/// Endings as people give them, each with one dot in front.
pub(crate) fn dotted(endings: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    endings
        .into_iter()
        .map(|ending| format!(".{}", ending.as_ref().trim_start_matches('.')))
        .collect()
}

/// `path` itself if it is no folder, and otherwise the files under it that have one of `endings`.
pub(crate) fn scripts(path: &Path, endings: &[String]) -> Vec<Result<PathBuf, Unreadable>> {
    if !path.is_dir() {
        return vec![Ok(path.into())];
    }
    let (sender, receiver) = mpsc::channel();
    let mut walk = WalkBuilder::new(path);
    // One user's global list must not change the findings.
    walk.hidden(false)
        .require_git(false)
        .git_global(false)
        .filter_entry(|entry| entry.file_name() != ".git");
    walk.build_parallel().run(|| {
        Box::new(|entry| {
            let found = match entry {
                Ok(entry) if is_script(entry.path(), endings) => Ok(entry.into_path()),
                Ok(_) => return WalkState::Continue,
                Err(error) => Err(unreadable(path, error)),
            };
            sender.send(found).map_or(WalkState::Quit, |()| WalkState::Continue)
        })
    });
    receiver.try_iter().collect()
}

pub(crate) fn read(path: PathBuf) -> Result<(PathBuf, Vec<u8>), Unreadable> {
    match read_script(&path) {
        Ok(contents) => Ok((path, contents)),
        Err(cause) => Err(Unreadable { path, cause }),
    }
}

/// A pipe would block. A broken link is kept, to be reported.
pub(crate) fn is_script(path: &Path, endings: &[String]) -> bool {
    let name = path.as_os_str().as_bytes();
    let has = |ending: &String| {
        name[name.len().saturating_sub(ending.len())..].eq_ignore_ascii_case(ending.as_bytes())
    };
    endings.iter().any(has) && path.metadata().map_or(true, |metadata| metadata.is_file())
}

fn unreadable(path: &Path, error: ignore::Error) -> Unreadable {
    match error {
        ignore::Error::WithPath { path, err } => unreadable(&path, *err),
        ignore::Error::WithDepth { err, .. } => unreadable(path, *err),
        ignore::Error::Io(cause) => Unreadable { path: path.into(), cause },
        other => Unreadable { path: path.into(), cause: io::Error::other(other) },
    }
}
