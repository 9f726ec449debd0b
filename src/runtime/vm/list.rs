//! A list among a native's arguments. Items are only read or overwritten, so nothing allocates in Lua.

use std::ffi::c_int;

use mlua::ffi::{self, lua_Integer};

use super::stack::{Frame, Stack, Value};

/// The items of a table up to its first nil, counted from 0.
pub(crate) struct List<'a> {
    frame: &'a Frame,
    position: c_int,
    /// How many have been read.
    length: usize,
}

impl Stack<'_> {
    /// The argument at `position`, if it is a table.
    pub(crate) fn list(&self, position: usize) -> Option<List<'_>> {
        let frame = self.frame().filter(|_| (1..=self.count()).contains(&position))?;
        let position = position as c_int;
        // SAFETY: that is an argument of this call.
        let is_table = unsafe { ffi::lua_istable(frame.state, position) } != 0;
        is_table.then_some(List { frame, position, length: 0 })
    }
}

impl List<'_> {
    /// The next item, or nil at the end.
    #[inline]
    pub(crate) fn read(&mut self) -> Value<'_> {
        // SAFETY: a C function has room for one more value. The table keeps a string alive.
        let item = unsafe {
            self.push(self.length);
            let item = self.frame.at(-1);
            ffi::lua_pop(self.frame.state, 1);
            item
        };
        self.length += usize::from(!matches!(item, Value::Nil));
        item
    }

    /// `sources` is a permutation of the items that were read, with the index of the one for each place.
    pub(crate) fn reorder(&mut self, mut sources: Vec<u32>) {
        assert_eq!(sources.len(), self.length);
        for start in 0..self.length {
            if sources[start] as usize == start {
                continue;
            }
            // SAFETY: two values are pushed at most, and each is stored over an item.
            unsafe {
                self.push(start);
                let mut place = start;
                loop {
                    let source = std::mem::replace(&mut sources[place], place as u32) as usize;
                    if source == start {
                        break self.store(place);
                    }
                    self.push(source);
                    self.store(place);
                    place = source;
                }
            }
        }
    }

    /// # Safety
    /// The stack has room for one value.
    unsafe fn push(&self, index: usize) {
        // SAFETY: the table has been checked.
        unsafe { ffi::lua_rawgeti(self.frame.state, self.position, index as lua_Integer + 1) };
    }

    /// # Safety
    /// A value has been pushed, and `index` is below the length.
    unsafe fn store(&mut self, index: usize) {
        // SAFETY: as above. The key is there already.
        unsafe { ffi::lua_rawseti(self.frame.state, self.position, index as lua_Integer + 1) }
    }
}
