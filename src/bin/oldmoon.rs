//! The `oldmoon` command.

#[path = "../cli/oldmoon/mod.rs"]
mod command;
#[path = "../cli/session.rs"]
mod session;

fn main() -> std::process::ExitCode {
    command::main()
}
