//! The uses of the old library that Lua 5's own can take over, with the same result. Each
//! function's row says which that is, and on what conditions.

use super::library::{Call, Use};
use super::{Rewriter, Slot};
use crate::analysis::inference::{Demands, Flags, MAX_EXACT, MAX_INT, Value, date_digits};
use crate::analysis::library::template_parameters;
use crate::analysis::survey::Feature;
use crate::dialect::library::Global;
use crate::dialect::library::columns::{Condition, Parameter};
use crate::syntax::tree::{Expression, ExpressionKind, Operator, constant_number};

impl<'a> Rewriter<'a> {
    /// Lua 5's name for this use of the library's `global`.
    pub(super) fn plain(&mut self, global: &Global, usage: Use<'a>) -> Option<&'static str> {
        if let Use::Call(call) = usage
            && let Some(name) = self.plain_resize(global, call.arguments)
        {
            return Some(name);
        }
        let equivalent = global.equivalent?;
        let is_alike = self.is_unshadowed(equivalent.name.split('.').next()?)
            && match usage {
                Use::Value(_) => !global.is_function && !global.is_redefined_in(self.plan.traits),
                Use::Call(call) => global.is_function && self.is_equivalent(global, call),
                Use::Target => false,
            };
        is_alike.then_some(equivalent.name)
    }

    /// Whether Lua 5's equivalent of `function` does the same for this `call`.
    pub(super) fn is_equivalent(&mut self, function: &Global, call: Call<'a>) -> bool {
        let traits = self.plan.traits;
        let is_newest = !function.is_redefined_in(traits)
            || function.keeps_first_result_in(traits) && call.slot != Slot::All;
        let holds = |&condition: &Condition| self.holds(condition, function, call);
        is_newest
            && function.equivalent.is_some_and(|each| each.conditions.iter().all(holds))
            && self.are_read_alike(function, call.arguments)
    }

    fn holds(&self, condition: Condition, function: &Global, call: Call<'a>) -> bool {
        let (Call { arguments, slot, .. }, survey, inferred) =
            (call, self.plan.survey, &self.inferred);
        let all_are =
            |test: fn(Value) -> bool| arguments.iter().all(|each| inferred.is_sure(each, test));
        match condition {
            Condition::IsStatement => slot == Slot::Discarded,
            Condition::IsOnlyTested => slot == Slot::Test,
            Condition::NoOptionalArguments => arguments.len() == function.required.len(),
            Condition::StartsWithText => arguments
                .first()
                .is_some_and(|first| self.is_surely(first, Flags::STRING | Flags::NUMBER)),
            Condition::NoZeroBytes => {
                !survey.has(Feature::ZeroBytes) || all_are(|value| !value.may_be(Flags::ZERO_BYTE))
            }
            Condition::IntegerWillDo => self.integer_will_do(call),
            Condition::PlainRemainder => self.is_plain_remainder(call),
            Condition::OnlyNumbers => all_are(|value| {
                value.is_only(Flags::NUMBER) && !value.may_be(Flags::NOT_FINITE | Flags::MINUS_ZERO)
            }),
            Condition::NumberOrDigits => {
                let date = arguments
                    .first()
                    .and_then(|first| self.facts.library_argument(first, "date", survey));
                date.and_then(|format| date_digits(self.facts.string(format)?)).is_some()
                    || all_are(|value| value.is_only(Flags::NUMBER | Flags::NIL))
            }
            Condition::PortableDate => arguments
                .iter()
                .all(|format| self.facts.string(format).is_some_and(is_portable_date)),
            Condition::NoErrorHandlers => !survey.has(Feature::ErrorHandlers),
            Condition::NoAccessMethods => !survey.has(Feature::AccessMethods),
            Condition::HasDoubles => !self.plan.traits.numbers.single_precision,
            Condition::Keeps(name) => !survey.may_replace(name),
        }
    }

    /// Past 2^53, Lua 5.4's integer would not round in a later sum. That is taken not to happen to a
    /// number that a host may have given, or in the usual `floor(x + 0.5)`.
    fn integer_will_do(&self, Call { whole, arguments, .. }: Call<'a>) -> bool {
        let inferred = &self.inferred;
        !inferred.may_show_minus_zero(whole)
            && (self.plan.inference.has_host()
                || !inferred.is_demanded(whole, Demands::ARITHMETIC)
                || arguments.iter().all(is_offset)
                || inferred.is_sure(whole, |value| value.as_number().bound().is_within(MAX_EXACT)))
    }

    /// Where the dividend is a float only for its size, the result is expected to be an integer.
    fn is_plain_remainder(&self, Call { whole, arguments, .. }: Call<'a>) -> bool {
        let [dividend, divisor] = arguments else { return false };
        let is_firm = |value: Value| value.as_number().bound().is_within(MAX_EXACT);
        self.is_surely(divisor, Flags::NEGATIVE | Flags::POSITIVE)
            && !self.plan.traits.numbers.single_precision
            && (self.inferred.value(whole).may_be(Flags::FLOAT)
                || self.inferred.is_sure(dividend, is_firm))
    }

    /// The parameter for each of the `arguments`, if they are neither too few nor too many.
    fn parameters(
        &self,
        function: &Global,
        arguments: &'a [Expression<'a>],
    ) -> Option<Vec<Parameter>> {
        let ignores_more = function.is_unary || function.required == [Parameter::Template];
        let has_more = !ignores_more
            && !self.plan.traits.semantics.one_value_arguments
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

    /// Whether both Luas read the `arguments` alike. In readable code, it is enough that they differ
    /// only in the text of numbers, which is reported.
    fn are_read_alike(&mut self, function: &Global, arguments: &'a [Expression<'a>]) -> bool {
        let Some(parameters) = self.parameters(function, arguments) else { return false };
        let (mut doubtful, mut missing, mut is_only_text) = (Vec::new(), Vec::new(), true);
        for (index, (argument, parameter)) in arguments.iter().zip(parameters).enumerate() {
            match parameter {
                // Any other key shows the order of the traversal.
                Parameter::Key if !matches!(argument.kind, ExpressionKind::Nil) => return false,
                Parameter::Pattern
                    if !self.facts.string(argument).is_some_and(is_portable_pattern) =>
                {
                    return false;
                }
                Parameter::Integer | Parameter::String | Parameter::Printed => {}
                _ => continue,
            }
            let allows_nil = self.is_nil_read_alike(function, index, parameter);
            let is_alike = |value: Value| {
                (allows_nil || !value.may_be(Flags::NIL))
                    && match parameter {
                        Parameter::Integer => value.is_integer(MAX_INT),
                        _ => !value.may_be(Flags::OBJECT) && self.keeps_its_text(value),
                    }
            };
            if !self.inferred.is_sure(argument, is_alike) {
                doubtful.push(argument);
                missing.push(self.inferred.missing_declaration(argument, is_alike));
                is_only_text &= parameter != Parameter::Integer;
            }
        }
        if is_only_text && self.plan.options.is_readable || doubtful.is_empty() {
            doubtful.into_iter().for_each(|argument| self.report_number_text(argument));
            return true;
        }
        missing.dedup();
        if let [Some(name)] = missing[..] {
            self.undeclared.push(name.into());
        }
        false
    }

    /// Lua 5 takes a nil for an optional argument, and Lua 5.4 for `%s`.
    fn is_nil_read_alike(&self, function: &Global, index: usize, parameter: Parameter) -> bool {
        let is_refused = match function.name {
            "print" | "tostring" => return true,
            "format" => parameter == Parameter::Integer,
            "write" => true,
            _ => index < function.required.len(),
        };
        is_refused && self.plan.inference.nil_only_fails()
    }
}

/// Whether `format` has only C89's conversions, and cannot fill the original's buffer of 256 bytes.
fn is_portable_date(format: &[u8]) -> bool {
    let mut bytes = format.iter();
    let mut length = 0;
    while let Some(byte) = bytes.next() {
        length += match (byte, if *byte == b'%' { bytes.next() } else { None }) {
            (b'%', Some(b'c')) => 40,
            (b'%', Some(letter)) if b"aAbBdHIjmMSUwWxXyY%".contains(letter) => 12,
            (b'%' | 0, _) => return false,
            _ => 1,
        };
    }
    (1..256).contains(&length) && !matches!(format[0], b'!' | b'*')
}

/// A sum whose last term is a constant other than zero.
fn is_offset(value: &Expression<'_>) -> bool {
    let ExpressionKind::Chain(_, rest) = &value.unparenthesized().kind else { return false };
    matches!(rest.last(), Some((Operator::Add | Operator::Subtract, term)) if constant_number(term).is_some_and(|term| term != 0.0))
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
