//! The line at which a script has failed, with what check can say about it.

use std::path::Path;

use annotate_snippets::{AnnotationKind, Group, Level, Snippet};
use bstr::ByteSlice;

use super::excerpt::Excerpt;
use super::human::renderer;
use crate::analysis::source::Source;
use crate::lint::rules::check::{lua5_name, unavailable_function, undefined_global};
use crate::lint::rules::syntax_error;
use crate::lint::{Finding, Linter};
use crate::syntax::tree::Span;
use crate::terminal::printable_path;
use crate::{Dialect, ScriptError, ScriptErrorKind};

impl Linter {
    /// Draws the line at which `error` happened, in the file with these `contents`. If a finding
    /// there explains it, such as a name from Lua 5, that is marked, and its help is added.
    /// A precompiled file has no such line.
    pub fn describe_failure(
        &self,
        error: &ScriptError,
        path: &Path,
        contents: &[u8],
        has_color: bool,
    ) -> Option<String> {
        let source = Source::of(contents).ok().filter(|source| source.engine.is_none())?.text;
        let line = error.position().line? as usize;
        let report = self.lint_source(path, contents);
        let cause = report.findings().iter().find(|found| self.explains(found, error, line));
        let (excerpt, line) = match cause {
            Some(found) => (found.excerpt.clone(), found.line),
            None => {
                let code = source.lines().nth(line.checked_sub(1)?)?.trim_ascii();
                let start = source.element_offset(code.first()?)?;
                (Excerpt::new(&source, Span::new(start, start + code.len())), line)
            }
        };
        let mark = AnnotationKind::Primary.span(excerpt.marked);
        let mark = mark.label(
            cause.filter(|_| error.kind() != ScriptErrorKind::Syntax).map(|found| &*found.message),
        );
        let snippet = Snippet::source(excerpt.text).line_start(line).path(printable_path(path));
        let help = cause.map(|found| Level::HELP.message(&found.help));
        let group =
            Group::with_level(Level::ERROR).element(snippet.annotation(mark)).elements(help);
        Some(renderer(has_color).render(&[group]) + "\n")
    }

    fn explains(&self, found: &Finding, error: &ScriptError, line: usize) -> bool {
        if error.kind() == ScriptErrorKind::Syntax {
            return *found.rule == syntax_error::RULE;
        }
        let marked = &found.excerpt.text[found.excerpt.marked.clone()];
        let global = marked.trim_start_matches('%').split('.').next().unwrap_or(marked);
        // The runtime gives the default dialect these two.
        let is_provided = self.dialect == Dialect::Default && matches!(global, "io" | "os");
        // Before Lua 4.0, a message does not name the variable.
        let is_meant = match error.message().contains(&b'`') {
            true => error.message().contains_str(format!("`{global}'")),
            false => self.dialect.traits().release < Dialect::Lua40.traits().release,
        };
        let rules = [&lua5_name::RULE, &unavailable_function::RULE, &undefined_global::RULE];
        found.line == line && rules.contains(&found.rule) && is_meant && !is_provided
    }
}
