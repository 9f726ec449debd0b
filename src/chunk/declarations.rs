//! Matches a function's locals with the names in its chunk, and joins those of one statement.
//!
//! The code does not tell `local a, b = b, a` from two statements. Only the debug information
//! does, and only with the original names does it matter.

use std::mem;

use super::code::{For, Function, Instruction, LocalName, Op};
use super::tree::{Block, Local, Statement, Tree};

/// The names of the locals in `body`, from the parameters on. None if they do not match the code.
pub(super) fn names<'a>(
    function: &'a Function<'a>,
    body: &mut Block,
    tree: &Tree<'_>,
) -> &'a [LocalName<'a>] {
    let parameters = function.parameters + usize::from(function.is_vararg);
    let Some(names) = function.locals.get(parameters..).filter(|_| !function.locals.is_empty())
    else {
        return &[];
    };
    let unnamed = count(body).saturating_sub(names.len());
    Surplus { code: &function.code, names, named: 0, unnamed }.mark(body);
    if count(body) != names.len() {
        return &[];
    }
    join(body, &mut { names }, &function.code, tree);
    &function.locals
}

fn count(block: &mut Block) -> usize {
    let in_statement = |statement: &mut Statement| {
        own_count(statement) + statement.blocks_mut().into_iter().map(count).sum::<usize>()
    };
    block.iter_mut().map(in_statement).sum()
}

/// How many names a statement takes, without its blocks.
fn own_count(statement: &Statement) -> usize {
    match statement {
        Statement::Local(local) if !local.is_surplus => local.count,
        Statement::For { .. } => For::SLOTS,
        _ => 0,
    }
}

/// Finds the locals that are none: `local a = 1, 2` has been read as `local a = 1 do local b = 2 end`.
struct Surplus<'f, 'a> {
    code: &'f [Instruction<'a>],
    names: &'f [LocalName<'a>],
    /// How many of `names` the statements so far have taken.
    named: usize,
    /// How many more locals there are than names.
    unnamed: usize,
}

impl Surplus<'_, '_> {
    fn mark(&mut self, block: &mut Block) {
        let mut follows_local = false;
        for statement in block {
            if let Statement::Do(inner) = statement
                && follows_local
                && let [values @ .., Statement::Call(_)] | values = &mut inner[..]
                && values.iter().all(|each| matches!(each, Statement::Local(_)))
                && matches!(values.last(), Some(Statement::Local(last)) if !self.is_named_by(last.at))
            {
                for value in values {
                    if let Statement::Local(local) = value
                        && let Some(left) = self.unnamed.checked_sub(local.count)
                    {
                        (local.is_surplus, self.unnamed) = (true, left);
                    }
                }
            }
            follows_local = matches!(statement, Statement::Local(_));
            self.named += own_count(statement);
            statement.blocks_mut().into_iter().for_each(|inner| self.mark(inner));
        }
    }

    /// Whether a new statement declares the next name, no later than the instruction `at`.
    fn is_named_by(&self, at: usize) -> bool {
        matches!(self.names.get(self.named.saturating_sub(1)..), Some([previous, next, ..])
            if next.statement != previous.statement && !next.statement.is_after(&self.code[at]))
    }
}

fn join(
    block: &mut Block,
    names: &mut &[LocalName<'_>],
    code: &[Instruction<'_>],
    tree: &Tree<'_>,
) {
    let mut previous_statement = None;
    for mut statement in mem::take(block) {
        match &mut statement {
            Statement::Local(local) if !local.is_surplus => {
                let own_statement = Some(names[0].statement);
                *names = &names[local.count..];
                if mem::replace(&mut previous_statement, own_statement) == own_statement
                    && let Some(Statement::Local(earlier)) = block.last_mut()
                    && can_join(earlier, local, code, tree)
                {
                    earlier.values.append(&mut local.values);
                    (earlier.count, earlier.at) = (earlier.count + local.count, local.at);
                    continue;
                }
            }
            Statement::For { .. } => *names = &names[For::SLOTS..],
            _ => {}
        }
        statement.blocks_mut().into_iter().for_each(|inner| join(inner, names, code, tree));
        block.push(statement);
    }
}

fn can_join(earlier: &Local, later: &Local, code: &[Instruction<'_>], tree: &Tree<'_>) -> bool {
    let ends_with_call = earlier.values.last().is_some_and(|&value| tree.is_call(value));
    let is_independent =
        |each: &Instruction<'_>| !matches!(each.op, Op::Local(slot) if slot >= earlier.first_slot);
    !earlier.is_surplus
        && earlier.values.len() == earlier.count
        && code[later.start..=later.at].iter().all(is_independent)
        && !(ends_with_call && later.values.is_empty())
}
