//! What a rule is: a name, a severity, a page for users, and a check of one kind of node.

use std::fmt;

use super::checker::{Checker, LibraryCall};
use crate::analysis::spelling;
use crate::analysis::walk::Usage;
use crate::syntax::lexeme::Lexeme;
use crate::syntax::tree::{Expression, Span, Statement};

/// How much a finding matters, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// It may behave differently on the target, or is only untidy.
    Note,
    /// It behaves differently on the target, or does not do what it says.
    Warning,
    /// It fails on the target, or fails already.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Severity::Note => "note",
            Severity::Warning => "warning",
            Severity::Error => "error",
        })
    }
}

/// One kind of finding.
pub struct Rule {
    pub(crate) name: &'static str,
    pub(crate) severity: Severity,
    /// Its doc comment, each line with the space that follows `///`.
    pub(crate) page: &'static str,
    pub(crate) check: Check,
}

/// What a rule looks at.
#[derive(Clone, Copy)]
pub(crate) enum Check {
    /// The checker, or migration, reports it by itself.
    None,
    /// It is called once, and walks the script itself.
    Script(ScriptCheck),
    Lexeme(LexemeCheck),
    Statement(StatementCheck),
    Expression(ExpressionCheck),
    Both(StatementCheck, ExpressionCheck),
    LibraryCall(LibraryCallCheck),
}

pub(crate) type ScriptCheck = fn(&mut Checker<'_>);
pub(crate) type LexemeCheck = fn(&mut Checker<'_>, Lexeme, Span);
pub(crate) type StatementCheck = for<'a> fn(&mut Checker<'a>, &'a Statement<'a>);
pub(crate) type ExpressionCheck = for<'a> fn(&mut Checker<'a>, &'a Expression<'a>, Usage<'a>);
pub(crate) type LibraryCallCheck = for<'a> fn(&mut Checker<'a>, LibraryCall<'a>);

/// The text names no rule.
#[derive(Debug, thiserror::Error)]
#[error("there is no rule `{}`; {}", .0.escape_debug(), self.advice())]
pub struct UnknownRule(String);

impl UnknownRule {
    pub(crate) fn advice(&self) -> String {
        let names = || Rule::known().map(Rule::name);
        let mut longer = names().filter(|name| name.contains(&self.0));
        let only_longer = longer.next().filter(|_| longer.next().is_none());
        match spelling::closest(&self.0, names()).or(only_longer) {
            Some(name) => format!("did you mean `{name}`?"),
            None => "`oldmoon explain` lists the rules".into(),
        }
    }
}

impl Rule {
    /// Every rule that lint checks, by name.
    pub fn all() -> &'static [&'static Rule] {
        super::rules::ALL
    }

    /// The rules that only migration reports, by name.
    pub fn of_migration() -> &'static [&'static Rule] {
        super::rules::migration::ALL
    }

    /// Every rule that check checks, by name. Lint has three of them too.
    pub fn of_check() -> &'static [&'static Rule] {
        super::rules::check::ALL
    }

    /// The rules of all three lists, each once.
    pub fn known() -> impl Iterator<Item = &'static Rule> {
        let only_check = Rule::of_check().iter().filter(|rule| !Rule::all().contains(rule));
        Rule::all().iter().chain(Rule::of_migration()).chain(only_check).copied()
    }

    /// The rule called `name`.
    pub fn named(name: &str) -> Result<&'static Rule, UnknownRule> {
        Rule::known().find(|rule| rule.name == name).ok_or_else(|| UnknownRule(name.into()))
    }

    /// Such as `"and-or-precedence"`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The severity of most of its findings.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// One sentence on what it finds.
    pub fn summary(&self) -> &'static str {
        self.page.lines().next().unwrap_or_default().trim()
    }

    /// What it finds, why that matters and what to write instead, in Markdown.
    pub fn explanation(&self) -> String {
        self.page.lines().flat_map(|line| [line.strip_prefix(' ').unwrap_or(line), "\n"]).collect()
    }
}

impl PartialEq for Rule {
    fn eq(&self, other: &Rule) -> bool {
        self.name == other.name
    }
}

impl Eq for Rule {}

impl fmt::Debug for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name)
    }
}

/// Declares a file's `RULE`. The doc comment is the users' page, and the tests run its examples.
macro_rules! rule {
    ($(#[doc = $line:literal])+ $name:literal, $severity:ident, $check:expr) => {
        rule! { RULE: $(#[doc = $line])+ $name, $severity, $check }
    };
    ($item:ident: $(#[doc = $line:literal])+ $name:literal, $severity:ident, $check:expr) => {
        $(#[doc = $line])+
        pub(crate) static $item: Rule = Rule {
            name: $name,
            severity: Severity::$severity,
            page: concat!($($line, "\n"),+),
            check: $check,
        };
    };
}
pub(crate) use rule;
