//! The subcommands of `oldmoon`.

mod config;
mod explain;
mod limits;
mod lint;
mod output;
mod run;
mod stubs;

use std::process::ExitCode;

use clap::Parser;

/// Runs old Lua scripts unchanged, and finds what would break on Lua 5.
#[derive(Parser)]
#[command(name = "oldmoon", version)]
enum Command {
    Run(run::Run),
    Lint(lint::Lint),
    Explain(explain::Explain),
}

pub fn main() -> ExitCode {
    match Command::parse() {
        Command::Run(run) => run.execute(),
        Command::Lint(lint) => lint.execute(),
        Command::Explain(explain) => explain.execute(),
    }
}
