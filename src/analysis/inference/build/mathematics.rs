//! The library's functions that give one number.

use super::Builder;
use super::library::LibraryCall;
use crate::analysis::inference::demands::Demands;
use crate::analysis::inference::graph::{Node, Use};
use crate::analysis::inference::numbers::Operation;
use crate::analysis::inference::value::{Bound, Flags, Value};

const NOT_NEGATIVE: Flags = Flags::ZERO.union(Flags::POSITIVE);

/// How many digits `date` writes for `format`, if it writes only digits, and few enough for a double.
pub(crate) fn date_digits(format: &[u8]) -> Option<i32> {
    let widths = format.chunks(2).map(|conversion| match conversion {
        b"%Y" => Some(4),
        b"%j" => Some(3),
        [b'%', b'd' | b'H' | b'I' | b'm' | b'M' | b'S' | b'U' | b'W' | b'y'] => Some(2),
        b"%w" => Some(1),
        _ => None,
    });
    widths.sum::<Option<i32>>().filter(|digits| (1..=15).contains(digits))
}

impl<'a> Builder<'a, '_> {
    pub(super) fn mathematics(&mut self, call: &LibraryCall<'a>) -> Option<Node> {
        let operands: Vec<Node> = call.given.all().collect();
        let (operation, operands) = match (call.function.name, &operands[..]) {
            ("floor", &[x, ..]) => (Operation::Floor, [x; 2]),
            ("ceil", &[x, ..]) => (Operation::Ceil, [x; 2]),
            ("abs", &[x, ..]) => (Operation::Abs, [x; 2]),
            ("sqrt", &[x, ..]) => (Operation::Root, [x; 2]),
            ("mod", &[x, y, ..]) => (Operation::Remainder, [x, y]),
            ("min" | "max", _) => (Operation::Either, [self.graph().union(operands); 2]),
            ("random", _) => return Some(self.random(call)),
            ("tonumber", &[_, ..]) => return Some(self.conversion(call)),
            // Lua 3.0 has C's signed bytes.
            (name @ ("strbyte" | "ascii"), _) => {
                let signs = if name == "ascii" { Flags::NUMBER } else { NOT_NEGATIVE };
                return Some(self.constant(Value::integer(signs, Bound::exactly(255.0))));
            }
            _ if call.function.is_float() => {
                operands.iter().for_each(|&each| self.graph()[each].demands |= Demands::SIGN);
                let one = self.constant(Value::numeral(1.0, false));
                (Operation::Other, [self.graph().union(operands.into_iter().chain([one])); 2])
            }
            _ => return None,
        };
        Some(self.graph().calculate(operation, operands))
    }

    /// `tonumber`.
    fn conversion(&mut self, LibraryCall { arguments, given, .. }: &LibraryCall<'a>) -> Node {
        let format = self.library_argument(&arguments[0], "date");
        let digits = format.and_then(|format| date_digits(self.facts.string(format)?));
        if let (Some(digits), [_]) = (digits, arguments) {
            let bound = Bound::exactly(10_f64.powi(digits) - 1.0);
            return self.constant(Value::integer(NOT_NEGATIVE, bound));
        }
        // With a base, even a number is read as text.
        let mut source = given.fixed[0];
        if let Some(base) = given.all().nth(1) {
            let text = self.constant(Value::STRING);
            source = self.graph().widened(source, Value::default());
            self.graph().attach(base, Use::When(Flags::ANY_TYPE, text, source));
        }
        let (number, nil) =
            (self.graph().calculate(Operation::Either, [source; 2]), self.constant(Value::NIL));
        let result = self.graph().widened(number, Value::default());
        self.graph().attach(source, Use::When(Flags::ANY_TYPE - Flags::NUMBER, nil, result));
        result
    }

    fn random(&mut self, LibraryCall { function, arguments, given, .. }: &LibraryCall<'a>) -> Node {
        let one = self.constant(Value::numeral(1.0, false));
        let fraction = self.constant(Value::float(NOT_NEGATIVE, Bound::exactly(1.0)));
        let ends = match (&given.fixed[..], given.tail) {
            ([], _) => return fraction,
            (&[high], None) => [one, high],
            (&[low, high], None) if !arguments[arguments.len() - 1].is_call() => [low, high],
            _ => [self.graph().union(given.all().chain([one])); 2],
        };
        let number = self.graph().calculate(Operation::Between, ends);
        let result = self.graph().widened(number, Value::default());
        // A call may give no argument at all, and Lua 3 takes 0 for none.
        if function.is_redefined_in(self.facts.traits) {
            self.graph().copy(fraction, result);
        } else if arguments.len() == 1 && arguments[0].is_call() {
            self.graph().attach(given.fixed[0], Use::When(Flags::NIL, fraction, result));
        }
        result
    }
}
