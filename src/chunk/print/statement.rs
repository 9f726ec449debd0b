//! Writes statements.

use super::Printer;
use super::layout::Gap;
use super::names::Role;
use crate::chunk::code::{For, Function, Instruction, Op};
use crate::chunk::error::Result;
use crate::chunk::tree::{Arm, Block, Id, Kind, Local, Statement};

impl<'a> Printer<'_, 'a> {
    /// An indented block, whose locals end with it.
    pub(super) fn block(&mut self, block: &Block) -> Result<()> {
        let outside = self.out.names.count();
        self.out.layout.indent();
        self.nested(|printer| printer.statements(block))?;
        self.out.layout.outdent();
        self.out.names.truncate(outside);
        Ok(())
    }

    pub(super) fn statements(&mut self, block: &Block) -> Result<()> {
        for (index, statement) in block.iter().enumerate() {
            let previous = index.checked_sub(1).map(|previous| &block[previous]);
            // Lua 3.2 takes a `%` after `until x` for more of the expression.
            if matches!(previous, Some(Statement::Repeat(_))) && self.starts_with_upvalue(statement)
            {
                self.token(";");
            }
            let stands_apart =
                |other| self.defines_function(other) || self.defines_function(statement);
            self.gap(if previous.is_some_and(stands_apart) { Gap::Paragraph } else { Gap::Line });
            let must_be_last =
                matches!(statement, Statement::Return { .. } | Statement::Break { .. });
            if must_be_last && index + 1 < block.len() {
                self.token("do ");
                self.statement(statement)?;
                self.token(" end");
            } else {
                self.statement(statement)?;
            }
            self.check_length()?;
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Statement) -> Result<()> {
        match statement {
            Statement::Local(local) => return self.local(local),
            Statement::Assign { targets, values, at } => {
                self.at = *at;
                self.assignment(targets, values)?;
                self.mark(*at);
            }
            Statement::Call(call) => return self.expression(*call),
            Statement::Do(body) => {
                self.token("do");
                self.block(body)?;
                self.closing("end");
            }
            Statement::If { arms, otherwise } => return self.branches(arms, otherwise.as_ref()),
            Statement::While(arm) => {
                self.arm("while ", arm, " do")?;
                self.closing("end");
            }
            Statement::Repeat(Arm { condition, body, .. }) => {
                self.token("repeat");
                self.block(body)?;
                self.closing("until ");
                self.expression(*condition)?;
            }
            Statement::For { kind, values, body } => return self.for_loop(*kind, values, body),
            Statement::Return { values, at } => {
                self.token(if values.is_empty() { "return" } else { "return " });
                self.list(values)?;
                self.mark(*at);
            }
            Statement::Break { at } => {
                self.token("break");
                self.mark(*at);
            }
        }
        Ok(())
    }

    fn local(&mut self, local: &Local) -> Result<()> {
        self.token("local ");
        let names = self.name_list(local.count, Role::Variable, local.is_surplus);
        if local.values.is_empty() {
            self.mark(local.at);
        } else {
            self.token(" = ");
            self.list(&local.values)?;
        }
        names.into_iter().for_each(|name| self.out.names.declare(name));
        Ok(())
    }

    fn assignment(&mut self, targets: &[Id], values: &[Id]) -> Result<()> {
        if let (&[target], &[value]) = (targets, values)
            && let Kind::Closure(function, captured) = &self.tree[value].kind
            && self.can_define(target)
        {
            return self.definition(target, function, captured);
        }
        for (index, &target) in targets.iter().enumerate() {
            if index > 0 {
                self.token(", ");
            }
            self.target(target)?;
        }
        self.token(" = ");
        self.list(values)
    }

    /// A variable has no instruction of its own before the store, and so no line.
    fn target(&mut self, target: Id) -> Result<()> {
        match self.tree[target].kind {
            Kind::Local(_) | Kind::Global(_) => self.unmarked(target),
            _ => self.expression(target),
        }
    }

    /// Whether `target = function` can be written as a `function` statement.
    fn can_define(&self, target: Id) -> bool {
        let is_variable = |id: Id| matches!(self.tree[id].kind, Kind::Local(_) | Kind::Global(_));
        let has_simple_name = match self.tree[target].kind {
            Kind::Field(table, name) => is_variable(table) && self.is_name(name),
            _ => is_variable(target),
        };
        has_simple_name && (self.is_main || self.out.traits.grammar.nested_definitions)
    }

    fn definition(
        &mut self,
        target: Id,
        function: &'a Function<'a>,
        captured: &[Id],
    ) -> Result<()> {
        self.token("function ");
        self.out.layout.mark(function.line);
        if let Kind::Field(table, name) = self.tree[target].kind {
            let is_method = self.is_method(name, function);
            self.unmarked(table)?;
            self.token(if is_method { ":" } else { "." });
            self.token(name);
            return self.closure(function, captured, is_method);
        }
        self.unmarked(target)?;
        self.closure(function, captured, false)
    }

    /// Both forms compile alike. Stripped code gets the `:` if the chunk calls `name` with one, or
    /// if the function uses its first parameter as an object.
    fn is_method(&self, name: &[u8], function: &Function<'_>) -> bool {
        let uses_object = |pair: &[Instruction<'_>]| {
            matches!((&pair[0].op, &pair[1].op), (Op::Local(0), Op::Field(_) | Op::Method(_)))
        };
        let takes_self = match function.locals.first() {
            Some(first) => first.name == b"self",
            None => self.out.methods.contains(name) || function.code.windows(2).any(uses_object),
        };
        function.parameters > 0 && takes_self && self.out.names.may_keep_next()
    }

    fn branches(&mut self, arms: &[Arm], otherwise: Option<&Block>) -> Result<()> {
        for (index, arm) in arms.iter().enumerate() {
            if index > 0 {
                self.gap(Gap::Line);
            }
            self.arm(if index == 0 { "if " } else { "elseif " }, arm, " then")?;
        }
        if let Some(block) = otherwise {
            self.closing("else");
            self.block(block)?;
        }
        self.closing("end");
        Ok(())
    }

    fn arm(&mut self, before: &str, arm: &Arm, after: &str) -> Result<()> {
        self.token(before);
        self.expression(arm.condition)?;
        self.token(after);
        self.block(&arm.body)
    }

    fn for_loop(&mut self, kind: For, mut values: &[Id], body: &Block) -> Result<()> {
        let outside = self.out.names.count();
        self.token("for ");
        let locals = match kind {
            For::Numeric => {
                let index = self.name_local(Role::Index, false);
                self.token(" = ");
                if let [range @ .., step] = values
                    && matches!(self.tree[*step].kind, Kind::Number(1.0))
                {
                    values = range;
                }
                [index, self.hidden_local(), self.hidden_local()]
            }
            For::Table => {
                let (table, key) = (self.hidden_local(), self.name_local(Role::Key, false));
                self.token(", ");
                let value = self.name_local(Role::Value, false);
                self.token(" in ");
                [table, key, value]
            }
        };
        self.list(values)?;
        self.token(" do");
        locals.into_iter().for_each(|local| self.out.names.declare(local));
        self.block(body)?;
        self.out.names.truncate(outside);
        self.closing("end");
        Ok(())
    }

    fn hidden_local(&mut self) -> super::names::Local {
        self.local_names.next();
        self.out.names.exactly(b"")
    }

    fn defines_function(&self, statement: &Statement) -> bool {
        let (Statement::Assign { values, .. } | Statement::Local(Local { values, .. })) = statement
        else {
            return false;
        };
        matches!(values[..], [value] if matches!(self.tree[value].kind, Kind::Closure(..)))
    }

    fn starts_with_upvalue(&self, statement: &Statement) -> bool {
        let first = match statement {
            Statement::Assign { targets, .. } => targets[0],
            Statement::Call(call) => *call,
            _ => return false,
        };
        let prefix = std::iter::successors(Some(first), |&id| self.prefix_of(id)).last();
        prefix.is_some_and(|id| matches!(self.tree[id].kind, Kind::Upvalue(_)))
    }
}
