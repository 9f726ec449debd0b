//! `lua4`: a drop-in for the stand-alone interpreter of Lua 4.0.

#[path = "../cli/session.rs"]
mod session;
#[path = "../cli/standalone/mod.rs"]
mod standalone;

fn main() -> std::process::ExitCode {
    standalone::main()
}
