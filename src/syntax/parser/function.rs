//! Function definitions.

use super::{Opener, Parser};
use crate::syntax::error::Result;
use crate::syntax::token::Kind::{self, Symbol};
use crate::syntax::tree::{
    Expression, ExpressionKind, Function, LocalId, Span, StatementKind, Suffix,
};

const MAX_PARAMETERS: usize = 100;

impl<'s> Parser<'s, '_> {
    /// function_statement → FUNCTION NAME ['.' NAME | ':' NAME] body
    ///
    /// Some grammars take any run of `.name` in front of the `:`, and those without closures `[key]` too.
    pub(super) fn function_statement(&mut self) -> Result<StatementKind<'s>> {
        let is_placed_well = match (self.grammar.nested_definitions, self.grammar.closures) {
            (true, _) => true,
            (false, true) => self.scopes.in_main(),
            (false, false) => self.depth == 1,
        };
        self.require(is_placed_well, "`end' expected")?;
        let header = self.token.span;
        let opener = self.open()?;
        let base = self.named_variable()?;
        let mut suffixes = Vec::new();
        let mut is_method = false;
        while !is_method && (suffixes.is_empty() || self.grammar.dotted_definitions) {
            is_method = self.at(Symbol(b':'));
            suffixes.push(Suffix::Index(match self.token.kind {
                Symbol(b'.' | b':') => self.dotted_key()?,
                Symbol(b'[') if !self.grammar.closures => self.bracketed_key()?,
                _ => break,
            }));
        }
        let target = self.with_suffixes(base, suffixes);
        let targets = vec![self.target(target)?];
        let values = vec![self.body(header, opener, is_method)?];
        if self.grammar.functions_end_locals {
            self.scopes.forget_locals(self.previous.end());
        }
        Ok(StatementKind::Assign { targets, values })
    }

    /// function_expression → FUNCTION body
    pub(super) fn function_expression(&mut self) -> Result<Expression<'s>> {
        let keyword = self.advance()?;
        let opener = Opener { kind: Kind::Function, offset: self.lexer.position };
        let function = self.body(self.token.span, opener, false)?;
        Ok(Expression { span: keyword.to(function.span), ..function })
    }

    /// body → '(' parameters ')' block END
    fn body(&mut self, header: Span, opener: Opener, is_method: bool) -> Result<Expression<'s>> {
        self.scopes.enter_function();
        self.expect(Symbol(b'('))?;
        let mut parameters = Vec::from_iter(is_method.then(|| self.scopes.declare(b"self")));
        let varargs = self.parameters(&mut parameters)?.then(|| self.scopes.declare(b"arg"));
        self.expect(Symbol(b')'))?;
        let body = self.block()?;
        let closing = self.close(opener, Kind::End)?;
        let scope = self.scopes.leave_function();
        let (upvalues, tokens) = (scope.upvalues, scope.tokens);
        // Making the closure copies each upvalue, which is work for the function around it.
        self.scopes.function().tokens += upvalues.len();
        let function = Function { header, closing, parameters, varargs, upvalues, body, tokens };
        let kind = ExpressionKind::Function(Box::new(function));
        Ok(Expression { span: header.to(closing), kind })
    }

    /// parameters → [{ NAME ',' } (NAME | '...')]. Returns whether `...` was there.
    fn parameters(&mut self, parameters: &mut Vec<LocalId>) -> Result<bool> {
        let mut has_dots = false;
        let mut more = !self.at(Symbol(b')'));
        while more {
            has_dots = self.accept(Kind::Dots)?;
            if !has_dots {
                self.require(self.at(Kind::Name), "<name> or `...' expected")?;
                let name = self.name()?;
                self.room_for_locals(1)?;
                parameters.push(self.scopes.declare(name));
            }
            more = !has_dots && self.accept(Symbol(b','))?;
        }
        self.limit(parameters.len(), MAX_PARAMETERS, "parameters")?;
        Ok(has_dots)
    }
}
