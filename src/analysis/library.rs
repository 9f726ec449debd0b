//! Which names mean the old library's globals, given that a script may assign any of them.

use bstr::ByteSlice;

use super::facts::{Facts, arguments_of, callee};
use super::survey::Survey;
use super::walk::Ancestors;
use crate::dialect::Traits;
use crate::dialect::library::Global;
use crate::dialect::library::columns::Parameter;
use crate::syntax::tree::{Expression, ExpressionKind, Variable};

/// Which assignments take a name away from the library.
#[derive(Clone, Copy)]
pub(crate) enum Overrides<'o> {
    /// None does: the question is only what the name starts as.
    Ignored,
    /// Any in this file.
    InFile,
    /// Any in this file that can have run before the node with these ancestors. So in the main
    /// chunk's `old = write; write = log`, the first `write` is the library's.
    Before(&'o Ancestors<'o>),
    /// Any in the tree.
    InTree(&'o Survey),
}

impl<'a> Facts<'a> {
    /// The library's global that `expression` names, unless one of `overrides` has replaced it.
    pub(crate) fn library_global(
        &self,
        expression: &Expression<'a>,
        overrides: Overrides<'_>,
    ) -> Option<&'static Global> {
        let name = self.global(expression)?;
        let global = self.traits.global(name)?;
        let assignments = || self.assignments(Variable::Global(name));
        let is_replaced = match overrides {
            Overrides::Ignored => false,
            Overrides::InFile => assignments().is_some(),
            Overrides::Before(ancestors) => assignments().is_some_and(|assignments| {
                // `%name` is read where its function is made.
                let is_copied =
                    matches!(expression.kind, ExpressionKind::Variable(Variable::Upvalue(_)));
                let in_main = ancestors.functions.len() == usize::from(is_copied);
                !in_main || expression.span.end() > assignments.ends[0]
            }),
            Overrides::InTree(survey) => survey.may_replace(global.name),
        };
        (!is_replaced).then_some(global)
    }

    /// The library's function that `call` is a call of, by its own name.
    pub(crate) fn library_callee(
        &self,
        call: &'a Expression<'a>,
        overrides: Overrides<'_>,
    ) -> Option<&'static Global> {
        self.library_global(callee(call.unparenthesized())?, overrides)
    }

    /// The only argument of `call`, if that is a call of the library's function `name`.
    pub(crate) fn library_argument(
        &self,
        call: &'a Expression<'a>,
        name: &str,
        survey: &Survey,
    ) -> Option<&'a Expression<'a>> {
        let function = self.library_callee(call, Overrides::InTree(survey))?;
        match arguments_of(call)? {
            [argument] if function.name == name => Some(argument),
            _ => None,
        }
    }

    /// The library's function that `function` is, also through a constant local, if this file
    /// never assigns its name.
    pub(crate) fn aliased_global(&self, function: &'a Expression<'a>) -> Option<&'static Global> {
        self.library_global(self.resolve(function), Overrides::InFile)
    }
}

/// Decides `$if name` as a fresh interpreter would.
pub(crate) fn is_defined_at_start(traits: &Traits, name: &[u8]) -> bool {
    traits.global(name).is_some()
}

/// The arguments that `template` takes, itself first, if it has only `%s` and `%d` with a width.
pub(crate) fn template_parameters(template: &[u8]) -> Option<Vec<Parameter>> {
    let (mut parameters, mut rest) = (vec![Parameter::String], template);
    while let Some((_, spec)) = rest.split_once_str("%") {
        let after_flag = spec.strip_prefix(b"-").unwrap_or(spec);
        let width = after_flag.iter().take_while(|byte| byte.is_ascii_digit()).count();
        rest = after_flag.get(width + 1..)?;
        match after_flag[width] {
            b'%' if spec[0] == b'%' => {}
            b'd' if width <= 2 => parameters.push(Parameter::Integer),
            b's' if width <= 2 && after_flag[0] != b'0' => parameters.push(Parameter::String),
            _ => return None,
        }
    }
    Some(parameters)
}
