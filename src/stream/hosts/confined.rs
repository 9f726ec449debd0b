//! A host that has one folder, and nothing else.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use cap_std::ambient_authority;
use cap_std::fs::{Dir, OpenOptions, OpenOptionsExt};

use super::system::{PRIVATE, SystemHost, create_temporary};
use crate::stream::{Device, Host, OpenMode, StandardStream};

/// The files under one folder, and the standard streams of this process. There are no
/// processes and no environment.
///
/// Relative names start at the folder. No `..`, absolute path or symbolic link leads out of it.
#[derive(Debug)]
pub struct ConfinedHost {
    folder: Dir,
    /// The folder's absolute path, with which a script may start a name.
    root: PathBuf,
}

impl ConfinedHost {
    /// Opens the folder.
    pub fn new(folder: impl AsRef<Path>) -> io::Result<ConfinedHost> {
        let root = folder.as_ref().canonicalize()?;
        Ok(ConfinedHost { folder: Dir::open_ambient_dir(&root, ambient_authority())?, root })
    }

    /// Any other absolute path stays as it is, and is refused.
    fn inside<'p>(&self, path: &'p Path) -> &'p Path {
        path.strip_prefix(&self.root).unwrap_or(path)
    }
}

impl Host for ConfinedHost {
    fn standard_stream(&mut self, stream: StandardStream) -> io::Result<Box<dyn Device>> {
        SystemHost.standard_stream(stream)
    }

    fn open(&mut self, path: &Path, mode: OpenMode) -> io::Result<Box<dyn Device>> {
        let mut options = OpenOptions::new();
        options.read(mode.read).write(mode.write).append(mode.append).truncate(mode.truncate);
        options.create(mode.creates()).create_new(mode.exclusive);
        Ok(Box::new(self.folder.open_with(self.inside(path), &options)?.into_std()))
    }

    fn list(&mut self, folder: &Path) -> io::Result<Vec<OsString>> {
        let entries = self.folder.read_dir(Path::new(".").join(self.inside(folder)))?;
        entries.map(|entry| Ok(entry?.file_name())).collect()
    }

    fn remove(&mut self, path: &Path) -> io::Result<()> {
        let path = self.inside(path);
        match self.folder.symlink_metadata(path)?.is_dir() {
            true => self.folder.remove_dir(path),
            false => self.folder.remove_file(path),
        }
    }

    fn rename(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        self.folder.rename(self.inside(from), &self.folder, self.inside(to))
    }

    fn temporary_name(&mut self) -> io::Result<PathBuf> {
        let mut options = OpenOptions::new();
        options.write(true).create_new(true).mode(PRIVATE);
        let made = create_temporary(&self.root, |path| {
            self.folder.open_with(self.inside(path), &options)
        })?;
        Ok(self.inside(&made).into())
    }
}
