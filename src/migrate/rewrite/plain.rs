//! The uses of the old library that Lua 5's own can take over, with the same result. Each
//! function's row says which that is, and on what conditions.

use bstr::ByteSlice;

use super::library::Use;
use super::{Rewriter, Slot};
use crate::analysis::kinds::Kind;
use crate::analysis::survey::Feature;
use crate::dialect::library::Global;
use crate::dialect::library::columns::{Condition, Parameter};
use crate::syntax::tree::{Expression, ExpressionKind, Operator, constant_number};

impl<'a> Rewriter<'a> {
    /// Lua 5's name for this use of the library's `global`.
    pub(super) fn plain(&mut self, global: &Global, usage: Use<'a>) -> Option<&'static str> {
        let equivalent = global.equivalent.filter(|_| !global.is_redefined_in(self.plan.traits))?;
        let unguarded = match usage {
            Use::Value(_) if !global.is_function => Vec::new(),
            Use::Call(arguments, slot) if global.is_function => {
                let holds = |&condition: &Condition| self.holds(condition, global, arguments, slot);
                if !equivalent.conditions.iter().all(holds) {
                    return None;
                }
                self.unguarded_texts(arguments, &self.parameters(global, arguments)?)?
            }
            _ => return None,
        };
        if !self.is_unshadowed(equivalent.name.split('.').next()?) {
            return None;
        }
        unguarded.into_iter().for_each(|argument| self.report_number_text(argument));
        Some(equivalent.name)
    }

    fn holds(
        &self,
        condition: Condition,
        function: &Global,
        arguments: &'a [Expression<'a>],
        slot: Slot,
    ) -> bool {
        let survey = &self.plan.survey;
        match condition {
            Condition::IsStatement => slot == Slot::Discarded,
            Condition::IsOnlyTested => slot == Slot::Test,
            Condition::NoOptionalArguments => arguments.len() == function.required.len(),
            Condition::StartsWithText => {
                arguments.first().is_some_and(|first| self.kinds.of(first) != Kind::Unknown)
            }
            Condition::NoZeroBytes => {
                !survey.has(Feature::ZeroBytes)
                    || arguments.iter().all(|argument| self.has_no_zero_byte(argument))
            }
            Condition::NoMinusZero => arguments.iter().all(is_never_minus_zero),
            Condition::NoErrorHandlers => !survey.has(Feature::ErrorHandlers),
            Condition::NoAccessMethods => !survey.has(Feature::AccessMethods),
            Condition::HasDoubles => !self.plan.traits.numbers.single_precision,
            Condition::Keeps(name) => !survey.may_replace(name),
        }
    }

    /// The parameter for each of the `arguments`, if they are neither too few nor too many.
    fn parameters(
        &self,
        function: &Global,
        arguments: &'a [Expression<'a>],
    ) -> Option<Vec<Parameter>> {
        let has_more = !self.plan.traits.semantics.one_value_arguments
            && arguments.last().is_some_and(|last| self.may_give_several(last));
        let parameters = match (function.required, arguments) {
            (required, _) if has_more || arguments.len() < required.len() => return None,
            ([Parameter::Template], [template, ..]) => {
                template_parameters(self.facts.string(template)?)
            }
            _ => (0..arguments.len()).map(|index| function.parameter(index)).collect(),
        };
        parameters.filter(|parameters| parameters.len() == arguments.len())
    }

    /// The arguments that may be numbers with other text, if both Luas read the rest alike. Only
    /// readable code may have any.
    fn unguarded_texts(
        &self,
        arguments: &'a [Expression<'a>],
        parameters: &[Parameter],
    ) -> Option<Vec<&'a Expression<'a>>> {
        let mut unguarded = Vec::new();
        for (argument, parameter) in arguments.iter().zip(parameters) {
            let kind = self.kinds.of(argument);
            match parameter {
                Parameter::Integer if kind != Kind::SmallInteger => return None,
                // Any other key shows the order of the traversal.
                Parameter::Key if !matches!(argument.kind, ExpressionKind::Nil) => return None,
                Parameter::Pattern if !is_portable_pattern(self.facts.string(argument)?) => {
                    return None;
                }
                Parameter::String | Parameter::Printed | Parameter::Pattern
                    if !kind.keeps_its_text() =>
                {
                    unguarded.push(argument)
                }
                _ => {}
            }
        }
        (unguarded.is_empty() || self.plan.options.is_readable).then_some(unguarded)
    }

    fn has_no_zero_byte(&self, argument: &'a Expression<'a>) -> bool {
        match &self.facts.resolve(argument).kind {
            ExpressionKind::String(text) => !text.contains(&0),
            _ => self.kinds.of(argument).is_numeric(),
        }
    }
}

/// A sum with a term other than zero, as in the usual `floor(x + 0.5)`.
fn is_never_minus_zero(value: &Expression<'_>) -> bool {
    let ExpressionKind::Chain(_, rest) = &value.unparenthesized().kind else { return false };
    matches!(rest.last(), Some((Operator::Add | Operator::Subtract, term)) if constant_number(term).is_some_and(|term| term != 0.0))
}

/// The arguments that `template` takes, itself first, if it has only `%s` and `%d` with a width.
fn template_parameters(template: &[u8]) -> Option<Vec<Parameter>> {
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

/// Whether every Lua from 3.2 on reads `pattern` alike: it has no sets and no captures, and only
/// the oldest classes.
fn is_portable_pattern(pattern: &[u8]) -> bool {
    let mut bytes = pattern.iter();
    while let Some(byte) = bytes.next() {
        let is_portable = match byte {
            b'%' => bytes
                .next()
                .is_some_and(|next| next.is_ascii_punctuation() || b"adlsuwADLSUW".contains(next)),
            _ => !b"\0[]()+-".contains(byte),
        };
        if !is_portable {
            return false;
        }
    }
    true
}
