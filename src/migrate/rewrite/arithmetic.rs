//! Arithmetic. Old Lua has only floats, and Lua 5.4 calculates with integers where it can: those
//! do not round past 2^53, wrap around past 2^63, and have no negative zero.

use super::{Rewriter, Slot};
use crate::analysis::kinds::Kind;
use crate::analysis::survey::Feature;
use crate::lint::Target;
use crate::lint::rules::integer_overflow;
use crate::lint::rules::migration::SINGLE_PRECISION;
use crate::syntax::tree::{Expression, ExpressionKind, Operator, Span, constant_number, immediate};

type Operations<'a> = &'a [(Operator, Expression<'a>)];

const EXACT: f64 = (1_u64 << 53) as f64;
/// Times a 32-bit number, a smaller factor leaves the product exact.
const LARGE_FACTOR: f64 = (1 << 21) as f64;

/// How likely a calculation in integers is to give another result.
#[derive(Clone, Copy, PartialEq)]
enum Risk {
    None,
    /// Only with numbers that scripts seldom have.
    Remote,
    Real,
}

impl<'a> Rewriter<'a> {
    pub(super) fn arithmetic(
        &mut self,
        span: Span,
        first: &'a Expression<'a>,
        rest: Operations<'a>,
    ) {
        let is_sum = matches!(rest[0].0, Operator::Add | Operator::Subtract);
        // Lua 5.1 would fold this into a constant, and then take every 0 in the function for it.
        if !is_sum && is_minus_zero(first, rest) {
            self.guard("float", first);
            return rest.iter().for_each(|(_, factor)| self.expression(factor, Slot::Operand));
        }
        let integers = self.leading_integers(first, rest);
        let risk = match integers.len() {
            0 | 1 => Risk::None,
            // A float term makes the sum a float.
            count if is_sum && count <= rest.len() => Risk::None,
            _ if is_sum => self.risk_of_sum(span, &integers),
            _ => self.risk_of_product(span, &integers),
        };
        let is_guarded = risk == Risk::Real && !self.plan.options.is_readable;
        if risk != Risk::None && !is_guarded {
            self.report_integers(span, "Lua 5.4 may calculate this in integers, which do not round past 2^53, wrap past 2^63, and have no -0");
        }
        let is_whole = |term| self.kinds.of(term) == Kind::SmallInteger;
        if self.plan.traits.numbers.single_precision
            && !(is_sum && is_whole(first) && rest.iter().all(|(_, term)| is_whole(term)))
        {
            self.report_precision(span);
        }
        if is_guarded && is_sum {
            // A sum cannot wrap in one step, so it may stay an integer for as long as it is small.
            let opening = self.support("widen(");
            return self.wrap(span, opening, ")", |this| this.operands(first, rest, None));
        }
        // One of the first two factors as a float makes all that follows one.
        let floated = || integers.iter().take(2).position(|factor| is_numeral(factor)).unwrap_or(0);
        self.operands(first, rest, is_guarded.then(floated));
    }

    /// `floated` is the index of the one that has to be a float.
    fn operands(
        &mut self,
        first: &'a Expression<'a>,
        rest: Operations<'a>,
        floated: Option<usize>,
    ) {
        self.operand(first, floated == Some(0));
        let may_call_method = self.plan.survey.has(Feature::SumMethods)
            && (rest.len() > 1 || self.kinds.of(first) == Kind::Unknown);
        for (index, (operator, operand)) in rest.iter().enumerate() {
            let is_subtracted = *operator == Operator::Subtract;
            let (constant, folds) = (
                immediate(operand).filter(|_| is_subtracted),
                self.plan.traits.semantics.folds_constants,
            );
            // Lua 4.0 turns `x - 1` into `x + -1`, which shows in the method that is called, and in `-0 - 0`.
            if let Some(constant) =
                constant.filter(|&constant| folds && (constant == 0.0 || may_call_method))
            {
                self.edits.replace(self.tokens.before(operand.span.start()), "+");
                self.edits.insert(operand.span.start(), if constant == 0.0 { "" } else { "-" });
            }
            // So does Lua 5.4, with an integer.
            let must_subtract = !folds
                && constant == Some(0.0)
                && is_numeral(operand)
                && self.may_be_integer(operand);
            self.operand(operand, must_subtract || floated == Some(index + 1));
        }
    }

    /// The operands that Lua 5.4 may combine as integers, before the first float or division.
    fn leading_integers(
        &self,
        first: &'a Expression<'a>,
        rest: Operations<'a>,
    ) -> Vec<&'a Expression<'a>> {
        let undivided = rest
            .iter()
            .take_while(|(operator, _)| *operator != Operator::Divide)
            .map(|(_, operand)| operand);
        let operands = std::iter::once(first).chain(undivided);
        operands.take_while(|operand| self.may_be_integer(operand)).collect()
    }

    fn may_be_integer(&self, operand: &'a Expression<'a>) -> bool {
        self.plan.options.target == Target::Lua54
            && !self.facts.is_float(operand)
            && !super::literals::is_large(operand)
    }

    /// A sum grows fast only if it is fed back twice, as in `a, b = b, a + b`.
    fn risk_of_sum(&self, span: Span, terms: &[&'a Expression<'a>]) -> Risk {
        let fed_back = terms.iter().filter(|term| self.flows.feeds_back(span, term));
        if fed_back.count() > 1 { Risk::Real } else { Risk::None }
    }

    fn risk_of_product(&self, span: Span, factors: &[&'a Expression<'a>]) -> Risk {
        let constant = |factor: &&'a Expression<'a>| constant_number(self.facts.resolve(factor));
        let known: f64 = factors.iter().filter_map(constant).product();
        let unknown = factors.iter().filter(|factor| constant(factor).is_none()).count();
        let scale: f64 = factors.iter().map(|factor| self.flows.scale(factor)).product();
        match unknown {
            0 if known.abs() > EXACT || known == 0.0 && known.is_sign_negative() => Risk::Real,
            0 => Risk::None,
            _ if known <= 0.0
                || known * scale > LARGE_FACTOR
                || factors.iter().any(|factor| self.flows.feeds_back(span, factor)) =>
            {
                Risk::Real
            }
            1 => Risk::None,
            _ => Risk::Remote,
        }
    }

    fn operand(&mut self, operand: &'a Expression<'a>, must_be_float: bool) {
        // Loading the support module makes Lua 5.4 convert a string as old Lua does.
        self.needs_support |=
            self.plan.options.target == Target::Lua54 && self.kinds.of(operand) == Kind::String;
        if must_be_float && !is_numeral(operand) {
            return self.guard("float", operand);
        }
        self.expression(operand, Slot::Operand);
        if must_be_float {
            self.edits.insert(operand.span.end(), ".0");
        }
    }

    pub(super) fn negation(&mut self, whole: &'a Expression<'a>, operand: &'a Expression<'a>) {
        let is_folded = self.plan.traits.semantics.folds_constants
            || matches!(operand.kind, ExpressionKind::Number(_));
        match constant_number(whole) {
            // A constant is negated as an integer, so there is no `-0`.
            Some(0.0) if is_folded => self.edits.delete(self.tokens.after(whole.span.start())),
            None | Some(0.0) if self.may_be_integer(operand) => {
                self.report_integers(
                    whole.span,
                    "if this is zero, old Lua writes it as -0, and Lua 5.4 as 0",
                );
            }
            _ => {}
        }
        self.operand(operand, false);
    }

    /// Even between numbers, `^` is a tag method.
    pub(super) fn power(&mut self, span: Span, operands: &'a [Expression<'a>; 2]) {
        self.report_precision(span);
        if self.plan.survey.has(Feature::PowerMethods) {
            self.as_call(span, "power", operands, ["(", ")"]);
        } else {
            operands.iter().for_each(|operand| self.operand(operand, false));
        }
    }

    fn report_integers(&mut self, span: Span, message: &str) {
        self.report(
            &integer_overflow::RULE,
            span,
            message,
            "if that can matter, make an operand a float, as in `1.0 * x`",
        );
    }

    pub(super) fn report_precision(&mut self, span: Span) {
        if self.plan.traits.numbers.single_precision
            && !std::mem::replace(&mut self.has_reported_precision, true)
        {
            let message = "from here on, this file's numbers have 53 bits instead of 24";
            self.report(
                &SINGLE_PRECISION,
                span,
                message,
                "check what depends on rounding, or on the digits that are written",
            );
        }
    }
}

/// Whether these are constants whose product or quotient is -0.
fn is_minus_zero(first: &Expression<'_>, rest: Operations<'_>) -> bool {
    let apply = |left: f64, (operator, right): &(Operator, Expression<'_>)| {
        constant_number(right)
            .map(|right| if *operator == Operator::Divide { left / right } else { left * right })
    };
    let result = constant_number(first).and_then(|first| rest.iter().try_fold(first, apply));
    result.is_some_and(|result| result == 0.0 && result.is_sign_negative())
}

/// A numeral, perhaps negated, that `.0` can follow.
fn is_numeral(operand: &Expression<'_>) -> bool {
    match &operand.kind {
        ExpressionKind::Negate(inner) => is_numeral(inner),
        kind => matches!(kind, ExpressionKind::Number(_)),
    }
}
