//! Finds everything in a legacy script that breaks, or changes meaning, on Lua 5.
//!
//! ```
//! use oldmoon::lint::{Linter, Severity};
//!
//! let file = Linter::new().lint_source("quest.lua", b"if a or b and c then reward() end");
//! let [finding] = file.findings() else { panic!() };
//! assert_eq!(finding.rule.name(), "and-or-precedence");
//! assert_eq!((finding.severity, finding.line, finding.column), (Severity::Warning, 1, 4));
//! ```
//!
//! A file is parsed once and walked twice: first to gather `analysis/facts.rs`, then to show
//! each node to the `rules/` that asked for its kind (`checker.rs`).

pub(crate) mod checker;
mod output;
mod report;
pub(crate) mod rule;
pub(crate) mod rules;
pub(crate) mod suppression;

use std::cell::Cell;
use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::iter::Either;
use rayon::prelude::*;
pub use report::{FileReport, Finding, Report};
pub use rule::{Rule, Severity, UnknownRule};

pub use crate::analysis::api::Api;
pub use crate::analysis::files::Unreadable;
use crate::analysis::files::{self, Found, Search};
use crate::analysis::source::Source;
use crate::dialect::library::Global;
use crate::dialect::{Dialect, Variant, Variants};
use crate::syntax::source::after_migration_mark;

/// The Lua that scripts are to be moved to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// Lua 5.1.
    Lua51,
    /// Lua 5.4.
    #[default]
    Lua54,
}

impl Target {
    /// What to write for the old library's `global`, if this Lua no longer has it.
    pub(crate) fn replacement(self, global: &Global) -> Option<&'static str> {
        match self {
            Target::Lua51 => global.replacement_5_1,
            Target::Lua54 => global.replacement,
        }
    }
}

/// The text names no [`Target`].
#[derive(Debug, thiserror::Error)]
#[error("the target must be 5.1 or 5.4")]
pub struct UnknownTarget(());

impl FromStr for Target {
    type Err = UnknownTarget;

    fn from_str(text: &str) -> Result<Target, UnknownTarget> {
        match text {
            "5.1" => Ok(Target::Lua51),
            "5.4" => Ok(Target::Lua54),
            _ => Err(UnknownTarget(())),
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Target::Lua51 => "Lua 5.1",
            Target::Lua54 => "Lua 5.4",
        })
    }
}

/// The choices for linting. It starts with the default dialect, Lua 5.4, every rule and `.lua` files.
#[derive(Clone, Debug)]
#[must_use]
pub struct Linter {
    dialect: Dialect,
    variants: Variants,
    target: Target,
    api: Api,
    rules: Vec<&'static Rule>,
    extensions: Vec<String>,
}

impl Default for Linter {
    fn default() -> Linter {
        Linter::new()
    }
}

impl Linter {
    /// A linter with the default choices.
    pub fn new() -> Linter {
        Linter {
            dialect: Dialect::default(),
            variants: Variants::NONE,
            target: Target::default(),
            api: Api::new(),
            rules: Rule::all().to_vec(),
            extensions: vec![".lua".into()],
        }
    }

    /// The language of the scripts. [`Dialect::Lua5`] is read as the default dialect.
    pub fn dialect(self, dialect: Dialect) -> Linter {
        Linter { dialect, ..self }
    }

    /// How the scripts' engine differed from a stock one of their dialect. A variant that fails
    /// [`Variant::check`] for the dialect has no effect.
    pub fn variants(self, variants: impl IntoIterator<Item = Variant>) -> Linter {
        Linter { variants: variants.into_iter().collect(), ..self }
    }

    /// The Lua to compare with.
    pub fn target(self, target: Target) -> Linter {
        Linter { target, ..self }
    }

    /// What the host provides. Its definition files are not taken for scripts in a folder.
    pub fn api(self, api: Api) -> Linter {
        Linter { api, ..self }
    }

    /// Keeps only `rules`, and `syntax-error`: a file that was not checked must not pass as clean.
    pub fn select(mut self, rules: &[&'static Rule]) -> Linter {
        self.rules.retain(|rule| rules.contains(rule) || **rule == rules::syntax_error::RULE);
        self
    }

    /// Leaves out `rules`.
    pub fn ignore(mut self, rules: &[&'static Rule]) -> Linter {
        self.rules.retain(|rule| !rules.contains(rule));
        self
    }

    /// The endings of the scripts in a folder, such as `"lua"`. They match in either letter case.
    pub fn endings(self, endings: impl IntoIterator<Item = impl AsRef<str>>) -> Linter {
        Linter { extensions: files::extensions(endings), ..self }
    }

    /// Lints the `contents` of a file, as it was saved. `path` is only for the report.
    /// A file that is migrated already has no findings. A precompiled one is decompiled first.
    pub fn lint_source(&self, path: impl Into<PathBuf>, contents: &[u8]) -> FileReport {
        let Source { text: source, engine } = match Source::of(contents) {
            Ok(source) => source,
            Err(problem) => {
                return FileReport::new(path.into(), b"", checker::undecodable(self, problem));
            }
        };
        if after_migration_mark(&source).is_some() {
            return FileReport::new(path.into(), &source, checker::Outcome::default());
        }
        let for_chunk = engine.map(|engine| self.clone().dialect(engine.dialect()));
        let (linter, has_conditions) = (for_chunk.as_ref().unwrap_or(self), Cell::new(false));
        let mut outcome = checker::check(linter, &source, &|_| {
            has_conditions.set(true);
            false
        });
        // Which globals will be there is unknown, so both sides of `$if name` are checked.
        if has_conditions.get() {
            outcome.merge(checker::check(linter, &source, &|_| true));
        }
        FileReport::new(path.into(), &source, outcome)
    }

    /// Lints files, and the scripts under folders, in parallel. What a `.gitignore` lists is left
    /// out, unless it is named. `on_progress` gets how many files are done, and of how many.
    pub fn lint_paths(
        &self,
        paths: &[impl AsRef<Path>],
        on_progress: impl Fn(usize, usize) + Sync,
    ) -> Report {
        let search =
            Search { extensions: &self.extensions, obeys_ignore_files: true, is_output: |_| false };
        let Found { mut scripts, mut unreadable, .. } = search.run(paths);
        scripts.retain(|(given, path)| given == path || !self.api.is_definition_file(path));
        let (done, total) = (AtomicUsize::new(0), scripts.len());
        let lint = |path: PathBuf| {
            files::read(path).map(|(path, contents)| self.lint_source(path, &contents))
        };
        let results = scripts.into_par_iter().map(|(_, path)| lint(path));
        let results =
            results.inspect(|_| on_progress(done.fetch_add(1, Ordering::Relaxed) + 1, total));
        let (files, failures): (_, Vec<_>) =
            results.partition_map(|result| result.map_or_else(Either::Right, Either::Left));
        unreadable.extend(failures);
        Report::new(files, unreadable)
    }
}
