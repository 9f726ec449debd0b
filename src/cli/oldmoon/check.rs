//! `oldmoon check`

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, anyhow, ensure};

use super::config::Choices;
use super::findings::counted;
use super::input::STANDARD_INPUT;
use super::linting::{Options, RuleSet};
use super::output::{print, system_error};

/// Find bugs in scripts that stay on their old Lua
#[derive(clap::Args)]
#[command(
    mut_arg("to", |flag| flag.hide(true)),
    after_help = "\
Examples:
  oldmoon check
  oldmoon check --lua 4 --ext lua,ship --format concise mod
  oldmoon check --write-api game.d.lua scripts
  oldmoon check --api game.d.lua scripts

Exit status: 0 with only notes, 1 with errors or warnings, 2 if check could not do its job."
)]
pub struct Check {
    #[command(flatten)]
    options: Options,

    /// Instead of checking, draft a definition file with the globals that nothing defines
    #[arg(long, value_name = "FILE")]
    write_api: Option<PathBuf>,
}

impl Check {
    pub fn execute(&self) -> Result<ExitCode> {
        match &self.write_api {
            Some(file) => self.write_api(file).map(|()| ExitCode::SUCCESS),
            None => self.options.finish(&self.options.report(RuleSet::Check)?, ""),
        }
    }

    fn write_api(&self, file: &Path) -> Result<()> {
        let paths = &self.options.paths;
        ensure!(
            paths.iter().all(|path| path != STANDARD_INPUT),
            "--write-api reads files, and not standard input"
        );
        ensure!(
            paths.iter().all(|path| Choices::file_for(path) == Choices::file_for(&paths[0])),
            "these paths do not have the same oldmoon.toml; draft an API for each"
        );
        let mut choices = self.options.choices.clone().for_path(&paths[0])?;
        // The settings may name the file already.
        choices.api.retain(|path| path.exists() || path.file_name() != file.file_name());
        let draft = RuleSet::Check.linter(&choices, &paths[0])?.draft_api(paths)?;
        if file == STANDARD_INPUT {
            return print(|out| out.write_all(draft.text.as_bytes()));
        }
        create(file, &draft.text).with_context(|| format!("cannot write {}", file.display()))?;
        let mut summary = format!("Declared {} in the draft.", counted(draft.declared, "global"));
        if draft.doubtful > 0 {
            summary += &format!(" Its last lines list {}.", counted(draft.doubtful, "likely typo"));
        }
        summary += "\nCorrect it, and name it with --api, or with `api` in oldmoon.toml.\n";
        print(|out| {
            if self.options.presentation.quiet { Ok(()) } else { out.write_all(summary.as_bytes()) }
        })
    }
}

/// A file that is there may have been corrected by hand. One that is cut short would pass for whole.
fn create(path: &Path, text: &str) -> Result<()> {
    let mut file = std::fs::File::create_new(path).map_err(|cause| match cause.kind() {
        ErrorKind::AlreadyExists => anyhow!("it exists already; remove it, or name another file"),
        _ => system_error(cause),
    })?;
    let written = file.write_all(text.as_bytes());
    drop(file);
    written.inspect_err(|_| _ = std::fs::remove_file(path)).map_err(system_error)
}
