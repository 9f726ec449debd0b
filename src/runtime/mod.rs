//! The only user of mlua: a Lua state with the legacy library, the current files and errors.
//!
//! It has three layers, and each imports only from those below it.
//!
//! | Layer | Its job |
//! |---|---|
//! | `api/` | What a host calls |
//! | `native/` | The library functions that are written in Rust |
//! | `vm/` | A runtime's state, arguments and replies, and all direct use of Lua's C API |
//!
//! The functions that are written in Lua, which the JIT can inline, are in `src/lua/`.

mod api;
mod native;
mod vm;

pub use api::*;
