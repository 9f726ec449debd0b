//! Rewrites legacy scripts as Lua 5 that needs no oldmoon and gives the same answers.
//!
//! ```
//! use oldmoon::migrate::Migrator;
//!
//! let file = Migrator::new().migrate_source("quest.lua", b"\nif a or b and c then write('won') end");
//! let migrated = b"--[[oldmoon: migrated]]\nif (a or b) and c then io.write('won') end";
//! assert_eq!(file.contents().unwrap(), migrated);
//! ```
//!
//! A tree is read three times. First `analysis/survey/` gathers what its scripts do to the language,
//! such as redefining `write`. Next `analysis/inference/` follows their values. Then `rewrite/` makes
//! small `edits.rs` to each. Where no plain Lua 5 is sure to mean the same, they call the module that
//! `support/` puts together from `lua/`.

mod diff;
mod edits;
mod encoding;
mod header;
mod lua5;
mod manifest;
mod migration;
mod rewrite;
mod support;
mod write;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

pub use migration::{MigratedFile, Migration, Status};
use rayon::iter::Either;
use rayon::prelude::*;
pub use support::SupportModule;
pub use write::WriteError;

use self::manifest::Manifest;
use self::migration::Entry;
pub use crate::analysis::files::Skipped;
use crate::analysis::files::{self, Found, Search};
use crate::analysis::inference::{Inference, ScriptId};
use crate::analysis::selection::passed_over;
use crate::analysis::source::Source;
use crate::analysis::survey::Survey;
use crate::dialect::{Dialect, Traits, Variant, Variants};
use crate::lint::checker::{Diagnostic, Outcome};
use crate::lint::rules::syntax_error;
use crate::lint::{Api, Exclusions, FileReport, Rule, Target};
use crate::syntax::source::after_migration_mark;

/// The choices for migrating. It starts with the default dialect, Lua 5.4 and `.lua` files.
#[derive(Clone, Debug)]
#[must_use]
pub struct Migrator {
    dialect: Dialect,
    variants: Variants,
    target: Target,
    api: Api,
    is_readable: bool,
    has_whole_support: bool,
    ignored: Vec<&'static Rule>,
    exclusions: Exclusions,
    extensions: Vec<String>,
}

/// What every script of a tree is rewritten by.
struct Plan<'m> {
    options: &'m Migrator,
    traits: &'static Traits,
    survey: &'m Survey,
    inference: &'m Inference,
    script_count: usize,
}

impl Default for Migrator {
    fn default() -> Migrator {
        Migrator::new()
    }
}

impl Migrator {
    /// A migrator with the default choices.
    pub fn new() -> Migrator {
        Migrator {
            dialect: Dialect::default(),
            variants: Variants::NONE,
            target: Target::default(),
            api: Api::new(),
            is_readable: false,
            has_whole_support: false,
            ignored: Vec::new(),
            exclusions: Exclusions::new(),
            extensions: vec![".lua".into()],
        }
    }

    /// The language of the scripts. [`Dialect::Lua5`] is read as the default dialect.
    pub fn dialect(self, dialect: Dialect) -> Migrator {
        let dialect = if dialect.traits().is_legacy { dialect } else { Dialect::default() };
        Migrator { dialect, ..self }
    }

    /// How the scripts' engine differed from a stock one of their dialect. A variant that fails
    /// [`Variant::check`] for the dialect has no effect.
    pub fn variants(self, variants: impl IntoIterator<Item = Variant>) -> Migrator {
        Migrator { variants: variants.into_iter().collect(), ..self }
    }

    /// The Lua that is to run the scripts.
    pub fn target(self, target: Target) -> Migrator {
        Migrator { target, ..self }
    }

    /// What the host provides. Its definition files are not taken for scripts in a folder.
    pub fn api(self, api: Api) -> Migrator {
        Migrator { api, ..self }
    }

    /// Leaves out the guards around number text and 1/nil values, and reports each place instead.
    pub fn readable(self, is_readable: bool) -> Migrator {
        Migrator { is_readable, ..self }
    }

    /// Writes the whole [`SupportModule`], and not just the parts that the tree needs. That is for a
    /// module which scripts from outside the tree will load too.
    pub fn whole_support(self, has_whole_support: bool) -> Migrator {
        Migrator { has_whole_support, ..self }
    }

    /// Leaves the findings of `rules` out of reports, apart from `syntax-error`. The edits stay.
    pub fn ignore(mut self, rules: &[&'static Rule]) -> Migrator {
        self.ignored.extend(rules.iter().filter(|rule| ***rule != syntax_error::RULE));
        self
    }

    /// The endings of the scripts in a folder, such as `"lua"`. They match in either letter case.
    pub fn endings(self, endings: impl IntoIterator<Item = impl AsRef<str>>) -> Migrator {
        Migrator { extensions: files::extensions(endings), ..self }
    }

    /// Leaves scripts in folders as they are. What they do to the others still counts.
    pub fn exclude(self, exclusions: Exclusions) -> Migrator {
        Migrator { exclusions, ..self }
    }

    /// The module that migrated scripts of this dialect `require`.
    pub fn support_module(&self) -> SupportModule {
        SupportModule::new(self.traits(), self.has_whole_support)
    }

    /// Migrates the `contents` of a file that stands alone. `path` is only for the report.
    ///
    /// Scripts that share their globals must go through [`Migrator::migrate_paths`] together.
    pub fn migrate_source(&self, path: impl Into<PathBuf>, contents: &[u8]) -> MigratedFile {
        let path = path.into();
        self.with_plan(&[(&path, contents)], |plan| {
            plan.migrate(Some(ScriptId(0)), &path, contents)
        })
    }

    /// Migrates files, and the scripts under folders, as one program. Nothing is written yet.
    pub fn migrate_paths(&self, paths: &[impl AsRef<Path>]) -> Migration {
        // The program loads what a `.gitignore` lists all the same.
        let search = Search {
            extensions: &self.extensions,
            obeys_ignore_files: false,
            is_output: |folder| Manifest::path_in(folder).exists(),
        };
        let mut found = search.run(paths);
        let excluded = self.exclusions.take_from(&mut found, paths);
        let Found { mut scripts, others, skipped, mut unreadable } = found;
        scripts.retain(|(given, path)| given == path || !self.api.is_definition_file(path));
        let keys: Vec<_> =
            scripts.par_iter().map(|(_, path)| files::canonical_entry(path)).collect();
        let (mut keys, mut seen) = (keys.into_iter(), HashSet::new());
        scripts.retain(|_| keys.next().is_some_and(|key| seen.insert(key)));
        let (mut sources, failures): (Vec<_>, Vec<_>) =
            scripts.into_par_iter().partition_map(|(given, path)| match files::read(path) {
                Ok((path, contents)) => Either::Left((given, path, contents)),
                Err(failure) => Either::Right(failure),
            });
        unreadable.extend(failures);
        sources.sort_by(|(_, a, _), (_, b, _)| a.cmp(b));
        // The support module has the mark too, but is no script of the tree.
        let module = self.support_module();
        let module_name = module.file_name();
        let (scripts, modules): (Vec<_>, Vec<_>) =
            sources.iter().partition(|(_, path, _)| !path.ends_with(&module_name));
        // An excluded script stays as it is, but still runs with the others.
        let excluded = excluded.into_iter().filter(|(_, path)| {
            !path.ends_with(&module_name) && seen.insert(files::canonical_entry(path))
        });
        let mut excluded = Vec::from_iter(excluded.flat_map(|(_, path)| files::read(path)));
        excluded.sort();
        let files = scripts.iter().map(|(_, path, contents)| (&**path, &**contents));
        let files = Vec::from_iter(
            files.chain(excluded.iter().map(|(path, contents)| (&**path, &**contents))),
        );
        let entries = self.with_plan(&files, |plan| {
            let all = scripts.par_iter().chain(&modules).enumerate();
            all.map(|(index, (given, path, contents))| {
                Entry::new(
                    given,
                    plan.migrate(
                        (index < scripts.len()).then_some(ScriptId(index)),
                        path,
                        contents,
                    ),
                )
            })
            .collect()
        });
        Migration::new(entries, unreadable, skipped, module)
            .passing_over(passed_over(&others, self.traits()))
    }

    fn traits(&self) -> &'static Traits {
        self.dialect.traits_with(self.variants)
    }

    /// Analyses a tree of `files`, each a path and its contents, for `rewrite` to work by.
    fn with_plan<T>(&self, files: &[(&Path, &[u8])], rewrite: impl FnOnce(&Plan<'_>) -> T) -> T {
        let traits = self.traits();
        let surveys = files.par_iter().map(|(_, contents)| Survey::of_file(contents, traits));
        let survey = &mut surveys.reduce(Survey::default, Survey::merge);
        let inference = &Inference::of_tree(files, traits, survey, &self.api);
        rewrite(&Plan { options: self, traits, survey, inference, script_count: files.len() })
    }
}

impl Plan<'_> {
    fn migrate(&self, id: Option<ScriptId>, path: &Path, original: &[u8]) -> MigratedFile {
        let report = |source: &[u8], mut diagnostics: Vec<Diagnostic>| {
            diagnostics.retain(|found| !self.options.ignored.contains(&found.rule));
            FileReport::new(path.into(), source, Outcome { diagnostics, ..Outcome::default() })
        };
        let (traits, Source { text: source, engine }) = match Source::of(original) {
            Ok(source) => (source.traits(self.traits), source),
            Err(problem) => {
                let refusal = syntax_error::undecodable(problem);
                return MigratedFile::untouched(
                    Status::Refused,
                    report(b"", vec![refusal]),
                    original,
                );
            }
        };
        if after_migration_mark(&source).is_some() {
            let needs_support = header::requires(&source, &support::name(self.traits));
            let file = MigratedFile::untouched(
                Status::MigratedBefore,
                report(&source, Vec::new()),
                original,
            );
            return MigratedFile { needs_support, ..file };
        }
        let mut script = match rewrite::chunk(&Plan { traits, ..*self }, &source, id, 0) {
            Ok(script) => script,
            Err(refusal) => {
                // A script that only passes one of our limits is valid in old Lua too.
                let is_lua5 = !refusal.message.contains("(limit=") && lua5::is_valid(&source);
                let report = report(&source, vec![refusal]);
                let file = MigratedFile::untouched(Status::Refused, report, original);
                return MigratedFile { is_lua5, ..file };
            }
        };
        let migrated = if let Some(engine) = engine {
            script.diagnostics.extend(encoding::check_engine(engine, self.traits));
            script.text.clone()
        } else {
            let target = self.options.target;
            script.diagnostics.extend(encoding::check_loadable(original, &source, target));
            encoding::encode_like(original, &script.text)
        };
        let (report, lines) =
            (report(&source, script.diagnostics), edits::count_lines(&source, &script.text));
        let status = if migrated == original { Status::Unchanged } else { Status::Changed };
        MigratedFile {
            status,
            report,
            original: original.into(),
            migrated,
            lines,
            needs_support: script.needs_support,
            is_lua5: false,
            trusts_host: script.depends_on_tree && self.inference.has_host(),
            undeclared: script.undeclared,
        }
    }
}
