//! Shows each part of a chunk to the rules that ask for its kind, and keeps what they report.

use std::collections::{BTreeMap, HashMap};

use bstr::BString;
use foldhash::fast::FixedState;

use super::rule::{
    Check, ExpressionCheck, LexemeCheck, LibraryCallCheck, Rule, Severity, StatementCheck,
};
use super::rules::syntax_error;
use super::{Linter, Target, suppression};
use crate::Dialect;
use crate::analysis::facts::Facts;
use crate::analysis::library::Overrides;
use crate::analysis::tokens::Tokens;
use crate::analysis::walk::{Ancestors, Usage, Visitor, walk};
use crate::dialect::Traits;
use crate::dialect::library::Global;
use crate::dialect::library::columns::Parameter;
use crate::syntax::lexeme::{Lexeme, lexemes};
use crate::syntax::parse;
use crate::syntax::tree::{Chunk, Expression, ExpressionKind, Span, Statement, Suffix};

/// A finding, before it has a line and a column.
pub(crate) struct Diagnostic {
    pub(crate) rule: &'static Rule,
    pub(crate) severity: Severity,
    pub(crate) span: Span,
    pub(crate) message: String,
    pub(crate) help: String,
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
    checks: &'a Checks,
    diagnostics: Vec<Diagnostic>,
    reads: HashMap<&'a [u8], usize, FixedState>,
}

/// The chosen rules, by what they look at.
#[derive(Default)]
struct Checks {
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

/// `is_defined` answers `$if name`.
pub(crate) fn check(linter: &Linter, source: &[u8], is_defined: &dyn Fn(&[u8]) -> bool) -> Outcome {
    let dialect =
        Some(linter.dialect).filter(|dialect| dialect.traits().is_legacy).unwrap_or_default();
    let traits = dialect.traits_with(linter.variants);
    let lexemes = lexemes(source, &traits.grammar, is_defined);
    let mut outcome = match parse(source, &traits.grammar, is_defined) {
        Ok(chunk) => {
            let facts = Facts::gather(&chunk, source, traits);
            check_script(&linter.rules, &facts, &lexemes, dialect, linter.target)
        }
        Err(error) => only(linter, syntax_error::diagnose(&error, source, &lexemes, traits)),
    };
    suppression::apply(source, &lexemes, &mut outcome.diagnostics);
    outcome
}

/// The outcome for a file that holds no source.
pub(crate) fn undecodable(linter: &Linter, problem: String) -> Outcome {
    only(linter, syntax_error::undecodable(problem))
}

fn only(linter: &Linter, diagnostic: Diagnostic) -> Outcome {
    let diagnostics =
        linter.rules.contains(&diagnostic.rule).then_some(diagnostic).into_iter().collect();
    Outcome { diagnostics, ..Outcome::default() }
}

/// Runs `rules` on a script that has parsed.
pub(crate) fn check_script<'a>(
    rules: &[&Rule],
    facts: &'a Facts<'a>,
    lexemes: &'a [(Lexeme, Span)],
    dialect: Dialect,
    target: Target,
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
        checks,
        diagnostics: Vec::new(),
        reads: HashMap::default(),
    };
    for &(lexeme, span) in lexemes {
        checks.lexeme.iter().for_each(|check| check(&mut checker, lexeme, span));
    }
    walk(checker.chunk, &mut checker);
    // `arg` needs no host either, and the other two are misplaced words of Lua 5.
    let is_builtin =
        |name: &[u8]| traits.global(name).is_some() || matches!(name, b"arg" | b"true" | b"false");
    let reads = checker.reads.into_iter().filter(|(name, _)| !is_builtin(name));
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
        self.diagnostics.push_mut(Diagnostic::new(rule, span, message, help))
    }

    /// The library's global that `expression` reads at the node that is being visited.
    pub(crate) fn library_global(&self, expression: &Expression<'a>) -> Option<&'static Global> {
        self.facts.library_global(expression, Overrides::Before(&self.ancestors))
    }

    /// The library's function that `callee` is, by name or through a constant local.
    fn library_function(&self, callee: &'a Expression<'a>) -> Option<&'static Global> {
        self.library_global(callee).or_else(|| self.facts.aliased_global(callee))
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
