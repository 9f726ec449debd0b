//! What `files` does, under one folder that no name can leave.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Component, Path};

use cap_std::fs::{Dir, OpenOptions, OpenOptionsExt};

use super::{files, names};
use crate::stream::OpenMode;

/// Refuses the names that are no plain files under a folder: those with a drive or a server, those
/// of devices, and those of alternate streams. [`Dir`] would let some of them through.
pub(crate) fn check_name(path: &Path) -> io::Result<()> {
    let is_plain = |part: Component<'_>| match part {
        Component::Prefix(_) | Component::RootDir => false,
        Component::CurDir | Component::ParentDir => true,
        Component::Normal(name) => {
            let name = name.to_string_lossy();
            // The system drops the dots and spaces that end a name, so `.. ` could go up.
            !name.contains(':')
                && !name.trim_end_matches(['.', ' ']).is_empty()
                && !is_device(&name)
        }
    };
    if path.components().all(is_plain) { Ok(()) } else { Err(ErrorKind::PermissionDenied.into()) }
}

/// A device keeps its name in every folder, and with any extension.
fn is_device(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or(name).trim_end_matches(' ').to_ascii_uppercase();
    match stem.strip_prefix("COM").or(stem.strip_prefix("LPT")) {
        Some(port) => port.parse().is_ok_and(|port| matches!(port, '0'..='9' | '¹' | '²' | '³')),
        None => ["AUX", "CON", "CONIN$", "CONOUT$", "NUL", "PRN"].contains(&&*stem),
    }
}

pub(crate) fn open(folder: &Dir, path: &Path, mode: OpenMode) -> io::Result<File> {
    Ok(folder.open_with(path, mode.options().share_mode(files::sharing(mode)))?.into_std())
}

pub(crate) fn remove(folder: &Dir, path: &Path) -> io::Result<()> {
    let found = folder.symlink_metadata(path)?;
    if found.is_dir() || found.permissions().readonly() {
        return Err(ErrorKind::PermissionDenied.into());
    }
    folder.remove_file(path)
}

pub(crate) fn rename(folder: &Dir, from: &Path, to: &Path) -> io::Result<()> {
    folder.symlink_metadata(from)?;
    if folder.symlink_metadata(to).is_ok() && names::key(from) != names::key(to) {
        return Err(ErrorKind::AlreadyExists.into());
    }
    folder.rename(from, folder, to)
}

pub(crate) fn reserve(folder: &Dir, path: &Path) -> io::Result<()> {
    drop(folder.open_with(path, OpenOptions::new().write(true).create_new(true))?);
    folder.remove_file(path)
}

#[cfg(test)]
mod tests {
    use super::check_name;

    /// These are only looked at: to try them would reach for a network or a port.
    #[test]
    fn servers_and_ports_are_refused() {
        let on_servers = [r"\\server\share\a", "//server/share/a", r"\\?\UNC\server\share\a"];
        let devices =
            [r"\\.\pipe\a", r"\??\C:\a", "COM1", "a/lpt9.txt", "com²", "aux", "PRN ", "CONIN$"];
        for name in on_servers.into_iter().chain(devices) {
            assert!(check_name(name.as_ref()).is_err(), "{name}");
        }
        for name in ["com", "COM10", "nullable", "a.con", r"a\..\b."] {
            assert!(check_name(name.as_ref()).is_ok(), "{name}");
        }
    }
}
