//! What `files` does, under one folder that no name can leave.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::Path;

use cap_std::fs::{Dir, OpenOptions, OpenOptionsExt};

use super::files::PRIVATE;
use crate::stream::OpenMode;

/// Refuses the names that [`Dir`] would let through, and that are no plain files under it: none.
pub(crate) fn check_name(_path: &Path) -> io::Result<()> {
    Ok(())
}

pub(crate) fn open(folder: &Dir, path: &Path, mode: OpenMode) -> io::Result<File> {
    Ok(folder.open_with(path, &mode.options())?.into_std())
}

pub(crate) fn remove(folder: &Dir, path: &Path) -> io::Result<()> {
    match folder.symlink_metadata(path)?.is_dir() {
        true => folder.remove_dir(path),
        false => folder.remove_file(path),
    }
}

pub(crate) fn rename(folder: &Dir, from: &Path, to: &Path) -> io::Result<()> {
    // cap-std ignores a final slash here.
    let names_folder = |path: &Path| path.as_os_str().as_encoded_bytes().ends_with(b"/");
    if (names_folder(from) || names_folder(to)) && !folder.symlink_metadata(from)?.is_dir() {
        return Err(ErrorKind::NotADirectory.into());
    }
    folder.rename(from, folder, to)
}

pub(crate) fn reserve(folder: &Dir, path: &Path) -> io::Result<()> {
    folder.open_with(path, OpenOptions::new().write(true).create_new(true).mode(PRIVATE)).map(drop)
}
