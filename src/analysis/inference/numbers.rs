//! What each operation makes of the signs, the subtypes and the sizes of numbers.

use super::value::{Basis, Bound, Flags, MAX_EXACT, Value};

/// A calculation with two operands. One that needs only one is given it twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Floor,
    Ceil,
    Abs,
    Remainder,
    /// One of the operands, as a number: `tonumber`, `min` and `max`.
    Either,
    /// A C `int` between the operands: `random`.
    Between,
    /// The first operand, while it is within the range of the second: the variable of a `for`.
    Limited,
    /// A float no larger than the operand or 1: `sqrt`.
    Root,
    /// Any float, such as a power.
    Other,
}

const SIGNS: Flags = Flags::NUMBER.union(Flags::MINUS_ZERO);

impl Operation {
    /// The flags of the result, from those of two numbers.
    pub(super) fn flags(self, a: Flags, b: Flags) -> Flags {
        use Flags as F;
        let shared = (a | b) & F::SHARED;
        if !a.intersects(F::NUMBER) || !b.intersects(F::NUMBER) {
            return shared;
        }
        let inherited = (a | b) & (F::NOT_FINITE | F::UNBOUNDED);
        let subtype = a & b & F::INTEGER | (a | b) & F::FLOAT | inherited;
        let rounded = a & SIGNS | F::INTEGER | inherited;
        let underflow = F::ZERO | when(product(a, b), F::NEGATIVE, F::MINUS_ZERO);
        let result = match self {
            Operation::Add => sum(a, b) | subtype,
            Operation::Subtract => sum(a, negated(b)) | subtype,
            Operation::Multiply => product(a, b) | when(a & b, F::FLOAT, underflow) | subtype,
            Operation::Divide => {
                let extremes = when(b, F::ZERO, F::NOT_FINITE) | when(b, F::NOT_FINITE, SIGNS);
                product(a, b) | when(a, F::FLOAT, underflow) | extremes | F::FLOAT | inherited
            }
            Operation::Negate => negated(a) | subtype,
            Operation::Floor => rounded | when(a, F::POSITIVE | F::FLOAT, F::ZERO),
            Operation::Ceil => rounded | when(a, F::NEGATIVE | F::FLOAT, F::MINUS_ZERO),
            Operation::Abs => a & F::ZERO | F::POSITIVE | subtype,
            Operation::Remainder => {
                let zeros = F::ZERO | when(a, F::NEGATIVE, F::MINUS_ZERO);
                let nan = when(b, F::ZERO, F::NOT_FINITE | F::FLOAT);
                a & SIGNS | zeros | nan | F::INTEGER | (subtype - F::UNBOUNDED) | b & F::UNBOUNDED
            }
            Operation::Either => (a | b) - F::POOLED,
            // A range that no `int` can span gives a float.
            Operation::Between => {
                let cut = when(a | b, F::FLOAT, F::ZERO);
                span(a | b) | cut | F::INTEGER | when(a, F::NEGATIVE, F::FLOAT)
            }
            Operation::Limited => a - F::POOLED - (F::NUMBER - span(b)),
            Operation::Root => {
                a & SIGNS | when(a, F::NEGATIVE, F::NOT_FINITE) | F::FLOAT | inherited
            }
            Operation::Other => SIGNS | F::FLOAT | F::NOT_FINITE | F::UNBOUNDED,
        };
        // Whatever keeps the sign of a zero in migrated code does so by making a float of it.
        let zero = when(result, F::MINUS_ZERO, F::ZERO | F::FLOAT);
        let overloaded = if self.has_tag_method() { (a | b) & F::OVERLOADED } else { F::empty() };
        let result = (result - F::OVERLOADED) | overloaded;
        result | zero | when(result, F::NOT_FINITE, F::NUMBER) | shared
    }

    fn has_tag_method(self) -> bool {
        use Operation::{Add, Divide, Multiply, Negate, Other, Subtract};
        matches!(self, Add | Subtract | Multiply | Divide | Negate | Other)
    }

    /// Whether the size of the result follows from that of the operand at `index`, a `number`.
    pub(super) fn is_sized_by(self, index: usize, number: Value) -> bool {
        let is_bounded = !number.may_be(Flags::UNBOUNDED);
        match self {
            Operation::Remainder => index == 1,
            Operation::Between => is_bounded,
            Operation::Limited => index == 0 || is_bounded,
            _ => true,
        }
    }

    /// The bound on the result, from two numbers.
    pub(super) fn bound(self, a: Value, b: Value) -> Bound {
        let (x, y) = (a.bound, b.bound);
        let is_firm =
            |number: Value| !number.may_be(Flags::UNBOUNDED) && number.bound.basis != Basis::Guess;
        let sized = |size: f64| {
            let basis = if size > MAX_EXACT { Basis::Guess } else { x.or(y).basis };
            Bound { size: size.min(f64::MAX), basis }
        };
        match self {
            Operation::Add | Operation::Subtract => sized(x.size + y.size),
            // Two loose bounds multiply to one that no script comes near.
            Operation::Multiply
                if x.basis.min(y.basis) > Basis::Numerals && x.size * y.size > MAX_EXACT =>
            {
                x.or(y).or(Bound::GUESS)
            }
            Operation::Multiply => sized(x.size * y.size),
            Operation::Divide if is_firm(b) && !b.may_be(Flags::FLOAT) => x,
            Operation::Divide => x.or(Bound::GUESS),
            Operation::Remainder => y,
            Operation::Negate | Operation::Abs => x,
            Operation::Floor | Operation::Ceil => sized(x.size.ceil()),
            Operation::Either => x.or(y),
            Operation::Between if is_firm(a) && is_firm(b) => x.or(y),
            Operation::Between => Bound::INT,
            Operation::Limited if is_firm(a) && is_firm(b) && y.size < x.size => y,
            Operation::Limited => x,
            Operation::Root => Bound { size: x.size.sqrt().max(1.0), ..x },
            Operation::Other => Bound::GUESS,
        }
    }
}

/// `then`, if `flags` has all of `condition`.
fn when(flags: Flags, condition: Flags, then: Flags) -> Flags {
    if flags.contains(condition) { then } else { Flags::empty() }
}

/// The signs of all that lies between any two numbers with these.
fn span(a: Flags) -> Flags {
    a & Flags::NUMBER | when(a, Flags::NEGATIVE | Flags::POSITIVE, Flags::ZERO)
}

fn negated(a: Flags) -> Flags {
    when(a, Flags::POSITIVE, Flags::NEGATIVE)
        | when(a, Flags::NEGATIVE, Flags::POSITIVE)
        | when(a, Flags::ZERO, Flags::ZERO | Flags::MINUS_ZERO)
}

/// A sum is -0 only if both terms are.
fn sum(a: Flags, b: Flags) -> Flags {
    a & b & (Flags::ZERO | Flags::MINUS_ZERO) | span((a | b) - Flags::ZERO)
}

fn product(a: Flags, b: Flags) -> Flags {
    let with = |x: Flags, y: Flags| {
        when(x, Flags::POSITIVE, y & SIGNS)
            | when(x, Flags::NEGATIVE, negated(y))
            | when(x, Flags::ZERO, Flags::ZERO | y & Flags::MINUS_ZERO)
    };
    with(a, b) | with(b, a)
}

#[cfg(test)]
mod tests {
    use super::{Flags, Operation, SIGNS, Value};

    fn value(number: f64) -> Value {
        let mut value = Value::numeral(number, number.fract() != 0.0);
        value.flags.set(Flags::MINUS_ZERO, number == 0.0 && number.is_sign_negative());
        value
    }

    #[test]
    fn each_operation_allows_for_what_doubles_give() {
        let samples = [-7.0, -2.0, -0.5, -1e-200, -0.0, 0.0, 1e-200, 0.25, 1.0, 2.0, 7.0, 1e12];
        type Double = fn(f64, f64) -> f64;
        let operations: [(Operation, Double); 10] = [
            (Operation::Add, |x, y| x + y),
            (Operation::Subtract, |x, y| x - y),
            (Operation::Multiply, |x, y| x * y),
            (Operation::Divide, |x, y| x / y),
            (Operation::Remainder, |x, y| x % y),
            (Operation::Negate, |x, _| -x),
            (Operation::Floor, |x, _| x.floor()),
            (Operation::Ceil, |x, _| x.ceil()),
            (Operation::Abs, |x, _| x.abs()),
            (Operation::Root, |x, _| x.sqrt()),
        ];
        for (operation, apply) in operations {
            for (x, y) in samples.into_iter().flat_map(|x| samples.map(|y| (x, y))) {
                let (result, case) = (apply(x, y), format!("{operation:?} of {x} and {y}"));
                let flags = operation.flags(value(x).flags, value(y).flags);
                if result.is_finite() {
                    assert!(flags.contains(value(result).flags & SIGNS), "{case}");
                    let bound = operation.bound(value(x), value(y));
                    assert!(!bound.is_within(result.abs().next_down()), "{case}");
                } else {
                    assert!(flags.contains(Flags::NOT_FINITE), "{case}");
                }
            }
        }
    }
}
