//! Parses a row of steps into nested statements, by recursive descent.
//!
//! A reading is accepted only if each of its jumps goes where the compiler would have sent it, so
//! any that succeeds is right. Lua 4.0 needs a search for one. It *threads* jumps: one whose
//! label holds an unconditional jump goes straight to that jump's target. And it leaves little
//! or nothing of a constant condition.

mod branches;
mod jumps;
mod loops;
mod scope;

use std::collections::HashSet;
use std::ops::Range;

use self::jumps::Jumps;
use self::scope::Scope;
use super::MAX_DEPTH;
use super::code::{Function, Op};
use super::error::{Fault, TOO_DEEP};
use super::lift::{Action, Step, Value};
use super::tree::{Block, Local, Statement, Tree};

/// The search gives up after looking at each step this often, and at this many more.
const FUEL_PER_STEP: usize = 64;
const EXTRA_FUEL: usize = 50_000;

/// What a reading may use. Odd statements fit almost anywhere, so they are tried last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Grammar {
    Plain,
    /// Also `if nil then` and `do break end`.
    DeadCode,
    /// Also `repeat ... until 1`.
    SinglePassLoops,
}

/// Where a `break` goes, and the height of the stack there.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct LoopExit {
    target: usize,
    slots: usize,
}

/// A statement, and the index of the step after it.
type Parsed = (Statement, usize);

struct Parser<'t, 'a> {
    function: &'a Function<'a>,
    steps: &'t [Step],
    jumps: &'t Jumps<'t>,
    tree: &'t mut Tree<'a>,
    grammar: Grammar,
    /// Of the innermost loop.
    exit: Option<LoopExit>,
    depth: usize,
    fuel: usize,
    failed_blocks: HashSet<(Range<usize>, Option<LoopExit>)>,
    /// The furthest point at which no statement fitted.
    fault: Option<Fault>,
}

/// The body of a function that is itself `depth` levels deep.
pub(super) fn structure<'a>(
    function: &'a Function<'a>,
    steps: &[Step],
    optimizes_jumps: bool,
    tree: &mut Tree<'a>,
    depth: usize,
) -> Result<Block, Fault> {
    let jumps = &Jumps::new(steps, optimizes_jumps);
    let mut fault = Fault { at: 0, reason: "the jumps take too long to untangle" };
    for grammar in [Grammar::Plain, Grammar::DeadCode, Grammar::SinglePassLoops] {
        let mut parser = Parser {
            function,
            steps,
            jumps,
            tree,
            grammar,
            exit: None,
            depth,
            fuel: steps.len() * FUEL_PER_STEP + EXTRA_FUEL,
            failed_blocks: HashSet::new(),
            fault: None,
        };
        // Nothing pops a function's own locals.
        if let Some(scope) = parser.statements(0..steps.len() - 1, true) {
            return Ok(scope.into_block());
        }
        fault = parser.fault.unwrap_or(fault);
        if !optimizes_jumps {
            break;
        }
    }
    Err(fault)
}

impl Parser<'_, '_> {
    /// block → statements [POP]
    fn block(&mut self, range: Range<usize>) -> Option<Block> {
        if self.depth >= MAX_DEPTH {
            self.fault = Some(Fault { at: self.steps[range.start].at, reason: TOO_DEEP });
            self.fuel = 0;
        }
        let key = (range.clone(), self.exit);
        if self.steps[range.start].slots != self.steps[range.end].slots
            || self.failed_blocks.contains(&key)
        {
            return None;
        }
        self.depth += 1;
        // In the body of a `while 1`, a jump to the start is more often an `if` than another loop.
        let is_endless = self.jumps.landing(range.end) == range.start;
        let scope = if is_endless { self.statements(range.clone(), false) } else { None };
        let scope = scope.or_else(|| self.statements(range, true));
        self.depth -= 1;
        if scope.is_none() {
            self.failed_blocks.insert(key);
        }
        scope.map(Scope::into_inner_block)
    }

    fn statements(&mut self, range: Range<usize>, may_start_with_loop: bool) -> Option<Scope> {
        let (mut scope, mut at) = (Scope::default(), range.start);
        while at < range.end {
            self.spend(1)?;
            let may_loop = may_start_with_loop || at > range.start;
            let next = self.statement(at..range.end, may_loop, &mut scope);
            let Some(next) = next.or_else(|| self.single_pass_loop(at..range.end, &mut scope))
            else {
                self.note_failure(at);
                return None;
            };
            at = next;
        }
        Some(scope)
    }

    /// Adds what starts `rest` to `scope`, and returns the index of the step after it.
    fn statement(
        &mut self,
        rest: Range<usize>,
        may_loop: bool,
        scope: &mut Scope,
    ) -> Option<usize> {
        let at = rest.start;
        let (statement, next) = if may_loop && let Some(parsed) = self.loop_from(rest.clone()) {
            parsed
        } else if let Some(next) = self.break_from(rest.clone(), scope) {
            return Some(next);
        } else {
            match &self.steps[at].action {
                Action::Push(value) => {
                    scope.declare(self.local(at, *value), at);
                    return Some(at + 1);
                }
                Action::Pop(count) => return scope.close(*count).map(|()| at + 1),
                Action::Run(statement) => (statement.clone(), at + 1),
                Action::Jump(..) => {
                    self.inverted_while(rest.clone()).or_else(|| self.if_from(rest))?
                }
                Action::ForStart(..) => self.for_from(rest)?,
                Action::ForNext(..) | Action::End => return None,
            }
        };
        scope.push(statement);
        Some(next)
    }

    fn local(&self, index: usize, value: Value) -> Local {
        let Step { start, at, slots, .. } = self.steps[index];
        let reads = self.function.code[start..=at].iter().filter_map(|each| match each.op {
            Op::Local(slot) => Some(slot + 1),
            _ => None,
        });
        let values = match value {
            Value::One(value) | Value::Results(value, _) => vec![value],
            _ => Vec::new(),
        };
        let (count, slots_read) = (value.slots(), reads.max().unwrap_or(0));
        Local { first_slot: slots, count, values, slots_read, is_surplus: false, at }
    }

    fn spend(&mut self, amount: usize) -> Option<()> {
        self.fuel = self.fuel.saturating_sub(amount);
        (self.fuel > 0).then_some(())
    }

    fn note_failure(&mut self, index: usize) {
        let at = self.steps[index].at;
        if self.fuel > 0 && self.fault.is_none_or(|fault| fault.at < at) {
            self.fault = Some(Fault { at, reason: "no statement compiles to this" });
        }
    }
}
