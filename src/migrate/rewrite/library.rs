//! The old library's globals: what stands for each, and which uses cannot be carried over.

use super::{Rewriter, Slot};
use crate::analysis::MAX_NESTED_CODE;
use crate::dialect::library::Global;
use crate::dialect::library::columns::{Effect, Parameter};
use crate::lint::Severity;
use crate::lint::checker::Diagnostic;
use crate::lint::rules::migration::{COMPUTED_GLOBAL, DEBUG_LIBRARY, ERROR_TEXT, RUNTIME_CODE};
use crate::lint::rules::{tag_method, traversal_order};
use crate::syntax::tree::{Expression, ExpressionKind, Span};

const DECLARE_OTHERS: &str = "declare any other in the API, and migrate again";

/// What is done with a variable.
#[derive(Clone, Copy)]
pub(super) enum Use<'a> {
    Target,
    Value(Slot),
    Call(Call<'a>),
}

#[derive(Clone, Copy)]
pub(super) struct Call<'a> {
    /// The expression that the call is, or starts.
    pub(super) whole: &'a Expression<'a>,
    pub(super) arguments: &'a [Expression<'a>],
    /// Where its result goes.
    pub(super) slot: Slot,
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
            Use::Call(call) => (Some(call.arguments), call.slot),
        };
        if global.is_function && global.is_float() {
            self.report_precision(span);
        }
        let (facts, survey) = (self.facts, self.plan.survey);
        let first = arguments.and_then(<[_]>::first);
        let Some(effect) = global.effect else { return };
        let text = |index: usize| facts.string(arguments?.get(index)?);
        let event = effect.event_argument().and_then(text);
        match effect {
            // Whether it finds anything does not depend on the order.
            Effect::StepsTraversal if slot == Slot::Test => {}
            Effect::Traverses
                if global.parameter(0) == Some(Parameter::Table)
                    && first.is_some_and(|table| self.is_list(table)) => {}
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
                    self.report(&RUNTIME_CODE, span, self.with_trust(message), help);
                }
            }
            Effect::RunsFile if first.is_some_and(|file| self.inferred.loads_own_script(file)) => {}
            Effect::RunsFile => {
                let message = self.with_trust("the file that this loads must be Lua 5");
                let help = "migrate that file in the same run; if a program writes it, have it write Lua 5";
                self.report(&RUNTIME_CODE, span, message, help).severity = Severity::Note;
            }
            Effect::ReadsGlobal
                if text(0).is_none() && self.plan.inference.trusts_dynamic_access() =>
            {
                let message = self.with_trust("this global's name is worked out at run time");
                self.report(&COMPUTED_GLOBAL, span, message, DECLARE_OTHERS);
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

    /// Adds what the inference takes for granted about code or a name that it cannot see.
    fn with_trust(&self, message: &str) -> String {
        let trust = "; it is taken to reach only the globals that this script or a string names, and to redefine no function";
        [message, if self.plan.inference.trusts_dynamic_access() { trust } else { "" }].concat()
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
            self.with_trust(message),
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
        match super::chunk(self.plan, code, self.inferred.code_in(span), self.depth + 1) {
            Ok(script) => {
                self.inferred.relying_on_tree(script.depends_on_tree);
                self.undeclared.extend(script.undeclared);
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
                    self.with_trust(&message),
                    "mend it; Lua 5 may accept it, or refuse it in other words",
                );
            }
        }
        self.string(span, code, slot);
    }
}
