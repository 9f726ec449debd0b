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

pub(super) use expressions::literal;
pub(crate) use mathematics::date_digits;

use self::globals::{Names, gives_dynamic_access};
use self::locals::Locals;
use super::graph::{Exposure, Graph, Name, Node, Object};
use super::lists::{Access, Accesses};
use super::loads::Loads;
use super::outside::{Globals, Reach, words};
use super::value::{Flags, Value};
use super::{Script, ScriptId};
use crate::analysis::facts::Facts;
use crate::analysis::library::is_defined_at_start;
use crate::analysis::source::Source;
use crate::analysis::survey::Survey;
use crate::analysis::{Map, Set};
use crate::dialect::Traits;
use crate::syntax::parse;
use crate::syntax::source::after_migration_mark;
use crate::syntax::tree::Span;

/// The graph, and what is noted on the way for the later steps.
pub(super) struct Tree<'t> {
    survey: &'t Survey,
    /// Tag methods may apply to any value or global, so only locals can be followed.
    is_opaque: bool,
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

    names: Names,
}

impl<'t> Tree<'t> {
    pub(super) fn build(
        files: &[(&Path, &[u8])],
        traits: &'static Traits,
        survey: &'t Survey,
        is_opaque: bool,
    ) -> Tree<'t> {
        let mut tree = Tree {
            survey,
            is_opaque,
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
        for (index, (path, contents)) in files.iter().enumerate() {
            let (id, Ok(source)) = (ScriptId(index), Source::of(contents)) else { continue };
            tree.loads.add_file(id, path);
            if after_migration_mark(&source.text).is_some() {
                tree.add_unread_script(&source.text);
            } else if !tree.add_script(id, &source.text, source.traits(traits), 0) {
                tree.add_unread_script(&source.text);
                tree.loads.remove_file(id);
            }
        }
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

    /// A host that includes scripts on request may keep the others apart. Then a global that a script
    /// neither assigns nor includes can be the host's, even if some script has a mock of it.
    fn separate_scripts(&mut self) {
        for group in self.loads.groups() {
            let members = || group.iter().filter_map(|script| self.names.get(script));
            let assigned: Set<&Name> = members().flat_map(|names| &names.assigned).collect();
            for (name, &node) in members().flat_map(|names| &names.uninitialized_reads) {
                if !assigned.contains(name) && self.globals.by_name[name].assignments > 0 {
                    self.graph.add(node, Value::from_host(*name));
                }
            }
        }
    }

    /// Returns whether `source` parses.
    fn add_script(
        &mut self,
        id: ScriptId,
        source: &[u8],
        traits: &'static Traits,
        depth: usize,
    ) -> bool {
        let is_defined = |name: &[u8]| is_defined_at_start(traits, name);
        let Ok(chunk) = parse(source, &traits.grammar, &is_defined) else { return false };
        let facts = Facts::gather(&chunk, source, traits);
        let mut builder = Builder::new(self, &facts, id, depth);
        builder.block(&chunk.main.body);
        builder.finish();
        true
    }

    /// Such a script may do anything with each name in it.
    fn add_unread_script(&mut self, source: &[u8]) {
        self.globals.note_unread_script(source);
        if words(source).any(|(word, _)| gives_dynamic_access(word)) {
            self.globals.note_dynamic_access([], Reach::Data);
        }
    }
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
            names: Names::default(),
        }
    }

    fn finish(self) {
        for name in self.names.assigned.difference(&self.names.initialized) {
            self.tree.globals.by_name.entry(*name).and_modify(|global| global.is_borrowed = true);
        }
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
