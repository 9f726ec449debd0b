//! A migrated tree as a patch, for `git apply` or `patch -p1`.

use std::fmt::Write as _;
use std::fs;
use std::io::{self, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::{Component, Path, PathBuf};

use bstr::ByteSlice;
use rayon::prelude::*;
use similar::TextDiff;

use super::{Migration, Status};

impl Migration {
    /// Writes what [`Migration::write_in_place`] would change, as a unified diff. It holds the
    /// scripts' bytes as they are, control characters included.
    pub fn write_diff(&self, out: &mut dyn Write) -> io::Result<()> {
        let changed = self
            .entries
            .par_iter()
            .map(|entry| &entry.file)
            .filter(|file| file.status == Status::Changed);
        let mut patches: Vec<_> =
            changed.map(|file| patch(file.path(), Some(&file.original), &file.migrated)).collect();
        for path in self.support_paths() {
            patches.push(patch(
                &path,
                fs::read(&path).ok().as_deref(),
                self.support.source().as_bytes(),
            ));
        }
        patches.into_iter().try_for_each(|patch| out.write_all(&patch?))
    }
}

/// `before` is `None` for a new file.
fn patch(path: &Path, before: Option<&[u8]>, after: &[u8]) -> io::Result<Vec<u8>> {
    let mut patch = Vec::new();
    if before == Some(after) {
        return Ok(patch);
    }
    let old_name = if before.is_some() { label("a", path) } else { "/dev/null".into() };
    write!(patch, "--- {old_name}\n+++ {}\n", label("b", path))?;
    // Only an LF ends a line of a patch.
    let [old, new] = [before.unwrap_or_default(), after]
        .map(|text| Vec::from_iter(text.lines_with_terminator()));
    let diff = TextDiff::configure().newline_terminated(true).diff_slices(&old, &new);
    for hunk in diff.unified_diff().iter_hunks() {
        writeln!(patch, "{}", hunk.header())?;
        for change in hunk.iter_changes() {
            write!(patch, "{}", change.tag())?;
            patch.extend_from_slice(change.value());
            if !change.value().ends_with(b"\n") {
                patch.extend_from_slice(b"\n\\ No newline at end of file\n");
            }
        }
    }
    Ok(patch)
}

/// A name as git writes it: in quotes and with octal escapes, unless it is plain.
fn label(side: &str, path: &Path) -> String {
    let parts =
        path.components().filter(|part| !matches!(part, Component::RootDir | Component::CurDir));
    let path = Path::new(side).join(parts.collect::<PathBuf>());
    let is_plain = |byte: &u8| byte.is_ascii_graphic() && !b"\"\\".contains(byte);
    let mut text = String::new();
    for byte in path.as_os_str().as_bytes() {
        if is_plain(byte) || *byte == b' ' {
            text.push(char::from(*byte));
        } else {
            write!(text, "\\{byte:03o}").ok();
        }
    }
    if text.as_bytes().iter().all(is_plain) { text } else { format!("\"{text}\"") }
}
