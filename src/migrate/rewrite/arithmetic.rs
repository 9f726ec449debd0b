//! Arithmetic. Old Lua has only floats, and Lua 5.4 calculates with integers where it can: those
//! do not round past 2^53, wrap around past 2^63, and have no negative zero.

use super::{Rewriter, Slot};
use crate::analysis::inference::{Basis, Bound, Demands, Flags, MAX_EXACT, Value};
use crate::analysis::survey::Feature;
use crate::analysis::walk::operands;
use crate::lint::Target;
use crate::lint::rules::integer_overflow;
use crate::lint::rules::migration::SINGLE_PRECISION;
use crate::syntax::tree::{Expression, ExpressionKind, Operator, Span, constant_number, immediate};

type Operations<'a> = &'a [(Operator, Expression<'a>)];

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
        whole: &'a Expression<'a>,
        first: &'a Expression<'a>,
        rest: Operations<'a>,
    ) {
        let span = whole.span;
        let is_sum = matches!(rest[0].0, Operator::Add | Operator::Subtract);
        // Lua 5.1 would fold this into a constant, and then take every 0 in the function for it.
        if !is_sum && is_minus_zero(first, rest) {
            self.guard("float", first);
            return rest.iter().for_each(|(_, factor)| self.expression(factor, Slot::Operand));
        }
        if !is_sum {
            self.factors.extend(
                operands(first, rest).map(|factor| std::ptr::from_ref(factor.unparenthesized())),
            );
        }
        let integers = self.leading_integers(first, rest);
        let risk = match integers.len() {
            0 | 1 => Risk::None,
            // A float term makes the sum a float.
            count if is_sum && count <= rest.len() => Risk::None,
            _ if is_sum => self.risk_of_sum(whole, &integers),
            _ => self.risk_of_product(whole, &integers),
        };
        let is_guarded = risk == Risk::Real && !self.plan.options.is_readable;
        if risk != Risk::None && !is_guarded {
            self.report_integers(span, "Lua 5.4 may calculate this in integers, which do not round past 2^53, wrap past 2^63, and have no -0");
        }
        let is_whole = |term| self.inferred.value(term).is_integer(MAX_EXACT);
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
            && (rest.len() > 1 || !self.is_surely(first, Flags::NUMBER | Flags::STRING));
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
            && !self.inferred.is_sure(operand, |value| {
                value.as_number().may_be(Flags::NUMBER) && !value.as_number().may_be(Flags::INTEGER)
            })
            && !self.is_guarded_product(operand.unparenthesized())
    }

    /// Whether a guard makes a float of `product`, so that what is calculated from it needs none.
    fn is_guarded_product(&self, product: &'a Expression<'a>) -> bool {
        let ExpressionKind::Chain(first, rest) = &product.kind else { return false };
        if rest[0].0 != Operator::Multiply
            || self.plan.options.is_readable
            || self.plan.survey.has(Feature::ProductMethods)
        {
            return false;
        }
        let integers = self.leading_integers(first, rest);
        match integers.len() {
            // One of the first two factors is a float already.
            0 | 1 => true,
            _ => self.risk_of_product(product, &integers) == Risk::Real,
        }
    }

    /// A sum grows fast only if it is fed back twice, as in `a, b = b, a + b`.
    fn risk_of_sum(&self, sum: &'a Expression<'a>, terms: &[&'a Expression<'a>]) -> Risk {
        let fed_back = terms.iter().filter(|term| self.inferred.feeds_back(sum, term)).count();
        let bounds = || terms.iter().map(|term| self.inferred.integer_bound(term));
        let is_too_large = bounds().all(|bound| bound.basis == Basis::Numerals)
            && bounds().map(|bound| bound.size).sum::<f64>() > MAX_EXACT;
        // If a sum that is a factor feeds back, so does the product, whose guard will do for both.
        if is_too_large || fed_back > 1 && !self.factors.contains(&std::ptr::from_ref(sum)) {
            return Risk::Real;
        }
        self.rely_on_no_feedback(sum, terms, 2);
        Risk::None
    }

    fn risk_of_product(&self, product: &'a Expression<'a>, factors: &[&'a Expression<'a>]) -> Risk {
        let inferred = &self.inferred;
        let bounds = Vec::from_iter(factors.iter().map(|factor| inferred.integer_bound(factor)));
        let size_of = |is_counted: fn(&&Bound) -> bool| -> f64 {
            bounds.iter().filter(is_counted).map(|bound| bound.size).product()
        };
        let loose = bounds.iter().filter(|bound| bound.basis > Basis::Numerals).count();
        let is_too_large = size_of(|_| true) > MAX_EXACT;
        // A float does no harm where there is no host to write it with a `.0`.
        let is_unproved = !self.plan.inference.has_host()
            && bounds.iter().any(|bound| bound.basis == Basis::Guess);
        let loses_sign = self.may_lose_minus_zero(product, factors);
        if is_unproved
            || factors.iter().any(|factor| inferred.feeds_back(product, factor))
            || is_too_large && size_of(|bound| bound.basis == Basis::Numerals) > LARGE_FACTOR
            || (is_too_large || loses_sign) && loose < 2
            || loses_sign
                && factors
                    .iter()
                    .any(|factor| constant_number(factor).is_some_and(|known| known <= 0.0))
        {
            return Risk::Real;
        }
        self.rely_on_no_feedback(product, factors, 1);
        if is_too_large || loses_sign { Risk::Remote } else { Risk::None }
    }

    /// Whether one of the `factors` may be zero while another is negative, and the sign can show.
    fn may_lose_minus_zero(
        &self,
        product: &Expression<'a>,
        factors: &[&'a Expression<'a>],
    ) -> bool {
        let may_be =
            |index: usize, sign| self.inferred.value(factors[index]).as_number().may_be(sign);
        let indices = || 0..factors.len();
        indices()
            .filter(|&zero| may_be(zero, Flags::ZERO))
            .any(|zero| indices().any(|other| other != zero && may_be(other, Flags::NEGATIVE)))
            && self.inferred.may_show_minus_zero(product)
    }

    /// One more script could feed a result that is kept back to `count` of the `operands`.
    fn rely_on_no_feedback(
        &self,
        result: &Expression<'a>,
        operands: &[&'a Expression<'a>],
        count: usize,
    ) {
        let inferred = &self.inferred;
        let shared = operands.iter().filter(|each| inferred.value(each).may_be(Flags::SHARED));
        inferred.relying_on_tree(
            shared.count() >= count && inferred.is_demanded(result, Demands::KEPT),
        );
    }

    fn operand(&mut self, operand: &'a Expression<'a>, must_be_float: bool) {
        // Loading the support module makes Lua 5.4 convert a string as old Lua does.
        self.needs_support |= self.plan.options.target == Target::Lua54
            && self.inferred.value(operand).may_be(Flags::STRING);
        if must_be_float && !is_numeral(operand) {
            if !self.has_no_product_method(operand) {
                return self.guard("float", operand);
            }
            self.edits.insert(operand.span.start(), "1.0 * ");
        }
        self.expression(operand, Slot::Operand);
        if must_be_float && is_numeral(operand) {
            self.edits.insert(operand.span.end(), ".0");
        }
    }

    /// Whether one more factor in front of `operand` is sure to call no tag method.
    fn has_no_product_method(&self, operand: &Expression<'a>) -> bool {
        let has_methods = self.plan.survey.has(Feature::ProductMethods);
        let types = if has_methods { Flags::NUMBER } else { Flags::ANY_TYPE - Flags::UNKNOWN };
        self.inferred
            .is_sure(operand, |value| value.is_only(types) && !value.may_be(Flags::OVERLOADED))
    }

    pub(super) fn negation(&mut self, whole: &'a Expression<'a>, operand: &'a Expression<'a>) {
        let is_folded = self.plan.traits.semantics.folds_constants
            || matches!(operand.kind, ExpressionKind::Number(_));
        match constant_number(whole) {
            // A constant is negated as an integer, so there is no `-0`.
            Some(0.0) if is_folded => self.edits.delete(self.tokens.after(whole.span.start())),
            None | Some(0.0) if self.may_be_integer(operand) && self.may_negate_zero(whole) => {
                self.report_integers(
                    whole.span,
                    "if this is zero, old Lua writes it as -0, and Lua 5.4 as 0",
                );
            }
            _ => {}
        }
        self.operand(operand, false);
    }

    /// What a host does with a number is not known.
    fn may_negate_zero(&self, negation: &Expression<'a>) -> bool {
        if self.plan.inference.has_host() {
            !self
                .inferred
                .is_sure(negation, |value: Value| !value.as_number().may_be(Flags::MINUS_ZERO))
        } else {
            self.inferred.may_show_minus_zero(negation)
        }
    }

    /// Even between numbers, `^` is a tag method.
    pub(super) fn power(&mut self, span: Span, operands: &'a [Expression<'a>; 2]) {
        self.report_precision(span);
        if self.plan.survey.has(Feature::PowerMethods) {
            self.as_call(span, "power", operands, ["(", ")"]);
        } else {
            // `#t ^ 2` would be `#(t ^ 2)`.
            let [before, after] =
                if self.measured_list(&operands[0]).is_some() { ["(", ")"] } else { [""; 2] };
            self.wrap(operands[0].span, before, after, |this| this.operand(&operands[0], false));
            self.operand(&operands[1], false);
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
