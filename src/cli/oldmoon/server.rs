//! `oldmoon server`

use std::io;
use std::path::Path;
use std::process::ExitCode;

use anyhow::{Context, Result};
use oldmoon::lint::Linter;

use super::config::Choices;
use super::linting::RuleSet;
use super::output::system_error;

/// Run a language server for an editor, on standard input and output
#[derive(clap::Args)]
#[command(
    mut_arg("to", |flag| flag.help("Show lint's findings for this Lua, instead of check's: 5.1, 5.4 or luajit")),
    after_help = "\
Examples:
  oldmoon server
  oldmoon server --lua 4 --ext lua,ship

An editor starts this command. Each script takes its settings from the nearest oldmoon.toml, and flags override them."
)]
pub struct Server {
    #[command(flatten)]
    choices: Choices,

    /// Accepted, because some editors add it
    #[arg(long, hide = true)]
    stdio: bool,
}

impl Server {
    pub fn execute(&self) -> Result<ExitCode> {
        let settings = |path: &Path| self.linter(path).map_err(|problem| format!("{problem:#}"));
        let was_shut_down = oldmoon::server::serve(io::stdin(), io::stdout(), settings)
            .map_err(system_error)
            .context("cannot talk to the editor")?;
        Ok(u8::from(!was_shut_down).into())
    }

    fn linter(&self, path: &Path) -> Result<Linter> {
        let choices = self.choices.clone().for_path(path)?;
        let rules = if choices.to.is_some() { RuleSet::Lint } else { RuleSet::Check };
        rules.linter(&choices, path)
    }
}
