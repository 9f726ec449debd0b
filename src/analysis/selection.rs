//! The files of a tree that the user leaves out: on purpose, by a pattern, or perhaps by mistake,
//! for their ending.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use bstr::ByteSlice;
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rayon::prelude::*;

use super::files::Found;
use crate::chunk::is_precompiled;
use crate::dialect::Traits;
use crate::syntax::{decode_file, parse};
use crate::terminal::{escape_controls, printable_path};

/// Patterns for the files and folders to leave out, written as in a `.gitignore`.
///
/// ```
/// use oldmoon::lint::{Exclusions, Linter};
///
/// let linter = Linter::new().exclude(Exclusions::new().patterns(".", ["vendor", "*.old.lua"])?);
/// # Ok::<(), oldmoon::lint::BadExclusion>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Exclusions {
    /// Each list, after the folder that it starts at.
    lists: Vec<(PathBuf, Gitignore)>,
}

/// The text is no pattern for [`Exclusions`].
#[derive(Debug, thiserror::Error)]
#[error("{}", escape_controls(&.0.to_string()))]
pub struct BadExclusion(ignore::Error);

impl Exclusions {
    /// Leaves out nothing.
    pub fn new() -> Exclusions {
        Exclusions::default()
    }

    /// Adds `patterns`. One with a `/` starts at `folder`, or else, for a tree that lies outside
    /// that, at the folder that is searched.
    pub fn patterns(
        mut self,
        folder: impl AsRef<Path>,
        patterns: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Exclusions, BadExclusion> {
        let mut list = GitignoreBuilder::new(".");
        for pattern in patterns {
            // Windows's shells complete a folder as `.\vendor\`.
            let pattern = pattern.as_ref().replace(std::path::MAIN_SEPARATOR, "/");
            let pattern =
                pattern.strip_prefix('.').filter(|rest| rest.starts_with('/')).unwrap_or(&pattern);
            list.add_line(None, pattern).map_err(BadExclusion)?;
        }
        let list = Some(list.build().map_err(BadExclusion)?).filter(|list| !list.is_empty());
        self.lists.extend(list.map(|list| (canonical(folder.as_ref()), list)));
        Ok(self)
    }

    /// Takes what is left out from `found`, and returns the scripts among that.
    pub(crate) fn take_from<'p>(
        &self,
        found: &mut Found<'p>,
        paths: &[impl AsRef<Path>],
    ) -> Vec<(&'p Path, PathBuf)> {
        if self.lists.is_empty() {
            return Vec::new();
        }
        let real: BTreeMap<&Path, PathBuf> =
            paths.iter().map(AsRef::as_ref).map(|top| (top, canonical(top))).collect();
        let is_excluded = |top: &Path, path: &Path| self.covers(top, &real[top], path);
        found.others.retain(|(top, path)| !is_excluded(top, path));
        found.unreadable.retain(|failure| !real.keys().any(|top| is_excluded(top, &failure.path)));
        found.scripts.extract_if(.., |(top, path)| is_excluded(top, path)).collect()
    }

    /// Whether `path` is left out when `top` is searched, however the two are spelt.
    #[cfg(feature = "server")]
    pub(crate) fn covers_entry(&self, top: &Path, path: &Path) -> bool {
        let top = canonical(top);
        self.covers(&top, &top, &super::files::real_entry(path))
    }

    /// What the user has named, `top`, is never left out itself.
    fn covers(&self, top: &Path, real_top: &Path, path: &Path) -> bool {
        let Ok(below) = path.strip_prefix(top) else { return false };
        let entries = || below.ancestors().filter(|entry| !entry.as_os_str().is_empty());
        self.lists.iter().any(|(folder, list)| {
            let start = real_top.strip_prefix(folder).unwrap_or(Path::new(""));
            entries().any(|entry| {
                list.matched(start.join(entry), entry != below || path.is_dir()).is_ignore()
            })
        })
    }
}

fn canonical(path: &Path) -> PathBuf {
    Path::new(".").join(path).canonicalize().unwrap_or_else(|_| path.into())
}

/// How much of a file is read to see whether it is a script.
const SAMPLE: usize = 4096;

/// Files that often parse as Lua and are not: settings, other languages, and copies.
const OTHER_ENDINGS: &[&str] =
    &["bak", "env", "ini", "js", "old", "orig", "properties", "py", "rb", "sh", "swp", "toml"];

/// How many of the `others` look like scripts, for each ending.
pub(crate) fn passed_over(
    others: &[(&Path, PathBuf)],
    traits: &'static Traits,
) -> BTreeMap<String, usize> {
    let ending = |(_, path): &(&Path, PathBuf)| {
        let ending = printable_path(path.extension()?.as_ref()).to_ascii_lowercase();
        (!OTHER_ENDINGS.contains(&&*ending) && looks_like_script(path, traits)).then_some(ending)
    };
    let mut counts = BTreeMap::new();
    for ending in others.par_iter().filter_map(ending).collect::<Vec<_>>() {
        *counts.entry(ending).or_default() += 1;
    }
    counts
}

/// Whether the file is precompiled, or starts with statements.
fn looks_like_script(path: &Path, traits: &'static Traits) -> bool {
    let mut sample = Vec::with_capacity(SAMPLE);
    if File::open(path).and_then(|file| file.take(SAMPLE as u64).read_to_end(&mut sample)).is_err()
    {
        return false;
    }
    if is_precompiled(&sample) {
        return sample.contains_str("Lua");
    }
    let Ok(text) = decode_file(&sample) else { return false };
    match parse(&text, &traits.grammar, &|_| false) {
        Ok(chunk) => !chunk.main.body.is_empty(),
        // The sample may end anywhere, so only an error before its last line counts.
        Err(error) => {
            let (read, unread) = text.split_at(error.offset.min(text.len()));
            sample.len() == SAMPLE
                && read.contains(&b'\n')
                && read.contains(&b'=')
                && !unread.contains(&b'\n')
        }
    }
}
