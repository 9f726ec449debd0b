//! The hosts that come with the crate.

mod command;
mod confined;
mod memory;
mod system;
mod text;
mod windows;

pub use confined::ConfinedHost;
pub use memory::MemoryHost;
pub use system::SystemHost;
pub(crate) use text::up_to_end_mark;
pub use windows::WindowsFiles;
