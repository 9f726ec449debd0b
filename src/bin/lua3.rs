//! `lua3`: a drop-in for the stand-alone interpreter of Lua 3.2.

#[path = "../cli/session.rs"]
mod session;
#[path = "../cli/standalone/mod.rs"]
mod standalone;

fn main() -> std::process::ExitCode {
    let release = standalone::Release {
        dialect: oldmoon::Dialect::Lua32,
        banner: "Lua 3.2.2  Copyright (C) 1994-1999 TeCGraf, PUC-Rio\n",
        credits: "(written by W. Celes, R. Ierusalimschy & L. H. de Figueiredo)\n\n",
        options: "deiqv",
    };
    session::sys::start(|| release.main())
}
