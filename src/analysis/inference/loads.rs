//! Which script of the tree a call of `dofile` runs, and which scripts can run more than once.

use std::path::{Component, Path, PathBuf};

use bstr::ByteSlice;

use super::{Place, ScriptId};
use crate::analysis::{Map, Set};

/// A call of `dofile` with a constant name, or of a host's function such as `Include("a.lua")`.
pub(super) struct Load {
    pub(super) script: ScriptId,
    pub(super) place: Place,
    pub(super) file: Box<[u8]>,
    /// It stands at the top level, outside any branch or loop.
    pub(super) runs_once: bool,
    pub(super) loader: Loader,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Loader {
    Dofile,
    /// A function of the host, in a call that stands as a statement.
    Include,
    /// Any other call of the host's with a script's name, which need not run it.
    Other,
}

#[derive(Default)]
pub(super) struct Loads {
    pub(super) calls: Vec<Load>,
    /// The scripts that are Lua 5 by the end of the run.
    scripts: Map<PathBuf, ScriptId>,
    /// The path of each script's file.
    paths: Map<ScriptId, PathBuf>,
    /// The strings that could be a file's name, apart from those of the `calls`.
    names: Set<Box<[u8]>>,
    pub(super) tree_writes_files: bool,
    /// The calls that run a script of the tree.
    pub(super) followed: Set<(ScriptId, Place)>,
    /// For a script and one that its top level runs, where the first such call ends.
    pub(super) finished: Map<[ScriptId; 2], u32>,
    /// The scripts that each runs itself.
    loaded_by: Map<ScriptId, Vec<ScriptId>>,
    /// Some script of the tree is run by a function of the host.
    pub(super) has_includes: bool,
    /// The scripts that may run more than once.
    pub(super) repeated: Set<ScriptId>,
}

impl Loads {
    pub(super) fn add_file(&mut self, script: ScriptId, path: &Path) {
        let path = normalized(&std::path::absolute(path).unwrap_or_default());
        self.scripts.insert(path.clone(), script);
        self.paths.insert(script, path);
    }

    /// The file does not parse, and so is not migrated.
    pub(super) fn remove_file(&mut self, script: ScriptId) {
        self.scripts.remove(&self.paths[&script]);
    }

    /// `script` is code in a string of `outer`.
    pub(super) fn add_string(&mut self, script: ScriptId, outer: ScriptId) {
        self.paths.insert(script, self.paths[&outer].clone());
        self.repeated.insert(script);
    }

    pub(super) fn note_string(&mut self, text: &[u8]) {
        if text.contains(&b'.') && !self.names.contains(text) {
            self.names.insert(text.into());
        }
    }

    /// Returns the scripts that run a file from outside the tree.
    pub(super) fn resolve(&mut self) -> Set<ScriptId> {
        let (mut outward, mut seen) = (Set::default(), Set::default());

        for call in &self.calls {
            let Some(loaded) = self.script_for(call) else {
                outward.extend((call.loader != Loader::Other).then_some(call.script));
                continue;
            };
            self.followed.insert((call.script, call.place));
            self.loaded_by.entry(call.script).or_default().push(loaded);
            self.has_includes |= call.loader == Loader::Include;
            if !seen.insert(loaded) || !call.runs_once {
                self.repeated.insert(loaded);
            }
            if call.runs_once && call.loader == Loader::Dofile {
                self.finished.entry([call.script, loaded]).or_insert(call.place[1]);
            }
        }
        // One that runs again also runs those that it loads again.
        self.repeated = self.loaded_with(self.repeated.iter().copied());
        outward
    }

    /// Each script that no other runs, with those that it runs. Every script is in some group.
    pub(super) fn groups(&self) -> Vec<Set<ScriptId>> {
        let loaded: Set<&ScriptId> = self.loaded_by.values().flatten().collect();
        let mut scripts = Vec::from_iter(self.paths.keys().copied());
        scripts.sort_by_key(|script| (loaded.contains(script), script.0));
        let (mut groups, mut covered) = (Vec::new(), Set::<ScriptId>::default());
        for script in scripts {
            if !covered.contains(&script) {
                covered.extend(&*groups.push_mut(self.loaded_with([script])));
            }
        }
        groups
    }

    /// The `scripts`, those that they run, and so on.
    fn loaded_with(&self, scripts: impl IntoIterator<Item = ScriptId>) -> Set<ScriptId> {
        let mut pending = Vec::from_iter(scripts);
        let mut found: Set<ScriptId> = pending.iter().copied().collect();
        while let Some(script) = pending.pop() {
            let loaded = self.loaded_by.get(&script).into_iter().flatten();
            pending.extend(loaded.filter(|&&each| found.insert(each)));
        }
        found
    }

    /// The program runs in some folder above the script, so the name is tried in each.
    fn script_for(&self, call: &Load) -> Option<ScriptId> {
        // A program may replace a script of its own, such as a saved game.
        let may_be_written = self.tree_writes_files && self.names.contains(&call.file);
        if may_be_written && call.loader == Loader::Dofile {
            return None;
        }
        let file = call.file.replace("\\", "/");
        let relative = file.trim_start_with(|each| each == '/').to_path().ok()?;
        let folders = self.paths[&call.script].ancestors().skip(1);
        let mut candidates = folders.map(|folder| normalized(&folder.join(relative)));
        candidates.find_map(|path| self.scripts.get(&path).copied())
    }
}

/// `path` without `.` and `..`.
fn normalized(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => _ = result.pop(),
            Component::CurDir => {}
            other => result.push(other),
        }
    }
    result
}
