//! Writes a migrated tree. Every check comes before the first write, and no file is ever half there.

use std::collections::HashMap;
use std::fs::{self, Metadata, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::migration::Entry;
use super::{MigratedFile, Migration, Status};
use crate::lint::output::excerpt::printable_path;
use crate::stream::describe;
use crate::syntax::source::after_migration_mark;

/// Why a migration was not written, or not all of it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// An output is one of the inputs. Nothing was written.
    #[error("{} is one of the scripts to migrate, and would be overwritten", printable_path(.0))]
    OverwritesInput(PathBuf),
    /// Two inputs have one output. Nothing was written.
    #[error("{} and {} would be written to the same file", printable_path(.0), printable_path(.1))]
    Collision(PathBuf, PathBuf),
    /// Another file has the support module's name. Nothing was written.
    #[error("{} is in the way of the support module", printable_path(.0))]
    InTheWay(PathBuf),
    /// This file is as it was. Others may have been written, and a second run does the rest.
    #[error("cannot write {}: {}", printable_path(.0), describe(.1))]
    Failed(PathBuf, io::Error),
}

impl Migration {
    /// Writes each script that parses under `folder`, and the support module at its top if one
    /// needs it. A folder's scripts keep their relative paths, and a named file its name.
    pub fn write_to(&self, folder: impl AsRef<Path>) -> Result<(), WriteError> {
        let folder = folder.as_ref();
        let (old_outputs, inputs): (Vec<&Entry>, _) =
            self.entries.iter().partition(|entry| is_old_output(entry, folder));
        let outputs = self.outputs(&inputs, folder)?;

        // An old output without a mark might be the user's own, so it may only stay as it is.
        let unmarked = old_outputs.iter().filter(|entry| entry.file.status == Status::Unchanged);
        let guarded = inputs
            .iter()
            .map(|entry| (entry, None))
            .chain(unmarked.map(|entry| (entry, Some(&entry.file.original))));
        let guarded: HashMap<_, _> = guarded
            .filter_map(|(entry, kept)| Some((identity(entry.file.path())?, kept)))
            .collect();
        for (path, file) in &outputs {
            if identity(path)
                .and_then(|target| guarded.get(&target))
                .is_some_and(|&kept| kept != Some(&file.migrated))
            {
                return Err(WriteError::OverwritesInput(path.clone()));
            }
        }
        if outputs.iter().any(|(_, file)| file.needs_support) {
            let support = folder.join(self.support.file_name());
            if let Some((_, file)) = outputs.iter().find(|(path, _)| *path == support) {
                return Err(WriteError::InTheWay(file.path().into()));
            }
            self.write_support(&[support])?;
        }
        outputs.par_iter().try_for_each(|(path, file)| {
            let mode = fs::metadata(file.path()).ok().map(|model| model.permissions());
            replace(path, &file.migrated, mode, false)
        })
    }

    /// Replaces each changed script, keeping its mode, and writes [`Migration::support_paths`].
    pub fn write_in_place(&self) -> Result<(), WriteError> {
        self.write_support(&self.support_paths())?;
        let changed: Vec<&MigratedFile> =
            self.files().filter(|file| file.status == Status::Changed).collect();
        // Each waits for the disk, so there are many more threads than cores.
        let write = || {
            changed.par_iter().try_for_each(|file| replace(file.path(), &file.migrated, None, true))
        };
        match rayon::ThreadPoolBuilder::new().num_threads(changed.len().clamp(1, 16)).build() {
            Ok(pool) => pool.install(write),
            Err(_) => write(),
        }
    }

    /// Where each of `inputs` goes under `folder`.
    fn outputs<'m>(
        &self,
        inputs: &[&'m Entry],
        folder: &Path,
    ) -> Result<Vec<(PathBuf, &'m MigratedFile)>, WriteError> {
        let (mut outputs, mut sources) = (Vec::new(), HashMap::new());
        let module = PathBuf::from(self.support.file_name());
        for entry in inputs {
            let (file, name) = (&entry.file, entry.below_top());
            if file.status == Status::Refused
                || file.status == Status::MigratedBefore && name == module
            {
                continue;
            }
            match sources.insert(name, file.path()) {
                None => outputs.push((folder.join(name), file)),
                Some(other) if identity(other) == identity(file.path()) => {}
                Some(other) => return Err(WriteError::Collision(other.into(), file.path().into())),
            }
        }
        Ok(outputs)
    }

    fn write_support(&self, paths: &[PathBuf]) -> Result<(), WriteError> {
        let source = self.support.source().as_bytes();
        let present: Vec<Option<Vec<u8>>> = paths.iter().map(|path| fs::read(path).ok()).collect();
        for (path, present) in paths.iter().zip(&present) {
            if present.as_ref().is_some_and(|contents| after_migration_mark(contents).is_none()) {
                return Err(WriteError::InTheWay(path.clone()));
            }
        }
        let mut stale =
            paths.iter().zip(present).filter(|(_, present)| present.as_deref() != Some(source));
        stale.try_for_each(|(path, _)| replace(path, source, None, true))
    }
}

/// An output folder inside an input folder holds the last run's work, not more input.
fn is_old_output(entry: &Entry, folder: &Path) -> bool {
    let Ok(folder) = folder.canonicalize() else { return false };
    let is_inside = |path: &Path| {
        Path::new(".").join(path).canonicalize().is_ok_and(|path| path.starts_with(&folder))
    };
    matches!(entry.file.status, Status::MigratedBefore | Status::Unchanged)
        && !is_inside(&entry.top)
        && is_inside(entry.file.path())
}

/// What tells a file from all others, under any of its names.
fn identity(path: &Path) -> Option<(u64, u64)> {
    fs::metadata(path).ok().map(|metadata| (metadata.dev(), metadata.ino()))
}

/// Puts `contents` at `path` in one step, through any link. The file gets `mode`, or keeps its own.
/// If it `is_only_copy`, it reaches the disk before the old one goes.
fn replace(
    path: &Path,
    contents: &[u8],
    mode: Option<Permissions>,
    is_only_copy: bool,
) -> Result<(), WriteError> {
    let attempt = || -> io::Result<()> {
        let target = path.canonicalize().unwrap_or_else(|_| Path::new(".").join(path));
        let old: Option<Metadata> = fs::metadata(&target).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Err(io::Error::other("it is not a regular file"));
        }
        let folder = target.parent().unwrap_or(&target);
        fs::create_dir_all(folder)?;
        let mut builder = tempfile::Builder::new();
        let mut new = builder
            .prefix(".oldmoon-")
            .permissions(Permissions::from_mode(0o666))
            .tempfile_in(folder)?;
        if let Some(old) = &old {
            // Only root may give a file away. Anyone else's becomes theirs, as with an editor.
            fchown(new.as_file(), Some(old.uid()), Some(old.gid())).ok();
        }
        if let Some(mode) = mode.or(old.map(|old| old.permissions())) {
            new.as_file().set_permissions(mode)?;
        }
        new.as_file_mut().write_all(contents)?;
        if is_only_copy {
            new.as_file().sync_data()?;
        }
        Ok(new.into_temp_path().persist(&target)?)
    };
    attempt().map_err(|cause| WriteError::Failed(path.into(), cause))
}
