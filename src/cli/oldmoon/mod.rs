//! The subcommands of `oldmoon`.

mod config;
mod explain;
mod findings;
mod limits;
mod lint;
mod migrate;
mod output;
mod packaging;
mod run;
mod stubs;

use std::process::ExitCode;

use clap::Parser;

/// Runs old Lua scripts unchanged, finds what would break on Lua 5, and migrates them to it.
#[derive(Parser)]
#[command(
    name = "oldmoon",
    version,
    after_help = "\
Examples:
  oldmoon run report.lua access.log
  oldmoon lint scripts
  oldmoon migrate --out ported scripts

`lua4` and `lua3` are installed too, and take the original interpreters' arguments."
)]
enum Command {
    Run(run::Run),
    Lint(lint::Lint),
    Migrate(migrate::Migrate),
    Explain(explain::Explain),
    Completions(packaging::Completions),
    Manual(packaging::Manual),
}

pub fn main() -> ExitCode {
    match Command::parse() {
        Command::Run(run) => run.execute(),
        Command::Lint(lint) => lint.execute(),
        Command::Migrate(migrate) => migrate.execute(),
        Command::Explain(explain) => explain.execute(),
        Command::Completions(completions) => completions.execute(),
        Command::Manual(manual) => manual.execute(),
    }
}
