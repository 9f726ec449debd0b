//! A second way to call a native: through LuaJIT's FFI, which compiled code can do without
//! leaving its trace. `lua/runtime/direct/` is the other half.
//!
//! Such a call may not raise an error or run a host's code. So it either succeeds, or *declines*
//! with nothing changed, and is then made again in the ordinary way.

use std::ffi::{c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr;
use std::rc::Rc;

use mlua::{LightUserData, Lua, Table};

use super::arguments::{Arguments, Era};
use super::core::Core;
use super::reply::{Item, Native, Reply};
use super::stack::{Kind, Slot, Stack};
use super::{backend, libraries};
use crate::stream::FileId;

/// The most arguments, and the most results, that a direct call can have.
const CAPACITY: usize = 8;
const DECLINED: c_int = -1;

#[inline]
fn slot_of(item: Item, reply: &Reply) -> Option<Slot> {
    let nil = Slot { kind: Kind::Nil, length: 0, number: 0.0, address: ptr::null() };
    Some(match item {
        Item::Nil => nil,
        Item::Success => Slot { kind: Kind::Success, ..nil },
        Item::Integer(value) => Slot { kind: Kind::Number, number: value as f64, ..nil },
        Item::Number(number) => Slot { kind: Kind::Number, number, ..nil },
        Item::Text { start, end } => Slot {
            kind: Kind::Text,
            length: i32::try_from(end - start).ok()?.cast_unsigned(),
            address: reply.bytes[start..].as_ptr(),
            ..nil
        },
        _ => return None,
    })
}

/// What `lua/runtime/direct/` needs, if the backend has an FFI. The state must be a new one of our own.
pub(crate) fn direct_calls(
    lua: &Lua,
    core: &Rc<Core>,
    natives: &'static [(&str, Native)],
) -> mlua::Result<Option<Table>> {
    let Some(open_ffi) = backend::OPEN_FFI else { return Ok(None) };
    let pointer = |address: *const c_void| LightUserData(address.cast_mut());
    let natives =
        natives.iter().map(|(name, native)| (*name, pointer(ptr::from_ref(native).cast())));
    let table = lua.create_table()?;
    let libraries = libraries::open_privately(lua, &[("ffi", open_ffi)])?;
    table.raw_set("ffi", libraries.raw_get::<Table>("ffi")?)?;
    table.raw_set("call", pointer(call as *const c_void))?;
    table.raw_set("next_byte", pointer(next_byte as *const c_void))?;
    table.raw_set("core", pointer(Rc::as_ptr(core).cast()))?;
    table.raw_set("natives", lua.create_table_from(natives)?)?;
    Ok(Some(table))
}

/// Takes the current file in slot 0 and `count` arguments after it. Returns how many results it
/// has put in their place, whose text lasts until the next call.
///
/// # Safety
/// `core` and `native` are from [`direct_calls`], and the slots are as [`Stack::in_slots`] needs them.
unsafe extern "C" fn call(
    core: &Core,
    native: &Native,
    slots: &mut [Slot; CAPACITY + 1],
    count: c_int,
) -> c_int {
    let run = || {
        let mut state = core.state.try_borrow_mut().ok().filter(|_| !core.is_halted())?;
        let mut reply = core.direct_reply.try_borrow_mut().ok()?;
        reply.release_memory();
        reply.clear();
        // SAFETY: the caller's promise.
        let stack = unsafe { Stack::in_slots(slots.get(..=count as usize)?) };
        let traits = state.traits;
        let arguments = Arguments { stack: &stack, era: Era::Legacy, traits, may_retry: false };
        native(&mut state, &arguments, &mut reply).ok()?;
        for (slot, &item) in slots.get_mut(1..=reply.items().len())?.iter_mut().zip(reply.items()) {
            *slot = slot_of(item, &reply)?;
        }
        Some(reply.items().len() as c_int)
    };
    catch_unwind(AssertUnwindSafe(run)).ok().flatten().unwrap_or(DECLINED)
}

/// What `getc` is to `fread`: the next byte of a file, for far less than a [`call`].
extern "C" fn next_byte(core: &Core, file: &FileId) -> c_int {
    let state = core.state.try_borrow_mut().ok();
    state.and_then(|mut state| state.files.take_buffered_byte(*file)).map_or(DECLINED, c_int::from)
}
