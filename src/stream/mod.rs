//! The outside world: buffered files and pipes, the formats read from them, and the trait
//! through which a host supplies them. Nothing here knows about Lua values.

mod buffered;
mod deadline;
mod failure;
mod files;
pub(crate) mod formats;
mod host;
mod hosts;
mod script;

pub(crate) use buffered::{Buffering, Stream};
pub(crate) use deadline::Deadline;
pub(crate) use failure::cannot_read;
pub use failure::describe;
pub(crate) use files::{FileId, Files, LostOutput, is_stdout_broken};
pub use host::{Device, Direction, Host, LocaleCategory, OpenMode, StandardStream};
pub(crate) use hosts::up_to_end_mark;
pub use hosts::{ConfinedHost, MemoryHost, SystemHost, WindowsFiles};
pub use script::read_script;
