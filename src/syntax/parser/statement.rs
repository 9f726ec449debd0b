//! Blocks and statements.

use super::{Opener, Parser};
use crate::syntax::error::Result;
use crate::syntax::token::Kind::{self, Symbol};
use crate::syntax::tree::{
    Arm, Block, Expression, ExpressionKind, NumericFor, Statement, StatementKind, TableFor,
    Variable,
};

const MAX_TARGETS: usize = 100;

impl<'s> Parser<'s, '_> {
    /// block → { statement [';'] }, with `return` and `break` only at the end
    pub(super) fn block(&mut self) -> Result<Block<'s>> {
        self.descend()?;
        let slots = self.scopes.slots_in_use();
        let mut block = Block::new();
        while !(self.token.kind.ends_block()
            || self.grammar.semicolon_ends_block && self.at(Symbol(b';')))
        {
            let first = self.token.span;
            let kind = self.statement()?;
            let is_last = matches!(kind, StatementKind::Return(_) | StatementKind::Break);
            block.push(Statement { span: first.to(self.previous), kind });
            self.accept(Symbol(b';'))?;
            if is_last {
                break;
            }
        }
        self.scopes.release(slots);
        self.depth -= 1;
        Ok(block)
    }

    fn statement(&mut self) -> Result<StatementKind<'s>> {
        match self.token.kind {
            Kind::If => self.if_statement(),
            Kind::While => self.while_statement(),
            Kind::Do if self.grammar.closures => self.do_statement(),
            Kind::For => self.for_statement(),
            Kind::Repeat => self.repeat_statement(),
            Kind::Function => self.function_statement(),
            Kind::Local => self.local_statement(),
            Kind::Name | Symbol(b'%') => self.call_or_assignment(),
            Symbol(b'(') if self.grammar.suffixed_parentheses => self.call_or_assignment(),
            Kind::Return => self.return_statement(),
            Kind::Break => self.break_statement(),
            _ => self.fail("<statement> expected"),
        }
    }

    /// if → IF expression THEN block { ELSEIF expression THEN block } [ELSE block] END
    fn if_statement(&mut self) -> Result<StatementKind<'s>> {
        let opener = self.open()?;
        let mut arms = Vec::new();
        while arms.is_empty() || self.accept(Kind::Elseif)? {
            let condition = self.expression()?;
            self.expect(Kind::Then)?;
            arms.push(Arm { condition, body: self.block()? });
        }
        let otherwise = if self.accept(Kind::Else)? { Some(self.block()?) } else { None };
        self.close(opener, Kind::End)?;
        Ok(StatementKind::If { arms, otherwise })
    }

    /// while → WHILE expression DO block END
    fn while_statement(&mut self) -> Result<StatementKind<'s>> {
        let opener = self.open()?;
        let condition = self.expression()?;
        self.expect(Kind::Do)?;
        let body = self.loop_body(opener, Kind::End)?;
        Ok(StatementKind::While(Box::new(Arm { condition, body })))
    }

    /// do → DO block END
    fn do_statement(&mut self) -> Result<StatementKind<'s>> {
        let opener = self.open()?;
        let body = self.block()?;
        self.close(opener, Kind::End)?;
        Ok(StatementKind::Do(body))
    }

    /// repeat → REPEAT block UNTIL expression
    fn repeat_statement(&mut self) -> Result<StatementKind<'s>> {
        let opener = self.open()?;
        let body = self.loop_body(opener, Kind::Until)?;
        Ok(StatementKind::Repeat(Box::new(Arm { condition: self.expression()?, body })))
    }

    /// for → FOR NAME (numeric_for | table_for)
    fn for_statement(&mut self) -> Result<StatementKind<'s>> {
        let opener = self.open()?;
        let name = self.name()?;
        let slots = self.scopes.slots_in_use();
        let statement = match self.token.kind {
            Symbol(b'=') => self.numeric_for(opener, name),
            Symbol(b',') => self.table_for(opener, name),
            _ => self.fail("`=' or `,' expected"),
        };
        self.scopes.release(slots);
        statement
    }

    /// numeric_for → '=' expression ',' expression [',' expression] DO block END
    fn numeric_for(&mut self, opener: Opener, name: &'s [u8]) -> Result<StatementKind<'s>> {
        self.advance()?;
        let first = self.expression()?;
        self.expect(Symbol(b','))?;
        let limit = self.expression()?;
        let step = if self.accept(Symbol(b','))? { Some(self.expression()?) } else { None };
        self.room_for_locals(3)?;
        self.expect(Kind::Do)?;
        let variable = self.scopes.declare(name);
        self.scopes.reserve_slot();
        self.scopes.reserve_slot();
        let body = self.loop_body(opener, Kind::End)?;
        Ok(StatementKind::NumericFor(Box::new(NumericFor { variable, first, limit, step, body })))
    }

    /// table_for → ',' NAME 'in' expression DO block END, where `in` is an ordinary name
    fn table_for(&mut self, opener: Opener, key: &'s [u8]) -> Result<StatementKind<'s>> {
        self.advance()?;
        let value = self.name()?;
        self.require(self.token.span.of(self.lexer.source) == b"in", "`in' expected")?;
        self.advance()?;
        let table = self.expression()?;
        self.room_for_locals(3)?;
        self.expect(Kind::Do)?;
        self.scopes.reserve_slot();
        let (key, value) = (self.scopes.declare(key), self.scopes.declare(value));
        let body = self.loop_body(opener, Kind::End)?;
        Ok(StatementKind::TableFor(Box::new(TableFor { key, value, table, body })))
    }

    fn loop_body(&mut self, opener: Opener, closer: Kind) -> Result<Block<'s>> {
        self.scopes.function().open_loops += 1;
        let body = self.block()?;
        self.scopes.function().open_loops -= 1;
        self.close(opener, closer)?;
        Ok(body)
    }

    /// local → LOCAL NAME { ',' NAME } ['=' expressions]
    fn local_statement(&mut self) -> Result<StatementKind<'s>> {
        self.advance()?;
        let mut names = Vec::new();
        while names.is_empty() || self.accept(Symbol(b','))? {
            names.push(self.name()?);
            self.room_for_locals(names.len())?;
        }
        let values = if self.accept(Symbol(b'='))? { self.expressions()? } else { Vec::new() };
        let names = names.into_iter().map(|name| self.scopes.declare(name)).collect();
        Ok(StatementKind::Local { names, values })
    }

    /// call_or_assignment → suffixed | suffixed { ',' suffixed } '=' expressions
    fn call_or_assignment(&mut self) -> Result<StatementKind<'s>> {
        let first = self.suffixed()?;
        if first.is_call() && !matches!(first.kind, ExpressionKind::Parenthesized(_)) {
            return Ok(StatementKind::Call(first));
        }
        let mut targets = vec![self.target(first)?];
        while self.accept(Symbol(b','))? {
            let next = self.suffixed()?;
            targets.push(self.target(next)?);
            self.limit(targets.len(), MAX_TARGETS, "variables in a multiple assignment")?;
        }
        self.expect(Symbol(b'='))?;
        Ok(StatementKind::Assign { targets, values: self.expressions()? })
    }

    /// Checks that `target` can be assigned, and notes that it is.
    pub(super) fn target(&mut self, target: Expression<'s>) -> Result<Expression<'s>> {
        let is_value = matches!(
            target.kind,
            ExpressionKind::Variable(Variable::Upvalue(_)) | ExpressionKind::Parenthesized(_)
        );
        self.require(!is_value && !target.is_call(), "syntax error")?;
        if let ExpressionKind::Variable(Variable::Local(id)) = target.kind {
            self.scopes.mark_assigned(id);
        }
        Ok(target)
    }

    /// return → RETURN [expressions]
    fn return_statement(&mut self) -> Result<StatementKind<'s>> {
        self.advance()?;
        let is_bare = self.at_end_of_list();
        Ok(StatementKind::Return(if is_bare { Vec::new() } else { self.expressions()? }))
    }

    pub(super) fn at_end_of_list(&self) -> bool {
        let is_closed = self.grammar.early_list_ends && self.at(Symbol(b')'));
        is_closed || self.token.kind.ends_block() || self.at(Symbol(b';'))
    }

    /// break → BREAK
    fn break_statement(&mut self) -> Result<StatementKind<'s>> {
        let in_loop = self.scopes.function().open_loops > 0;
        self.require(in_loop, "no loop to break")?;
        self.advance()?;
        Ok(StatementKind::Break)
    }
}
