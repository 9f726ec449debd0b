//! A host that has one folder, and nothing else.

use std::ffi::OsString;
use std::path::{self, Path, PathBuf};
use std::sync::Arc;
use std::{env, io};

use cap_std::ambient_authority;
use cap_std::fs::{Dir, OpenOptions};

use super::system::{SystemHost, create_temporary};
use crate::stream::{Device, Host, OpenMode, StandardStream};
use crate::sys::files;

/// The files under one folder, and the standard streams of this process. There are no
/// processes and no environment.
///
/// Relative names start at the folder. No `..`, absolute path or symbolic link leads out of it.
/// Clones share one descriptor, so give those to runtimes that are many.
#[derive(Clone, Debug)]
pub struct ConfinedHost {
    folder: Arc<Dir>,
    /// The folder's absolute paths, with which a script may start a name. The first has no links.
    roots: Vec<PathBuf>,
}

impl ConfinedHost {
    /// Opens the folder.
    pub fn new(folder: impl AsRef<Path>) -> io::Result<ConfinedHost> {
        let folder = folder.as_ref();
        let real = folder.canonicalize()?;
        let opened = Arc::new(Dir::open_ambient_dir(&real, ambient_authority())?);
        // The user knows the folder by the links that they took to it, which a shell keeps in `PWD`.
        let as_given =
            [path::absolute(folder).ok(), env::var_os("PWD").map(|at| Path::new(&at).join(folder))];
        let is_same = |root: &PathBuf| {
            root.is_absolute() && root.canonicalize().is_ok_and(|root| root == real)
        };
        let aliases: Vec<PathBuf> = as_given.into_iter().flatten().filter(is_same).collect();
        Ok(ConfinedHost { folder: opened, roots: [vec![real], aliases].concat() })
    }

    /// `path` from the folder. Any other absolute path stays as it is, and is refused.
    fn inside(&self, path: &Path) -> PathBuf {
        let below_roots = self.roots.iter().filter_map(|root| path.strip_prefix(root).ok());
        let Some(rest) = below_roots.min_by_key(|rest| rest.as_os_str().len()) else {
            return path.into();
        };
        // `strip_prefix` drops a final `/` or `/.`, which says that the name must be a folder's.
        let name = path.as_os_str().as_encoded_bytes();
        let ending = ["/", "/."].into_iter().find(|ending| name.ends_with(ending.as_bytes()));
        let mut inside = Path::new(".").join(rest).into_os_string();
        inside.extend(ending.map(OsString::from));
        inside.into()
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
        match self.folder.symlink_metadata(&path)?.is_dir() {
            true => self.folder.remove_dir(path),
            false => self.folder.remove_file(path),
        }
    }

    fn rename(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        let (from, to) = (self.inside(from), self.inside(to));
        // cap-std ignores a final slash here.
        let names_folder = |path: &Path| path.as_os_str().as_encoded_bytes().ends_with(b"/");
        if (names_folder(&from) || names_folder(&to))
            && !self.folder.symlink_metadata(&from)?.is_dir()
        {
            return Err(io::ErrorKind::NotADirectory.into());
        }
        self.folder.rename(from, &self.folder, to)
    }

    fn temporary_name(&mut self) -> io::Result<PathBuf> {
        let create = |path: &Path| files::create_private_in(&self.folder, &self.inside(path));
        Ok(create_temporary(&self.roots[0], create)?.file_name().unwrap_or_default().into())
    }
}
