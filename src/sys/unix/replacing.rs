//! What it takes to replace a user's file in one step.

use std::fs::{self, Metadata, Permissions};
use std::io;
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::Path;

use tempfile::{NamedTempFile, TempPath};

/// What tells a file from all others, under any of its names.
pub(crate) fn identity(path: &Path) -> Option<(u64, u64)> {
    fs::metadata(path).ok().map(|metadata| (metadata.dev(), metadata.ino()))
}

/// A new file in `folder`, with the usual permissions and the owner of the file that it replaces.
pub(crate) fn temporary_in(
    folder: &Path,
    replaced: Option<&Metadata>,
) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    let new = builder
        .prefix(".oldmoon-")
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(folder)?;
    if let Some(old) = replaced {
        // Only root may give a file away. Anyone else's becomes theirs, as with an editor.
        fchown(new.as_file(), Some(old.uid()), Some(old.gid())).ok();
    }
    Ok(new)
}

/// Gives `new` the name `target`.
pub(crate) fn persist(new: TempPath, target: &Path) -> io::Result<()> {
    Ok(new.persist(target)?)
}
