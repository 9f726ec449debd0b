//! The old library's globals: what stands for each, and which uses cannot be carried over.

use super::{MAX_NESTED_CODE, Rewriter, Slot};
use crate::lint::checker::Diagnostic;
use crate::lint::rules::migration::{COMPUTED_GLOBAL, DEBUG_LIBRARY, ERROR_TEXT, RUNTIME_CODE};
use crate::lint::rules::{tag_method, traversal_order};
use crate::lint::{Severity, library};
use crate::migrate::support;
use crate::syntax::tree::{Expression, ExpressionKind, Span};

/// What is done with a variable.
#[derive(Clone, Copy)]
pub(super) enum Use<'a> {
    Target,
    Value(Slot),
    /// It is called with these arguments, for a result that goes into the slot.
    Call(&'a [Expression<'a>], Slot),
}

impl<'a> Rewriter<'a> {
    /// What stands for the library's `name`, unless it has to stay a global.
    pub(super) fn library_global(&mut self, name: &'static str, usage: Use<'a>) -> Option<String> {
        match name {
            // These two are Lua 5's current files.
            "_INPUT" | "_OUTPUT" => Some(self.support(name)),
            // `call` assigns this one.
            "_ERRORMESSAGE" => None,
            _ if self.plan.survey.may_replace(name) => None,
            _ => Some(self.plain(name, usage).map_or_else(|| self.support(name), String::from)),
        }
    }

    pub(super) fn report_library_use(&mut self, name: &'static str, span: Span, usage: Use<'a>) {
        let (arguments, slot) = match usage {
            Use::Target if matches!(name, "_ERRORMESSAGE" | "_ALERT") => {
                return self.report_handler(span);
            }
            Use::Target | Use::Value(Slot::Test) => return,
            Use::Value(slot) => (None, slot),
            Use::Call(arguments, slot) => (Some(arguments), slot),
        };
        let facts = &self.checker.facts;
        let text = |index: usize| facts.string(arguments?.get(index)?);
        // In Lua 3.0, this one takes a handler where later ones take a name.
        if name == "dostring" && arguments.is_some_and(|given| given.len() > 1) && text(1).is_none()
        {
            self.report_handler(span);
        }
        match name {
            // Whether these find anything does not depend on the order.
            "next" | "nextvar" if slot == Slot::Test => {}
            "foreach" if arguments.and_then(<[_]>::first).is_some_and(super::loops::is_list) => {}
            "next" | "nextvar" | "foreach" | "foreachvar" => self.report_order(span),
            "call" if arguments.is_none_or(|given| given.len() > 3) => self.report_handler(span),
            "setfallback" if text(0) == Some(b"error") => self.report_handler(span),
            "seterrormethod" | "print_stack" => self.report_handler(span),
            "dostring" if self.has_literal_code(arguments) => {}
            "dostring" => {
                let help = "make sure that the code is Lua 5 too, or call a function instead";
                self.report(
                    &RUNTIME_CODE,
                    span,
                    "code that is built at run time is not migrated",
                    help,
                );
            }
            "dofile" => {
                let help = "migrate that file in the same run; if a program writes it, have it write Lua 5";
                self.report(&RUNTIME_CODE, span, "the file that this loads must be Lua 5", help)
                    .severity = Severity::Note;
            }
            "setglobal" | "rawsetglobal" if text(0).is_none() => self.report_computed_global(span),
            "globals" if !self.plan.survey.may_replace(name) => self.report_computed_global(span),
            "setfallback" | "settagmethod"
                if text(usize::from(name == "settagmethod")) == Some(b"gc") =>
            {
                let help = "release the resource explicitly, or set `__gc` in a metatable";
                self.report(
                    &tag_method::RULE,
                    span,
                    "a `gc` method is never called once migrated",
                    help,
                )
                .severity = Severity::Warning;
            }
            _ if support::DEBUG_LIBRARY.contains(&name) && !self.plan.survey.assigns(name) => {
                let help = library::replacement(name, self.plan.choices.target).unwrap_or_default();
                self.report(
                    &DEBUG_LIBRARY,
                    span,
                    format!("`{name}` is not migrated, and raises an error"),
                    help,
                );
            }
            _ if library::gives_float(name) || name == "random" || name == "tonumber" => {
                self.report_precision(span)
            }
            _ => {}
        }
    }

    pub(super) fn report_order(&mut self, span: Span) {
        let message = "the keys come in another order than in old Lua, unless the table is a list";
        self.report(
            &traversal_order::RULE,
            span,
            message,
            "sort the keys first, if the order matters",
        );
    }

    fn report_handler(&mut self, span: Span) {
        let message = "the handler gets other words for the errors that Lua 5 raises itself";
        self.report(&ERROR_TEXT, span, message, "check that nothing depends on the text of those");
    }

    fn report_computed_global(&mut self, span: Span) {
        let message =
            "if this replaces a library function, migrated code goes on calling the library's";
        self.report(
            &COMPUTED_GLOBAL,
            span,
            message,
            "assign such a name plainly too, as in `write = write`, and migrate again",
        );
    }

    /// Whether these arguments of `dostring` start with code that can be migrated in place.
    pub(super) fn has_literal_code(&self, arguments: Option<&[Expression<'a>]>) -> bool {
        matches!(arguments, Some([Expression { kind: ExpressionKind::String(_), .. }, ..]))
            && self.depth < MAX_NESTED_CODE
            && !self.plan.survey.assigns("dostring")
    }

    /// Migrates the `code` in a string. Its findings all point at the string.
    pub(super) fn literal_code(&mut self, span: Span, code: &[u8], slot: Slot) {
        match super::chunk(self.plan, code, self.depth + 1) {
            Ok(script) => {
                self.diagnostics.extend(
                    script.diagnostics.into_iter().map(|found| Diagnostic { span, ..found }),
                );
                if script.text != code {
                    return self.respell(span, &script.text);
                }
            }
            Err(refusal) => {
                let message = format!(
                    "this code is not migrated, because it does not parse: {}",
                    refusal.message
                );
                self.report(
                    &RUNTIME_CODE,
                    span,
                    message,
                    "mend it; Lua 5 may accept it, or refuse it in other words",
                );
            }
        }
        self.string(span, code, slot);
    }
}
