//! Variables and fields: the names that Lua 5 reserves, has for itself, or would resolve otherwise.

use bstr::ByteSlice;

use super::library::Use;
use super::{Rewriter, Slot};
use crate::dialect::lua5;
use crate::lint::rules::boolean_name;
use crate::lint::rules::migration::{MODERN_GLOBAL, TOO_MANY_LOCALS};
use crate::syntax::tree::{Expression, ExpressionKind, LocalId, Span, Variable};

const MAX_LOCALS: usize = 200;

/// Whether old Lua allows the name and some Lua 5 does not.
pub(super) fn is_reserved(name: &[u8]) -> bool {
    matches!(name, b"_ENV" | b"break" | b"false" | b"for" | b"goto" | b"in" | b"true")
}

impl<'a> Rewriter<'a> {
    /// `name`, with as many `_` after it as it takes to be no word of the script.
    pub(super) fn fresh_name(&self, mut name: String) -> String {
        while self.words.contains(name.as_bytes()) {
            name.push('_');
        }
        name
    }

    /// Whether Lua 5's own global `name` is neither assigned in the tree nor a local of this script.
    pub(super) fn is_unshadowed(&self, name: &'static str) -> bool {
        !self.plan.survey.assigns(name) && !self.local_names.contains(name.as_bytes())
    }

    pub(super) fn declare(&mut self, id: LocalId) {
        let local = &self.chunk[id];
        let Some(span) = self.facts.span_of(local.name) else { return };
        self.rename(span, self.local_name(id));
        // The module and a copy take one each, and a loop up to two more than it used to.
        if local.slot + 2 + 2 * self.ancestors.loops.len() == MAX_LOCALS {
            let message = "this function may have too many locals for Lua 5";
            self.report(
                &TOO_MANY_LOCALS,
                span,
                message,
                "put some of them in a `do ... end` block",
            );
        }
    }

    pub(super) fn local_name(&self, id: LocalId) -> String {
        let name = self.chunk[id].name;
        if is_reserved(name) {
            self.fresh_name(name.to_str_lossy().into())
        } else {
            name.to_str_lossy().into()
        }
    }

    pub(super) fn variable(&mut self, expression: &'a Expression<'a>, usage: Use<'a>) {
        let Some(variable) = self.facts.variable(expression) else { return };
        let name = self.tokens.before(expression.span.end());
        let mut spelling = self.spelling(variable, name, usage);
        if matches!(expression.kind, ExpressionKind::Variable(Variable::Upvalue(_))) {
            self.edits
                .delete(self.tokens.with_spaces_after(self.tokens.after(expression.span.start())));
            spelling = self.upvalue(variable, expression.span, spelling);
        }
        self.rename(name, spelling);
    }

    fn rename(&mut self, span: Span, name: String) {
        if name.as_bytes() != span.of(self.source) {
            self.edits.replace(span, name);
        }
    }

    /// What Lua 5 must call `variable`, which stands at `span`.
    fn spelling(&mut self, variable: Variable<'a>, span: Span, usage: Use<'a>) -> String {
        let Variable::Global(name) = variable else {
            return if let Variable::Local(id) = variable {
                self.local_name(id)
            } else {
                String::new()
            };
        };
        if let Some(global) = self.plan.traits.global(name) {
            self.report_library_use(global, span, usage);
            match self.library_spelling(global, usage) {
                Some(spelling) => return spelling,
                None => self.share(global.name),
            }
        } else if let Some(name) = lua5::global(name) {
            self.modern_name(name, span);
        } else {
            self.report_boolean_name(name, span, usage);
            if self.plan.survey.defines(name) && self.inferred.is_in_unread_script(name) {
                self.first_shared_global.get_or_insert(span);
            }
        }
        // Before 3.1, the main chunk's locals are hidden in a function, and after one.
        let is_hidden = !self.plan.traits.grammar.closures && self.main_locals.contains(&name);
        let text = name.to_str_lossy();
        match (is_reserved(name), is_hidden) {
            (true, _) => format!("{}[\"{text}\"]", self.globals_table()),
            (_, true) => format!("{}.{text}", self.globals_table()),
            _ => text.into(),
        }
    }

    /// A global of Lua 5's that the old library does not have.
    fn modern_name(&mut self, name: &'static str, span: Span) {
        let (message, help) = match name {
            "arg" => return self.share(name),
            _ if self.shared.contains(name) => return,
            _ if self.plan.survey.assigns(name) => {
                self.share(name);
                if !self.inferred.is_home_of(name.as_bytes()) {
                    return;
                }
                (
                    format!(
                        "the tree assigns `{name}`, so loading a script that names it removes Lua 5's own"
                    ),
                    "rename it, if the host or any Lua 5 code needs Lua 5's",
                )
            }
            _ => (
                format!("some Lua 5 has a global `{name}` of its own"),
                "if this is the host's, rename it here and in the host: migrated code may need Lua 5's",
            ),
        };
        self.report(&MODERN_GLOBAL, span, message, help);
    }

    /// A `true` that no script assigns is nil, though its author may have meant Lua 5's.
    fn report_boolean_name(&mut self, name: &[u8], span: Span, usage: Use<'a>) {
        let differs = match (name, usage) {
            (b"false", Use::Value(Slot::Test)) => false,
            (b"true" | b"false", Use::Value(_)) => !self.plan.survey.defines(name),
            _ => false,
        };
        if differs {
            let word = name.escape_ascii();
            let message = format!("no script assigns `{word}`, so this is nil, as in old Lua");
            let help = format!(
                "if Lua 5's boolean was meant, write `{word}` again in the migrated script"
            );
            self.report(&boolean_name::RULE, span, message, help);
        }
    }

    /// Has the header make `name` a global with the value that it had in old Lua.
    fn share(&mut self, name: &'static str) {
        self.needs_support = true;
        self.shared.insert(name);
    }

    fn globals_table(&mut self) -> String {
        if self.is_unshadowed("_G") { "_G".into() } else { self.support("G") }
    }

    /// The name that `key` is, if it is spelt as one rather than as a string.
    pub(super) fn key_name(&self, key: &Expression<'a>) -> Option<&'a [u8]> {
        let text = key.span.of(self.source);
        (matches!(key.kind, ExpressionKind::String(_)) && !b"\"'[".contains(&text[0]))
            .then_some(text)
    }

    /// Turns the reserved `name` into `["name"]`.
    pub(super) fn bracket(&mut self, name: Span) {
        self.wrap(name, "[\"", "\"]", |_| {});
    }
}
