//! A host that has one folder, and nothing else.

use std::ffi::OsString;
use std::path::{self, Path, PathBuf};
use std::sync::Arc;
use std::{env, io};

use cap_std::ambient_authority;
use cap_std::fs::Dir;

use super::system::{SystemHost, temporary_name};
use super::text::as_in_c;
use crate::stream::{Device, Host, OpenMode, StandardStream};
use crate::sys::{confined, names};

/// The files under one folder, and the standard streams of this process. There are no
/// processes and no environment.
///
/// Relative names start at the folder. No `..`, absolute path or symbolic link leads out of it.
/// On Windows, nor does a drive, a UNC name, a device such as `CON`, or an alternate stream.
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

    fn inside(&self, path: &Path) -> io::Result<PathBuf> {
        let path = self.relative(path);
        confined::check_name(&path).map(|()| path)
    }

    /// `path` from the folder. Any other absolute path stays as it is, and is refused.
    fn relative(&self, path: &Path) -> PathBuf {
        let key = names::key(path);
        let roots = self.roots.iter().filter(|root| key.starts_with(names::key(root)));
        let Some(depth) = roots.map(|root| root.components().count()).max() else {
            return path.into();
        };
        let rest = PathBuf::from_iter(path.components().skip(depth));
        // That drops a final `/` or `/.`, which says that the name must be a folder's.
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
        Ok(as_in_c(confined::open(&self.folder, &self.inside(path)?, mode)?, mode.binary))
    }

    fn list(&mut self, folder: &Path) -> io::Result<Vec<OsString>> {
        let entries = self.folder.read_dir(Path::new(".").join(self.inside(folder)?))?;
        entries.map(|entry| Ok(entry?.file_name())).collect()
    }

    fn remove(&mut self, path: &Path) -> io::Result<()> {
        confined::remove(&self.folder, &self.inside(path)?)
    }

    fn rename(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        confined::rename(&self.folder, &self.inside(from)?, &self.inside(to)?)
    }

    fn temporary_name(&mut self) -> io::Result<PathBuf> {
        let reserve = |path: &Path| confined::reserve(&self.folder, &self.inside(path)?);
        Ok(temporary_name(&self.roots[0], reserve)?.file_name().unwrap_or_default().into())
    }
}
