//! Writes a migrated tree. Every check comes before the first write, and no file is ever half there.

use std::collections::{HashMap, HashSet};
use std::fs::{self, Metadata, Permissions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::manifest::Manifest;
use super::migration::Entry;
use super::support::Needs;
use super::{MigratedFile, Migration, Status};
use crate::stream::describe;
use crate::syntax::source::after_migration_mark;
use crate::sys::names;
use crate::sys::replacing::{identity, persist, temporary_in};
use crate::terminal::printable_path;

/// Why a migration was not written, or not all of it.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// An output is one of the inputs. Nothing was written.
    #[error("{} is one of the scripts to migrate, and would be overwritten", printable_path(.0))]
    OverwritesInput(PathBuf),
    /// An input is in the output folder, which later searches would leave out. Nothing was written.
    #[error("the output folder holds {}, a script to migrate; choose a new folder", printable_path(.0))]
    HoldsInput(PathBuf),
    /// An output would replace a file that is not as an earlier run wrote it. Nothing was written.
    #[error("{} is not migrate's own output, or has been edited; move it away, or choose a new folder", printable_path(.0))]
    OverwritesOther(PathBuf),
    /// An output would go through this link in the output folder. Nothing was written.
    #[error("{} is a link, and nothing is written through one in the output folder", printable_path(.0))]
    Link(PathBuf),
    /// Two inputs have one output. Nothing was written.
    #[error("{} and {} would be written to the same file", printable_path(.0), printable_path(.1))]
    Collision(PathBuf, PathBuf),
    /// Another file has the support module's name. Nothing was written.
    #[error("{} is in the way of the support module", printable_path(.0))]
    InTheWay(PathBuf),
    /// See [`Migration::is_lua5_already`]. Nothing was written.
    #[error(
        "most of these scripts are Lua 5 already, so nothing was written; to migrate some, name only those"
    )]
    Lua5Already,
    /// This file is as it was. Others may have been written, and a second run does the rest.
    #[error("cannot write {}: {}", printable_path(.0), describe(.1))]
    Failed(PathBuf, io::Error),
}

impl Migration {
    /// Writes each script that parses under `folder`, and the support module at its top if one
    /// needs it. A folder's scripts keep their relative paths, and a named file its name.
    ///
    /// It replaces only copies of the scripts, and what an earlier call wrote, by the list in the
    /// folder's `.oldmoon-output`.
    pub fn write_to(&self, folder: impl AsRef<Path>) -> Result<(), WriteError> {
        let folder = folder.as_ref();
        let (outputs, mut manifest) = (self.outputs()?, Manifest::of(folder));
        if outputs.is_empty() {
            return Ok(());
        }
        if self.is_lua5_already() {
            return Err(WriteError::Lua5Already);
        }
        self.check_inputs_are_safe(&outputs, folder)?;
        refuse_links(folder, &Manifest::path_in(folder))?;
        for (name, file) in &outputs {
            let path = folder.join(name);
            refuse_links(folder, &path)?;
            let is_spare = |present: Vec<u8>| {
                present == file.migrated || present == file.original || manifest.has(name, &present)
            };
            if path.exists() && !(path.is_file() && fs::read(&path).is_ok_and(is_spare)) {
                return Err(WriteError::OverwritesOther(path));
            }
            manifest.add(name, &file.migrated);
        }
        if outputs.iter().any(|(_, file)| file.needs_support) {
            let module = self.support.file_name();
            let is_namesake =
                |(name, _): &&(&Path, _)| names::key(name) == names::key(module.as_ref());
            if let Some((_, file)) = outputs.iter().find(is_namesake) {
                return Err(WriteError::InTheWay(file.path().into()));
            }
            refuse_links(folder, &folder.join(&module))?;
            let (path, mut needs) = (folder.join(module), Needs::of_tree(self));
            // A module that is there says what the other scripts in the folder need.
            if folder.is_dir() && !path.exists() {
                let replaced = outputs.iter().map(|(name, _)| folder.join(name)).collect();
                needs = needs.merge(Needs::of_folder(folder, self, &replaced));
            }
            self.write_support(&[path], &needs)?;
        }
        replace(&Manifest::path_in(folder), manifest.text().as_bytes(), None, false)?;
        outputs.par_iter().try_for_each(|(name, file)| {
            let mode = fs::metadata(file.path()).ok().map(|model| model.permissions());
            replace(&folder.join(name), &file.migrated, mode, false)
        })
    }

    /// Replaces each changed script, keeping its mode, and writes [`Migration::support_paths`].
    /// A precompiled chunk stays as it is.
    pub fn write_in_place(&self) -> Result<(), WriteError> {
        let changed: Vec<&MigratedFile> = self.files().filter(|file| file.is_replaced()).collect();
        if self.is_lua5_already() {
            return if changed.is_empty() { Ok(()) } else { Err(WriteError::Lua5Already) };
        }
        self.write_support(&self.support_paths(), &Needs::of_tree(self))?;
        // Each waits for the disk, so there are many more threads than cores.
        let write = || {
            changed.par_iter().try_for_each(|file| replace(file.path(), &file.migrated, None, true))
        };
        match rayon::ThreadPoolBuilder::new().num_threads(changed.len().clamp(1, 16)).build() {
            Ok(pool) => pool.install(write),
            Err(_) => write(),
        }
    }

    /// The files for an output folder, each after its name there.
    fn outputs(&self) -> Result<Vec<(&Path, &MigratedFile)>, WriteError> {
        let (mut outputs, mut sources) = (Vec::new(), HashMap::new());
        let module = PathBuf::from(self.support.file_name());
        for entry in &self.entries {
            let (file, name) = (&entry.file, entry.below_top());
            if file.status == Status::Refused
                || file.status == Status::MigratedBefore && name == module
            {
                continue;
            }
            match sources.insert(names::key(name), file.path()) {
                None => outputs.push((name, file)),
                Some(other) if identity(other) == identity(file.path()) => {}
                Some(other) => return Err(WriteError::Collision(other.into(), file.path().into())),
            }
        }
        Ok(outputs)
    }

    fn check_inputs_are_safe(
        &self,
        outputs: &[(&Path, &MigratedFile)],
        folder: &Path,
    ) -> Result<(), WriteError> {
        let Ok(real_folder) = folder.canonicalize() else { return Ok(()) };
        let inputs: HashSet<_> = self.files().filter_map(|file| identity(file.path())).collect();
        let mut paths = outputs.iter().map(|(name, _)| folder.join(name));
        if let Some(path) = paths.find(|path| identity(path).is_some_and(|id| inputs.contains(&id)))
        {
            return Err(WriteError::OverwritesInput(path));
        }
        let is_inside = |path: &Path| {
            Path::new(".")
                .join(path)
                .canonicalize()
                .is_ok_and(|path| path.starts_with(&real_folder))
        };
        let is_held = |entry: &&Entry| is_inside(entry.file.path()) && !is_inside(&entry.top);
        let held = self.entries.iter().find(is_held);
        held.map_or(Ok(()), |entry| Err(WriteError::HoldsInput(entry.file.path().into())))
    }

    fn write_support(&self, paths: &[PathBuf], needs: &Needs) -> Result<(), WriteError> {
        let present: Vec<Option<Vec<u8>>> = paths.iter().map(|path| fs::read(path).ok()).collect();
        for (path, present) in paths.iter().zip(&present) {
            if present.as_ref().is_some_and(|contents| after_migration_mark(contents).is_none()) {
                return Err(WriteError::InTheWay(path.clone()));
            }
        }
        paths.iter().zip(present).try_for_each(|(path, present)| {
            let source = self.support.tailored(needs, present.as_deref()).into_bytes();
            if present.as_ref() == Some(&source) {
                Ok(())
            } else {
                replace(path, &source, None, true)
            }
        })
    }
}

/// `folder` itself may be a link, since the user named it.
fn refuse_links(folder: &Path, path: &Path) -> Result<(), WriteError> {
    let link = path.ancestors().take_while(|step| *step != folder).find(|step| step.is_symlink());
    link.map_or(Ok(()), |link| Err(WriteError::Link(link.into())))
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
        let mut new = temporary_in(folder, old.as_ref())?;
        if let Some(mode) = mode.or(old.map(|old| old.permissions())) {
            new.as_file().set_permissions(mode)?;
        }
        new.as_file_mut().write_all(contents)?;
        if is_only_copy {
            new.as_file().sync_data()?;
        }
        persist(new.into_temp_path(), &target)
    };
    attempt().map_err(|cause| WriteError::Failed(path.into(), cause))
}
