//! Writes expressions, with the parentheses that they need.
//!
//! The left side of a chain such as `a + b + c` or `a.b.c` is walked in a loop, so its length
//! costs no stack.

use super::layout::Gap;
use super::names::{NOT_IN_SCOPE, Variable};
use super::{Printer, literal};
use crate::chunk::error::Result;
use crate::chunk::tree::{Binary, Id, Kind, Precedence, Unary};

fn spelling(operator: Binary) -> &'static str {
    match operator {
        Binary::And => "and",
        Binary::Or => "or",
        Binary::Equal => "==",
        Binary::NotEqual => "~=",
        Binary::Less => "<",
        Binary::LessEqual => "<=",
        Binary::Greater => ">",
        Binary::GreaterEqual => ">=",
        Binary::Concat => "..",
        Binary::Add => "+",
        Binary::Subtract => "-",
        Binary::Multiply => "*",
        Binary::Divide => "/",
        Binary::Power => "^",
    }
}

impl<'a> Printer<'_, 'a> {
    pub(super) fn list(&mut self, values: &[Id]) -> Result<()> {
        for (index, &value) in values.iter().enumerate() {
            if index > 0 {
                self.token(",");
                self.gap(Gap::Space);
            }
            self.expression(value)?;
        }
        Ok(())
    }

    pub(super) fn expression(&mut self, id: Id) -> Result<()> {
        self.operand(id, false)?;
        self.mark_end(id);
        Ok(())
    }

    /// Most instructions have the line of their expression's last token.
    fn mark_end(&mut self, id: Id) {
        if !matches!(self.tree[id].kind, Kind::Nil | Kind::String(_) | Kind::Table(_)) {
            self.mark(self.tree[id].at);
        }
    }

    /// Nil, a string and a constructor have the line of their first token in Lua 3.2, and that of
    /// the token before it in 4.0.
    pub(super) fn opening(&mut self, id: Id, write: impl FnOnce(&mut Self)) {
        let (at, has_own_line) = (self.tree[id].at, self.out.traits.semantics.marks_lines);
        self.mark(at.filter(|_| !has_own_line));
        write(self);
        self.mark(at.filter(|_| has_own_line));
    }

    /// Leaves it to the caller to [mark the end](Self::mark_end).
    fn operand(&mut self, id: Id, needs_parentheses: bool) -> Result<()> {
        self.nested(|printer| {
            if needs_parentheses {
                printer.token("(");
                printer.unmarked(id)?;
                printer.token(")");
                Ok(())
            } else {
                printer.unmarked(id)
            }
        })
    }

    pub(super) fn unmarked(&mut self, id: Id) -> Result<()> {
        let tree = self.tree;
        self.at = tree[id].at.unwrap_or(self.at);
        match tree[id].kind {
            Kind::Nil => self.opening(id, |printer| printer.token("nil")),
            Kind::Number(value) => {
                let numeral = literal::numeral(value, self.out.compiler);
                self.token(numeral.ok_or_else(|| self.problem("no numeral gives this number"))?);
            }
            Kind::String(text) => self.opening(id, |printer| printer.string(text)),
            Kind::Local(slot) => return self.variable("", Variable::Local(self.base + slot)),
            Kind::Global(name) => return self.variable("", Variable::Global(name)),
            Kind::Upvalue(index) => {
                let upvalue = self.upvalues.get(index).ok_or_else(|| self.problem(NOT_IN_SCOPE))?;
                return self.variable("%", *upvalue);
            }
            Kind::Index(..) | Kind::Field(..) | Kind::Method(..) | Kind::Call(..) => {
                return self.suffixed(id);
            }
            Kind::Table(ref table) => return self.constructor(id, table),
            Kind::Closure(function, ref captured) => {
                self.token("function");
                return self.closure(function, captured, false);
            }
            Kind::Unary(operator, operand) => return self.unary(operator, operand),
            Kind::Binary(..) => return self.chain(id),
            Kind::Concat(ref operands) => return self.concatenation(operands),
        }
        Ok(())
    }

    fn string(&mut self, text: &[u8]) {
        self.out.layout.string(&literal::quoted(text), literal::long_string(text));
    }

    fn variable(&mut self, prefix: &str, variable: Variable<'a>) -> Result<()> {
        if matches!(variable, Variable::Global(name) if !self.is_name(name)) {
            return Err(self.problem("the name of the global is not an identifier"));
        }
        let name = self.out.names.refer_to(variable).map(|name| [prefix.as_bytes(), name].concat());
        self.token(name.ok_or_else(|| self.problem(NOT_IN_SCOPE))?);
        Ok(())
    }

    /// What `id` indexes or calls.
    pub(super) fn prefix_of(&self, id: Id) -> Option<Id> {
        match self.tree[id].kind {
            Kind::Index(prefix, _)
            | Kind::Field(prefix, _)
            | Kind::Method(prefix, _)
            | Kind::Call(prefix, _) => Some(prefix),
            _ => None,
        }
    }

    fn suffixed(&mut self, whole: Id) -> Result<()> {
        let tree = self.tree;
        let links: Vec<Id> = std::iter::successors(Some(whole), |&id| self.prefix_of(id)).collect();
        for (index, &id) in links.iter().enumerate().rev() {
            match tree[id].kind {
                Kind::Local(_) | Kind::Global(_) | Kind::Upvalue(_) => self.unmarked(id)?,
                Kind::Field(_, name) if self.is_name(name) => self.token([b".", name].concat()),
                Kind::Method(_, name) if self.is_name(name) => self.token([b":", name].concat()),
                Kind::Field(_, name) => self.token([b"[", &*literal::quoted(name), b"]"].concat()),
                Kind::Index(_, key) => {
                    self.token("[");
                    self.expression(key)?;
                    self.token("]");
                }
                Kind::Call(_, ref arguments) => self.arguments(arguments)?,
                Kind::Method(..) => {
                    return Err(self.problem("the method's name is not an identifier"));
                }
                _ => return Err(self.problem("what is indexed or called is not a variable")),
            }
            if index > 0 {
                self.mark_end(id);
            }
            self.check_length()?;
        }
        Ok(())
    }

    fn arguments(&mut self, arguments: &[Id]) -> Result<()> {
        if let [only] = *arguments
            && matches!(self.tree[only].kind, Kind::Table(_))
        {
            return self.expression(only);
        }
        self.token("(");
        if !arguments.is_empty() {
            self.gap(Gap::Tight);
        }
        self.list(arguments)?;
        self.token(")");
        Ok(())
    }

    fn unary(&mut self, operator: Unary, operand: Id) -> Result<()> {
        let precedence = self.tree.precedence(operand);
        // `--` would start a comment, and Lua 3.2 folds `-1` but not `-(1)`.
        let must_stand_apart = operator == Unary::Negate
            && (precedence == Precedence::Unary
                || matches!(self.tree[operand].kind, Kind::Number(_)));
        self.token(if operator == Unary::Not { "not " } else { "-" });
        self.operand(operand, precedence < Precedence::Unary || must_stand_apart)?;
        self.mark_end(operand);
        Ok(())
    }

    fn chain(&mut self, whole: Id) -> Result<()> {
        let (mut links, mut left, mut needs_parentheses) = (Vec::new(), whole, false);
        while let Kind::Binary(operator, inner, right) = self.tree[left].kind
            && !needs_parentheses
        {
            links.push((left, operator, right));
            needs_parentheses = self.needs_parentheses_before(inner, operator);
            left = inner;
        }
        self.operand(left, needs_parentheses)?;
        for (id, operator, right) in links.into_iter().rev() {
            self.operator(left, operator);
            let (own, other) = (operator.precedence(), self.tree.precedence(right));
            self.operand(right, other < own || other == own && operator != Binary::Power)?;
            self.mark_end(right);
            left = id;
        }
        Ok(())
    }

    /// `(a or b) and c` and `(a < b) == c` need none, but are easier to read with them.
    fn needs_parentheses_before(&self, left: Id, operator: Binary) -> bool {
        let (own, other) = (operator.precedence(), self.tree.precedence(left));
        let is_or = matches!(self.tree[left].kind, Kind::Binary(Binary::Or, ..));
        other < own
            || other == own && matches!(own, Precedence::Power | Precedence::Comparison)
            || is_or && operator == Binary::And
    }

    fn concatenation(&mut self, operands: &[Id]) -> Result<()> {
        for (index, &id) in operands.iter().enumerate() {
            self.operand(id, self.tree.precedence(id) <= Precedence::Concat)?;
            if index + 1 < operands.len() {
                self.operator(id, Binary::Concat);
            } else {
                self.mark_end(id);
            }
        }
        Ok(())
    }

    /// Lua 4.0 reads `t[k]` only once it has seen the operator, which may be on a later line.
    fn operator(&mut self, left: Id, operator: Binary) {
        let is_read_late = matches!(self.tree[left].kind, Kind::Index(..));
        if !is_read_late {
            self.mark_end(left);
        }
        self.gap(Gap::Reluctant);
        self.token(spelling(operator));
        if is_read_late {
            self.mark_end(left);
        }
        let may_wrap = matches!(operator, Binary::And | Binary::Or | Binary::Concat);
        self.gap(if may_wrap { Gap::Space } else { Gap::Reluctant });
    }
}
