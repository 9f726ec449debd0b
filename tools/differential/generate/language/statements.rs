//! Declarations, assignments, branches, loops and functions, nested to a given depth.

use std::ops::RangeInclusive;

use super::Writer;
use super::scope::{Access, Kind};
use crate::program::{Block, Statement};

/// Lua 3.2 allows a function 32 locals. The rest is room for the loops still to be nested.
const MOST_LOCALS: usize = 18;

const STORED_KINDS: [Kind; 5] = [Kind::Number, Kind::Number, Kind::Text, Kind::Table, Kind::Any];

impl Writer<'_> {
    /// The statements of one block, whose locals end with it.
    pub(super) fn statements(&mut self, length: RangeInclusive<i32>, depth: u32) -> Vec<Statement> {
        let outside = self.scope.local_count();
        let statements = self.dice.repeat(length, || self.statement(depth));
        self.scope.leave_block(outside);
        statements
    }

    fn statement(&mut self, depth: u32) -> Statement {
        let has_room = self.scope.local_count() < MOST_LOCALS;
        let has_for = self.dialect.has_for_and_break();
        match self.dice.roll(0..=if depth == 0 { 11 } else { 20 }) {
            0..=2 if has_room => self.declaration(),
            3..=5 => self.assignment(),
            6 => self.risk(),
            7 => Statement::line(self.call(1)),
            12 | 13 => self.branches(depth - 1),
            14 => self.counted_loop(depth - 1),
            15 | 16 if has_for => self.numeric_for(depth - 1),
            17 if has_for => self.table_for(depth - 1),
            18 => Statement::block("do", self.statements(1..=4, depth - 1), "end"),
            19 | 20 if has_room => self.function(depth - 1),
            _ => Statement::line(format!("show({})", self.values())),
        }
    }

    /// Declares a local of a random name, and returns the name.
    fn declare(&mut self, kind: Kind, access: Access) -> String {
        let name = self.expand("local-name");
        self.scope.declare(&name, kind, access);
        name
    }

    fn declaration(&mut self) -> Statement {
        // The values come first: they cannot see the names that they initialise.
        let (kinds, values) = if self.dice.one_in(3) {
            (self.dice.repeat(1..=3, || Kind::Any), self.values())
        } else {
            let kinds = self.dice.repeat(1..=2, || *self.dice.pick(&STORED_KINDS));
            let values: Vec<_> = kinds.iter().map(|&kind| self.expression(kind)).collect();
            (kinds, values.join(", "))
        };
        let names: Vec<_> = kinds.iter().map(|&kind| self.declare(kind, Access::Free)).collect();
        Statement::line(format!("local {} = {values}", names.join(", ")))
    }

    fn assignment(&self) -> Statement {
        let (targets, mut values): (Vec<_>, Vec<_>) =
            self.dice.repeat(1..=3, || self.target_and_value()).into_iter().flatten().unzip();
        if targets.is_empty() {
            return Statement::line(self.call(1));
        }
        if self.dice.one_in(6) {
            values.push(self.values());
        }
        Statement::line(format!("{} = {}", targets.join(", "), values.join(", ")))
    }

    fn target_and_value(&self) -> Option<(String, String)> {
        if self.dice.one_in(4) {
            return Some((self.field()?, self.expression(Kind::Any)));
        }
        let variable = self.scope.pick(self.dice, |it| it.access != Access::ReadOnly)?;
        let name = &variable.name;
        let value = match (variable.access, variable.kind) {
            (Access::Advance(operator), _) => {
                format!("{name} {operator} {}", self.expand("stride"))
            }
            (_, Kind::Number) if self.dice.one_in(2) => {
                format!("{name} + {}", self.expand("number"))
            }
            (_, Kind::Number | Kind::Text) => {
                format!("bounded({})", self.expression(variable.kind))
            }
            (_, kind) => self.expression(kind),
        };
        Some((name.clone(), value))
    }

    fn risk(&mut self) -> Statement {
        self.scope.enter_function();
        let expression = self.risky_expression();
        self.scope.leave_function();
        Statement::line(format!("attempt(function () show({expression}) end)"))
    }

    fn branches(&mut self, depth: u32) -> Statement {
        let mut headings = vec![format!("if {} then", self.expression(Kind::Any))];
        headings.extend(
            self.dice.repeat(0..=1, || format!("elseif {} then", self.expression(Kind::Any))),
        );
        headings.extend(self.dice.repeat(0..=1, || "else".to_owned()));
        let block = |heading| Block { heading, body: self.statements(1..=3, depth) };
        Statement { blocks: headings.into_iter().map(block).collect(), last_line: "end".to_owned() }
    }

    fn counted_loop(&mut self, depth: u32) -> Statement {
        let outside = self.scope.local_count();
        self.scope.declare("turn", Kind::Number, Access::ReadOnly);
        // `until` does not see the body's locals, so both loops take a condition from out here.
        let (turns, condition) = (self.dice.roll(1..=3), self.expression(Kind::Any));
        let (start, end) = if self.dice.one_in(2) {
            (format!("while turn < {turns} and ({condition}) do"), "end".to_owned())
        } else {
            ("repeat".to_owned(), format!("until turn >= {turns} or ({condition})"))
        };
        let heading = format!("do local turn = 0 {start} turn = turn + 1");
        Statement::block(heading, self.loop_body(outside, depth), format!("{end} end"))
    }

    fn numeric_for(&mut self, depth: u32) -> Statement {
        let outside = self.scope.local_count();
        let (range, direction) = *self.dice.pick(&[("rising", '+'), ("falling", '-')]);
        let name = self.declare(Kind::Number, Access::Advance(direction));
        let heading = format!("for {name} = {} do", self.expand(range));
        Statement::block(heading, self.loop_body(outside, depth), "end")
    }

    /// The table is a new one, so that the body cannot insert into it.
    fn table_for(&mut self, depth: u32) -> Statement {
        let outside = self.scope.local_count();
        let table = self.constructor(1);
        let key = self.declare(Kind::Any, Access::ReadOnly);
        let value = self.declare(Kind::Any, Access::Free);
        let heading = format!("for {key}, {value} in {table} do");
        Statement::block(heading, self.loop_body(outside, depth), "end")
    }

    /// Also ends the scope of the loop's own variables, which are those after `outside`.
    fn loop_body(&mut self, outside: usize, depth: u32) -> Vec<Statement> {
        let mut body = self.statements(1..=4, depth);
        if self.dialect.has_for_and_break() && self.dice.one_in(3) {
            // As an inner block, the body so far cannot shadow what the condition names.
            body = vec![
                Statement::block("do", body, "end"),
                Statement::line(format!("if {} then break end", self.expression(Kind::Any))),
            ];
        }
        self.scope.leave_block(outside);
        body
    }

    fn function(&mut self, depth: u32) -> Statement {
        self.scope.enter_function();
        let mut parameters = vec![self.declare(Kind::Number, Access::Free)];
        parameters.extend(self.dice.repeat(0..=2, || self.declare(Kind::Any, Access::Free)));
        if self.dice.one_in(3) {
            parameters.push("...".to_owned());
            self.scope.declare("arg", Kind::Table, Access::Free);
        }
        let mut body = self.dice.repeat(0..=3, || self.statement(depth));
        let condition = self.expression(Kind::Any);
        body.push(Statement::line(format!("if {condition} then return {} end", self.values())));
        let results = if self.dice.one_in(5) { String::new() } else { self.values() };
        self.scope.leave_function();

        let name = self.declare(Kind::Function, Access::ReadOnly);
        let heading = format!("local {name} = function ({})", parameters.join(", "));
        let use_it = format!("show({name}({}))", self.expand("first-arguments"));
        Statement::block(heading, body, format!("return {results} end {use_it}"))
    }
}
