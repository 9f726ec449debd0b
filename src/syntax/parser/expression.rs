//! Operators, variables and calls.

use std::borrow::Cow;

use super::Parser;
use crate::syntax::error::Result;
use crate::syntax::token::Kind::{self, Symbol};
use crate::syntax::tree::{Comparison, Expression, ExpressionKind, Operator, Suffix, Variable};

const MAX_UPVALUES: usize = 32;

/// From loosest to tightest. `and` and `or` share a level.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    None,
    Logic,
    Order,
    Concat,
    Sum,
    Product,
    Unary,
    Power,
}

#[derive(Clone, Copy)]
enum Infix {
    Chained(Operator),
    Compare(Comparison),
    Concat,
    Power,
}

fn infix(kind: Kind) -> Option<(Infix, Precedence)> {
    Some(match kind {
        Kind::And => (Infix::Chained(Operator::And), Precedence::Logic),
        Kind::Or => (Infix::Chained(Operator::Or), Precedence::Logic),
        Kind::Equal => (Infix::Compare(Comparison::Equal), Precedence::Order),
        Kind::NotEqual => (Infix::Compare(Comparison::NotEqual), Precedence::Order),
        Symbol(b'<') => (Infix::Compare(Comparison::Less), Precedence::Order),
        Kind::LessEqual => (Infix::Compare(Comparison::LessEqual), Precedence::Order),
        Symbol(b'>') => (Infix::Compare(Comparison::Greater), Precedence::Order),
        Kind::GreaterEqual => (Infix::Compare(Comparison::GreaterEqual), Precedence::Order),
        Kind::Concat => (Infix::Concat, Precedence::Concat),
        Symbol(b'+') => (Infix::Chained(Operator::Add), Precedence::Sum),
        Symbol(b'-') => (Infix::Chained(Operator::Subtract), Precedence::Sum),
        Symbol(b'*') => (Infix::Chained(Operator::Multiply), Precedence::Product),
        Symbol(b'/') => (Infix::Chained(Operator::Divide), Precedence::Product),
        Symbol(b'^') => (Infix::Power, Precedence::Power),
        _ => return None,
    })
}

impl<'s> Parser<'s, '_> {
    /// expressions → expression { ',' expression }
    pub(super) fn expressions(&mut self) -> Result<Vec<Expression<'s>>> {
        let mut list = vec![self.expression()?];
        while self.accept(Symbol(b','))? {
            list.push(self.expression()?);
        }
        Ok(list)
    }

    #[inline]
    pub(super) fn expression(&mut self) -> Result<Expression<'s>> {
        self.tighter_than(Precedence::None)
    }

    /// expression → (NUMBER | operand) { operator expression }, for the operators above `floor`
    ///
    /// Most of a data file is numbers in lists, which are not worth a call.
    #[inline(always)]
    fn tighter_than(&mut self, floor: Precedence) -> Result<Expression<'s>> {
        let depth = self.depth;
        self.descend()?;
        let mut left = match self.token.kind {
            Kind::Number => self.single_token(ExpressionKind::Number(self.lexer.number))?,
            _ => self.operand()?,
        };
        if !matches!(self.token.kind, Symbol(b',' | b'}' | b')')) {
            left = self.operations(left, floor)?;
        }
        self.depth = depth;
        Ok(left)
    }

    fn operations(
        &mut self,
        mut left: Expression<'s>,
        floor: Precedence,
    ) -> Result<Expression<'s>> {
        while let Some((operator, level)) = infix(self.token.kind)
            && level > floor
        {
            let first = left.span;
            let kind = self.operation(left, operator, level)?;
            left = Expression { span: first.to(self.previous), kind };
        }
        Ok(left)
    }

    /// At an operator: joins `left` to all that follows at this level.
    #[inline(never)]
    fn operation(
        &mut self,
        left: Expression<'s>,
        operator: Infix,
        level: Precedence,
    ) -> Result<ExpressionKind<'s>> {
        Ok(match operator {
            Infix::Chained(_) => {
                let mut rest = Vec::new();
                while let Some((Infix::Chained(operator), next)) = infix(self.token.kind)
                    && next == level
                {
                    self.advance()?;
                    rest.push((operator, self.tighter_than(level)?));
                }
                ExpressionKind::Chain(Box::new(left), rest.into())
            }
            Infix::Concat => {
                let mut operands = vec![left];
                while self.accept(Kind::Concat)? {
                    operands.push(self.tighter_than(level)?);
                }
                ExpressionKind::Concat(operands.into())
            }
            Infix::Compare(comparison) => {
                self.descend()?;
                self.advance()?;
                ExpressionKind::Compare(comparison, Box::new([left, self.tighter_than(level)?]))
            }
            Infix::Power => {
                self.advance()?;
                ExpressionKind::Power(Box::new([left, self.tighter_than(Precedence::Unary)?]))
            }
        })
    }

    /// operand → NIL | STRING | constructor | function_expression | suffixed
    ///         | parenthesized | (NOT | '-') expression
    fn operand(&mut self) -> Result<Expression<'s>> {
        let first = self.token.span;
        let kind = match self.token.kind {
            Kind::Nil => return self.single_token(ExpressionKind::Nil),
            Kind::String => return self.string(),
            Symbol(b'{') => return self.constructor(),
            Kind::Function if self.grammar.closures => return self.function_expression(),
            Kind::Name | Symbol(b'%') => return self.suffixed(),
            Symbol(b'(') if self.grammar.suffixed_parentheses => return self.suffixed(),
            Symbol(b'(') => return self.parenthesized(),
            operator @ (Kind::Not | Symbol(b'-')) => {
                self.advance()?;
                let inner = Box::new(self.tighter_than(Precedence::Unary)?);
                match operator {
                    Kind::Not => ExpressionKind::Not(inner),
                    _ => ExpressionKind::Negate(inner),
                }
            }
            _ => return self.fail("<expression> expected"),
        };
        Ok(Expression { span: first.to(self.previous), kind })
    }

    /// parenthesized → '(' expression ')'
    fn parenthesized(&mut self) -> Result<Expression<'s>> {
        let opening = self.advance()?;
        let kind = ExpressionKind::Parenthesized(Box::new(self.expression()?));
        Ok(Expression { span: opening.to(self.expect(Symbol(b')'))?), kind })
    }

    #[inline(always)]
    fn single_token(&mut self, kind: ExpressionKind<'s>) -> Result<Expression<'s>> {
        Ok(Expression { span: self.advance()?, kind })
    }

    fn string(&mut self) -> Result<Expression<'s>> {
        let value = std::mem::take(&mut self.lexer.string);
        self.single_token(ExpressionKind::String(value))
    }

    /// suffixed → ['%'] NAME { '.' NAME | '[' expression ']' | [':' NAME] arguments }
    ///
    /// Without closures, nothing follows a call. A variant lets `parenthesized` stand for the name.
    pub(super) fn suffixed(&mut self) -> Result<Expression<'s>> {
        let base = match self.token.kind {
            Symbol(b'%') if self.grammar.closures => self.upvalue()?,
            Symbol(b'(') if self.grammar.suffixed_parentheses => self.parenthesized()?,
            _ => self.named_variable()?,
        };
        let mut suffixes = Vec::new();
        while self.grammar.closures || !matches!(suffixes.last(), Some(Suffix::Call { .. })) {
            suffixes.push(match self.token.kind {
                Symbol(b'.') => Suffix::Index(self.dotted_key()?),
                Symbol(b'[') => Suffix::Index(self.bracketed_key()?),
                Symbol(b':' | b'(' | b'{') | Kind::String => self.call()?,
                _ => break,
            });
        }
        Ok(self.with_suffixes(base, suffixes))
    }

    pub(super) fn with_suffixes(
        &self,
        base: Expression<'s>,
        suffixes: Vec<Suffix<'s>>,
    ) -> Expression<'s> {
        if suffixes.is_empty() {
            return base;
        }
        let span = base.span.to(self.previous);
        Expression { span, kind: ExpressionKind::Suffixed(Box::new(base), suffixes.into()) }
    }

    pub(super) fn named_variable(&mut self) -> Result<Expression<'s>> {
        let name = self.name()?;
        Ok(Expression { span: self.previous, kind: ExpressionKind::Variable(self.resolve(name)?) })
    }

    pub(super) fn resolve(&mut self, name: &'s [u8]) -> Result<Variable<'s>> {
        let variable = self.scopes.variable(name, self.grammar.closures);
        variable.or_else(|problem| self.lexer.fail(problem, name))
    }

    fn upvalue(&mut self) -> Result<Expression<'s>> {
        let sign = self.advance()?;
        let name = self.name()?;
        let variable =
            self.scopes.upvalue(name).or_else(|problem| self.lexer.fail(problem, name))?;
        let count = self.scopes.function().upvalues.len();
        self.limit(count, MAX_UPVALUES, "upvalues")?;
        Ok(Expression { span: sign.to(self.previous), kind: ExpressionKind::Variable(variable) })
    }

    /// dotted_key → ('.' | ':') NAME
    pub(super) fn dotted_key(&mut self) -> Result<Expression<'s>> {
        self.advance()?;
        self.name_as_key()
    }

    #[inline(always)]
    pub(super) fn name_as_key(&mut self) -> Result<Expression<'s>> {
        let kind = ExpressionKind::String(Cow::Borrowed(self.name()?));
        Ok(Expression { span: self.previous, kind })
    }

    /// bracketed_key → '[' expression ']'
    pub(super) fn bracketed_key(&mut self) -> Result<Expression<'s>> {
        self.advance()?;
        let key = self.expression()?;
        self.expect(Symbol(b']'))?;
        Ok(key)
    }

    /// call → [':' NAME] ('(' [expressions] ')' | constructor | STRING)
    fn call(&mut self) -> Result<Suffix<'s>> {
        let first = self.token.span;
        let method = if self.accept(Symbol(b':'))? { Some(self.name()?) } else { None };
        let arguments = match self.token.kind {
            Symbol(b'(') => {
                let opener = self.open()?;
                let is_empty =
                    self.at(Symbol(b')')) || self.grammar.early_list_ends && self.at_end_of_list();
                let list = if is_empty { Vec::new() } else { self.expressions()? };
                self.close(opener, Symbol(b')'))?;
                list
            }
            Symbol(b'{') => vec![self.constructor()?],
            Kind::String if self.grammar.closures => vec![self.string()?],
            _ => return self.fail("function arguments expected"),
        };
        Ok(Suffix::Call { method, arguments, span: first.to(self.previous) })
    }
}
