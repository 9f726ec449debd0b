//! Turns scripts into the graph.
//!
//! A local has a new node for each value that it is given, and branches join theirs, as in SSA form.
//! That is simple in old Lua, where no closure can assign one. A global has one node for the tree.

mod calls;
mod expressions;
mod globals;
mod library;
mod list_functions;
mod locals;
mod mathematics;
mod statements;
mod tables;

use std::path::Path;
use std::sync::mpsc;
use std::thread;

pub(super) use expressions::literal;
pub(crate) use mathematics::date_digits;
use rayon::prelude::*;

use self::globals::{Names, gives_dynamic_access};
use self::locals::Locals;
use super::graph::{Exposure, Graph, Name, Node, Object};
use super::lists::{Access, Accesses};
use super::loads::{FileNames, Loads};
use super::outside::{Globals, Reach, words};
use super::value::{Flags, Value};
use super::{Script, ScriptId};
use crate::analysis::facts::Facts;
use crate::analysis::library::is_defined_at_start;
use crate::analysis::source::Source;
use crate::analysis::survey::{Feature, Survey};
use crate::analysis::{Map, Set};
use crate::dialect::Traits;
use crate::syntax::parse;
use crate::syntax::source::after_migration_mark;
use crate::syntax::tree::{Chunk, Span};

/// How many syntax trees may wait for the builder.
const MAX_PARSED_AHEAD: usize = 64;

/// The graph, and what is noted on the way for the later steps.
pub(super) struct Tree<'t> {
    survey: &'t Survey,
    /// Tag methods may apply to any value or global, so only locals can be followed.
    pub(super) is_opaque: bool,
    next_script: usize,
    names: Map<ScriptId, Names>,
    /// The scripts that run code, or reach a global, that is not known here.
    dynamic: Set<ScriptId>,
    pub(super) graph: Graph,
    pub(super) scripts: Map<ScriptId, Script>,
    pub(super) globals: Globals,
    pub(super) loads: Loads,
    pub(super) accesses: Accesses,
    /// The tags that get methods.
    pub(super) tags: Vec<Node>,
}

/// The state while one script is read.
struct Builder<'a, 't> {
    tree: &'a mut Tree<'t>,
    facts: &'a Facts<'a>,
    id: ScriptId,
    /// How many `dostring`s stand around this code.
    depth: usize,
    script: Script,

    /// `None` after a `return` or a `break`.
    locals: Option<Locals>,
    /// The innermost function. The main chunk is none.
    function: Option<Object>,
    /// For each loop around the code, the locals at its `break`s so far.
    breaks: Vec<Vec<Locals>>,
    /// How many blocks stand around the code that may not run exactly once.
    branches: usize,
    /// The innermost statement.
    statement: Span,
    /// The statements that store to the position that a loop from 1 has reached.
    fills: Vec<Span>,
    /// Those of the innermost function, and those of the functions that have ended.
    file_names: FileNames,
    earlier_file_names: FileNames,

    names: Names,
}

impl<'t> Tree<'t> {
    pub(super) fn build(
        files: &[(&Path, &[u8])],
        traits: &'static Traits,
        survey: &'t Survey,
    ) -> Tree<'t> {
        let mut tree = Tree {
            survey,
            is_opaque: survey.has_table_methods()
                || survey.has(Feature::TagMethods) && survey.has(Feature::ScalarTags)
                || survey.has(Feature::VariableMethods)
                || survey.has(Feature::ReplacedGlobals),
            next_script: files.len(),
            names: Map::default(),
            dynamic: Set::default(),
            graph: Graph::default(),
            scripts: Map::default(),
            globals: Globals::default(),
            loads: Loads::default(),
            accesses: Accesses::default(),
            tags: Vec::new(),
        };
        tree.add_files(files, traits);
        let mentioned = |script| tree.names[&script].mentioned.iter().copied();
        for script in tree.loads.resolve() {
            tree.globals.note_dynamic_access(mentioned(script), Reach::All);
        }
        for &script in &tree.dynamic {
            tree.globals.note_dynamic_access(mentioned(script), Reach::Data);
        }
        if tree.loads.has_includes {
            tree.separate_scripts();
        }
        tree
    }

    /// The graph is built on one thread, so another parses the files for it, if one can be started.
    fn add_files(&mut self, files: &[(&Path, &[u8])], traits: &'static Traits) {
        let sources: Vec<_> = files.par_iter().map(|(_, file)| Source::of(file).ok()).collect();
        let parse_all = || {
            sources.iter().enumerate().filter_map(|(index, source)| {
                let source = source.as_ref()?;
                let chunk = match after_migration_mark(&source.text) {
                    None => parsed_chunk(&source.text, source.traits(traits)),
                    Some(_) => None,
                };
                Some((ScriptId(index), source, chunk))
            })
        };
        let (sender, parsed) = mpsc::sync_channel(MAX_PARSED_AHEAD);
        thread::scope(|scope| {
            let parser = thread::Builder::new().spawn_scoped(scope, move || {
                parse_all().for_each(|script| _ = sender.send(script))
            });
            let parsed_here = parser.is_err().then(parse_all).into_iter().flatten();
            for (id, source, chunk) in parsed.into_iter().chain(parsed_here) {
                let is_migrated = after_migration_mark(&source.text).is_some();
                self.loads.add_file(id, files[id.0].0, is_migrated || chunk.is_some());
                match chunk {
                    Some(chunk) => {
                        self.add_script(id, &chunk, &source.text, source.traits(traits), 0)
                    }
                    None => self.add_unread_script(&source.text),
                }
            }
        });
    }

    /// A host that includes scripts on request may keep the others apart. Then a global that a script
    /// neither assigns nor includes can be the host's, even if some script has a mock of it.
    fn separate_scripts(&mut self) {
        let mut assigners = Map::<Name, Vec<ScriptId>>::default();
        for (&script, names) in &self.names {
            names.assigned.iter().for_each(|&name| assigners.entry(name).or_default().push(script));
        }
        for names in self.names.values_mut() {
            let is_anothers =
                |name| assigners.contains_key(&name) && !names.assigned.contains(&name);
            names.uninitialized_reads.retain(|&name, _| is_anothers(name));
        }
        let unassigned_reads = |group: &Set<ScriptId>| {
            let members = group.iter().filter_map(|script| self.names.get(script));
            let reads = members.flat_map(|names| &names.uninitialized_reads);
            Vec::from_iter(
                reads.filter(|(name, _)| !assigners[name].iter().any(|each| group.contains(each))),
            )
        };
        let reads: Vec<_> =
            self.loads.groups().par_iter().flat_map_iter(unassigned_reads).collect();
        for (&name, &node) in reads {
            self.graph.add(node, Value::from_host(name));
        }
    }

    fn add_script(
        &mut self,
        id: ScriptId,
        chunk: &Chunk<'_>,
        source: &[u8],
        traits: &'static Traits,
        depth: usize,
    ) {
        let facts = Facts::gather(chunk, source, traits);
        let mut builder = Builder::new(self, &facts, id, depth);
        builder.block(&chunk.main.body);
        builder.finish();
    }

    /// Such a script may do anything with each name in it.
    fn add_unread_script(&mut self, source: &[u8]) {
        self.globals.note_unread_script(source);
        if words(source).any(|(word, _)| gives_dynamic_access(word)) {
            self.globals.note_dynamic_access([], Reach::Data);
        }
    }
}

fn parsed_chunk<'s>(source: &'s [u8], traits: &'static Traits) -> Option<Chunk<'s>> {
    parse(source, &traits.grammar, &|name| is_defined_at_start(traits, name)).ok()
}

impl<'a, 't> Builder<'a, 't> {
    fn new(tree: &'a mut Tree<'t>, facts: &'a Facts<'a>, id: ScriptId, depth: usize) -> Self {
        Builder {
            tree,
            facts,
            id,
            depth,
            script: Script::default(),
            locals: Some(Locals::new()),
            function: None,
            breaks: Vec::new(),
            branches: usize::from(depth > 0),
            statement: Span::default(),
            fills: Vec::new(),
            file_names: FileNames::default(),
            earlier_file_names: FileNames::default(),
            names: Names::default(),
        }
    }

    fn finish(mut self) {
        for name in self.names.assigned.difference(&self.names.initialized) {
            self.tree.globals.by_name.entry(*name).and_modify(|global| global.is_borrowed = true);
        }
        self.earlier_file_names.merge(self.file_names);
        self.tree.loads.note_names(self.earlier_file_names);
        self.tree.names.insert(self.id, self.names);
        self.tree.scripts.insert(self.id, self.script);
    }

    fn graph(&mut self) -> &mut Graph {
        &mut self.tree.graph
    }

    fn constant(&mut self, value: Value) -> Node {
        self.graph().constant(value)
    }

    /// Allows for a tag method on any value, at a node for what a table or a call gives.
    fn through_methods(&mut self, result: Node) -> Node {
        let value = if self.tree.is_opaque { Value::ESCAPED } else { Value::of(Flags::SHARED) };
        self.graph().add(result, value);
        result
    }

    fn new_object(&mut self, is_function: bool) -> Object {
        let object = self.graph().object(is_function);
        if self.tree.is_opaque {
            self.graph().expose_object(object, Exposure::Escaped);
        }
        object
    }

    fn note(&mut self, table: Node, access: Access) {
        let Accesses { all, stand_ins, .. } = &mut self.tree.accesses;
        all.extend(stand_ins.get(&table).into_iter().chain([&table]).map(|&node| (node, access)));
    }

    fn note_dynamic_access(&mut self) {
        self.tree.dynamic.insert(self.id);
    }
}
