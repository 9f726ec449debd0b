//! A list among a native's arguments. Items are only read or overwritten, so nothing allocates in Lua.

use std::ffi::c_int;

use mlua::ffi::{self, lua_Integer};

use super::stack::{Frame, Stack, Value};

/// The items of a table up to its first nil, counted from 0.
pub(crate) struct List<'a> {
    frame: &'a Frame,
    position: c_int,
    length: usize,
}

impl Stack<'_> {
    /// The argument at `position`, if it is a table.
    pub(crate) fn list(&self, position: usize) -> Option<List<'_>> {
        let frame = self.frame().filter(|_| (1..=self.count()).contains(&position))?;
        let position = position as c_int;
        // SAFETY: the table is checked, and a C function has room for one more value.
        unsafe {
            let has_item = |index: &usize| {
                let kind = ffi::lua_rawgeti(frame.state, position, *index as lua_Integer);
                ffi::lua_pop(frame.state, 1);
                kind != ffi::LUA_TNIL
            };
            let is_table = ffi::lua_type(frame.state, position) == ffi::LUA_TTABLE;
            is_table.then(|| List { frame, position, length: (1..).take_while(has_item).count() })
        }
    }
}

impl List<'_> {
    pub(crate) fn len(&self) -> usize {
        self.length
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> Value<'_> {
        // SAFETY: the table keeps a string alive, and the collector does not run during a native.
        unsafe {
            self.push(index);
            let value = self.frame.at(-1);
            ffi::lua_pop(self.frame.state, 1);
            value
        }
    }

    /// `sources` is a permutation, which has for each place the index of the item that goes there.
    pub(crate) fn reorder(&mut self, mut sources: Vec<u32>) {
        assert_eq!(sources.len(), self.length);
        for start in 0..self.length {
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
