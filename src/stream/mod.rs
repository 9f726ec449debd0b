//! The outside world: buffered files and pipes, the formats read from them, and the trait
//! through which a host supplies them. Nothing here knows about Lua values.

mod buffered;
pub(crate) mod c_library;
mod deadline;
mod failure;
mod files;
pub(crate) mod formats;
mod host;
mod hosts;
mod script;

pub(crate) use buffered::{Buffering, Stream, send};
pub(crate) use deadline::Deadline;
pub use failure::describe;
pub(crate) use failure::{error_number, is_out_of_descriptors};
pub(crate) use files::{FileId, Files, LostOutput, reader_has_left};
pub use host::{Device, Direction, Host, LocaleCategory, OpenMode, StandardStream};
pub use hosts::{ConfinedHost, MemoryHost, SystemHost, WindowsFiles};
pub use script::read_script;
