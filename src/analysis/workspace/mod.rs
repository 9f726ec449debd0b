//! The scripts of a tree in memory, with an index of who defines and who reads each global.
//!
//! Which script loads which is the host's secret, so all are taken to share their globals. One
//! script can be replaced without reading the others again, as an editor needs.

pub(crate) mod summary;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bstr::{BString, ByteSlice};

use self::summary::{Definition, Reads, Summary, Value, or};
use super::api::Api;
use super::source::Source;
use super::spelling::Dictionary;
use super::{Map, Set};
use crate::dialect::Traits;
use crate::dialect::library::columns::Count;

#[derive(Default)]
pub(crate) struct Workspace {
    pub(crate) api: Arc<Api>,
    scripts: Vec<Script>,
    ids: Map<PathBuf, ScriptId>,
    /// A name stays once it has been seen, if only with counts of zero.
    names: Map<BString, Mentions>,
    dictionary: Dictionary,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ScriptId(usize);

pub(crate) struct Script {
    pub(crate) path: PathBuf,
    /// Or else why the file holds none.
    pub(crate) source: Result<Source<'static>, String>,
    pub(crate) summary: Summary,
}

/// Where a global, or a field of one, stands in the whole tree.
#[derive(Default)]
pub(crate) struct Mentions {
    definers: Vec<ScriptId>,
    /// How many scripts read it, and how many reads there are.
    pub(crate) readers: usize,
    pub(crate) reads: usize,
    /// How many scripts call it, by the most arguments that each passes.
    callers: Vec<usize>,
}

impl Script {
    pub(crate) fn new(path: PathBuf, contents: &[u8], traits: &'static Traits) -> Script {
        let source = Source::of(contents);
        let source =
            source.map(|Source { text, engine }| Source { text: text.to_vec().into(), engine });
        // Migration's support module is no part of the program.
        let is_ours = path
            .file_name()
            .is_some_and(|name| name.as_encoded_bytes().starts_with(b"oldmoon_lua"));
        let summary = source.as_ref().ok().filter(|_| !is_ours);
        let summary = summary.map(|source| Summary::of(&source.text, source.traits(traits)));
        Script { path, summary: summary.unwrap_or_default(), source }
    }

    #[cfg(feature = "server")]
    pub(crate) fn is_precompiled(&self) -> bool {
        self.source.as_ref().is_ok_and(|source| source.engine.is_some())
    }

    pub(crate) fn text(&self) -> &[u8] {
        self.source.as_ref().map_or(b"", |source| &source.text)
    }
}

impl Workspace {
    pub(crate) fn new(api: Arc<Api>) -> Workspace {
        let mut workspace = Workspace { api: Arc::clone(&api), ..Workspace::default() };
        api.names().for_each(|name| _ = workspace.mentions_mut(name));
        workspace
    }

    /// Adds `script`, in the place of any with the same `key`, which stands for its path.
    pub(crate) fn insert(&mut self, key: PathBuf, script: Script) -> ScriptId {
        let id = *self.ids.entry(key).or_insert(ScriptId(self.scripts.len()));
        for name in script.summary.definitions.keys() {
            self.mentions_mut(name).definers.push(id);
        }
        for (name, reads) in &script.summary.reads {
            self.mentions_mut(name).count(*reads, usize::saturating_add);
        }
        let Some(slot) = self.scripts.get_mut(id.0) else {
            self.scripts.push(script);
            return id;
        };
        let old = std::mem::replace(slot, script).summary;
        for name in old.definitions.keys() {
            let definers = &mut self.mentions_mut(name).definers;
            definers.iter().position(|&each| each == id).map(|place| definers.remove(place));
        }
        for (name, reads) in &old.reads {
            self.mentions_mut(name).count(*reads, usize::saturating_sub);
        }
        id
    }

    pub(crate) fn id(&self, key: &Path) -> Option<ScriptId> {
        self.ids.get(key).copied()
    }

    pub(crate) fn script(&self, id: ScriptId) -> &Script {
        &self.scripts[id.0]
    }

    /// The globals and the fields that some script defines.
    #[cfg(feature = "server")]
    pub(crate) fn defined_names(&self) -> impl Iterator<Item = &[u8]> {
        self.names.iter().filter(|(_, each)| each.definers() > 0).map(|(name, _)| name.as_slice())
    }

    #[cfg(feature = "server")]
    pub(crate) fn called_names(&self) -> impl Iterator<Item = &[u8]> {
        self.names
            .iter()
            .filter(|(_, each)| each.callers_from(0) > 0)
            .map(|(name, _)| name.as_slice())
    }

    pub(crate) fn mentions(&self, name: &[u8]) -> &Mentions {
        static NONE: Mentions =
            Mentions { definers: Vec::new(), readers: 0, reads: 0, callers: Vec::new() };
        self.names.get(name.as_bstr()).unwrap_or(&NONE)
    }

    fn mentions_mut(&mut self, name: &[u8]) -> &mut Mentions {
        if !self.names.contains_key(name.as_bstr()) {
            if !name.contains(&b'.') {
                self.dictionary.insert(name);
            }
            return self.names.entry(name.into()).or_default();
        }
        self.names.get_mut(name.as_bstr()).expect("it has just been found")
    }

    /// Whether a script or the declared API defines `name`.
    pub(crate) fn defines(&self, name: &[u8]) -> bool {
        !self.mentions(name).definers.is_empty() || self.api.declares(name)
    }

    /// The same, leaving out one script.
    pub(crate) fn defines_outside(&self, name: &[u8], script: Option<ScriptId>) -> bool {
        self.mentions(name).definers.iter().any(|&id| Some(id) != script) || self.api.declares(name)
    }

    /// Each definition of `name` in a script.
    pub(crate) fn definitions<'w>(
        &'w self,
        name: &[u8],
    ) -> impl Iterator<Item = (&'w Script, &'w Definition)> + use<'w> {
        let found = self.names.get_key_value(name.as_bstr()).into_iter();
        let definers =
            found.flat_map(|(name, each)| each.definers.iter().map(move |&id| (name, id)));
        definers.flat_map(|(name, id)| {
            let script = self.script(id);
            script.summary.definitions[name].iter().map(move |each| (script, each))
        })
    }

    /// The globals that are defined or read, and may be spelt like `name`.
    pub(crate) fn names_near(&self, name: &[u8]) -> impl Iterator<Item = &[u8]> + use<'_> {
        self.dictionary.near(name)
    }

    /// How many results a call of `name` gives, whichever of its definitions counts.
    pub(crate) fn results(&self, name: &[u8], traits: &Traits) -> Count {
        let (mut pending, mut seen, mut count) = (vec![name], Set::default(), Count::One);
        while let Some(name) = pending.pop().filter(|_| count != Count::Any) {
            if !seen.insert(name) {
                continue;
            }
            if self.api.declares(name) {
                count = or(count, self.api.function(name).map_or(Count::Any, |each| each.count));
            } else if let Some(function) = traits.global(name) {
                count = or(count, function.results_in(traits).count);
            } else if !self.defines(name) {
                return Count::Any;
            }
            for (_, definition) in self.definitions(name) {
                match &definition.value {
                    Value::Function(shape) => {
                        count = or(count, shape.results);
                        pending.extend(shape.forwarded.iter().map(|name| name.as_slice()));
                    }
                    // It may only hold the place of a function of the host's.
                    _ => return Count::Any,
                }
            }
        }
        count
    }
}

impl Mentions {
    /// How many scripts define it.
    pub(crate) fn definers(&self) -> usize {
        self.definers.len()
    }

    /// How many scripts call it with this many `arguments` or more.
    pub(crate) fn callers_from(&self, arguments: usize) -> usize {
        self.callers.iter().skip(arguments).sum()
    }

    /// Adds or subtracts one script's `reads`.
    fn count(&mut self, reads: Reads, operation: fn(usize, usize) -> usize) {
        self.readers = operation(self.readers, 1);
        if let Some(arguments) = reads.arguments {
            self.callers.resize(self.callers.len().max(arguments + 1), 0);
            self.callers[arguments] = operation(self.callers[arguments], 1);
        }
        self.reads = operation(self.reads, reads.count);
    }
}
