//! Finds everything in a legacy script that breaks, or changes meaning, on Lua 5. With another
//! set of rules, [`Linter::for_check`] finds what is wrong on the script's own Lua.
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
//! A tree is read twice. First `analysis/workspace/` gathers what each script defines. Then
//! `checker.rs` shows each node of a script to the `rules/` that asked for its kind.

pub(crate) mod checker;
mod draft;
pub(crate) mod output;
mod report;
pub(crate) mod rule;
pub(crate) mod rules;
pub(crate) mod suppression;
pub(crate) mod tree;

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

pub use draft::ApiDraft;
use rayon::prelude::*;
pub use report::{FileReport, Finding, Report};
pub use rule::{Rule, Severity, UnknownRule};

pub use crate::analysis::api::Api;
use crate::analysis::files;
pub use crate::analysis::files::Unreadable;
use crate::analysis::selection::passed_over;
pub use crate::analysis::selection::{BadExclusion, Exclusions};
use crate::analysis::workspace::{ScriptId, Workspace};
use crate::dialect::library::Global;
use crate::dialect::{Dialect, Variant, Variants};

/// The Lua that scripts are to be moved to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// Lua 5.1.
    Lua51,
    /// Lua 5.4.
    #[default]
    Lua54,
    /// LuaJIT 2.1, which is Lua 5.1 with stricter escapes and no `arg` for `...`.
    LuaJit,
}

impl Target {
    /// What to write for the old library's `global`, if this Lua no longer has it.
    pub(crate) fn replacement(self, global: &Global) -> Option<&'static str> {
        match self {
            Target::Lua51 | Target::LuaJit => global.replacement_5_1,
            Target::Lua54 => global.replacement,
        }
    }
}

/// The text names no [`Target`].
#[derive(Debug, thiserror::Error)]
#[error("the target must be 5.1, 5.4 or luajit")]
pub struct UnknownTarget(());

impl FromStr for Target {
    type Err = UnknownTarget;

    fn from_str(text: &str) -> Result<Target, UnknownTarget> {
        match text {
            "5.1" => Ok(Target::Lua51),
            "5.4" => Ok(Target::Lua54),
            _ if text.eq_ignore_ascii_case("luajit") => Ok(Target::LuaJit),
            _ => Err(UnknownTarget(())),
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Target::Lua51 => "Lua 5.1",
            Target::Lua54 => "Lua 5.4",
            Target::LuaJit => "LuaJIT",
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
    pub(crate) api: Arc<Api>,
    pub(crate) root: Option<PathBuf>,
    exclusions: Exclusions,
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
            api: Arc::default(),
            root: None,
            exclusions: Exclusions::new(),
            rules: Rule::all().to_vec(),
            extensions: vec![".lua".into()],
        }
    }

    /// A linter with the rules of `oldmoon check`, which find what is wrong on the old Lua itself.
    ///
    /// ```
    /// let file = oldmoon::lint::Linter::for_check().lint_source("a.lua", b"print(strln('moon'))");
    /// assert_eq!(file.findings()[0].help, "did you mean `strlen`?");
    /// ```
    pub fn for_check() -> Linter {
        Linter { rules: Rule::of_check().to_vec(), ..Linter::new() }
    }

    /// The language of the scripts. [`Dialect::Lua5`] is read as the default dialect.
    pub fn dialect(self, dialect: Dialect) -> Linter {
        let dialect = if dialect.traits().is_legacy { dialect } else { Dialect::default() };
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
        Linter { api: Arc::new(api), ..self }
    }

    /// The folder of the whole tree. What its scripts define counts, also if they are not linted.
    pub fn root(self, folder: impl Into<PathBuf>) -> Linter {
        Linter { root: Some(folder.into()), ..self }
    }

    /// Leaves scripts in folders out of the report. What they define still counts.
    pub fn exclude(self, exclusions: Exclusions) -> Linter {
        Linter { exclusions, ..self }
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

    /// Lints the `contents` of a file, as it was saved. They stand in for any script at `path`.
    /// A file that is migrated already has no findings. A precompiled one is decompiled first.
    pub fn lint_source(&self, path: impl Into<PathBuf>, contents: &[u8]) -> FileReport {
        let (path, mut workspace) = (path.into(), self.read_tree(&[] as &[&Path]).workspace);
        let id =
            workspace.insert(files::canonical_entry(&path), self.script(path.clone(), contents));
        self.report(path, &workspace, id)
    }

    /// Lints files, and the scripts under folders, as one tree. What a `.gitignore` lists is left
    /// out, unless it is named. `on_progress` gets how many files are done, and of how many.
    pub fn lint_paths(
        &self,
        paths: &[impl AsRef<Path>],
        on_progress: impl Fn(usize, usize) + Sync,
    ) -> Report {
        let tree::Tree { workspace, chosen, unreadable, others } = self.read_tree(paths);
        let (done, total) = (AtomicUsize::new(0), chosen.len());
        let files = chosen.into_par_iter().map(|(path, id)| self.report(path, &workspace, id));
        let files = files.inspect(|_| on_progress(done.fetch_add(1, Ordering::Relaxed) + 1, total));
        Report::new(files.collect(), unreadable).passing_over(passed_over(&others, self.traits()))
    }

    fn report(&self, path: PathBuf, workspace: &Workspace, id: ScriptId) -> FileReport {
        FileReport::new(path, workspace.script(id).text(), checker::check(self, workspace, id))
    }
}
