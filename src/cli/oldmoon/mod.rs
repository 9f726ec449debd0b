//! The subcommands of `oldmoon`.

mod check;
mod config;
mod decompile;
mod explain;
mod failure;
mod findings;
mod input;
mod limits;
mod lint;
mod linting;
mod migrate;
mod output;
mod packaging;
mod run;
mod server;
mod stubs;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use anyhow::{Context, Result, anyhow};
use clap::Parser;
use output::{fail, print};

use crate::session::sys;

/// Runs old Lua scripts unchanged, finds their bugs and what would break on Lua 5, and migrates them to it.
#[derive(Parser)]
#[command(
    name = "oldmoon",
    version,
    after_help = "\
Examples:
  oldmoon run report.lua access.log
  oldmoon check scripts
  oldmoon lint scripts
  oldmoon migrate --out ported scripts
  oldmoon decompile ai.lua

`lua4` and `lua3` are installed too, and take the original interpreters' arguments."
)]
enum Command {
    Run(run::Run),
    Check(check::Check),
    Lint(lint::Lint),
    Migrate(migrate::Migrate),
    Decompile(decompile::Decompile),
    Server(server::Server),
    Explain(explain::Explain),
    Completions(packaging::Completions),
    Manual(packaging::Manual),
}

pub fn main() -> ExitCode {
    let result = match Command::try_parse_from(sys::arguments()) {
        Ok(command) => command.execute(),
        Err(mistake) if mistake.use_stderr() => mistake.exit(),
        // The help or the version. On a terminal it has colors, and elsewhere a write may fail.
        Err(text) if io::stdout().is_terminal() => text.exit(),
        Err(text) => print(|out| write!(out, "{text}")).map(|()| ExitCode::SUCCESS),
    };
    result.unwrap_or_else(fail)
}

impl Command {
    fn execute(&self) -> Result<ExitCode> {
        match self {
            Command::Run(run) => run.execute(),
            Command::Check(check) => start_threads().and_then(|()| check.execute()),
            Command::Lint(lint) => start_threads().and_then(|()| lint.execute()),
            Command::Migrate(migrate) => start_threads().and_then(|()| migrate.execute()),
            Command::Decompile(decompile) => decompile.execute(),
            Command::Server(server) => start_threads().and_then(|()| server.execute()),
            Command::Explain(explain) => explain.execute(),
            Command::Completions(completions) => completions.execute(),
            Command::Manual(manual) => manual.execute(),
        }
    }
}

/// At its first use, rayon would panic instead.
fn start_threads() -> Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().build_global();
    pool.map_err(|cause| anyhow!("{cause}; RAYON_NUM_THREADS sets how many"))
        .context("cannot start threads")
}
