//! `oldmoon completions` and `oldmoon manual`. Both are made from the arguments' own definitions.

use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, Result};
use clap::CommandFactory;
use clap_complete::Shell;

use super::Command;
use super::output::{print, system_error};

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  oldmoon completions bash > oldmoon.bash && source oldmoon.bash
  oldmoon completions zsh > _oldmoon")]
pub struct Completions {
    /// The shell that is to use it
    shell: Shell,
}

impl Completions {
    pub fn execute(&self) -> Result<ExitCode> {
        // The generator would panic at a failed write.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Command::command(), "oldmoon", &mut script);
        print(|out| out.write_all(&script)).map(|()| ExitCode::SUCCESS)
    }
}

/// Write the manual pages, one for each command
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  oldmoon manual ~/.local/share/man/man1")]
pub struct Manual {
    /// The folder for the pages, which is made if it is missing
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

impl Manual {
    pub fn execute(&self) -> Result<ExitCode> {
        let written = fs::create_dir_all(&self.folder)
            .and_then(|()| clap_mangen::generate_to(Command::command(), &self.folder));
        written.map_err(system_error).context("cannot write the manual pages")?;
        Ok(ExitCode::SUCCESS)
    }
}
