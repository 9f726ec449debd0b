//! A native's view of its arguments. Nothing here allocates in Lua, so nothing can raise an
//! error or run a finalizer.

use std::ffi::{CStr, c_int, c_void};

use mlua::ffi::{self, lua_State};

use super::backend::HAS_INTEGERS;
use crate::stream::{Direction, FileId};

/// A native's upvalues.
pub(super) const ENTRY: c_int = ffi::lua_upvalueindex(1);
pub(super) const LINKS: c_int = ffi::lua_upvalueindex(2);
pub(super) const CURRENT_FILE_NAMES: [c_int; 2] =
    [ffi::lua_upvalueindex(3), ffi::lua_upvalueindex(4)];

/// Where in the links table, which `lua/runtime/boot/init.lua` describes, the globals are stored.
pub(super) const VARIABLES: ffi::lua_Integer = 1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value<'a> {
    /// Past the last argument, which old Lua tells from nil.
    Absent,
    Nil,
    Boolean(bool),
    Integer(i64),
    Number(f64),
    String(&'a [u8]),
    File(FileId),
    /// With the name of its type.
    Other(&'static str),
}

pub(crate) struct Stack<'a> {
    place: Place<'a>,
    count: usize,
}

enum Place<'a> {
    Frame(Frame),
    /// Those of a direct call: the current file, and then the arguments.
    Slots(&'a [Slot]),
}

/// The frame of a running native.
pub(super) struct Frame {
    pub(super) state: *mut lua_State,
    handle_metatable: *const c_void,
}

impl<'a> Stack<'a> {
    /// # Safety
    /// `state` is running a closure made by `create_natives`, and its arguments stay in place
    /// for `'a`. Userdata whose metatable is at `handle_metatable` holds a `FileId`.
    pub(super) unsafe fn new(state: *mut lua_State, handle_metatable: *const c_void) -> Self {
        // SAFETY: the state is live.
        let count = unsafe { ffi::lua_gettop(state) } as usize;
        Stack { place: Place::Frame(Frame { state, handle_metatable }), count }
    }

    /// # Safety
    /// What the slots point to stays alive for `'a`.
    #[inline]
    pub(super) unsafe fn in_slots(slots: &'a [Slot]) -> Self {
        Stack { place: Place::Slots(slots), count: slots.len() - 1 }
    }

    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.count
    }

    /// The argument at `position`, counted from 1.
    #[inline]
    pub(crate) fn get(&self, position: usize) -> Value<'a> {
        if !(1..=self.count).contains(&position) {
            return Value::Absent;
        }
        // SAFETY: that is an argument of this call, which keeps a string in it alive.
        unsafe {
            match self.place {
                Place::Frame(ref frame) => frame.at(position as c_int),
                Place::Slots(slots) => slots[position].value(),
            }
        }
    }

    /// The handle in `_INPUT` or `_OUTPUT`.
    #[inline(always)]
    pub(crate) fn current_file(&self, direction: Direction) -> Option<FileId> {
        match self.place {
            Place::Frame(ref frame) => frame.current_file(direction),
            // SAFETY: as `in_slots` was promised.
            Place::Slots(slots) => match unsafe { slots[0].value() } {
                Value::File(id) => Some(id),
                _ => None,
            },
        }
    }

    /// A direct call has none.
    pub(super) fn frame(&self) -> Option<&Frame> {
        if let Place::Frame(frame) = &self.place { Some(frame) } else { None }
    }

    /// Whether the global `name` has a value. No direct native asks.
    pub(crate) fn is_global_defined(&self, name: &[u8]) -> bool {
        self.frame().is_some_and(|frame| frame.is_global_defined(name))
    }
}

impl Frame {
    #[inline(never)]
    fn current_file(&self, direction: Direction) -> Option<FileId> {
        // SAFETY: the upvalues are as `create_natives` set them, the table is checked, and a C
        // function has room for these three slots.
        unsafe {
            let (mut file, top) = (None, ffi::lua_gettop(self.state));
            if ffi::lua_rawgeti(self.state, LINKS, VARIABLES) == ffi::LUA_TTABLE {
                ffi::lua_pushvalue(self.state, CURRENT_FILE_NAMES[direction as usize]);
                if ffi::lua_rawget(self.state, -2) == ffi::LUA_TUSERDATA {
                    file = self.file_at(-1);
                }
            }
            ffi::lua_settop(self.state, top);
            file
        }
    }

    /// It searches, since making a key could raise.
    fn is_global_defined(&self, name: &[u8]) -> bool {
        // SAFETY: as above; the table does not change during the traversal.
        unsafe {
            let (mut is_found, top) = (false, ffi::lua_gettop(self.state));
            if ffi::lua_rawgeti(self.state, LINKS, VARIABLES) == ffi::LUA_TTABLE {
                ffi::lua_pushnil(self.state);
                while !is_found && ffi::lua_next(self.state, -2) != 0 {
                    ffi::lua_pop(self.state, 1);
                    is_found = self.at(-1) == Value::String(name);
                }
            }
            ffi::lua_settop(self.state, top);
            is_found
        }
    }

    /// # Safety
    /// `index` is a valid slot, which holds its value for as long as the result is used.
    #[inline]
    pub(super) unsafe fn at<'a>(&self, index: c_int) -> Value<'a> {
        let state = self.state;
        // SAFETY: each accessor is used on its own type, so none converts in place.
        unsafe {
            match ffi::lua_type(state, index) {
                ffi::LUA_TSTRING => {
                    let mut length = 0;
                    let bytes = ffi::lua_tolstring(state, index, &mut length);
                    Value::String(std::slice::from_raw_parts(bytes.cast(), length))
                }
                ffi::LUA_TNUMBER if HAS_INTEGERS && ffi::lua_isinteger(state, index) != 0 => {
                    Value::Integer(ffi::lua_tointeger(state, index))
                }
                ffi::LUA_TNUMBER => Value::Number(ffi::lua_tonumber(state, index)),
                ffi::LUA_TNIL => Value::Nil,
                ffi::LUA_TBOOLEAN => Value::Boolean(ffi::lua_toboolean(state, index) != 0),
                ffi::LUA_TUSERDATA => {
                    self.file_at(index).map_or(Value::Other("userdata"), Value::File)
                }
                other => Value::Other(
                    CStr::from_ptr(ffi::lua_typename(state, other)).to_str().unwrap_or("?"),
                ),
            }
        }
    }

    /// # Safety
    /// The slot `index` holds a full userdata.
    #[inline]
    unsafe fn file_at(&self, index: c_int) -> Option<FileId> {
        // SAFETY: the metatable shows that the userdata holds a `FileId`.
        unsafe {
            if ffi::lua_getmetatable(self.state, index) == 0 {
                return None;
            }
            let is_handle = ffi::lua_topointer(self.state, -1) == self.handle_metatable;
            ffi::lua_pop(self.state, 1);
            is_handle.then(|| ffi::lua_touserdata(self.state, index).cast::<FileId>().read())
        }
    }
}

/// A value on its way into or out of a direct call. `lua/runtime/direct/exchange.lua` declares the same layout and kinds.
#[repr(C)]
pub(super) struct Slot {
    pub(super) kind: Kind,
    pub(super) length: u32,
    pub(super) number: f64,
    pub(super) address: *const u8,
}

#[derive(Clone, Copy)]
#[repr(u32)]
#[expect(dead_code, reason = "only the Lua side makes handles and other values")]
pub(super) enum Kind {
    Nil,
    Number,
    Text,
    Success,
    Handle,
    Other,
}

impl Slot {
    /// # Safety
    /// The string or handle at `address`, if any, stays alive while the result is used.
    #[inline]
    unsafe fn value(&self) -> Value<'_> {
        // SAFETY: the kind says what is at the address.
        unsafe {
            match self.kind {
                Kind::Nil => Value::Nil,
                Kind::Number => Value::Number(self.number),
                Kind::Text => {
                    Value::String(std::slice::from_raw_parts(self.address, self.length as usize))
                }
                Kind::Handle => Value::File(self.address.cast::<FileId>().read()),
                // A fault would name the type, but the ordinary call is the one to report it.
                Kind::Success | Kind::Other => Value::Other("?"),
            }
        }
    }
}
