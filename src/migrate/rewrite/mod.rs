//! Walks a script's tree, and edits each place that would mean something else in Lua 5.
//!
//! Each file here adds the methods for one part of the language to [`Rewriter`]. A place gets plain
//! Lua 5 where that is sure to mean the same, a call of the support module where it is not, and a
//! finding where neither will do.

mod arithmetic;
mod calls;
mod constructors;
mod functions;
mod layout;
mod library;
mod lists;
mod literals;
mod logic;
mod loops;
mod names;
mod plain;
mod statements;
mod text;
mod values;

use std::collections::{BTreeSet, HashSet};

use foldhash::fast::FixedState;

use self::functions::Frame;
use super::edits::Edits;
use super::header::{Header, Loader};
use super::{Plan, support};
use crate::analysis::facts::Facts;
use crate::analysis::inference::{Inferred, ScriptId};
use crate::analysis::library::is_defined_at_start;
use crate::analysis::nan::NanFlow;
use crate::analysis::survey::{SideEffect, Survey};
use crate::analysis::tokens::Tokens;
use crate::analysis::walk::Ancestors;
use crate::lint::checker::{Diagnostic, check_script};
use crate::lint::rules::migration::LATE_SCRIPT;
use crate::lint::rules::{
    number_text, stored_boolean, string_field, syntax_error, unordered_comparison,
};
use crate::lint::{Rule, suppression};
use crate::syntax::lexeme::lexemes;
use crate::syntax::parse;
use crate::syntax::tree::{Chunk, Expression, ExpressionKind, Span};

const MIGRATE_TOGETHER: &str = "restore their originals, and migrate all in one run";

pub(super) struct Script {
    pub(super) text: Vec<u8>,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) needs_support: bool,
    /// It lacks a guard that it could need in a tree with more scripts.
    pub(super) depends_on_tree: bool,
    /// For each guard that one declaration could remove, the name of the host's global.
    pub(super) undeclared: Vec<Box<[u8]>>,
}

/// What the code around an expression does with it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Slot {
    /// Nothing: it is a call that stands as a statement.
    Discarded,
    /// Only tests it, so `true` and `false` will do.
    Test,
    /// Keeps it if it is true, and goes on otherwise, so `false` will do.
    IfTrue,
    /// Takes one value.
    Value,
    /// Takes all its values.
    All,
    /// Binds it tightly, so whatever is added to it needs parentheses.
    Operand,
}

struct Rewriter<'a> {
    plan: &'a Plan<'a>,
    source: &'a [u8],
    chunk: &'a Chunk<'a>,
    tokens: Tokens<'a>,
    facts: &'a Facts<'a>,
    inferred: Inferred<'a>,
    nan: NanFlow<'a>,
    /// How many `dostring`s stand around this code.
    depth: usize,
    /// Every word of the script, so that a new name can be none of them.
    words: HashSet<&'a [u8], FixedState>,
    local_names: HashSet<&'a [u8], FixedState>,
    /// The name of the local that holds the support module.
    alias: String,

    ancestors: Ancestors<'a>,
    /// One for each of the ancestors' functions.
    frames: Vec<Frame<'a>>,
    /// The locals that the main chunk has declared so far, outside any block.
    main_locals: Vec<&'a [u8]>,
    /// The tail calls so far that would turn a stack overflow into an endless loop.
    endless_calls: Vec<Span>,
    /// The operands of the products and quotients so far.
    factors: HashSet<*const Expression<'a>, FixedState>,
    /// How many the rewritten code has so far.
    calls_and_loops: usize,
    /// The first global of the tree that a script from an earlier run names too.
    first_shared_global: Option<Span>,
    resizes_lists: bool,

    edits: Edits,
    diagnostics: Vec<Diagnostic>,
    needs_support: bool,
    shared: BTreeSet<&'static str>,
    undeclared: Vec<Box<[u8]>>,
    has_reported_precision: bool,
}

/// Rewrites a chunk, or says why it does not parse. `depth` counts the `dostring`s around it.
pub(super) fn chunk(
    plan: &Plan<'_>,
    source: &[u8],
    id: Option<ScriptId>,
    depth: usize,
) -> Result<Script, Diagnostic> {
    let (traits, options) = (plan.traits, plan.options);
    let is_defined = |name: &[u8]| is_defined_at_start(traits, name);
    let lexemes = lexemes(source, &traits.grammar, &is_defined);
    let chunk = parse(source, &traits.grammar, &is_defined)
        .map_err(|error| syntax_error::diagnose(&error, source, &lexemes, traits))?;
    let facts = Facts::gather(&chunk, source, traits);
    // No edit can keep this mistake an error, so lint's finding stands.
    let linted =
        check_script(&[&string_field::RULE], &facts, &lexemes, options.dialect, options.target);

    let mut rewriter = Rewriter::new(plan, &facts, Tokens::new(source, &lexemes), id, depth);
    rewriter.diagnostics = linted.diagnostics;
    rewriter.block(&chunk.main.body);
    rewriter.layout();
    let mut script = rewriter.finish();
    suppression::apply(source, &lexemes, &mut script.diagnostics);
    Ok(script)
}

impl<'a> Rewriter<'a> {
    fn new(
        plan: &'a Plan<'a>,
        facts: &'a Facts<'a>,
        tokens: Tokens<'a>,
        id: Option<ScriptId>,
        depth: usize,
    ) -> Self {
        let mut rewriter = Rewriter {
            plan,
            source: facts.source,
            chunk: facts.chunk,
            tokens,
            facts,
            inferred: Inferred::new(plan.inference, id, facts),
            nan: NanFlow::gather(facts, plan.survey),
            depth,
            words: tokens.words().collect(),
            local_names: facts.chunk.locals.iter().map(|local| local.name).collect(),
            alias: String::new(),
            endless_calls: Vec::new(),
            ancestors: Ancestors::default(),
            frames: Vec::new(),
            main_locals: Vec::new(),
            factors: HashSet::default(),
            calls_and_loops: 0,
            first_shared_global: None,
            resizes_lists: false,
            undeclared: Vec::new(),
            edits: Edits::default(),
            diagnostics: Vec::new(),
            needs_support: false,
            shared: BTreeSet::new(),
            has_reported_precision: false,
        };
        rewriter.alias = rewriter.fresh_name("old".into());
        rewriter
    }

    /// A script that needs no edit gets no mark either, unless it was only spared its guards, or
    /// has an effect on the others.
    fn finish(mut self) -> Script {
        let Plan { traits, survey, .. } = self.plan;
        let own = (self.depth == 0).then(|| Survey::of_script(self.facts, 0));
        for (effect, span) in own.iter().flat_map(|own| own.missing_from_marks(survey)) {
            self.report_late(effect, span);
        }
        self.report_late_to_inference();
        let depends_on_tree = self.inferred.depends_on_tree();
        let rules =
            [&number_text::RULE, &stored_boolean::RULE, &unordered_comparison::RULE, &LATE_SCRIPT];
        let lacks_guards = self.diagnostics.iter().any(|found| rules.contains(&found.rule))
            || depends_on_tree && own.is_some();
        let has_effects = own.as_ref().is_some_and(|own| !own.is_empty());
        if !self.edits.is_empty() || self.needs_support || lacks_guards || has_effects {
            let module = support::name(traits);
            let loader = match self.depth {
                0 if survey.assigns("require") => Loader::RequireOnce(&module),
                0 => Loader::Require(&module),
                _ => Loader::Argument,
            };
            let words = own.map(|own| {
                let count = depends_on_tree.then_some(self.plan.script_count);
                own.mark_words(survey, &self.shared)
                    + &count.map(Survey::inference_words).unwrap_or_default()
            });
            let header = Header {
                words: &words.unwrap_or_default(),
                module: self.needs_support.then_some((&self.alias, loader)),
                shared: self.shared.iter().copied().collect(),
            };
            // The header must not land inside a comment.
            let first_token =
                self.tokens.with_block_comments().next().map(|(_, span)| span.start());
            let (offset, text) = header.placed(self.source, first_token);
            self.edits.insert_first(offset, text);
        }
        Script {
            text: self.edits.apply(self.source),
            diagnostics: self.diagnostics,
            needs_support: self.needs_support,
            depends_on_tree,
            undeclared: self.undeclared,
        }
    }

    /// If the tree has grown since an earlier run, that run did not see what this script does with
    /// the values that it shares. If the run was cut short, it has changed only some uses of a list.
    fn report_late_to_inference(&mut self) {
        if let (Some(count), Some(span)) =
            (self.plan.survey.inferred_from(), self.first_shared_global)
            && (count < self.plan.script_count || self.resizes_lists)
        {
            let name = span.of(self.source).escape_ascii();
            let message = format!(
                "other scripts may have been migrated without knowing what this does with `{name}`"
            );
            self.report(&LATE_SCRIPT, span, message, MIGRATE_TOGETHER);
        }
    }

    fn report_late(&mut self, effect: SideEffect, span: Span) {
        let what = match effect {
            SideEffect::Assigns(name) => format!("that `{name}` is assigned"),
            SideEffect::Uses(_) => format!("what this does to them ({})", effect.word()),
        };
        let message = format!("other scripts were migrated without knowing {what}");
        self.report(&LATE_SCRIPT, span, message, MIGRATE_TOGETHER);
    }

    fn expression(&mut self, expression: &'a Expression<'a>, slot: Slot) {
        let span = expression.span;
        match &expression.kind {
            ExpressionKind::Nil => {}
            ExpressionKind::Number(value) => self.numeral(span, *value),
            ExpressionKind::String(value) => self.string(span, value, slot),
            ExpressionKind::Function(function) => self.closure(span, function, Slot::All),
            ExpressionKind::Table(parts) => self.constructor(span, parts, slot),
            ExpressionKind::Variable(_) => self.variable(expression, library::Use::Value(slot)),
            ExpressionKind::Suffixed(base, suffixes) => {
                self.suffixed(expression, base, suffixes, slot)
            }
            ExpressionKind::Parenthesized(inner) => self.parenthesized(span, inner, slot),
            ExpressionKind::Not(operand) => self.not(span, operand, slot),
            ExpressionKind::Negate(operand) => self.negation(expression, operand),
            ExpressionKind::Concat(operands) => self.concat(span, operands),
            ExpressionKind::Chain(first, rest) if rest[0].0.is_logical() => {
                self.logic(expression, first, rest, slot)
            }
            ExpressionKind::Chain(first, rest) => self.arithmetic(expression, first, rest),
            ExpressionKind::Compare(comparison, sides) => {
                self.comparison(span, *comparison, sides, slot)
            }
            ExpressionKind::Power(operands) => self.power(span, operands),
        }
    }

    /// The support module's `name`.
    fn support(&mut self, name: &str) -> String {
        self.needs_support = true;
        self.calls_and_loops += 1;
        format!("{}.{name}", self.alias)
    }

    /// Puts text around `span`, and around all that `inside` adds to it.
    fn wrap(
        &mut self,
        span: Span,
        before: impl Into<Vec<u8>>,
        after: impl Into<Vec<u8>>,
        inside: impl FnOnce(&mut Self),
    ) {
        self.edits.insert(span.start(), before);
        inside(self);
        self.edits.insert(span.end(), after);
    }

    /// Passes the one value of `operand` through the support module's `guard`.
    fn guard(&mut self, guard: &str, operand: &'a Expression<'a>) {
        let guard = self.support(guard);
        let (before, after) = match operand.kind {
            ExpressionKind::Parenthesized(_) => (guard, ""),
            _ => (guard + "(", ")"),
        };
        self.wrap(operand.span, before, after, |this| this.expression(operand, Slot::Value));
    }

    /// Makes the `operands` of an operator the arguments of the support module's `function`.
    fn as_call(
        &mut self,
        span: Span,
        function: &str,
        operands: &'a [Expression<'a>],
        brackets: [&str; 2],
    ) {
        let opening = self.support(function) + brackets[0];
        self.wrap(span, opening, brackets[1], |this| {
            for (index, operand) in operands.iter().enumerate() {
                if let Some(previous) = index.checked_sub(1) {
                    let operator = this.tokens.after(operands[previous].span.end());
                    this.edits.replace(this.tokens.with_spaces_before(operator), ",");
                }
                this.expression(operand, Slot::Value);
            }
        });
    }

    fn report(
        &mut self,
        rule: &'static Rule,
        span: Span,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> &mut Diagnostic {
        self.diagnostics.push_mut(Diagnostic::new(rule, span, message, help))
    }
}
