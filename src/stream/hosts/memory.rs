//! A host whose world is a map of files.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ffi::{OsStr, OsString};
use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;

use crate::stream::{Device, Host, OpenMode, StandardStream};

/// No file grows past this, so that a script cannot take all memory with one `seek`.
const MAX_FILE_SIZE: u64 = 1 << 30;

type Contents = Rc<RefCell<Vec<u8>>>;

/// Files, standard streams and an environment in memory, for tests and game archives. There
/// are no processes. Folders need no making: they are the starts of the files' names.
///
/// Clones share one world, so keep one to see what scripts have written.
///
/// ```
/// use oldmoon::{MemoryHost, Runtime};
///
/// let world = MemoryHost::new();
/// world.set_file("maps/town.lua", "print('welcome')");
/// Runtime::builder().host(world.clone()).build()?.run::<()>("dofile('maps/town.lua')", "=test")?;
/// assert_eq!(world.output(), b"welcome\n");
/// # Ok::<(), oldmoon::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct MemoryHost {
    files: Rc<RefCell<BTreeMap<PathBuf, Contents>>>,
    environment: Rc<RefCell<BTreeMap<OsString, OsString>>>,
    /// In the order of [`StandardStream`].
    streams: [Contents; 3],
}

impl MemoryHost {
    /// An empty world.
    pub fn new() -> MemoryHost {
        MemoryHost::default()
    }

    /// Makes or replaces a file.
    pub fn set_file(&self, path: impl AsRef<Path>, contents: impl Into<Vec<u8>>) {
        self.files
            .borrow_mut()
            .insert(plain(path.as_ref()), Rc::new(RefCell::new(contents.into())));
    }

    /// What a file holds. A script's writes are there once it has flushed or closed the file.
    pub fn file(&self, path: impl AsRef<Path>) -> Option<Vec<u8>> {
        self.files.borrow().get(&plain(path.as_ref())).map(|contents| contents.borrow().clone())
    }

    /// Sets an environment variable.
    pub fn set_variable(&self, name: impl Into<OsString>, value: impl Into<OsString>) {
        self.environment.borrow_mut().insert(name.into(), value.into());
    }

    /// Adds to standard input.
    pub fn add_input(&self, bytes: impl AsRef<[u8]>) {
        self.streams[StandardStream::Input as usize].borrow_mut().extend_from_slice(bytes.as_ref());
    }

    /// All that has reached standard output.
    pub fn output(&self) -> Vec<u8> {
        self.streams[StandardStream::Output as usize].borrow().clone()
    }

    /// All that has reached standard error.
    pub fn error_output(&self) -> Vec<u8> {
        self.streams[StandardStream::Error as usize].borrow().clone()
    }

    fn take(&self, path: &Path) -> io::Result<Contents> {
        self.files.borrow_mut().remove(&plain(path)).ok_or(ErrorKind::NotFound.into())
    }
}

/// `path` from the root, without `.` and `..`.
fn plain(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::Normal(name) => plain.push(name),
            Component::ParentDir => drop(plain.pop()),
            _ => {}
        }
    }
    plain
}

impl Host for MemoryHost {
    fn standard_stream(&mut self, stream: StandardStream) -> io::Result<Box<dyn Device>> {
        let contents = Rc::clone(&self.streams[stream as usize]);
        Ok(Box::new(MemoryFile { contents, position: 0, appends: true }))
    }

    fn open(&mut self, path: &Path, mode: OpenMode) -> io::Result<Box<dyn Device>> {
        let (mut files, path) = (self.files.borrow_mut(), plain(path));
        match files.contains_key(&path) {
            true if mode.exclusive => return Err(ErrorKind::AlreadyExists.into()),
            false if !mode.creates() || path.as_os_str().is_empty() => {
                return Err(ErrorKind::NotFound.into());
            }
            _ => {}
        }
        let contents = Rc::clone(files.entry(path).or_default());
        if mode.truncate {
            contents.borrow_mut().clear();
        }
        Ok(Box::new(MemoryFile { contents, position: 0, appends: mode.append }))
    }

    fn list(&mut self, folder: &Path) -> io::Result<Vec<OsString>> {
        let (files, folder) = (self.files.borrow(), plain(folder));
        let inside =
            files.range(folder.clone()..).map_while(|(path, _)| path.strip_prefix(&folder).ok());
        let names: BTreeSet<&OsStr> = inside.filter_map(|path| path.iter().next()).collect();
        Ok(names.into_iter().map(OsString::from).collect())
    }

    fn remove(&mut self, path: &Path) -> io::Result<()> {
        self.take(path).map(drop)
    }

    fn rename(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        let contents = self.take(from)?;
        self.files.borrow_mut().insert(plain(to), contents);
        Ok(())
    }

    fn temporary_name(&mut self) -> io::Result<PathBuf> {
        let mut names = (1..u32::MAX).map(|number| PathBuf::from(format!("tmp/file{number}")));
        let name = names
            .find(|name| !self.files.borrow().contains_key(name))
            .ok_or(ErrorKind::StorageFull)?;
        self.set_file(&name, "");
        Ok(name)
    }

    fn environment_variable(&self, name: &OsStr) -> Option<OsString> {
        self.environment.borrow().get(name).cloned()
    }
}

struct MemoryFile {
    contents: Contents,
    position: u64,
    appends: bool,
}

impl MemoryFile {
    fn with_cursor<T>(
        &mut self,
        action: impl FnOnce(&mut Cursor<&mut Vec<u8>>) -> io::Result<T>,
    ) -> io::Result<T> {
        let mut contents = self.contents.borrow_mut();
        let mut cursor = Cursor::new(&mut *contents);
        cursor.set_position(self.position);
        let result = action(&mut cursor);
        self.position = cursor.position();
        result
    }
}

impl Device for MemoryFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.with_cursor(|cursor| cursor.read(buffer))
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.appends {
            self.position = self.contents.borrow().len() as u64;
        }
        if self.position.saturating_add(bytes.len() as u64) > MAX_FILE_SIZE {
            return Err(ErrorKind::StorageFull.into());
        }
        self.with_cursor(|cursor| cursor.write(bytes))
    }

    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.with_cursor(|cursor| cursor.seek(to)).map_err(|_| ErrorKind::InvalidInput.into())
    }
}
