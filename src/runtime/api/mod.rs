//! The embedding API. `runtime.rs` has the one way into a script; the other files add methods to it.

mod boot;
mod builder;
mod coerce;
mod ctrl_c;
mod error;
mod functions;
mod missing;
mod runtime;
mod streams;
mod values;

pub use builder::{Builder, Order, install_io};
pub use error::{Error, Position, Result, ScriptError, ScriptErrorKind, StackFrame};
pub use missing::MissingCall;
pub use runtime::Runtime;
pub use values::Tag;
