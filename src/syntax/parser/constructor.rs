//! Table constructors. List items and record fields never mix: a `;` parts them.

use std::mem::discriminant;

use super::{MAX_DEPTH, Parser};
use crate::syntax::error::Result;
use crate::syntax::token::Kind::{self, Symbol};
use crate::syntax::tree::{Expression, ExpressionKind, Part};

impl<'s> Parser<'s, '_> {
    /// constructor → '{' [part] [';' [part]] '}', with parts of different kinds
    ///
    /// Without closures, the list part has to come first.
    pub(super) fn constructor(&mut self) -> Result<Expression<'s>> {
        let start = self.token.span;
        let opener = self.open()?;
        let first = self.part(false)?;
        let mut second = None;
        let may_go_on = self.grammar.closures || !matches!(first, Some(Part::Record(_)));
        if may_go_on && self.accept(Symbol(b';'))? {
            second = self.part(!self.grammar.closures)?;
            let is_valid = match (&first, &second) {
                (Some(first), Some(second)) => discriminant(first) != discriminant(second),
                (None, None) => !self.at(Symbol(b';')),
                _ => true,
            };
            self.require(is_valid, "invalid constructor syntax")?;
        }
        let span = start.to(self.close(opener, Symbol(b'}'))?);
        let parts: Box<[_]> = match (first, second) {
            (Some(first), Some(second)) => Box::new([first, second]),
            (Some(only), None) | (None, Some(only)) => Box::new([only]),
            (None, None) => Box::new([]),
        };
        Ok(Expression { span, kind: ExpressionKind::Table(parts) })
    }

    /// part → field { ',' field } [','] | expression { ',' expression } [',']
    fn part(&mut self, must_be_record: bool) -> Result<Option<Part<'s>>> {
        if self.at_end_of_part() {
            return Ok(None);
        }
        let is_record = must_be_record
            || self.at(Symbol(b'['))
            || self.at(Kind::Name) && self.peek()? == Symbol(b'=');
        if is_record && self.at(Kind::Name) && self.grammar.resolves_first_field {
            self.resolve(self.token.span.of(self.lexer.source))?;
        }
        Ok(Some(if is_record {
            Part::Record(self.items(Self::field, |parser| &mut parser.open_fields)?)
        } else {
            Part::List(self.items(Self::item, |parser| &mut parser.open_items)?)
        }))
    }

    /// The items gather on a stack, so that each of a data file's many lists takes one allocation.
    fn items<T>(
        &mut self,
        push_item: impl Fn(&mut Self) -> Result<()>,
        stack: impl Fn(&mut Self) -> &mut Vec<T>,
    ) -> Result<Box<[T]>> {
        let start = stack(self).len();
        loop {
            push_item(self)?;
            if !self.accept(Symbol(b','))? || self.at_end_of_part() {
                return Ok(stack(self).split_off(start).into());
            }
        }
    }

    fn at_end_of_part(&self) -> bool {
        matches!(self.token.kind, Symbol(b';' | b'}'))
    }

    /// Most of a data file is numbers in lists, which are made in place.
    #[inline]
    fn item(&mut self) -> Result<()> {
        if self.at_lone_number() {
            let (span, kind) = (self.token.span, ExpressionKind::Number(self.lexer.number));
            self.open_items.push(Expression { span, kind });
            return self.step();
        }
        let item = self.expression()?;
        self.open_items.push(item);
        Ok(())
    }

    fn at_lone_number(&self) -> bool {
        let rest = &self.lexer.source[self.lexer.position..];
        self.at(Kind::Number)
            && self.depth < MAX_DEPTH
            && matches!(rest, [b',' | b'}', ..] | [b' ', b'}', ..])
    }

    /// field → (NAME | '[' expression ']') '=' expression
    fn field(&mut self) -> Result<()> {
        let key = match self.token.kind {
            Kind::Name => self.name_as_key()?,
            Symbol(b'[') if self.grammar.computed_keys => self.bracketed_key()?,
            _ => return self.fail("<name> or `[' expected"),
        };
        self.expect(Symbol(b'='))?;
        let value = self.expression()?;
        self.open_fields.push([key, value]);
        Ok(())
    }
}
