//! The `oldmoon` command.

#[path = "../cli/oldmoon/mod.rs"]
mod command;
#[path = "../cli/session.rs"]
mod session;

fn main() -> std::process::ExitCode {
    session::sys::start(command::main)
}
