//! `lua4`: a drop-in for the stand-alone interpreter of Lua 4.0.

#[path = "../cli/session.rs"]
mod session;
#[path = "../cli/standalone/mod.rs"]
mod standalone;

fn main() -> std::process::ExitCode {
    let release = standalone::Release {
        dialect: oldmoon::Dialect::Lua40,
        banner: "Lua 4.0.1  Copyright (C) 1994-2000 TeCGraf, PUC-Rio\n",
        credits: "",
        options: "cefiqsv",
    };
    session::sys::start(|| release.main())
}
