//! Rebuilds `and`, `or` and `not` from the row of jumps that Lua 4.0 compiles them to.
//!
//! Each operand ends in a jump: to a later operand, to the end of the row, or out of it. `not`
//! leaves no trace but in the jumps, so it comes back on the operands: `not (a and b)` gives
//! `not a or not b`, which compiles to the same.

use std::ops::Range;

use super::MAX_DEPTH;
use super::tree::{Binary, Id, Kind, Precedence, Tree, Unary};

/// What makes a jump be taken.
#[derive(Clone, Copy)]
pub(super) enum Test {
    Always,
    Never,
    /// The value has this truth.
    Is(Id, bool),
    /// The same, and the value is then the result.
    Keeps(Id, bool),
    Holds(Binary, Id, Id),
    /// No jump, but the last operand of a value: it counts as leaving the row if it is true.
    Last(Id),
}

pub(super) struct Branch {
    pub(super) test: Test,
    /// The index of a later branch, or the row's length for its end, or one more to leave it.
    pub(super) exit: usize,
    /// The index of its instruction.
    pub(super) at: usize,
}

/// A part of the row, as an expression that jumps to `exit` if its truth is `truth`, and
/// otherwise runs on.
#[derive(Clone)]
struct Operand {
    branches: Range<usize>,
    exit: usize,
    truth: bool,
}

struct Builder<'t, 'a> {
    tree: &'t mut Tree<'a>,
    row: &'t [Branch],
    is_value: bool,
}

/// The condition of a statement, which leaves the row if it is false.
pub(super) fn condition(tree: &mut Tree<'_>, row: &[Branch]) -> Option<Id> {
    let whole = Operand { branches: 0..row.len(), exit: row.len() + 1, truth: false };
    Builder { tree, row, is_value: false }.build(whole, false, 0)
}

/// A value, which leaves the row if it is true.
pub(super) fn value(tree: &mut Tree<'_>, row: &[Branch]) -> Option<Id> {
    let whole = Operand { branches: 0..row.len(), exit: row.len() + 1, truth: true };
    Builder { tree, row, is_value: true }.build(whole, true, 0)
}

/// What compiles to `value` and a `NOT`. A `not` would rewrite the jumps inside `value` instead.
pub(super) fn negation(tree: &mut Tree<'_>, value: Id) -> Id {
    if has_jumps(tree, value) {
        tree.compared_to_nil(Binary::Equal, value)
    } else {
        tree.add(Kind::Unary(Unary::Not, value), None)
    }
}

fn has_jumps(tree: &Tree<'_>, value: Id) -> bool {
    tree.precedence(value) <= Precedence::Comparison
}

/// Lua 4.0 defines `a >= b` as `not (a < b)`, so this is exact even for NaN and tag methods.
fn opposite(comparison: Binary) -> Binary {
    match comparison {
        Binary::Equal => Binary::NotEqual,
        Binary::NotEqual => Binary::Equal,
        Binary::Less => Binary::GreaterEqual,
        Binary::GreaterEqual => Binary::Less,
        Binary::Greater => Binary::LessEqual,
        _ => Binary::Greater,
    }
}

impl Builder<'_, '_> {
    /// It `is_untested` if no `and`, `or` or `then` will add a jump to its last operand.
    fn build(&mut self, whole: Operand, is_untested: bool, depth: usize) -> Option<Id> {
        match &self.row[whole.branches.clone()] {
            _ if depth > MAX_DEPTH => return None,
            // The compiler drops a constant that never jumps.
            [] | [Branch { test: Test::Never, .. }] => {
                return Some(self.tree.constant(!whole.truth));
            }
            [branch] if branch.exit == whole.exit => {
                return self.leaf(branch, whole.truth, is_untested);
            }
            _ => {}
        }
        let operands = self.split(&whole)?;
        let operator = if operands[0].truth { Binary::Or } else { Binary::And };
        let (mut result, mut rest) = (None, &operands[..]);
        while let [first, ..] = rest {
            let negated = if operator == Binary::Or { self.negated_prefix(rest) } else { None };
            let (taken, later) = rest.split_at(negated.unwrap_or(1));
            let operand = if let [_, .., last] = taken {
                let branches = first.branches.start..last.branches.end;
                let opposite = Operand { branches, exit: last.exit, truth: !last.truth };
                let inner = self.build(opposite, true, depth + 1)?;
                self.tree.add(Kind::Unary(Unary::Not, inner), None)
            } else {
                self.build(first.clone(), is_untested && later.is_empty(), depth + 1)?
            };
            let join = |left| self.tree.add(Kind::Binary(operator, left, operand), None);
            (result, rest) = (Some(result.map_or(operand, join)), later);
        }
        result
    }

    /// The operands of the outermost `and` or `or`.
    fn split(&self, whole: &Operand) -> Option<Vec<Operand>> {
        let Range { start, end } = whole.branches;
        // Either every operand can take the exit, as in `if a and b`...
        let operands = self.leading_operands(whole);
        if let [_, .., last] = &operands[..] {
            return (last.branches.end == end).then_some(operands);
        }
        // ...or all but the last can skip to the end, as in `if a or b`.
        let skipping = Operand { branches: start..end, exit: end, truth: !whole.truth };
        let mut operands = self.leading_operands(&skipping);
        let last = operands.last().filter(|_| whole.exit != end)?.branches.end..end;
        operands.push(Operand { branches: last, ..*whole });
        Some(operands)
    }

    /// Cuts off the shortest parts that no jump leaves but by `whole`'s exit, while there are any.
    fn leading_operands(&self, whole: &Operand) -> Vec<Operand> {
        let (mut operands, mut start, mut reach) = (Vec::new(), whole.branches.start, 0);
        for index in whole.branches.clone() {
            if self.row[index].exit != whole.exit {
                reach = reach.max(self.row[index].exit);
            }
            if reach <= index + 1 {
                operands.push(Operand { branches: start..index + 1, ..*whole });
                start = index + 1;
            }
        }
        operands
    }

    /// How many operands of an `or` must be written as `not (nil and x)`, if the first must.
    /// Only `nil and` compiles to a jump with no test.
    fn negated_prefix(&self, operands: &[Operand]) -> Option<usize> {
        let always_exits = |operand: &Operand| {
            let last = self.row[operand.branches.clone()].last();
            last.is_some_and(|last| matches!(last.test, Test::Always) && last.exit == operand.exit)
        };
        let leading = operands[..operands.len() - 1].iter().take(MAX_DEPTH);
        let last = leading.take_while(|operand| always_exits(operand)).count();
        let can_be_negated = |branch: &Branch| match branch.test {
            Test::Keeps(..) => false,
            Test::Last(value) => matches!(self.tree[value].kind, Kind::Unary(Unary::Not, _)),
            _ => true,
        };
        let branches = operands[0].branches.start..operands[last].branches.end;
        (last > 0 && self.row[branches].iter().all(can_be_negated)).then_some(last + 1)
    }

    /// An expression whose truth is `truth` when the branch is taken.
    fn leaf(&mut self, branch: &Branch, truth: bool, is_untested: bool) -> Option<Id> {
        Some(match branch.test {
            Test::Always => {
                let constant = self.tree.constant(truth);
                self.tree[constant].at = Some(branch.at);
                constant
            }
            Test::Never => self.tree.constant(!truth),
            Test::Holds(comparison, left, right) => {
                let comparison = if truth { comparison } else { opposite(comparison) };
                self.tree.add(Kind::Binary(comparison, left, right), Some(branch.at))
            }
            Test::Keeps(value, kept) => (kept == truth).then_some(value)?,
            Test::Last(value) => match self.tree[value].kind {
                _ if truth => value,
                Kind::Unary(Unary::Not, operand) => operand,
                _ => return None,
            },
            Test::Is(value, tested) if tested == truth => {
                let gives_result = self.is_value && branch.exit >= self.row.len();
                if is_untested || gives_result || self.would_fold(value, truth) {
                    self.tree.compared_to_nil(Binary::NotEqual, value)
                } else {
                    value
                }
            }
            Test::Is(value, _) if is_untested => {
                let test = self.tree.compared_to_nil(Binary::NotEqual, value);
                self.tree.add(Kind::Unary(Unary::Not, test), None)
            }
            Test::Is(value, _) => negation(self.tree, value),
        })
    }

    /// Whether the compiler would fuse `value` with a test for `truth`. `~= nil` keeps them apart.
    fn would_fold(&self, value: Id, truth: bool) -> bool {
        match self.tree[value].kind {
            Kind::Unary(Unary::Not, _) => true,
            Kind::Number(number) => !truth && number.fract() == 0.0,
            _ => has_jumps(self.tree, value),
        }
    }
}
