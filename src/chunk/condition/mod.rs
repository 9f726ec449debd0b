//! Rebuilds `and`, `or` and `not` from the row of jumps that Lua 4.0 compiles them to.
//!
//! Each operand ends in a jump: to a later operand, to the end of the row, or out of it. `not`
//! leaves no trace but in the jumps, so it comes back on the operands: `not (a and b)` gives
//! `not a or not b`, which compiles to the same.
//!
//! Constants make that a search. The compiler drops `1 and` and `nil or` altogether, and turns
//! `nil and` into a jump with no test, which no operand of an `or` can give.

mod leaf;

use std::collections::HashSet;
use std::ops::Range;

pub(super) use self::leaf::negation;
use super::MAX_DEPTH;
use super::code::Function;
use super::fuel::Fuel;
use super::tree::{Binary, Id, Kind, Tree, Unary};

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

/// What a row is to be read as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// The condition of a statement, which leaves the row if it is false.
    Condition,
    /// A value, which leaves the row if it is true.
    Value,
}

/// Whether a reading may have `nil` and `1` among its operands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Constants {
    Forbidden,
    Allowed,
}

/// A part of the row, as an expression that jumps to `exit` if its truth is `truth`, and
/// otherwise runs on.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Operand {
    branches: Range<usize>,
    exit: usize,
    truth: bool,
    /// How many enclosing `not`s end where it does, and so act on its last branch.
    negations: usize,
}

pub(super) struct Builder<'t, 'a> {
    pub(super) function: &'t Function<'a>,
    pub(super) tree: &'t mut Tree<'a>,
    pub(super) fuel: &'t mut Fuel,
    pub(super) row: &'t [Branch],
    pub(super) form: Form,
    pub(super) constants: Constants,
}

/// The operands that have no reading, and those that are being read.
type Tried = HashSet<Operand>;

impl Builder<'_, '_> {
    /// An expression that compiles to the row.
    pub(super) fn build(mut self) -> Option<Id> {
        let (length, truth) = (self.row.len(), self.form == Form::Value);
        let whole = Operand { branches: 0..length, exit: length + 1, truth, negations: 0 };
        self.operand(&whole, &mut Tried::new(), 0)
    }

    fn operand(&mut self, whole: &Operand, tried: &mut Tried, depth: usize) -> Option<Id> {
        match &self.row[whole.branches.clone()] {
            [] => return (whole.negations == 0).then(|| self.tree.constant(!whole.truth)),
            [branch] if branch.exit == whole.exit || matches!(branch.test, Test::Never) => {
                if let Some(leaf) = self.leaf(branch, whole) {
                    return Some(leaf);
                }
            }
            _ => {}
        }
        self.fuel.spend(whole.branches.len()).filter(|()| depth < MAX_DEPTH)?;
        if self.constants == Constants::Forbidden {
            // Without constants, one cut is as good as another.
            let (left, right) = self.cuts(whole).into_iter().next()?;
            return self.joined(&left, &right, tried, depth);
        }
        tried.insert(whole.clone()).then_some(())?;
        let found = self.compound(whole, tried, depth).or_else(|| {
            let (truth, negations) = (!whole.truth, whole.negations + 1);
            let inner =
                self.compound(&Operand { truth, negations, ..whole.clone() }, tried, depth)?;
            Some(self.tree.add(Kind::Unary(Unary::Not, inner), None))
        })?;
        tried.remove(whole);
        Some(found)
    }

    fn compound(&mut self, whole: &Operand, tried: &mut Tried, depth: usize) -> Option<Id> {
        self.cuts(whole).iter().find_map(|(left, right)| self.joined(left, right, tried, depth))
    }

    /// The ways to cut `whole` at an `and` or an `or`, the likeliest first. A left operand jumps
    /// if it is false before `and`, and if it is true before `or`.
    fn cuts(&self, whole: &Operand) -> Vec<(Operand, Operand)> {
        let Range { start, end } = whole.branches;
        let is_odd_allowed = self.constants == Constants::Allowed;
        // A dropped constant can end an operand, but not a value, and not under a `not`.
        let may_end_empty = is_odd_allowed
            && whole.negations == 0
            && (self.form == Form::Condition || end < self.row.len());
        let mut cuts = Vec::new();
        for truth in [false, true] {
            let exit = if truth == whole.truth { whole.exit } else { end };
            let mut reach = 0;
            for (cut, last) in (start + 1..).zip(&self.row[start..end]) {
                reach = if last.exit == exit { reach } else { reach.max(last.exit) };
                let fits = cut < end || may_end_empty && truth != whole.truth;
                if fits && reach <= cut && (last.exit == exit || is_odd_allowed) {
                    let left = Operand { branches: start..cut, exit, truth, negations: 0 };
                    cuts.push((left, Operand { branches: cut..end, ..*whole }));
                }
            }
        }
        // A cut in the middle keeps the recursion shallow in a long chain.
        cuts.sort_by_key(|(left, right)| {
            let last = &self.row[left.branches.end - 1];
            let is_idle = last.exit != left.exit && !matches!(last.test, Test::Never);
            let is_inverted = match last.test {
                Test::Always | Test::Never => left.truth,
                Test::Is(_, truth) if is_idle => left.truth == truth,
                Test::Is(_, truth) if whole.exit == end => left.truth != truth,
                _ => false,
            };
            (is_idle, is_inverted, left.branches.len().abs_diff(right.branches.len()))
        });
        cuts
    }

    fn joined(
        &mut self,
        left: &Operand,
        right: &Operand,
        tried: &mut Tried,
        depth: usize,
    ) -> Option<Id> {
        let operator = if left.truth { Binary::Or } else { Binary::And };
        self.fuel.spend(1)?;
        let first = self.operand(left, tried, depth + 1)?;
        // `a or (b or c)` compiles as `a or b or c` does.
        let mut later = vec![self.operand(right, tried, depth + 1)?];
        while let Kind::Binary(own, inner, last) = self.tree[later[later.len() - 1]].kind
            && own == operator
        {
            later.pop();
            later.extend([last, inner]);
        }
        let join = |left, right| self.tree.add(Kind::Binary(operator, left, right), None);
        Some(later.into_iter().rev().fold(first, join))
    }
}
