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
    pub(super) is_dofile: bool,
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
        let mut loaded_by = Map::<ScriptId, Vec<ScriptId>>::default();
        for call in &self.calls {
            let Some(loaded) = self.script_for(call) else {
                outward.insert(call.script);
                continue;
            };
            self.followed.insert((call.script, call.place));
            loaded_by.entry(call.script).or_default().push(loaded);
            if !seen.insert(loaded) || !call.runs_once {
                self.repeated.insert(loaded);
            }
            if call.runs_once && call.is_dofile {
                self.finished.entry([call.script, loaded]).or_insert(call.place[1]);
            }
        }
        // One that runs again also runs those that it loads again.
        let mut pending = Vec::from_iter(self.repeated.iter().copied());
        while let Some(script) = pending.pop() {
            let loaded = loaded_by.remove(&script).unwrap_or_default();
            pending.extend(loaded.into_iter().filter(|&each| self.repeated.insert(each)));
        }
        outward
    }

    /// The program runs in some folder above the script, so the name is tried in each.
    fn script_for(&self, call: &Load) -> Option<ScriptId> {
        // A program may replace a script of its own, such as a saved game.
        if self.tree_writes_files && self.names.contains(&call.file) {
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
