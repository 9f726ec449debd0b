//! The operand for one jump, written so that the compiler folds no more and no less than it did.

use super::{Branch, Builder, Form, Operand, Test};
use crate::chunk::code::{Op, When};
use crate::chunk::tree::{Binary, Id, Kind, Precedence, Tree, Unary};

/// What compiles to `value` and a `NOT`. A `not` would rewrite the jumps inside `value` instead.
pub(in crate::chunk) fn negation(tree: &mut Tree<'_>, value: Id) -> Id {
    if has_jumps(tree, value) {
        compared_to_nil(tree, Binary::Equal, value)
    } else {
        tree.add(Kind::Unary(Unary::Not, value), None)
    }
}

/// The operand of what [`negation`] made.
fn negated(tree: &Tree<'_>, value: Id) -> Option<Id> {
    match tree[value].kind {
        Kind::Unary(Unary::Not, operand) => Some(operand),
        Kind::Binary(Binary::Equal, operand, _) if tree[value].at.is_none() => Some(operand),
        _ => None,
    }
}

fn has_jumps(tree: &Tree<'_>, value: Id) -> bool {
    tree.precedence(value) <= Precedence::Comparison && negated(tree, value).is_none()
}

/// The compiler makes a test of `== nil` and `~= nil`, unless the nil is pushed with another.
fn compared_to_nil(tree: &mut Tree<'_>, comparison: Binary, value: Id) -> Id {
    let nil = tree.constant(false);
    let nil = if matches!(tree[value].kind, Kind::Nil) { tree.one_and(nil) } else { nil };
    tree.add(Kind::Binary(comparison, value, nil), None)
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
    /// An expression that compiles to `branch` in the place of `operand`, if there is one.
    pub(super) fn leaf(&mut self, branch: &Branch, operand: &Operand) -> Option<Id> {
        let Operand { truth, negations, .. } = *operand;
        match branch.test {
            Test::Always | Test::Never if truth || negations > 0 => None,
            Test::Always => Some(self.nil(branch.at)),
            Test::Never => Some(self.tree.constant(true)),
            Test::Holds(comparison, left, right) => {
                let comparison = if truth { comparison } else { opposite(comparison) };
                Some(self.comparison(comparison, left, right, branch.at))
            }
            Test::Keeps(value, kept) => (kept == truth && negations == 0).then_some(value),
            Test::Last(value) => (0..negations).try_fold(value, |it, _| negated(self.tree, it)),
            Test::Is(value, tested) => Some(self.test(value, tested, branch, operand)),
        }
    }

    /// `== nil` compiles to a `NOT` and not to a jump, so it is written with `~=`.
    fn comparison(&mut self, operator: Binary, left: Id, right: Id, at: usize) -> Id {
        if operator == Binary::Equal
            && matches!(self.function.code[at].op, Op::Jump(When::Is(_), _))
        {
            let differs = self.comparison(Binary::NotEqual, left, right, at);
            return self.tree.add(Kind::Unary(Unary::Not, differs), None);
        }
        self.tree.add(Kind::Binary(operator, left, right), Some(at))
    }

    /// After another nil, it becomes a jump only if a label parts the two.
    fn nil(&mut self, at: usize) -> Id {
        let nil = self.tree.add(Kind::Nil, Some(at));
        let follows_nil =
            matches!(self.function.code[..at].last(), Some(it) if matches!(it.op, Op::Nil(_)));
        if follows_nil { self.tree.one_and(nil) } else { nil }
    }

    /// `value ~= nil` compiles to a test wherever it stands. The bare value is better, if it does.
    fn test(&mut self, value: Id, tested: bool, branch: &Branch, operand: &Operand) -> Id {
        let is_value = self.form == Form::Value;
        // No `and`, `or` or `then` adds a jump to the end of a value.
        let is_tested = !is_value || operand.branches.end < self.row.len();
        let would_be_kept = is_value && branch.exit >= self.row.len();
        match (operand.negations, tested == operand.truth) {
            (0, true) if is_tested && !would_be_kept && !self.would_fold(value, tested) => value,
            (0, false) if is_tested => negation(self.tree, value),
            (1, true) if is_tested && !has_jumps(self.tree, value) => value,
            (_, true) => compared_to_nil(self.tree, Binary::NotEqual, value),
            (_, false) => {
                let test = compared_to_nil(self.tree, Binary::NotEqual, value);
                self.tree.add(Kind::Unary(Unary::Not, test), None)
            }
        }
    }

    /// Whether the compiler would fuse `value` with a test for `truth`.
    fn would_fold(&self, value: Id, truth: bool) -> bool {
        match self.tree[value].kind {
            // One with no instruction of its own is pushed along with the nils before it.
            Kind::Nil => self.tree[value].at.is_some(),
            Kind::Number(number) => !truth && number.fract() == 0.0,
            _ => negated(self.tree, value).is_some() || has_jumps(self.tree, value),
        }
    }
}
