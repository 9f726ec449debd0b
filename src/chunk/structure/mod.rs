//! Parses a row of steps into nested statements, by recursive descent.
//!
//! A reading is accepted only if each of its jumps goes where the compiler would have sent it, so
//! any that succeeds is right. Lua 4.0 needs a search for one. It *threads* jumps: one whose
//! label holds an unconditional jump goes straight to that jump's target. And it leaves little
//! or nothing of a constant condition.

mod branches;
mod jumps;
mod loops;
mod rereading;
mod scope;

use std::collections::HashSet;
use std::ops::Range;

use self::jumps::Jumps;
use self::scope::Scope;
use super::MAX_DEPTH;
use super::code::Function;
use super::error::{Fault, TOO_DEEP};
use super::fuel::Fuel;
use super::lift::{Action, Step, Value};
use super::tree::{Block, Local, Statement, Tree};

const TOO_SLOW: &str = "the jumps take too long to untangle";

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
    fuel: Fuel,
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
    let mut jumps = Jumps::new(steps, optimizes_jumps);
    let mut parse = |jumps: &Jumps<'_>| parse(function, steps, jumps, tree, depth);
    let body = parse(&jumps)?;
    Ok(if optimizes_jumps { rereading::consistent(body, &mut jumps, parse) } else { body })
}

fn parse<'a>(
    function: &'a Function<'a>,
    steps: &[Step],
    jumps: &Jumps<'_>,
    tree: &mut Tree<'a>,
    depth: usize,
) -> Result<Block, Fault> {
    let mut fault = Fault { at: 0, reason: TOO_SLOW };
    for grammar in [Grammar::Plain, Grammar::DeadCode, Grammar::SinglePassLoops] {
        let mut parser = Parser {
            function,
            steps,
            jumps,
            tree,
            grammar,
            exit: None,
            depth,
            fuel: Fuel::for_length(steps.len()),
            failed_blocks: HashSet::new(),
            fault: None,
        };
        // Nothing pops a function's own locals.
        if let Some(scope) = parser.statements(0..steps.len() - 1, true) {
            return Ok(scope.into_block());
        }
        fault = parser.fault.unwrap_or(fault);
        if parser.fuel.is_spent() && fault.reason != TOO_DEEP {
            fault.reason = TOO_SLOW;
        }
        if !jumps.are_optimized {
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
            self.fuel = Fuel::NONE;
        }
        if self.is_no_block(&range) {
            return None;
        }
        let key = (range.clone(), self.exit);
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

    /// Whether [`Parser::block`] is already known to fail.
    fn is_no_block(&self, range: &Range<usize>) -> bool {
        self.steps[range.start].slots != self.steps[range.end].slots
            || self.failed_blocks.contains(&(range.clone(), self.exit))
    }

    fn statements(&mut self, range: Range<usize>, may_start_with_loop: bool) -> Option<Scope> {
        let (mut scope, mut at) = (Scope::default(), range.start);
        while at < range.end {
            self.fuel.spend(1)?;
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
        let values = match value {
            Value::One(value) | Value::Results(value, _) => vec![value],
            _ => Vec::new(),
        };
        Local { first_slot: slots, count: value.slots(), values, is_surplus: false, start, at }
    }

    fn note_failure(&mut self, index: usize) {
        let at = self.steps[index].at;
        if !self.fuel.is_spent() && self.fault.is_none_or(|fault| fault.at < at) {
            self.fault = Some(Fault { at, reason: "no statement compiles to this" });
        }
    }
}
