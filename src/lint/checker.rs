//! Shows each part of a chunk to the rules that ask for its kind, and keeps what they report.

use std::cell::{Cell, OnceCell};
use std::collections::{BTreeMap, HashMap};
use std::sync::LazyLock;

use bstr::{BString, ByteSlice};
use foldhash::fast::FixedState;

use super::rule::{
    Check, ExpressionCheck, LexemeCheck, LibraryCallCheck, Rule, ScriptCheck, Severity,
    StatementCheck,
};
use super::rules::{self, syntax_error};
use super::{Linter, Target, suppression};
use crate::Dialect;
use crate::analysis::facts::Facts;
use crate::analysis::library::Overrides;
use crate::analysis::source::Source;
use crate::analysis::tokens::Tokens;
use crate::analysis::walk::{Ancestors, Usage, Visitor, walk};
use crate::analysis::workspace::summary::{Definition, NamedCall, Reads};
use crate::analysis::workspace::{ScriptId, Workspace};
use crate::dialect::Traits;
use crate::dialect::library::Global;
use crate::dialect::library::columns::{Count, Effect, Parameter};
use crate::syntax::lexeme::{Lexeme, lexemes};
use crate::syntax::parse;
use crate::syntax::source::after_migration_mark;
use crate::syntax::tree::{Chunk, Expression, ExpressionKind, Span, Statement, Suffix};

/// A finding, before it has a line and a column.
pub(crate) struct Diagnostic {
    pub(crate) rule: &'static Rule,
    pub(crate) severity: Severity,
    pub(crate) span: Span,
    pub(crate) message: String,
    pub(crate) help: String,
    pub(crate) is_resolved_by_migrate: bool,
}

#[derive(Default)]
pub(crate) struct Outcome {
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) assigned_globals: Vec<BString>,
    /// How often each global that is not the library's is read.
    pub(crate) read_globals: BTreeMap<BString, usize>,
}

impl Outcome {
    /// Adds another reading of the same source. Findings that both have are dropped later.
    pub(crate) fn merge(&mut self, other: Outcome) {
        self.diagnostics.extend(other.diagnostics);
        self.assigned_globals.extend(other.assigned_globals);
        for (name, count) in other.read_globals {
            let known = self.read_globals.entry(name).or_default();
            *known = count.max(*known);
        }
    }
}

/// A call of one of the dialect's own functions.
#[derive(Clone, Copy)]
pub(crate) struct LibraryCall<'a> {
    pub(crate) function: &'static Global,
    pub(crate) callee: Span,
    pub(crate) arguments: &'a [Expression<'a>],
    pub(crate) usage: Usage<'a>,
}

/// All that a rule knows.
pub(crate) struct Checker<'a> {
    pub(crate) source: &'a [u8],
    pub(crate) chunk: &'a Chunk<'a>,
    pub(crate) tokens: Tokens<'a>,
    pub(crate) facts: &'a Facts<'a>,
    pub(crate) ancestors: Ancestors<'a>,
    pub(crate) dialect: Dialect,
    pub(crate) traits: &'static Traits,
    pub(crate) target: Target,
    pub(crate) workspace: &'a Workspace,
    /// This script, if it is in the workspace.
    script: Option<ScriptId>,
    checks: &'a Checks,
    /// The offset of each line end, once a rule has asked for a line.
    line_ends: OnceCell<Vec<usize>>,
    diagnostics: Vec<Diagnostic>,
    reads: HashMap<&'a [u8], usize, FixedState>,
}

/// The chosen rules, by what they look at.
#[derive(Default)]
struct Checks {
    script: Vec<ScriptCheck>,
    lexeme: Vec<LexemeCheck>,
    statement: Vec<StatementCheck>,
    expression: Vec<ExpressionCheck>,
    library_call: Vec<LibraryCallCheck>,
}

impl Checks {
    fn of(rules: &[&Rule]) -> Checks {
        let mut checks = Checks::default();
        for rule in rules {
            match rule.check {
                Check::None => {}
                Check::Script(check) => checks.script.push(check),
                Check::Lexeme(check) => checks.lexeme.push(check),
                Check::Statement(check) => checks.statement.push(check),
                Check::Expression(check) => checks.expression.push(check),
                Check::LibraryCall(check) => checks.library_call.push(check),
                Check::Both(statement, expression) => {
                    checks.statement.push(statement);
                    checks.expression.push(expression);
                }
            }
        }
        checks
    }
}

/// A script's place: the Lua that it is in, the one that it is to move to, and its tree.
#[derive(Clone, Copy)]
struct Setting<'a> {
    dialect: Dialect,
    target: Target,
    workspace: &'a Workspace,
    script: Option<ScriptId>,
}

/// Runs the `linter`'s rules on one script of a tree. A migrated one has no findings.
pub(crate) fn check(linter: &Linter, workspace: &Workspace, id: ScriptId) -> Outcome {
    let Source { text: source, engine } = match &workspace.script(id).source {
        Ok(source) if after_migration_mark(&source.text).is_some() => return Outcome::default(),
        Ok(source) => source,
        Err(problem) => return only(linter, syntax_error::undecodable(problem.clone())),
    };
    let dialect = engine.map_or(linter.dialect, |engine| engine.dialect());
    let setting = Setting { dialect, target: linter.target, workspace, script: Some(id) };
    let has_conditions = Cell::new(false);
    let mut outcome = check_branches(linter, source, setting, &|_| {
        has_conditions.set(true);
        false
    });
    // Which globals will be there is unknown, so both sides of `$if name` are checked.
    if has_conditions.get() {
        outcome.merge(check_branches(linter, source, setting, &|_| true));
    }
    outcome
}

/// `is_defined` answers `$if name`.
fn check_branches(
    linter: &Linter,
    source: &[u8],
    setting: Setting<'_>,
    is_defined: &dyn Fn(&[u8]) -> bool,
) -> Outcome {
    let traits = setting.dialect.traits_with(linter.variants);
    let parsed = parse(source, &traits.grammar, is_defined);
    // Check's rules go by the tree, and need the lexemes only for an `ignore` comment.
    let needs_lexemes = parsed.is_err()
        || linter.rules.iter().any(|rule| !Rule::of_check().contains(rule))
        || source.contains_str(suppression::PREFIX);
    let lexemes =
        if needs_lexemes { lexemes(source, &traits.grammar, is_defined) } else { Vec::new() };
    let mut outcome = match parsed {
        Ok(chunk) => run(&linter.rules, &Facts::gather(&chunk, source, traits), &lexemes, setting),
        Err(error) => only(linter, syntax_error::diagnose(&error, source, &lexemes, traits)),
    };
    suppression::apply(source, &lexemes, &mut outcome.diagnostics);
    outcome
}

fn only(linter: &Linter, diagnostic: Diagnostic) -> Outcome {
    let diagnostics =
        linter.rules.contains(&diagnostic.rule).then_some(diagnostic).into_iter().collect();
    Outcome { diagnostics, ..Outcome::default() }
}

/// Runs `rules` on a script that has parsed, without regard to any other.
pub(crate) fn check_script<'a>(
    rules: &[&Rule],
    facts: &'a Facts<'a>,
    lexemes: &'a [(Lexeme, Span)],
    dialect: Dialect,
    target: Target,
) -> Outcome {
    static EMPTY: LazyLock<Workspace> = LazyLock::new(Workspace::default);
    run(rules, facts, lexemes, Setting { dialect, target, workspace: &EMPTY, script: None })
}

fn run<'a>(
    rules: &[&Rule],
    facts: &'a Facts<'a>,
    lexemes: &'a [(Lexeme, Span)],
    Setting { dialect, target, workspace, script }: Setting<'a>,
) -> Outcome {
    let (checks, Facts { source, chunk, traits, .. }) = (&Checks::of(rules), facts);
    let mut checker = Checker {
        source,
        chunk,
        tokens: Tokens::new(source, lexemes),
        facts,
        ancestors: Ancestors::default(),
        dialect,
        traits,
        target,
        workspace,
        script,
        checks,
        line_ends: OnceCell::new(),
        diagnostics: Vec::new(),
        reads: HashMap::default(),
    };
    checks.script.iter().for_each(|check| check(&mut checker));
    for &(lexeme, span) in lexemes {
        checks.lexeme.iter().for_each(|check| check(&mut checker, lexeme, span));
    }
    walk(checker.chunk, &mut checker);
    // `arg` needs no host either, and the other two are misplaced words of Lua 5.
    let is_builtin =
        |name: &[u8]| traits.global(name).is_some() || matches!(name, b"arg" | b"true" | b"false");
    let is_hosts = |name: &[u8]| !is_builtin(name) && workspace.mentions(name).definers() == 0;
    let reads = checker.reads.into_iter().filter(|(name, _)| is_hosts(name));
    Outcome {
        assigned_globals: facts.assigned_globals().map(BString::from).collect(),
        read_globals: reads.map(|(name, count)| (name.into(), count)).collect(),
        diagnostics: checker.diagnostics,
    }
}

impl Diagnostic {
    pub(crate) fn new(
        rule: &'static Rule,
        span: Span,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic {
            rule,
            severity: rule.severity,
            span,
            message: message.into(),
            help: help.into(),
            is_resolved_by_migrate: false,
        }
    }
}

impl<'a> Checker<'a> {
    /// `message` says what differs, and `help` what to write instead.
    pub(crate) fn report(
        &mut self,
        rule: &'static Rule,
        span: Span,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> &mut Diagnostic {
        let is_resolved_by_migrate = rules::is_resolved_by_migrate(rule);
        let diagnostic = Diagnostic::new(rule, span, message, help);
        self.diagnostics.push_mut(Diagnostic { is_resolved_by_migrate, ..diagnostic })
    }

    /// The library's global that `expression` reads at the node that is being visited.
    pub(crate) fn library_global(&self, expression: &Expression<'a>) -> Option<&'static Global> {
        let global = self.facts.library_global(expression, Overrides::Before(&self.ancestors));
        global.filter(|global| !self.is_replaced_elsewhere(global))
    }

    /// Whether the host or another script has its own version of the library's `global`.
    /// To assign a current file, such as `_OUTPUT`, is only to use it.
    fn is_replaced_elsewhere(&self, global: &Global) -> bool {
        global.effect != Some(Effect::CurrentFile)
            && self.workspace.defines_outside(global.name.as_bytes(), self.script)
    }

    /// The line, counted from 1, that holds the byte at `offset`.
    pub(crate) fn line_at(&self, offset: usize) -> usize {
        let ends = self.line_ends.get_or_init(|| memchr::memchr_iter(b'\n', self.source).collect());
        1 + ends.partition_point(|&end| end < offset)
    }

    /// The globals that this script reads.
    pub(crate) fn own_globals(&self) -> impl Iterator<Item = &'a [u8]> + use<'a> {
        let script = self.script.map(|id| self.workspace.script(id));
        script
            .into_iter()
            .flat_map(|script| script.summary.reads.keys())
            .map(|name| name.as_slice())
    }

    /// How this script uses the global `name`.
    pub(crate) fn own_reads(&self, name: &[u8]) -> Reads {
        let script = self.script.map(|id| self.workspace.script(id));
        script
            .and_then(|script| script.summary.reads.get(name.as_bstr()).copied())
            .unwrap_or_default()
    }

    /// This script's definitions of `name`.
    pub(crate) fn own_definitions(&self, name: &[u8]) -> &'a [Definition] {
        let script = self.script.map(|id| self.workspace.script(id));
        script
            .and_then(|script| script.summary.definitions.get(name.as_bstr()))
            .map_or(&[], |all| all)
    }

    /// The call of a global, or of one of its fields, that `expression` starts with.
    pub(crate) fn named_call(&self, expression: &'a Expression<'a>) -> Option<NamedCall<'a>> {
        let ExpressionKind::Suffixed(base, suffixes) = &expression.kind else { return None };
        NamedCall::of(self.facts.global(base)?, suffixes)
    }

    /// How many values `expression` gives, going by this script and then by its tree.
    pub(crate) fn results(&self, expression: &'a Expression<'a>) -> Count {
        if !self.facts.may_give_several(expression) {
            return Count::One;
        }
        let call = self.named_call(expression.unparenthesized()).filter(|call| call.is_whole);
        call.map_or(Count::Any, |call| self.workspace.results(&call.name, self.traits))
    }

    /// The library's function that `callee` is, by name or through a constant local.
    fn library_function(&self, callee: &'a Expression<'a>) -> Option<&'static Global> {
        let aliased = || self.facts.aliased_global(callee);
        self.library_global(callee)
            .or_else(|| aliased().filter(|global| !self.is_replaced_elsewhere(global)))
    }

    fn library_call(
        &self,
        expression: &'a Expression<'a>,
        usage: Usage<'a>,
    ) -> Option<LibraryCall<'a>> {
        let ExpressionKind::Suffixed(callee, suffixes) = &expression.kind else { return None };
        let [Suffix::Call { method: None, arguments, .. }, rest @ ..] = &**suffixes else {
            return None;
        };
        let usage = if rest.is_empty() { usage } else { Usage::Prefix };
        Some(LibraryCall {
            function: self.library_function(callee)?,
            callee: callee.span,
            arguments,
            usage,
        })
    }
}

impl<'a> Visitor<'a> for Checker<'a> {
    fn ancestors(&mut self) -> &mut Ancestors<'a> {
        &mut self.ancestors
    }

    fn statement(&mut self, statement: &'a Statement<'a>) {
        self.checks.statement.iter().for_each(|check| check(self, statement));
    }

    fn expression(&mut self, expression: &'a Expression<'a>, usage: Usage<'a>) {
        if let Some(name) =
            self.facts.global(expression).filter(|_| !matches!(usage, Usage::Target))
        {
            *self.reads.entry(name).or_default() += 1;
        }
        self.checks.expression.iter().for_each(|check| check(self, expression, usage));
        if let Some(call) = self.library_call(expression, usage) {
            self.checks.library_call.iter().for_each(|check| check(self, call));
        }
    }

    fn argument_usage(&self, callee: &'a Expression<'a>, index: usize) -> Usage<'a> {
        let Some(function) = self.library_function(callee) else { return Usage::Passed };
        match function.parameter(index) {
            Some(Parameter::Tested) => Usage::Tested,
            Some(Parameter::Printed | Parameter::Template) => Usage::Text,
            Some(Parameter::Inspected) => Usage::Operand,
            _ => Usage::Passed,
        }
    }
}
