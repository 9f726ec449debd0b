//! Which script of the tree a call of `dofile` runs, and which scripts can run more than once.

use std::ffi::OsString;
use std::path::{Component, Path, PathBuf};

use bstr::ByteSlice;
use rayon::prelude::*;

use super::graph::Name;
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

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Loader {
    Dofile,
    /// A function of the host, in a call that stands as a statement.
    Include,
    /// The same, of a function that some script defines: a mock of the host's, or one of the tree's
    /// own. It is taken to run files if any of its calls names a script of the tree.
    Own(Name),
    /// Any other call of the host's with a script's name, which need not run it.
    Other,
}

/// What a script or a function shows about the files that the tree may write.
#[derive(Default)]
pub(super) struct FileNames {
    /// The strings with a dot, apart from those of `dofile`.
    strings: Vec<Box<[u8]>>,
    pub(super) writes_files: bool,
}

impl FileNames {
    pub(super) fn add(&mut self, text: &[u8]) {
        self.strings.extend(text.contains(&b'.').then(|| text.into()));
    }

    /// Adds those of a `function` or the main chunk. A mere extension counts only if that writes files.
    pub(super) fn merge(&mut self, function: FileNames) {
        let counts = |text: &[u8]| function.writes_files || text.rfind_byte(b'.') != Some(0);
        self.strings.extend(function.strings.into_iter().filter(|text| counts(text)));
        self.writes_files |= function.writes_files;
    }
}

#[derive(Default)]
pub(super) struct Loads {
    pub(super) calls: Vec<Load>,
    scripts: Map<PathBuf, ScriptId>,
    /// The same scripts by their paths in lower case.
    in_any_case: Map<OsString, ScriptId>,
    /// The scripts that do not parse, and so are not Lua 5 by the end of the run.
    refused: Set<ScriptId>,
    /// The path of each script's file.
    paths: Map<ScriptId, PathBuf>,
    /// The strings that could end the name of a file that is written.
    endings: Set<Box<[u8]>>,
    tree_writes_files: bool,
    /// The calls that run a migrated script of the tree.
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
    pub(super) fn add_file(&mut self, script: ScriptId, path: &Path, ends_as_lua5: bool) {
        let path = normalized(&std::path::absolute(path).unwrap_or_default());
        self.scripts.insert(path.clone(), script);
        self.paths.insert(script, path);
        self.refused.extend((!ends_as_lua5).then_some(script));
    }

    /// `script` is code in a string of `outer`.
    pub(super) fn add_string(&mut self, script: ScriptId, outer: ScriptId) {
        self.paths.insert(script, self.paths[&outer].clone());
        self.repeated.insert(script);
    }

    pub(super) fn note_names(&mut self, FileNames { strings, writes_files }: FileNames) {
        self.tree_writes_files |= writes_files;
        for text in &strings {
            // A name in another folder counts only in a script that writes files itself.
            let ending = if writes_files {
                file_name(text)
            } else {
                text.strip_prefix(b"./").unwrap_or(text)
            };
            self.endings.insert(ending.into());
        }
    }

    /// Returns the scripts that run a file from outside the tree.
    pub(super) fn resolve(&mut self) -> Set<ScriptId> {
        self.in_any_case = self.scripts.iter().map(|(path, &id)| (lower_case(path), id)).collect();
        let found: Vec<_> = self.calls.par_iter().map(|call| self.script_for(call)).collect();
        let calls = || self.calls.iter().zip(&found);
        let working: Set<Loader> =
            calls().filter_map(|(call, loaded)| loaded.and(Some(call.loader))).collect();
        let (mut outward, mut seen) = (Set::default(), Set::default());
        for (call, &loaded) in self.calls.iter().zip(&found) {
            let runs_file = match call.loader {
                Loader::Dofile | Loader::Include => true,
                Loader::Own(_) => working.contains(&call.loader),
                Loader::Other => false,
            };
            let Some(loaded) = loaded else {
                outward.extend(runs_file.then_some(call.script));
                continue;
            };
            if !self.refused.contains(&loaded) {
                self.followed.insert((call.script, call.place));
            }
            self.loaded_by.entry(call.script).or_default().push(loaded);
            self.has_includes |= runs_file && call.loader != Loader::Dofile;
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

    fn script_for(&self, call: &Load) -> Option<ScriptId> {
        let file = call.file.replace("\\", "/");
        let exact = || self.places(call.script, &file).find_map(|path| self.scripts.get(&path));
        if call.loader == Loader::Dofile {
            return exact().copied().filter(|_| !self.may_be_written(&call.file));
        }
        // A host on Windows ignores letter case, and takes each byte for a character of its code page.
        let as_latin1: String = file.iter().copied().map(char::from).collect();
        let on_windows = || {
            let mut places = self.places(call.script, as_latin1.as_bytes());
            places.find_map(|path| self.in_any_case.get(&lower_case(&path)))
        };
        exact().or_else(on_windows).copied()
    }

    /// Where a `file` that `script` names may be: the program runs in some folder above the script.
    fn places(&self, script: ScriptId, file: &[u8]) -> impl Iterator<Item = PathBuf> {
        let relative = file.trim_start_with(|each| each == '/').to_path().ok();
        let folders = self.paths[&script].ancestors().skip(1);
        folders.filter_map(move |folder| Some(normalized(&folder.join(relative?))))
    }

    /// A program may replace a script of its own, such as a saved game, by a name that it puts together.
    fn may_be_written(&self, file: &[u8]) -> bool {
        self.tree_writes_files && (0..file.len()).any(|start| self.endings.contains(&file[start..]))
    }
}

fn lower_case(path: &Path) -> OsString {
    path.as_os_str().to_ascii_lowercase()
}

/// What follows the last slash or backslash of `path`.
fn file_name(path: &[u8]) -> &[u8] {
    &path[path.rfind_byteset(b"/\\").map_or(0, |slash| slash + 1)..]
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
