//! The subcommands of `oldmoon`.

mod limits;
mod run;
mod stubs;

use std::process::ExitCode;

use clap::Parser;

/// Runs old Lua scripts unchanged.
#[derive(Parser)]
#[command(name = "oldmoon", version)]
enum Command {
    Run(run::Run),
}

pub fn main() -> ExitCode {
    match Command::parse() {
        Command::Run(run) => run.execute(),
    }
}
