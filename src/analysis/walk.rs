//! Visits every statement and expression, and says of each expression what its value is for.

use crate::syntax::tree::{
    Arm, Block, Chunk, Comparison, Expression, ExpressionKind, Function, LocalId, Operator, Part,
    Span, Statement, StatementKind, Suffix,
};

/// What becomes of an expression's value. It passes through parentheses, `and` and `or`.
#[derive(Clone, Copy)]
pub(crate) enum Usage<'a> {
    /// The expression is a call that stands as a statement.
    Discarded,
    /// The expression is the target of an assignment.
    Target,
    /// All that counts is whether it is nil.
    Tested,
    /// It is indexed or called.
    Prefix,
    /// It is calculated with, ordered, or used as a key.
    Operand,
    /// It is turned into text.
    Text,
    /// It is compared for equality with this.
    Equated(&'a Expression<'a>),
    /// It is the only value that this local ever has.
    Named(LocalId),
    /// It is stored, passed or returned.
    Passed,
}

/// What stands around the node that is being visited, outermost first.
#[derive(Default)]
pub(crate) struct Ancestors<'a> {
    /// Without the main chunk.
    pub(crate) functions: Vec<(&'a Function<'a>, Span)>,
    pub(crate) loops: Vec<Span>,
    /// The `repeat` loop in whose condition the node stands.
    pub(crate) until: Option<&'a Arm<'a>>,
}

pub(crate) trait Visitor<'a> {
    fn ancestors(&mut self) -> &mut Ancestors<'a>;

    fn statement(&mut self, statement: &'a Statement<'a>);

    fn expression(&mut self, expression: &'a Expression<'a>, usage: Usage<'a>);

    /// What the function `callee` does with the argument at `index`.
    fn argument_usage(&self, _callee: &'a Expression<'a>, _index: usize) -> Usage<'a> {
        Usage::Passed
    }
}

pub(crate) fn walk<'a>(chunk: &'a Chunk<'a>, visitor: &mut impl Visitor<'a>) {
    Walker { chunk, visitor }.block(&chunk.main.body);
}

struct Walker<'a, 'v, V> {
    chunk: &'a Chunk<'a>,
    visitor: &'v mut V,
}

impl<'a, V: Visitor<'a>> Walker<'a, '_, V> {
    fn block(&mut self, block: &'a Block<'a>) {
        block.iter().for_each(|statement| self.statement(statement));
    }

    fn statement(&mut self, statement: &'a Statement<'a>) {
        self.visitor.statement(statement);
        match &statement.kind {
            StatementKind::Assign { targets, values } => {
                self.each(targets, Usage::Target);
                self.each(values, Usage::Passed);
            }
            StatementKind::Local { names, values } => {
                for (index, value) in values.iter().enumerate() {
                    let constant = names.get(index).filter(|&&name| !self.chunk[name].is_assigned);
                    self.expression(
                        value,
                        constant.map_or(Usage::Passed, |&name| Usage::Named(name)),
                    );
                }
            }
            StatementKind::Call(call) => self.expression(call, Usage::Discarded),
            StatementKind::Do(block) => self.block(block),
            StatementKind::If { arms, otherwise } => {
                for arm in arms {
                    self.expression(&arm.condition, Usage::Tested);
                    self.block(&arm.body);
                }
                otherwise.iter().for_each(|block| self.block(block));
            }
            StatementKind::Repeat(arm) => {
                self.loop_body(statement, &arm.body);
                let outer = self.visitor.ancestors().until.replace(arm);
                self.expression(&arm.condition, Usage::Tested);
                self.visitor.ancestors().until = outer;
            }
            StatementKind::While(arm) => {
                self.expression(&arm.condition, Usage::Tested);
                self.loop_body(statement, &arm.body);
            }
            StatementKind::NumericFor(each) => {
                self.each([&each.first, &each.limit].into_iter().chain(&each.step), Usage::Operand);
                self.loop_body(statement, &each.body);
            }
            StatementKind::TableFor(each) => {
                self.expression(&each.table, Usage::Passed);
                self.loop_body(statement, &each.body);
            }
            StatementKind::Return(values) => self.each(values, Usage::Passed),
            StatementKind::Break => {}
        }
    }

    fn loop_body(&mut self, statement: &Statement<'a>, body: &'a Block<'a>) {
        self.visitor.ancestors().loops.push(statement.span);
        self.block(body);
        self.visitor.ancestors().loops.pop();
    }

    fn each(
        &mut self,
        expressions: impl IntoIterator<Item = &'a Expression<'a>>,
        usage: Usage<'a>,
    ) {
        expressions.into_iter().for_each(|expression| self.expression(expression, usage));
    }

    fn expression(&mut self, expression: &'a Expression<'a>, usage: Usage<'a>) {
        self.visitor.expression(expression, usage);
        match &expression.kind {
            ExpressionKind::Nil
            | ExpressionKind::Number(_)
            | ExpressionKind::String(_)
            | ExpressionKind::Variable(_) => {}
            ExpressionKind::Function(function) => {
                self.visitor.ancestors().functions.push((function, expression.span));
                self.block(&function.body);
                self.visitor.ancestors().functions.pop();
            }
            ExpressionKind::Table(parts) => parts.iter().for_each(|part| self.part(part)),
            ExpressionKind::Suffixed(base, suffixes) => self.suffixed(base, suffixes),
            ExpressionKind::Parenthesized(inner) => self.expression(inner, usage),
            ExpressionKind::Not(inner) => self.expression(inner, Usage::Tested),
            ExpressionKind::Negate(inner) => self.expression(inner, Usage::Operand),
            ExpressionKind::Concat(operands) => self.each(&**operands, Usage::Text),
            ExpressionKind::Chain(first, rest) if rest[0].0.is_logical() => {
                self.logic(first, rest, usage)
            }
            ExpressionKind::Chain(first, rest) => {
                self.expression(first, Usage::Operand);
                self.each(rest.iter().map(|(_, operand)| operand), Usage::Operand);
            }
            ExpressionKind::Compare(Comparison::Equal | Comparison::NotEqual, sides) => {
                self.expression(&sides[0], Usage::Equated(&sides[1]));
                self.expression(&sides[1], Usage::Equated(&sides[0]));
            }
            ExpressionKind::Compare(_, sides) | ExpressionKind::Power(sides) => {
                self.each(&**sides, Usage::Operand)
            }
        }
    }

    fn part(&mut self, part: &'a Part<'a>) {
        match part {
            Part::List(items) => self.each(&**items, Usage::Passed),
            Part::Record(fields) => {
                for [key, value] in fields {
                    self.expression(key, Usage::Operand);
                    self.expression(value, Usage::Passed);
                }
            }
        }
    }

    fn suffixed(&mut self, base: &'a Expression<'a>, suffixes: &'a [Suffix<'a>]) {
        // Nothing looks into `(f)(x)` for the function, so `f` has to count as handed on.
        let is_parenthesized = matches!(base.kind, ExpressionKind::Parenthesized(_));
        self.expression(base, if is_parenthesized { Usage::Passed } else { Usage::Prefix });
        for (position, suffix) in suffixes.iter().enumerate() {
            match suffix {
                Suffix::Index(key) => self.expression(key, Usage::Operand),
                Suffix::Call { method: None, arguments, .. } if position == 0 => {
                    for (index, argument) in arguments.iter().enumerate() {
                        self.expression(argument, self.visitor.argument_usage(base, index));
                    }
                }
                Suffix::Call { arguments, .. } => self.each(arguments, Usage::Passed),
            }
        }
    }

    /// A later `and` replaces every true value, and a later `or` every nil.
    fn logic(
        &mut self,
        first: &'a Expression<'a>,
        rest: &'a [(Operator, Expression<'a>)],
        usage: Usage<'a>,
    ) {
        let last = |wanted: Operator| rest.iter().rposition(|(operator, _)| *operator == wanted);
        let (last_and, last_or) = (last(Operator::And), last(Operator::Or));
        for (index, operand) in operands(first, rest).enumerate() {
            let usage = match (last_and >= Some(index), last_or >= Some(index), usage) {
                (true, true, _) | (_, _, Usage::Tested) => Usage::Tested,
                (true, false, _) => Usage::Passed,
                (false, _, _) => usage,
            };
            self.expression(operand, usage);
        }
    }
}

/// Every operand of a chain, from the left.
pub(crate) fn operands<'a>(
    first: &'a Expression<'a>,
    rest: &'a [(Operator, Expression<'a>)],
) -> impl Iterator<Item = &'a Expression<'a>> {
    std::iter::once(first).chain(rest.iter().map(|(_, operand)| operand))
}
