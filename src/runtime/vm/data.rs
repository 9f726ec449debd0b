//! Builds the tables of a data constructor, from the bytes that `compile/data.rs` made of it.
//!
//! Any call here may raise an error, so nothing has a destructor. Lua 5 code with the debug library could
//! pass other bytes, so they are checked.

use std::ffi::c_int;

use mlua::ffi::{self, lua_Integer, lua_State};
use mlua::{Function, Lua};

use crate::compile::data::{MAX_DEPTH, Reader, Record, TableHeader};

/// The arguments.
const BYTES: c_int = 1;
const SHAPES: c_int = 2;
const OFFSET: c_int = 3;
const HOLES: c_int = 4;
const VISITOR: c_int = 5;

/// A function of a chunk's data and its list of shapes, the offset of one constructor, the list of the
/// values for its holes, and perhaps a function to call with each table. It returns the outermost.
pub(crate) fn data_builder(lua: &Lua) -> mlua::Result<Function> {
    // SAFETY: it checks its arguments.
    unsafe { lua.create_c_function(build) }
}

struct Builder<'a> {
    state: *mut lua_State,
    reader: Reader<'a>,
    filled_holes: lua_Integer,
    has_visitor: bool,
}

unsafe extern "C-unwind" fn build(state: *mut lua_State) -> c_int {
    // SAFETY: the string is an argument, and so outlives the call.
    unsafe {
        let mut length = 0;
        let start = ffi::luaL_checklstring(state, BYTES, &mut length);
        let bytes = std::slice::from_raw_parts(start.cast(), length);
        ffi::luaL_checktype(state, SHAPES, ffi::LUA_TTABLE);
        let reader = Reader::at(bytes, ffi::luaL_checkinteger(state, OFFSET) as usize);
        ffi::lua_settop(state, VISITOR);
        let has_visitor = ffi::lua_isnil(state, VISITOR) == 0;
        match (Builder { state, reader, filled_holes: 0, has_visitor }).push_value(0) {
            Some(()) => 1,
            None => ffi::luaL_error(state, c"damaged data".as_ptr()),
        }
    }
}

impl Builder<'_> {
    /// # Safety
    /// The state is running [`build`], with room for two values.
    #[inline]
    unsafe fn push_value(&mut self, depth: usize) -> Option<()> {
        let state = self.state;
        // SAFETY: the caller's promise, and the list of holes is checked.
        unsafe {
            match self.reader.next()? {
                Record::Number(number) => ffi::lua_pushnumber(state, number),
                Record::String(text) => {
                    ffi::lua_pushlstring(state, text.as_ptr().cast(), text.len());
                }
                Record::Hole if ffi::lua_type(state, HOLES) == ffi::LUA_TTABLE => {
                    self.filled_holes += 1;
                    ffi::lua_rawgeti(state, HOLES, self.filled_holes);
                }
                Record::Table(header) if depth < MAX_DEPTH => self.push_table(header, depth)?,
                Record::Hole | Record::Table(_) => return None,
            }
        }
        Some(())
    }

    /// # Safety
    /// As for [`Builder::push_value`].
    #[inline(never)]
    unsafe fn push_table(&mut self, header: TableHeader, depth: usize) -> Option<()> {
        let (state, TableHeader { shape, items, fields, has_fields_first }) = (self.state, header);
        // SAFETY: there is room for the table, a key, and two values. The metatable is checked.
        unsafe {
            ffi::luaL_checkstack(state, 4, std::ptr::null());
            ffi::lua_createtable(state, items.try_into().ok()?, fields.try_into().ok()?);
            let (before, after) = if has_fields_first { (fields, 0) } else { (0, fields) };
            self.set_fields(before, depth)?;
            for index in 1..=items {
                self.push_value(depth + 1)?;
                ffi::lua_rawseti(state, -2, index.into());
            }
            self.set_fields(after, depth)?;
            if ffi::lua_rawgeti(state, SHAPES, shape.into()) != ffi::LUA_TTABLE {
                return None;
            }
            ffi::lua_setmetatable(state, -2);
            if self.has_visitor {
                ffi::lua_pushvalue(state, VISITOR);
                ffi::lua_pushvalue(state, -2);
                ffi::lua_call(state, 1, 0);
            }
        }
        Some(())
    }

    /// # Safety
    /// A table is on top, with room for three values.
    #[inline]
    unsafe fn set_fields(&mut self, count: u32, depth: usize) -> Option<()> {
        for _ in 0..count {
            // SAFETY: the caller's promise.
            unsafe {
                self.push_value(depth + 1)?;
                self.push_value(depth + 1)?;
                ffi::lua_rawset(self.state, -3);
            }
        }
        Some(())
    }
}
