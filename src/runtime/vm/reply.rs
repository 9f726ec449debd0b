//! The results of a native, held until it is safe to hand them to Lua.

use std::io::{self, ErrorKind, Write};

use super::arguments::{Arguments, Era, Fault};
use super::state::State;
use crate::stream::{self, Direction, FileId};
use crate::sys::errno;

/// A library function written in Rust.
pub(crate) type Native = fn(&mut State, &Arguments<'_>, &mut Reply) -> Result<(), Fault>;

/// A buffer that one huge result has stretched is not kept.
const MAX_KEPT_BYTES: usize = 1 << 20;
/// LuaJIT has no longer string, and an endless input must not take all memory.
const MAX_BYTES: usize = 1 << 31;

#[derive(Clone, Copy)]
pub(crate) enum Item {
    Nil,
    /// 1 or nil, for a legacy script.
    Boolean(bool),
    /// A float, for a legacy script.
    Integer(i64),
    Number(f64),
    /// A range of [`Reply::bytes`].
    Text {
        start: usize,
        end: usize,
    },
    /// The null userdata, with which old Lua reports success.
    Success,
    Argument(usize),
    NewHandle(FileId),
    StandardHandle(Direction),
    CurrentHandle(Direction),
    /// Not a result: assigns the item before it to `_INPUT` or `_OUTPUT`.
    MakeCurrent(Direction),
    /// Not a result: takes back the item before it.
    Discard,
}

#[derive(Default)]
pub(crate) struct Reply {
    items: Vec<Item>,
    /// The text of all results. A native writes here, then calls [`Reply::end_text`].
    pub(crate) bytes: Vec<u8>,
    /// Where the text that is being written starts.
    start: usize,
    /// Set for the functions of a dialect whose failures have no `errno`.
    pub(crate) omits_error_numbers: bool,
    /// How much text [`Write`] takes, under a memory limit.
    pub(crate) limit: Option<usize>,
    /// More than that was offered.
    pub(crate) has_overflowed: bool,
}

/// For text whose length the script's own strings do not bound.
impl Write for Reply {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.limit.is_some_and(|limit| self.bytes.len() + bytes.len() > limit) {
            self.has_overflowed = true;
            return Err(ErrorKind::OutOfMemory.into());
        }
        if self.bytes.len() + bytes.len() > MAX_BYTES {
            return Err(ErrorKind::OutOfMemory.into());
        }
        self.bytes.try_reserve(bytes.len())?;
        self.bytes.extend_from_slice(bytes);
        Ok(bytes.len())
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.write(bytes).map(drop)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Reply {
    pub(crate) fn items(&self) -> &[Item] {
        &self.items
    }

    pub(crate) fn clear(&mut self) {
        self.items.clear();
        self.bytes.clear();
        (self.start, self.has_overflowed) = (0, false);
    }

    pub(crate) fn release_memory(&mut self) {
        if self.bytes.capacity() > MAX_KEPT_BYTES {
            *self = Reply::default();
        }
    }

    #[inline]
    pub(crate) fn push(&mut self, item: Item) {
        self.items.push(item);
    }

    pub(crate) fn count(&mut self, count: usize) {
        self.push(Item::Integer(count as i64));
    }

    #[inline]
    pub(crate) fn text(&mut self, text: impl AsRef<[u8]>) {
        self.bytes.extend_from_slice(text.as_ref());
        self.end_text();
    }

    /// The same for text of any length, for which the system may have no memory.
    #[inline]
    pub(crate) fn long_text(&mut self, text: &[u8]) -> Result<(), Fault> {
        self.write_all(text).map_err(Fault::out_of_memory)?;
        self.end_text();
        Ok(())
    }

    /// The same for a first result, without a copy.
    pub(crate) fn first_text(&mut self, text: Vec<u8>) {
        debug_assert!(self.bytes.is_empty());
        self.bytes = text;
        self.end_text();
    }

    pub(crate) fn text_or_nil(&mut self, text: Option<impl AsRef<[u8]>>) {
        match text {
            Some(text) => self.text(text),
            None => self.push(Item::Nil),
        }
    }

    /// Whether anything was written to `bytes` since the last result.
    pub(crate) fn has_text(&self) -> bool {
        self.bytes.len() > self.start
    }

    /// Makes a result of what was written to `bytes` since the last one.
    #[inline]
    pub(crate) fn end_text(&mut self) {
        self.push(Item::Text { start: self.start, end: self.bytes.len() });
        self.start = self.bytes.len();
    }

    /// Adds a handle, and makes it the current file.
    pub(crate) fn current_file(&mut self, handle: Item, direction: Direction) {
        self.items.extend([handle, Item::MakeCurrent(direction)]);
    }

    /// nil, the message and `errno`. Lua 5 puts the name of the file in the message.
    pub(crate) fn failure(&mut self, error: &io::Error, name: Option<&[u8]>) {
        self.bytes.truncate(self.start);
        self.push(Item::Nil);
        self.bytes.extend(name.into_iter().flat_map(|name| [name, b": "].concat()));
        self.text(stream::describe(error));
        if !self.omits_error_numbers {
            self.push(Item::Integer(errno::of(error).into()));
        }
    }

    /// The arguments of `raise` in `lua/common/library/check.lua`.
    pub(crate) fn fault(&mut self, fault: &Fault, era: Era) {
        self.text(if era == Era::Legacy { "legacy" } else { "modern" });
        match fault {
            Fault::Message(message) => self.text(message),
            Fault::Argument(position, problem) => {
                self.text(problem.as_bytes());
                self.count(*position);
            }
            Fault::Type { position, expected, found } => {
                self.text(expected);
                self.count(*position);
                self.text(found);
            }
            Fault::Halt(_) | Fault::OutOfDescriptors | Fault::Declined => {}
        }
    }
}
