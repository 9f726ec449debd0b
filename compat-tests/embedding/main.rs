//! The tests of the library as a Rust host uses it. They run on whichever backend the crate is
//! built with, and need none of the commands.

mod chunks;
mod conversions;
mod errors;
mod files;
mod hardened;
mod hosts;
mod installing;
mod limits;
mod reentry;
mod values;

use oldmoon::{Builder, Dialect, MemoryHost, Runtime};

/// A runtime on a world of its own, and that world.
fn in_memory(builder: Builder) -> (Runtime, MemoryHost) {
    let world = MemoryHost::new();
    (builder.host(world.clone()).build().unwrap(), world)
}

fn lua4() -> (Runtime, MemoryHost) {
    in_memory(Runtime::builder().dialect(Dialect::Lua40))
}

/// The first result of `source`, as text.
#[track_caller]
fn eval(runtime: &Runtime, source: &str) -> String {
    runtime.run(source, "=test").unwrap()
}

fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap()
}
