//! The one C function behind every native: it runs the Rust, then pushes the reply.

use std::ffi::{CStr, c_int};
use std::mem::ManuallyDrop;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use mlua::ffi::{self, lua_State};
use mlua::{Lua, Table};

use super::arguments::{Arguments, Era, Fault};
use super::backend::HAS_INTEGERS;
use super::core::{Core, HANDLE_METATABLE, LEGACY_CHUNK, RUNTIME_CHUNK};
use super::reply::{Item, Native, Reply};
use super::stack::{CURRENT_FILE_NAMES, ENTRY, LINKS, Stack, VARIABLES};
use super::state::Halt;
use super::stopping;
use crate::stream::FileId;

#[derive(Clone, Copy)]
struct Entry {
    native: Native,
    era: Era,
    core: *const Core,
    /// It stops a script that has been halted, or is past a limit.
    may_halt: bool,
}

/// A table with a Lua function for each native in `lists`, by name. `core` must be attached to `lua`.
pub(crate) fn create_natives(
    lua: &Lua,
    core: &Rc<Core>,
    links: &Table,
    era: Era,
    lists: &[&[(&str, Native)]],
    may_halt: bool,
) -> mlua::Result<Table> {
    let count = lists.iter().map(|list| list.len() as c_int).sum();
    // SAFETY: Lua aligns userdata for pointers, and an `Entry` needs no destructor. The arguments are
    // the three upvalues that follow it.
    unsafe {
        lua.exec_raw((links, "_INPUT", "_OUTPUT"), |state| {
            ffi::lua_createtable(state, 0, count);
            for &(name, native) in lists.iter().copied().flatten() {
                let entry = Entry { native, era, core: Rc::as_ptr(core), may_halt };
                ffi::lua_pushlstring(state, name.as_ptr().cast(), name.len());
                ffi::lua_newuserdata(state, size_of::<Entry>()).cast::<Entry>().write(entry);
                (1..=3).for_each(|argument| ffi::lua_pushvalue(state, argument));
                ffi::lua_pushcclosure(state, call, 4);
                ffi::lua_rawset(state, -3);
            }
            ffi::lua_replace(state, 1);
            ffi::lua_settop(state, 1);
        })
    }
}

enum Outcome {
    Return,
    /// The reply holds the arguments of the links' `raise`.
    Raise,
    Halt,
    CollectAndRetry,
}

unsafe extern "C-unwind" fn call(state: *mut lua_State) -> c_int {
    // SAFETY: the upvalues are `create_natives`'s, and the core outlives the state. If Lua
    // raises an error here, nothing is left to drop: at worst the reply leaks.
    unsafe {
        let entry = ffi::lua_touserdata(state, ENTRY).cast::<Entry>().read();
        let core = &*entry.core;
        let stack = Stack::new(state, core.handle_metatable);
        let mut reply = ManuallyDrop::new(core.spare_reply.take().unwrap_or_default());
        let mut outcome = run(entry, core, &stack, &mut reply, true);
        if let Outcome::CollectAndRetry = outcome {
            ffi::lua_gc(state, ffi::LUA_GCCOLLECT, 0);
            outcome = run(entry, core, &stack, &mut reply, false);
        }
        let count = push_reply(state, &reply, core.traits.is_legacy, entry.era);
        reply.release_memory();
        core.spare_reply.set(Some(ManuallyDrop::into_inner(reply)));
        match outcome {
            Outcome::Return if core.announces_returns.get() => {
                ffi::luaL_checkstack(state, 1, std::ptr::null());
                ffi::lua_getfield(state, LINKS, c"on_return".as_ptr());
                ffi::lua_call(state, 0, 0);
            }
            Outcome::Return | Outcome::CollectAndRetry => {}
            Outcome::Halt => stopping::halt(state, core),
            Outcome::Raise => {
                ffi::lua_getfield(state, LINKS, c"raise".as_ptr());
                ffi::lua_insert(state, -count - 1);
                ffi::lua_call(state, count, 0);
            }
        }
        count
    }
}

/// All that owns memory lives and dies in here.
#[inline]
fn run(
    entry: Entry,
    core: &Core,
    stack: &Stack<'_>,
    reply: &mut Reply,
    may_retry: bool,
) -> Outcome {
    reply.clear();
    if must_halt(entry, core) {
        return Outcome::Halt;
    }
    let Ok(mut state) = core.state.try_borrow_mut() else {
        reply.fault(
            &Fault::from("a host's file or stream may not call back into its runtime"),
            entry.era,
        );
        return Outcome::Raise;
    };
    reply.omits_error_numbers = entry.era == Era::Legacy && !state.traits.files.error_numbers;
    reply.limit = core.limits.memory;
    let arguments = Arguments { stack, era: entry.era, traits: state.traits, may_retry };
    let result = catch_unwind(AssertUnwindSafe(|| {
        let result = (entry.native)(&mut state, &arguments, reply);
        core.run_deferred(&mut state.files);
        result
    }));
    if reply.has_overflowed {
        core.halt(Halt::MemoryLimit);
    }
    let fault = match result {
        Err(panic) => Fault::Halt(Halt::Panic(panic)),
        Ok(Err(Fault::Halt(halt))) => Fault::Halt(halt),
        _ if must_halt(entry, core) => {
            reply.clear();
            return Outcome::Halt;
        }
        Ok(Ok(())) if entry.may_halt && state.files.take_broken_pipe() => {
            Fault::Halt(Halt::OutputClosed)
        }
        Ok(Ok(())) => return Outcome::Return,
        Ok(Err(fault)) => fault,
    };
    reply.clear();
    match fault {
        Fault::OutOfDescriptors => Outcome::CollectAndRetry,
        Fault::Halt(halt) => {
            core.halt(halt);
            Outcome::Halt
        }
        fault => {
            reply.fault(&fault, entry.era);
            Outcome::Raise
        }
    }
}

#[inline]
fn must_halt(entry: Entry, core: &Core) -> bool {
    if let Some(reason) = core.limits.breach() {
        core.halt(reason);
    }
    entry.may_halt && core.is_halted() && core.is_entered()
}

/// Returns how many values were pushed.
///
/// # Safety
/// As for [`call`], whose frame this is.
#[inline]
unsafe fn push_reply(state: *mut lua_State, reply: &Reply, is_legacy: bool, era: Era) -> c_int {
    // SAFETY: there is room for every item, and for the three slots that one may use meanwhile.
    unsafe {
        let wants_legacy = || is_legacy && (era == Era::Legacy || caller_is_legacy(state));
        let mut count = 0;
        if reply.items().len() + 3 > ffi::LUA_MINSTACK as usize {
            ffi::luaL_checkstack(
                state,
                reply.items().len() as c_int + 3,
                c"too many results".as_ptr(),
            );
        }
        for item in reply.items() {
            count += 1;
            match *item {
                Item::Text { start, end } => {
                    let text = &reply.bytes[start..end];
                    ffi::lua_pushlstring(state, text.as_ptr().cast(), text.len());
                }
                Item::Integer(value) if HAS_INTEGERS && !wants_legacy() => {
                    ffi::lua_pushinteger(state, value);
                }
                Item::Integer(value) => ffi::lua_pushnumber(state, value as f64),
                Item::Number(value) => ffi::lua_pushnumber(state, value),
                Item::Boolean(value) if !wants_legacy() => {
                    ffi::lua_pushboolean(state, value.into())
                }
                Item::Boolean(true) => ffi::lua_pushnumber(state, 1.0),
                Item::Boolean(false) | Item::Nil => ffi::lua_pushnil(state),
                Item::Success => ffi::lua_pushlightuserdata(state, std::ptr::null_mut()),
                Item::Argument(position) => ffi::lua_pushvalue(state, position as c_int),
                Item::NewHandle(id) => {
                    ffi::lua_newuserdata(state, size_of::<FileId>()).cast::<FileId>().write(id);
                    ffi::lua_getfield(state, ffi::LUA_REGISTRYINDEX, HANDLE_METATABLE.as_ptr());
                    ffi::lua_setmetatable(state, -2);
                }
                Item::StandardHandle(direction) => {
                    ffi::lua_getfield(
                        state,
                        LINKS,
                        [c"stdin", c"stdout"][direction as usize].as_ptr(),
                    );
                }
                Item::CurrentHandle(direction) => {
                    ffi::lua_rawgeti(state, LINKS, VARIABLES);
                    ffi::lua_pushvalue(state, CURRENT_FILE_NAMES[direction as usize]);
                    ffi::lua_gettable(state, -2);
                    ffi::lua_remove(state, -2);
                }
                Item::MakeCurrent(direction) => {
                    ffi::lua_getfield(state, LINKS, c"environment".as_ptr());
                    ffi::lua_pushvalue(state, CURRENT_FILE_NAMES[direction as usize]);
                    ffi::lua_pushvalue(state, -3);
                    ffi::lua_settable(state, -3);
                    ffi::lua_pop(state, 1);
                    count -= 1;
                }
                Item::Discard => {
                    ffi::lua_pop(state, 1);
                    count -= 2;
                }
            }
        }
        count
    }
}

/// Whether the nearest function on the stack that is neither C nor ours is a legacy script's.
///
/// # Safety
/// `state` is live.
unsafe fn caller_is_legacy(state: *mut lua_State) -> bool {
    // SAFETY: `lua_getinfo` fills `source` with a C string that outlives the frame.
    unsafe {
        let mut frame: ffi::lua_Debug = std::mem::zeroed();
        let mut level = 1;
        while ffi::lua_getstack(state, level, &mut frame) != 0 {
            ffi::lua_getinfo(state, c"S".as_ptr(), &mut frame);
            let source = CStr::from_ptr(frame.source).to_bytes();
            if source != b"=[C]" && !source.starts_with(RUNTIME_CHUNK.as_bytes()) {
                return source.starts_with(LEGACY_CHUNK.as_bytes());
            }
            level += 1;
        }
        false
    }
}
