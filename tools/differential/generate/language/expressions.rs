//! Expressions of a given kind. They get few parentheses beyond those that old Lua needs, so a
//! parser with 5.x's precedence computes something else.

use super::Writer;
use super::scope::Kind;

/// From loosest to tightest. `and` and `or` share a level.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Logic,
    Comparison,
    Concatenation,
    Sum,
    Product,
    Unary,
    Power,
    Atom,
}

/// The jumps of `and` and `or` that the original's compiler still has open at an expression's end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Jumps {
    None,
    Plain,
    Negated,
}

struct Expression {
    text: String,
    precedence: Precedence,
    jumps: Jumps,
}

impl Expression {
    fn atom(text: String) -> Self {
        let precedence = if text.starts_with('-') { Precedence::Unary } else { Precedence::Atom };
        Self { text, precedence, jumps: Jumps::None }
    }
}

impl Writer<'_> {
    pub(super) fn expression(&self, kind: Kind) -> String {
        self.tree(kind, self.dice.roll(0..=3)).text
    }

    /// A list of any values, whose last may stand for none or several.
    pub(super) fn values(&self) -> String {
        let mut values = self.dice.repeat(0..=2, || self.expression(Kind::Any));
        values.push(if self.dice.one_in(3) { self.call(1) } else { self.expression(Kind::Any) });
        values.join(", ")
    }

    pub(super) fn call(&self, depth: i32) -> String {
        let mut arguments = vec![self.tree(Kind::Number, depth).text];
        arguments.extend(self.dice.repeat(0..=3, || self.tree(Kind::Any, depth).text));
        let function = self.variable(Kind::Function).unwrap_or_else(|| self.expand("callee"));
        format!("{function}({})", arguments.join(", "))
    }

    pub(super) fn constructor(&self, depth: i32) -> String {
        let value = || self.tree(Kind::Any, depth).text;
        let list = self.dice.repeat(1..=4, value).join(", ");
        let record = self.dice.repeat(1..=3, || format!("{} = {}", self.expand("field"), value()));
        let record = record.join(", ");
        match self.dice.roll(0..=3) {
            0 => format!("{{{list}}}"),
            1 => format!("{{{record}}}"),
            2 => format!("{{{list}; {record}}}"),
            _ => format!("{{{record}; {list}}}"),
        }
    }

    /// A field of a table in scope, if there is one.
    pub(super) fn field(&self) -> Option<String> {
        Some(self.variable(Kind::Table)? + &self.expand("selector"))
    }

    /// An operation on operands of any kind, which is likely to fail.
    pub(super) fn risky_expression(&self) -> String {
        let operand = || self.variable(Kind::Any).unwrap_or_else(|| self.expand("callee"));
        let operator = self.expand("operator");
        match self.dice.roll(0..=6) {
            0 => format!("-{}", operand()),
            1 => operand() + &self.expand("selector"),
            2 => self.field().map_or_else(operand, |field| field + &self.expand("suffix")),
            3 => format!("{} {operator} {}", self.field().unwrap_or_else(operand), operand()),
            4 => format!("({}) {operator} {}", self.expression(Kind::Any), operand()),
            _ => format!("{} {operator} {}", operand(), operand()),
        }
    }

    fn variable(&self, kind: Kind) -> Option<String> {
        let variable = self.scope.pick(self.dice, |it| kind == Kind::Any || it.kind == kind)?;
        Some(variable.name)
    }

    fn tree(&self, kind: Kind, depth: i32) -> Expression {
        if depth <= 0 {
            let variable = if self.dice.one_in(3) { None } else { self.variable(kind) };
            return Expression::atom(variable.unwrap_or_else(|| self.literal(kind)));
        }
        let depth = depth - self.dice.roll(1..=2);
        match (self.dice.roll(0..=9), kind) {
            (0, _) => Expression::atom(format!("trace({})", self.tree(kind, depth).text)),
            (1, _) => {
                let chosen =
                    self.binary(self.tree(Kind::Any, depth), "and", self.tree(kind, depth));
                self.binary(chosen, "or", self.tree(kind, depth))
            }
            (_, Kind::Number) => self.arithmetic(depth),
            (_, Kind::Text) => {
                let part = || self.tree(*self.dice.pick(&[Kind::Text, Kind::Number]), depth);
                self.binary(part(), "..", part())
            }
            (_, Kind::Table) => Expression::atom(self.constructor(depth)),
            (_, Kind::Function) => self.tree(kind, 0),
            (_, Kind::Any) => self.anything(depth),
        }
    }

    /// Divisors and exponents are literals that cannot lead to NaN.
    fn arithmetic(&self, depth: i32) -> Expression {
        let from_rule = |rule| Expression::atom(self.expand(rule));
        let operand = || {
            if self.dice.one_in(8) { from_rule("numeral") } else { self.tree(Kind::Number, depth) }
        };
        match self.dice.roll(0..=8) {
            0 => self.unary("-", operand()),
            1 => self.binary(operand(), "/", from_rule("divisor")),
            2 => self.binary(operand(), "^", from_rule("exponent")),
            3 => Expression::atom(format!("strlen({})", self.tree(Kind::Text, depth).text)),
            _ => self.binary(operand(), self.dice.pick::<&str>(&["+", "-", "*"]), operand()),
        }
    }

    fn anything(&self, depth: i32) -> Expression {
        let between = |kind, operators: &[&'static str]| {
            let operator = *self.dice.pick(operators);
            self.binary(self.tree(kind, depth), operator, self.tree(kind, depth))
        };
        let ordered = *self.dice.pick(&[Kind::Number, Kind::Text]);
        match self.dice.roll(0..=12) {
            0..=2 => between(Kind::Any, &["and", "or"]),
            3 => between(Kind::Any, &["==", "~="]),
            4 | 5 => between(ordered, &["<", "<=", ">", ">=", "==", "~="]),
            6 | 7 => self.negation(self.tree(Kind::Any, depth + 1)),
            8 => Expression::atom(self.call(depth)),
            9 => Expression::atom(format!("({})", self.call(depth))),
            10 => self.field().map_or_else(|| self.tree(Kind::Table, depth), Expression::atom),
            _ => self.tree(ordered, depth + 1),
        }
    }

    fn negation(&self, operand: Expression) -> Expression {
        let jumps = match operand.jumps {
            Jumps::Negated if self.dialect.miscompiles_double_not() => return operand,
            Jumps::None => Jumps::None,
            Jumps::Plain | Jumps::Negated => Jumps::Negated,
        };
        Expression { jumps, ..self.unary("not", operand) }
    }

    fn unary(&self, operator: &str, operand: Expression) -> Expression {
        let binds = operand.precedence >= Precedence::Unary;
        // The space keeps two minus signs from starting a comment.
        let text = format!("{operator} {}", self.operand(operand, binds));
        Expression { text, precedence: Precedence::Unary, jumps: Jumps::None }
    }

    fn binary(&self, left: Expression, operator: &str, right: Expression) -> Expression {
        let precedence = match operator {
            "and" | "or" => Precedence::Logic,
            ".." => Precedence::Concatenation,
            "+" | "-" => Precedence::Sum,
            "*" | "/" => Precedence::Product,
            "^" => Precedence::Power,
            _ => Precedence::Comparison,
        };
        let jumps = match precedence {
            Precedence::Logic => Jumps::Plain.max(left.jumps).max(right.jumps),
            _ => Jumps::None,
        };
        let (left_binds, right_binds) = match precedence {
            Precedence::Power => (left.precedence > precedence, right.precedence >= precedence),
            _ => (left.precedence >= precedence, right.precedence > precedence),
        };
        let (left, right) = (self.operand(left, left_binds), self.operand(right, right_binds));
        Expression { text: format!("{left} {operator} {right}"), precedence, jumps }
    }

    fn operand(&self, Expression { text, .. }: Expression, binds: bool) -> String {
        if binds && !self.dice.one_in(12) { text } else { format!("({text})") }
    }
}
