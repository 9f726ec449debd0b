//! The subcommands of `oldmoon`.

mod config;
mod explain;
mod findings;
mod limits;
mod lint;
mod migrate;
mod output;
mod run;
mod stubs;

use std::process::ExitCode;

use clap::Parser;

/// Runs old Lua scripts unchanged, finds what would break on Lua 5, and migrates them to it.
#[derive(Parser)]
#[command(name = "oldmoon", version)]
enum Command {
    Run(run::Run),
    Lint(lint::Lint),
    Migrate(migrate::Migrate),
    Explain(explain::Explain),
}

pub fn main() -> ExitCode {
    match Command::parse() {
        Command::Run(run) => run.execute(),
        Command::Lint(lint) => lint.execute(),
        Command::Migrate(migrate) => migrate.execute(),
        Command::Explain(explain) => explain.execute(),
    }
}
