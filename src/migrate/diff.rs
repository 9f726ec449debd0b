//! A migrated tree as a patch, for `git apply` or `patch -p1`.

use std::collections::HashSet;
use std::fmt::Write as _;
use std::fs;
use std::io::{self, Write};
use std::path::{Component, Path, PathBuf};

use bstr::ByteSlice;
use similar::udiff::UnifiedHunkHeader;
use similar::{DiffOp, group_diff_ops};

use super::Migration;
use super::support::Needs;
use crate::analysis::files::{canonical_entry, real_entry};
use crate::sys::names;

/// The unchanged lines that are shown around a change.
const CONTEXT: usize = 3;

impl Migration {
    /// Writes what [`Migration::write_in_place`] would change, as a unified diff. It holds the
    /// scripts' bytes as they are, control characters included.
    pub fn write_diff(&self, out: &mut dyn Write) -> io::Result<()> {
        if self.is_lua5_already() {
            return Ok(());
        }
        let mut seen = HashSet::new();
        for file in self.files().filter(|file| file.is_replaced()) {
            let path = patched_path(file.path());
            if seen.insert(canonical_entry(&path)) {
                out.write_all(&patch(&path, Some(&file.original), &file.migrated)?)?;
            }
        }
        let needs = Needs::of_tree(self);
        for path in self.support_paths() {
            let present = fs::read(&path).ok();
            let source = self.support.tailored(&needs, present.as_deref());
            out.write_all(&patch(&patched_path(&path), present.as_deref(), source.as_bytes())?)?;
        }
        Ok(())
    }
}

/// A patch does not apply through a link, so it names the file itself, from the current folder if
/// it is under that.
fn patched_path(path: &Path) -> PathBuf {
    if !path.ancestors().any(Path::is_symlink) {
        return path.into();
    }
    let real = path.canonicalize().unwrap_or_else(|_| real_entry(path));
    real.strip_prefix(fs::canonicalize(".").unwrap_or_default()).unwrap_or(&real).into()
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
    for hunk in group_diff_ops(paired(&old, &new), CONTEXT) {
        writeln!(patch, "{}", UnifiedHunkHeader::new(&hunk))?;
        for change in hunk.iter().flat_map(|run| run.iter_changes(&old, &new)) {
            write!(patch, "{}", change.tag())?;
            patch.extend_from_slice(change.value());
            if !change.value().ends_with(b"\n") {
                patch.extend_from_slice(b"\n\\ No newline at end of file\n");
            }
        }
    }
    Ok(patch)
}

/// The runs of equal and of changed lines. No edit adds or removes a line, so there is no need to
/// search for the lines that match, which takes quadratic time if few do.
fn paired(old: &[&[u8]], new: &[&[u8]]) -> Vec<DiffOp> {
    let are_equal: Vec<bool> =
        (0..old.len().max(new.len())).map(|line| old.get(line) == new.get(line)).collect();
    let mut end = 0;
    let runs = are_equal.chunk_by(|a, b| a == b).map(|run| {
        let (start, len) = (end, run.len());
        end += len;
        if run[0] {
            return DiffOp::Equal { old_index: start, new_index: start, len };
        }
        let (old_len, new_len) = (end.min(old.len()) - start, end.min(new.len()) - start);
        DiffOp::Replace { old_index: start, old_len, new_index: start, new_len }
    });
    runs.collect()
}

/// A name as git writes it: in quotes and with octal escapes, unless it is plain.
fn label(side: &str, path: &Path) -> String {
    let parts = path
        .components()
        .filter(|part| matches!(part, Component::Normal(_) | Component::ParentDir));
    let path = Path::new(side).join(parts.collect::<PathBuf>());
    let is_plain = |byte: &u8| byte.is_ascii_graphic() && !b"\"\\".contains(byte);
    let mut text = String::new();
    for byte in &*names::portable(&path) {
        if is_plain(byte) || *byte == b' ' {
            text.push(char::from(*byte));
        } else {
            write!(text, "\\{byte:03o}").ok();
        }
    }
    if text.as_bytes().iter().all(is_plain) { text } else { format!("\"{text}\"") }
}
