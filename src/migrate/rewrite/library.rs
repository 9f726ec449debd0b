//! The old library's globals: what stands for each, and which uses cannot be carried over.

use super::loops::is_list;
use super::{Rewriter, Slot};
use crate::analysis::MAX_NESTED_CODE;
use crate::dialect::library::Global;
use crate::dialect::library::columns::{Effect, Parameter};
use crate::lint::Severity;
use crate::lint::checker::Diagnostic;
use crate::lint::rules::migration::{COMPUTED_GLOBAL, DEBUG_LIBRARY, ERROR_TEXT, RUNTIME_CODE};
use crate::lint::rules::{tag_method, traversal_order};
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
    /// What stands for the library's `global`, unless it has to stay a global.
    pub(super) fn library_spelling(&mut self, global: &Global, usage: Use<'a>) -> Option<String> {
        match global.effect {
            // The support module maps these to Lua 5's current files.
            Some(Effect::CurrentFile) => Some(self.support(global.name)),
            Some(Effect::ErrorHandler) => None,
            _ if self.plan.survey.may_replace(global.name) => None,
            _ => Some(
                self.plain(global, usage).map_or_else(|| self.support(global.name), String::from),
            ),
        }
    }

    pub(super) fn report_library_use(&mut self, global: &Global, span: Span, usage: Use<'a>) {
        let is_handler = matches!(global.effect, Some(Effect::ErrorHandler | Effect::AlertHandler));
        let (arguments, slot) = match usage {
            Use::Target if is_handler => return self.report_handler(span),
            Use::Target | Use::Value(Slot::Test) => return,
            Use::Value(slot) => (None, slot),
            Use::Call(arguments, slot) => (Some(arguments), slot),
        };
        if global.is_function && global.is_float() {
            self.report_precision(span);
        }
        let (Some(effect), facts, survey) = (global.effect, self.facts, &self.plan.survey) else {
            return;
        };
        let text = |index: usize| facts.string(arguments?.get(index)?);
        let event = effect.event_argument().and_then(text);
        match effect {
            // Whether it finds anything does not depend on the order.
            Effect::StepsTraversal if slot == Slot::Test => {}
            Effect::Traverses
                if global.parameter(0) == Some(Parameter::Table)
                    && arguments.and_then(<[_]>::first).is_some_and(is_list) => {}
            Effect::Traverses | Effect::StepsTraversal => self.report_order(span),
            Effect::ProtectedCall if arguments.is_none_or(|given| given.len() > 3) => {
                self.report_handler(span)
            }
            Effect::SetsFallback if event == Some(b"error") => self.report_handler(span),
            Effect::SetsErrorHandler | Effect::PrintsStack => self.report_handler(span),
            Effect::RunsString => {
                if arguments.is_some_and(|given| given.len() > 1) && text(1).is_none() {
                    self.report_handler(span);
                }
                if !self.has_literal_code(arguments) {
                    let message = "code that is built at run time is not migrated";
                    let help = "make sure that the code is Lua 5 too, or call a function instead";
                    self.report(&RUNTIME_CODE, span, message, help);
                }
            }
            Effect::RunsFile => {
                let help = "migrate that file in the same run; if a program writes it, have it write Lua 5";
                self.report(&RUNTIME_CODE, span, "the file that this loads must be Lua 5", help)
                    .severity = Severity::Note;
            }
            Effect::AssignsGlobal if text(0).is_none() => self.report_computed_global(span),
            Effect::ExposesGlobals if !survey.may_replace(global.name) => {
                self.report_computed_global(span)
            }
            Effect::SetsFallback | Effect::SetsTagMethod if event == Some(b"gc") => {
                let message = "a `gc` method is never called once migrated";
                let help = "release the resource explicitly, or set `__gc` in a metatable";
                self.report(&tag_method::RULE, span, message, help).severity = Severity::Warning;
            }
            Effect::InspectsStack if !survey.assigns(global.name) => {
                let message = format!("`{}` is not migrated, and raises an error", global.name);
                let help = self.plan.options.target.replacement(global).unwrap_or_default();
                self.report(&DEBUG_LIBRARY, span, message, help);
            }
            Effect::ShowsPrecision => self.report_precision(span),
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
