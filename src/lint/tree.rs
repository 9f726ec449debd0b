//! Reads the scripts that are to be linted, and the rest of their tree.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::{Linter, Unreadable};
use crate::analysis::files::{self, Found, Search};
use crate::analysis::workspace::{Script, ScriptId, Workspace};
use crate::dialect::Traits;

pub(crate) struct Tree<'p> {
    pub(crate) workspace: Workspace,
    /// The scripts to report on, by the paths under which they were found.
    pub(crate) chosen: Vec<(PathBuf, ScriptId)>,
    pub(crate) unreadable: Vec<Unreadable>,
    /// The files with other endings.
    pub(crate) others: Vec<(&'p Path, PathBuf)>,
}

impl Linter {
    pub(crate) fn traits(&self) -> &'static Traits {
        self.dialect.traits_with(self.variants)
    }

    pub(crate) fn script(&self, path: PathBuf, contents: &[u8]) -> Script {
        Script::new(path, contents, self.traits())
    }

    pub(crate) fn read_tree<'p>(&self, paths: &'p [impl AsRef<Path>]) -> Tree<'p> {
        let mut workspace = Workspace::new(Arc::clone(&self.api));
        let mut found = self.search(paths);
        let mut rest = self.exclusions.take_from(&mut found, paths);
        let Found { scripts, mut unreadable, others, .. } = found;
        let mut chosen = Vec::new();
        for read in self.read(scripts, &workspace) {
            match read {
                Ok((key, script)) => {
                    chosen.push((script.path.clone(), workspace.insert(key, script)))
                }
                Err(failure) => unreadable.push(failure),
            }
        }
        let named: HashSet<PathBuf> = paths.iter().flat_map(std::fs::canonicalize).collect();
        let is_unread =
            |root: &&PathBuf| root.canonicalize().is_ok_and(|root| !named.contains(&root));
        let root = self.root.as_ref().filter(is_unread);
        rest.extend(self.search(root.as_slice()).scripts);
        // Nobody has asked about the rest, so a script there that cannot be read is no failure.
        for (key, script) in self.read(rest, &workspace).into_iter().flatten() {
            workspace.insert(key, script);
        }
        Tree { workspace, chosen, unreadable, others }
    }

    /// Whether a search of the root would take the file at `path` for a script, going by its ending.
    #[cfg(feature = "server")]
    pub(crate) fn takes(&self, path: &Path) -> bool {
        files::has_extension(path, &self.extensions) && !self.api.is_definition_file(path)
    }

    /// Whether the settings leave out the script at `path`.
    #[cfg(feature = "server")]
    pub(crate) fn excludes(&self, path: &Path) -> bool {
        self.root.as_ref().is_some_and(|root| self.exclusions.covers_entry(root, path))
    }

    fn search<'p>(&self, paths: &'p [impl AsRef<Path>]) -> Found<'p> {
        // Migrated copies would define everything a second time.
        let is_output = |folder: &Path| folder.join(files::OUTPUT_MANIFEST).exists();
        let search = Search { extensions: &self.extensions, obeys_ignore_files: true, is_output };
        let mut found = search.run(paths);
        found.scripts.retain(|(given, path)| given == path || !self.api.is_definition_file(path));
        found.scripts.sort_unstable_by(|(_, a), (_, b)| a.as_os_str().cmp(b.as_os_str()));
        found
    }

    /// Each of `scripts` that is not in `workspace` yet, with its key.
    fn read(
        &self,
        scripts: Vec<(&Path, PathBuf)>,
        workspace: &Workspace,
    ) -> Vec<Result<(PathBuf, Script), Unreadable>> {
        let keyed = scripts.into_par_iter().map(|(_, path)| (files::canonical_entry(&path), path));
        let read = |(key, path)| {
            files::read(path).map(|(path, contents)| (key, self.script(path, &contents)))
        };
        keyed.filter(|(key, _)| workspace.id(key).is_none()).map(read).collect()
    }
}
