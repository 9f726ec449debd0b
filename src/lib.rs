//! Runs old Lua scripts unchanged on a modern Lua.
//!
//! Legacy source is parsed and compiled to Lua 5 source, which runs through [`mlua`] on a
//! small runtime. The legacy I/O functions and Lua 5's `io` share their handles and their
//! current files. Start with [`Runtime`]. [`decompile`] turns a precompiled chunk back into
//! source.
//!
//! ```text
//! source ────────────┐          ┌→ compile → runtime → a host's files and pipes
//! chunk → decompile ─┴→ syntax ─┤
//!                               └→ analysis → lint, check, migrate → server
//! ```
//!
//! # Features
//!
//! | Feature | Default | Meaning |
//! |---|---|---|
//! | `luajit` | yes | Runs on a vendored LuaJIT. |
//! | `lua54` | no | Runs on a vendored Lua 5.4 instead. Turn the default features off to use it. |
//! | `lint` | yes | Adds the modules `lint`, which finds bugs and what breaks on Lua 5, and `migrate`, which rewrites it. |
//! | `server` | yes | Adds the module `server`, a language server. |
//! | `cli` | yes | Builds the commands. |

#[cfg(feature = "lint")]
mod analysis;
mod chunk;
mod compile;
mod dialect;
#[cfg(feature = "lint")]
pub mod lint;
mod lua;
#[cfg(feature = "lint")]
pub mod migrate;
mod number;
mod pattern;
mod runtime;
#[cfg(feature = "server")]
pub mod server;
mod stream;
mod syntax;
mod sys;
mod terminal;

pub use chunk::{DecompileError, Decompiled, Engine, decompile, is_precompiled};
#[cfg(feature = "lint")]
pub use chunk::{DecompileFailure, DecompileReport, decompile_paths};
pub use dialect::{Dialect, ImpossibleVariant, UnknownVariant, UnknownVersion, Variant};
pub use mlua;
pub use pattern::{PatternError, ReadPattern};
pub use runtime::{
    Builder, Error, MissingCall, Order, Position, Result, Runtime, ScriptError, ScriptErrorKind,
    StackFrame, Tag, install_io,
};
#[doc(hidden)]
pub use stream::describe as describe_io_error;
#[doc(hidden)]
pub use stream::read_script;
pub use stream::{
    ConfinedHost, Device, Direction, Host, LocaleCategory, MemoryHost, OpenMode, StandardStream,
    SystemHost, WindowsFiles,
};
#[doc(hidden)]
pub use syntax::decode_file;
