//! Reading and assigning globals, and running other code.

use super::{Builder, parsed_chunk};
use crate::analysis::inference::graph::{Name, Node, Object};
use crate::analysis::inference::loads::{Load, Loader};
use crate::analysis::inference::outside::Global;
use crate::analysis::inference::value::Value;
use crate::analysis::inference::{ScriptId, place};
use crate::analysis::{MAX_NESTED_CODE, Map, Set};
use crate::syntax::tree::{Expression, ExpressionKind, Span, Variable};

/// What one script does with the globals.
#[derive(Default)]
pub(super) struct Names {
    pub(super) mentioned: Set<Name>,
    pub(super) assigned: Set<Name>,
    /// Those that the top level has assigned so far.
    pub(super) initialized: Set<Name>,
    /// Those that the top level has read before that.
    read_early: Set<Name>,
    /// What the script gets from each, where it may not have assigned it yet.
    pub(super) uninitialized_reads: Map<Name, Node>,
}

/// Whether whoever has the global `name`, of old Lua or of Lua 5, can get at any other.
pub(super) fn gives_dynamic_access(name: &[u8]) -> bool {
    const NAMES: [&str; 13] = [
        "dofile",
        "dostring",
        "foreachvar",
        "getglobal",
        "globals",
        "nextvar",
        "rawgetglobal",
        "rawsetglobal",
        "setglobal",
        "_G",
        "getfenv",
        "loadfile",
        "loadstring",
    ];
    NAMES.iter().any(|each| each.as_bytes() == name)
}

impl<'a> Builder<'a, '_> {
    fn global(&mut self, text: &[u8]) -> (Name, &mut Global) {
        let name = self.graph().name(text);
        self.names.mentioned.insert(name);
        let global = self.tree.globals.get(&mut self.tree.graph, name, text);
        global.has_escaped |= self.tree.is_opaque;
        (name, global)
    }

    /// The script spells `variable`, which is the global `text`.
    pub(super) fn note_spelling(&mut self, text: &[u8], variable: &Expression<'a>, assigns: bool) {
        let id = self.id;
        let (name, global) = self.global(text);
        if global.home.is_none_or(|(_, home_assigns)| assigns && !home_assigns) {
            global.home = Some((id, assigns));
        }
        let is_copy = matches!(variable.kind, ExpressionKind::Variable(Variable::Upvalue(_)));
        if is_copy && self.names.initialized.contains(&name) {
            self.script.late_copies.insert(place(variable.span));
        }
    }

    /// A global is nil, or the library's, until it is assigned. That is sure only further down in the
    /// same script.
    pub(super) fn read_global(&mut self, text: &[u8]) -> Node {
        let loads_code = matches!(text, b"load" | b"require") && !self.tree.survey.defines(text);
        if loads_code || gives_dynamic_access(text) {
            self.note_dynamic_access();
        }
        let (name, &mut Global { node, .. }) = self.global(text);
        if self.names.initialized.contains(&name) {
            return node;
        }
        if self.function.is_none() {
            self.names.read_early.insert(name);
        }
        let initial =
            if self.facts.traits.global(text).is_some() { Value::ESCAPED } else { Value::NIL };
        let or_initial = || self.tree.graph.widened(node, initial);
        *self.names.uninitialized_reads.entry(name).or_insert_with(or_initial)
    }

    /// `is_certain` says that it happens exactly once each time that the script is run.
    pub(super) fn assign_global(&mut self, text: &[u8], value: Node, is_certain: bool) {
        let (name, id) = (self.global(text).0, self.id);
        let was_read = self.names.read_early.contains(&name);
        let global = self.global(text).1;
        global.assignments += 1;
        global.initializer = global.initializer.or(is_certain.then_some(id));
        global.is_awaited |= was_read;
        global.has_first_value |= is_certain && !was_read;
        let node = global.node;
        self.graph().copy(value, node);
        self.names.assigned.insert(name);
        if is_certain {
            self.names.initialized.insert(name);
        }
    }

    /// A tree may define one name in thousands of scripts. As one object, they cost a call no more.
    pub(super) fn function_named(&mut self, text: &[u8]) -> Object {
        let function = self.global(text).1.function.unwrap_or_else(|| self.new_object(true));
        *self.global(text).1.function.insert(function)
    }

    pub(super) fn note_call_of(&mut self, text: &[u8]) {
        self.global(text).1.is_called = true;
    }

    /// A script that asks whether a global is nil, before it has assigned it, awaits the host's.
    pub(super) fn note_test_of(&mut self, tested: &Expression<'a>) {
        if let Some(text) = self.facts.global(tested.unparenthesized()) {
            let name = self.global(text).0;
            let is_initialized = self.names.initialized.contains(&name);
            self.global(text).1.is_awaited |= !is_initialized;
        }
    }

    /// The code that `dostring` gets in the string at `span` is one more script of the tree.
    pub(super) fn run_string(&mut self, code: &[u8], span: Span) {
        let id = ScriptId(self.tree.next_script);
        self.tree.next_script += 1;
        self.tree.loads.add_string(id, self.id);
        if self.depth < MAX_NESTED_CODE
            && let Some(chunk) = parsed_chunk(code, self.facts.traits)
        {
            self.tree.add_script(id, &chunk, code, self.facts.traits, self.depth + 1);
            self.script.strings.insert(place(span), id);
        } else {
            self.tree.globals.note_string(code);
            self.note_dynamic_access();
        }
    }

    /// `argument` is the constant name of a `file` that is run.
    pub(super) fn run_file(&mut self, file: &[u8], argument: &Expression<'a>, loader: Loader) {
        // For all that is known yet, the tree's function writes that file.
        if matches!(loader, Loader::Own(_)) {
            self.file_names.add(file);
        }
        self.tree.loads.calls.push(Load {
            script: self.id,
            place: place(argument.span),
            file: file.into(),
            runs_once: self.branches == 0,
            loader,
        });
    }
}
