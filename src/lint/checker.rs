//! Shows each part of a chunk to the rules that ask for its kind, and keeps what they report.

use std::collections::{BTreeMap, HashMap};

use bstr::BString;
use foldhash::fast::FixedState;

use super::facts::Facts;
use super::rule::{
    Check, ExpressionCheck, LexemeCheck, LibraryCallCheck, Rule, Severity, StatementCheck,
};
use super::rules::syntax_error;
use super::{Linter, Target, library, suppression};
use crate::Dialect;
use crate::analysis::walk::{Place, Usage, Visitor, walk};
use crate::dialect::Traits;
use crate::syntax::lexeme::{Lexeme, lexemes};
use crate::syntax::parse;
use crate::syntax::tree::{Chunk, Expression, ExpressionKind, Span, Statement, Suffix, Variable};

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
    pub(crate) name: &'static str,
    pub(crate) callee: Span,
    pub(crate) arguments: &'a [Expression<'a>],
    pub(crate) usage: Usage<'a>,
}

/// All that a rule knows.
pub(crate) struct Checker<'a> {
    pub(crate) source: &'a [u8],
    pub(crate) chunk: &'a Chunk<'a>,
    pub(crate) lexemes: &'a [(Lexeme, Span)],
    pub(crate) facts: Facts<'a>,
    pub(crate) place: Place<'a>,
    pub(crate) dialect: Dialect,
    pub(crate) traits: &'static Traits,
    pub(crate) target: Target,
    checks: &'a Checks,
    pub(crate) diagnostics: Vec<Diagnostic>,
    reads: HashMap<&'a [u8], usize, FixedState>,
}

/// The chosen rules, by what they look at.
#[derive(Default)]
pub(crate) struct Checks {
    lexeme: Vec<LexemeCheck>,
    statement: Vec<StatementCheck>,
    expression: Vec<ExpressionCheck>,
    library_call: Vec<LibraryCallCheck>,
}

impl Checks {
    pub(crate) fn of(rules: &[&Rule]) -> Checks {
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
    let traits = dialect.traits();
    let lexemes = lexemes(source, &traits.grammar, is_defined);
    let mut outcome = match parse(source, &traits.grammar, is_defined) {
        Ok(chunk) => check_chunk(linter, dialect, source, &chunk, &lexemes),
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

fn check_chunk<'a>(
    linter: &Linter,
    dialect: Dialect,
    source: &'a [u8],
    chunk: &'a Chunk<'a>,
    lexemes: &[(Lexeme, Span)],
) -> Outcome {
    let checks = Checks::of(&linter.rules);
    let traits = dialect.traits();
    let mut checker = Checker::new(source, chunk, lexemes, dialect, linter.target, &checks);
    for &(lexeme, span) in lexemes {
        checks.lexeme.iter().for_each(|check| check(&mut checker, lexeme, span));
    }
    walk(chunk, &mut checker);
    let reads = checker.reads.into_iter().filter(|(name, _)| !library::is_supplied(traits, name));
    Outcome {
        assigned_globals: checker.facts.assigned_globals().map(BString::from).collect(),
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
    pub(crate) fn new(
        source: &'a [u8],
        chunk: &'a Chunk<'a>,
        lexemes: &'a [(Lexeme, Span)],
        dialect: Dialect,
        target: Target,
        checks: &'a Checks,
    ) -> Checker<'a> {
        Checker {
            source,
            chunk,
            lexemes,
            facts: Facts::gather(chunk, source, dialect.traits()),
            place: Place::default(),
            dialect,
            traits: dialect.traits(),
            target,
            checks,
            diagnostics: Vec::new(),
            reads: HashMap::default(),
        }
    }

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

    /// The library global that `expression` reads here. One that the file assigns is the
    /// library's only in the main chunk, up to the first assignment, as in `old = write`.
    pub(crate) fn library_name(&self, expression: &Expression<'a>) -> Option<&'static str> {
        let global = self.facts.global(expression)?;
        let name = library::name_in(self.traits, global)?;
        let Some(assignments) = self.facts.assignments(Variable::Global(global)) else {
            return Some(name);
        };
        // `%name` is read where its function is made.
        let is_copied = matches!(expression.kind, ExpressionKind::Variable(Variable::Upvalue(_)));
        let in_main = self.place.functions.len() == usize::from(is_copied);
        (in_main && expression.span.end() <= assignments.ends[0]).then_some(name)
    }

    /// The library function that `callee` is, by name or through a constant local.
    fn library_function(&self, callee: &'a Expression<'a>) -> Option<&'static str> {
        self.library_name(callee).or_else(|| self.facts.library_name(self.facts.resolve(callee)))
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
            name: self.library_function(callee)?,
            callee: callee.span,
            arguments,
            usage,
        })
    }

    /// The tokens that start at or after `offset`.
    pub(crate) fn tokens_from(
        &self,
        offset: usize,
    ) -> impl Iterator<Item = (Lexeme, Span)> + use<'a> {
        let first = self.lexemes.partition_point(|(_, span)| span.start() < offset);
        self.lexemes[first..].iter().copied().filter(|(lexeme, _)| lexeme.is_token())
    }

    /// The last token that starts before `offset`.
    pub(crate) fn token_before(&self, offset: usize) -> Option<(Lexeme, Span)> {
        let count = self.lexemes.partition_point(|(_, span)| span.start() < offset);
        self.lexemes[..count].iter().copied().rfind(|(lexeme, _)| lexeme.is_token())
    }

    /// Where `name`, a slice of the source, stands. An implicit `self` or `arg` stands nowhere.
    pub(crate) fn span_of(&self, name: &[u8]) -> Option<Span> {
        let start = self.source.element_offset(name.first()?)?;
        Some(Span::new(start, start + name.len()))
    }
}

impl<'a> Visitor<'a> for Checker<'a> {
    fn place(&mut self) -> &mut Place<'a> {
        &mut self.place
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
        match (self.library_function(callee), index) {
            (Some("assert"), 0) => Usage::Tested,
            (Some("print" | "write" | "tostring" | "format"), _) => Usage::Text,
            (Some("type" | "tag" | "tonumber"), 0) => Usage::Operand,
            _ => Usage::Passed,
        }
    }
}
