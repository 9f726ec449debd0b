//! All that an expression can give, as a set of flags and a bound on the size of its numbers.

use bitflags::bitflags;

use super::graph::Name;

bitflags! {
    /// Each flag is something that a value *may* be, so a value with fewer is better known.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub(crate) struct Flags: u32 {
        const NIL = 1;
        const STRING = 1 << 1;
        /// A string with a zero byte in it.
        const ZERO_BYTE = 1 << 2;
        const TABLE = 1 << 3;
        const FUNCTION = 1 << 4;
        const FILE = 1 << 5;

        const NEGATIVE = 1 << 6;
        const ZERO = 1 << 7;
        const POSITIVE = 1 << 8;
        const MINUS_ZERO = 1 << 9;
        /// Infinity or NaN.
        const NOT_FINITE = 1 << 10;
        /// A number that Lua 5.4 holds as an integer.
        const INTEGER = 1 << 11;
        /// A number that Lua 5.4 holds as a float, whole or not.
        const FLOAT = 1 << 12;
        /// A number that is calculated from a string or an unknown value.
        const UNBOUNDED = 1 << 13;

        /// Anything but nil, from the host.
        const HOST = 1 << 14;
        /// Anything but nil, by a way that cannot be followed.
        const ESCAPED = 1 << 15;
        /// A number that the tree itself has put out of sight.
        const POOLED = 1 << 16;
        /// It came through a global, a table or a call, so that another script could change it.
        const SHARED = 1 << 17;
        /// The result of an operator on an unknown value. That is a number, unless the operand is a
        /// userdata of the host, whose tag method may give anything.
        const OVERLOADED = 1 << 18;

        const NUMBER = Self::NEGATIVE.bits() | Self::ZERO.bits() | Self::POSITIVE.bits();
        const UNKNOWN = Self::HOST.bits() | Self::ESCAPED.bits();
        const OBJECT = Self::TABLE.bits() | Self::FUNCTION.bits() | Self::FILE.bits();
        const ANY_TYPE = Self::NIL.bits() | Self::STRING.bits() | Self::NUMBER.bits()
            | Self::OBJECT.bits() | Self::UNKNOWN.bits();
    }
}

/// Up to here, a double holds every whole number.
pub(crate) const MAX_EXACT: f64 = (1_u64 << 53) as f64;
/// From here on, migration writes a numeral as a float, since a sum of integers could be too exact.
pub(crate) const LARGE_NUMERAL: f64 = 1e15;
/// The largest C `int`.
pub(crate) const MAX_INT: f64 = i32::MAX as f64;
/// No string or list is taken to be longer, and no counter to be stepped more often.
pub(super) const MAX_COUNT: f64 = 1e9;

/// What a [`Bound`] rests on, from firm to loose.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Basis {
    /// The numerals of the tree.
    #[default]
    Numerals,
    /// A limit that numbers seldom come near, such as [`MAX_COUNT`].
    Counts,
    /// Nothing: the number can be larger, and so proves nothing.
    Guess,
}

/// No finite number's absolute value is larger than `size`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Bound {
    pub(crate) size: f64,
    pub(crate) basis: Basis,
}

impl Bound {
    pub(super) const GUESS: Bound = Bound { size: (1_u64 << 32) as f64, basis: Basis::Guess };
    pub(super) const COUNT: Bound = Bound { size: MAX_COUNT, basis: Basis::Counts };
    pub(super) const INT: Bound = Bound { size: MAX_INT, basis: Basis::Counts };

    pub(super) const fn exactly(size: f64) -> Bound {
        Bound { size, basis: Basis::Numerals }
    }

    pub(super) fn or(self, other: Bound) -> Bound {
        Bound { size: self.size.max(other.size), basis: self.basis.max(other.basis) }
    }

    /// Whether the number is sure to be no larger than `limit`.
    pub(crate) fn is_within(self, limit: f64) -> bool {
        self.basis != Basis::Guess && self.size <= limit
    }
}

/// Which of the host's globals a value comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Origin {
    #[default]
    None,
    Global(Name),
    Several,
}

impl Origin {
    fn or(self, other: Origin) -> Origin {
        match (self, other) {
            (Origin::None, origin) | (origin, Origin::None) => origin,
            _ if self == other => self,
            _ => Origin::Several,
        }
    }
}

/// The default has no flags: it is the value of code that never runs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Value {
    pub(super) flags: Flags,
    pub(super) origin: Origin,
    pub(super) bound: Bound,
}

impl Value {
    pub(super) const NIL: Value = Value::of(Flags::NIL);
    pub(super) const STRING: Value = Value::of(Flags::STRING);
    /// What a comparison gives.
    pub(super) const TRUTH: Value =
        Value::integer(Flags::NIL.union(Flags::POSITIVE), Bound::exactly(1.0));
    pub(super) const LENGTH: Value =
        Value::integer(Flags::ZERO.union(Flags::POSITIVE), Bound::COUNT);
    pub(super) const INDEX: Value = Value::integer(Flags::POSITIVE, Bound::COUNT);
    pub(super) const INT: Value = Value::integer(Flags::NUMBER, Bound::INT);
    pub(super) const HOST: Value = Value {
        origin: Origin::Several,
        ..Value::of(Flags::HOST.union(Flags::NIL).union(Flags::ZERO_BYTE).union(Flags::SHARED))
    };
    /// Anything at all.
    pub(super) const ESCAPED: Value = Value::of(
        Flags::ESCAPED
            .union(Flags::POOLED)
            .union(Flags::NIL)
            .union(Flags::ZERO_BYTE)
            .union(Flags::SHARED),
    );

    /// Whatever the host's global `name` holds.
    pub(super) fn from_host(name: Name) -> Value {
        Value { origin: Origin::Global(name), ..Value::HOST }
    }

    pub(super) const fn of(flags: Flags) -> Value {
        Value { flags, origin: Origin::None, bound: Bound::exactly(0.0) }
    }

    pub(super) const fn integer(signs: Flags, bound: Bound) -> Value {
        Value { bound, ..Value::of(signs.union(Flags::INTEGER)) }
    }

    pub(super) const fn float(signs: Flags, bound: Bound) -> Value {
        Value { bound, ..Value::of(signs.union(Flags::FLOAT)) }
    }

    /// A numeral, perhaps negated. `is_float` says whether Lua 5.4 reads it as a float.
    pub(super) fn numeral(number: f64, is_float: bool) -> Value {
        let sign = match number {
            _ if number.is_infinite() => Flags::NUMBER | Flags::NOT_FINITE,
            0.0 => Flags::ZERO,
            ..0.0 => Flags::NEGATIVE,
            _ => Flags::POSITIVE,
        };
        let bound = Bound::exactly(number.abs().min(f64::MAX));
        if is_float { Value::float(sign, bound) } else { Value::integer(sign, bound) }
    }

    pub(super) fn or(self, other: Value) -> Value {
        Value {
            flags: self.flags | other.flags,
            origin: self.origin.or(other.origin),
            bound: self.bound.or(other.bound),
        }
    }

    pub(crate) fn without(self, flags: Flags) -> Value {
        Value { flags: self.flags - flags, ..self }
    }

    pub(crate) fn may_be(self, flags: Flags) -> bool {
        self.flags.intersects(flags)
    }

    /// Whether it has no type outside `types`.
    pub(crate) fn is_only(self, types: Flags) -> bool {
        !self.may_be(Flags::ANY_TYPE - types)
    }

    /// The number that arithmetic makes of it, which converts a string.
    pub(crate) fn as_number(self) -> Value {
        let mut number = self.without(
            Flags::NIL | Flags::STRING | Flags::ZERO_BYTE | Flags::OBJECT | Flags::UNKNOWN,
        );
        if self.may_be(Flags::STRING | Flags::UNKNOWN) {
            number.flags |= Flags::NUMBER | Flags::MINUS_ZERO;
            number.flags |= Flags::INTEGER | Flags::FLOAT | Flags::UNBOUNDED;
            number.bound = number.bound.or(Bound::GUESS);
        }
        if self.may_be(Flags::UNKNOWN) {
            number.flags |= Flags::OVERLOADED;
        }
        // The host is taken to give only finite numbers.
        if self.may_be(Flags::STRING | Flags::POOLED) {
            number.flags |= Flags::NOT_FINITE;
        }
        number
    }

    pub(crate) fn bound(self) -> Bound {
        self.bound
    }

    /// Whether each number that it can be is an integer in Lua 5.4, and no larger than `limit`.
    pub(crate) fn has_only_integers(self, limit: f64) -> bool {
        !self.may_be(Flags::FLOAT | Flags::NOT_FINITE | Flags::UNKNOWN)
            && (!self.may_be(Flags::NUMBER) || self.bound.is_within(limit))
    }

    /// Whether it is such an integer, or else nil.
    pub(crate) fn is_integer(self, limit: f64) -> bool {
        self.is_only(Flags::NUMBER | Flags::NIL) && self.has_only_integers(limit)
    }
}
