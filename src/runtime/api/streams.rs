//! The files and standard streams that a host shares with its scripts.

use std::io;

use mlua::Value;

use super::error::Result;
use super::runtime::{REENTERED, Runtime};
use crate::stream::{Device, Direction, FileId, formats};

impl Runtime {
    /// A file handle for `device`, which scripts can use with the functions of either era.
    pub fn create_file(
        &self,
        device: impl Device + 'static,
        direction: Direction,
    ) -> Result<Value> {
        self.state()?.offer_file(Box::new(device), direction);
        self.enter("offered_file", ())
    }

    /// The handle in `_INPUT` or `_OUTPUT`.
    pub fn current_file(&self, direction: Direction) -> Result<Value> {
        self.enter("current_file", direction == Direction::Output)
    }

    /// Makes `handle` the current input or output, for both eras.
    pub fn set_current_file(&self, direction: Direction, handle: &Value) -> Result<()> {
        self.enter("current_file", (direction == Direction::Output, handle))
    }

    /// Writes to standard output, in order with what scripts write. From inside a [`Device`] or a
    /// [`Host`](crate::Host), it takes effect when that call has returned.
    pub fn write_output(&self, bytes: &[u8]) {
        self.0.core.deferred.borrow_mut().get_or_insert_default().output.extend_from_slice(bytes);
        self.run_deferred();
    }

    /// Writes out all that scripts have written so far. A failure is kept for [`Runtime::close`].
    /// From inside a [`Device`], it waits as [`Runtime::write_output`] does.
    pub fn flush(&self) {
        self.0.core.deferred.borrow_mut().get_or_insert_default().flushes = true;
        self.run_deferred();
    }

    fn run_deferred(&self) {
        if let Ok(mut state) = self.state() {
            self.0.core.run_deferred(&mut state.files);
        }
    }

    /// Appends to `line` the next line of standard input, through the buffer that scripts
    /// read from. Returns false if the input ended before a line end.
    #[doc(hidden)]
    pub fn read_input_line(&self, line: &mut Vec<u8>) -> io::Result<bool> {
        let mut state = self.state().map_err(|_| io::Error::other(REENTERED))?;
        state.files.reader(FileId::INPUT).map_or(Ok(false), |stream| formats::line(stream, line))
    }
}
