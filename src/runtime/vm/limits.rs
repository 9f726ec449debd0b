//! Limits on memory and time. A hook in `stopping.rs` checks both, and a wrapper
//! around the state's allocator keeps count of the memory.
//!
//! Garbage does not count: going over the limit only calls for a collection, and the script
//! is stopped if that does not bring it back under. Twice the limit is refused outright.

use std::cell::Cell;
use std::ffi::c_void;
use std::time::Duration;

use mlua::Lua;
use mlua::ffi::{self, lua_State};

use super::hook::Hook;
use super::state::Halt;
use crate::stream::Deadline;

/// mlua counts on getting small blocks, and the hook ends the script soon enough.
const ALWAYS_GRANTED: usize = 4096;

#[derive(Default)]
pub(crate) struct Limits {
    pub(crate) time: Option<Duration>,
    pub(crate) memory: Option<usize>,
    pub(crate) deadline: Deadline,
    /// The state that the host is waiting for, and the hook to set when it has too much memory.
    /// Limits hold only meanwhile.
    running: Cell<Option<(*mut lua_State, Hook)>>,
    allocator: Cell<Option<(ffi::lua_Alloc, *mut c_void)>>,
    used: Cell<usize>,
    /// The size of a block that was refused. Lua 5.4 collects, and asks for it again.
    refused: Cell<Option<usize>>,
}

impl Limits {
    pub(crate) fn new(time: Option<Duration>, memory: Option<usize>) -> Limits {
        Limits { time, memory, ..Limits::default() }
    }

    pub(crate) fn are_set(&self) -> bool {
        self.time.is_some() || self.memory.is_some()
    }

    /// The limit that has been passed for certain, if any.
    #[inline]
    pub(super) fn breach(&self) -> Option<Halt> {
        self.running.get()?;
        let out_of_time = || self.deadline.has_passed().then_some(Halt::TimeLimit);
        self.refused.get().map(|_| Halt::MemoryLimit).or_else(out_of_time)
    }

    /// Whether a collection is called for.
    pub(super) fn is_over_memory(&self) -> bool {
        self.running.get().is_some() && self.memory.is_some_and(|limit| self.used.get() > limit)
    }

    /// # Safety
    /// `state` stays live until [`Limits::stop`], and `on_excess` is a hook for it.
    pub(super) unsafe fn start(&self, state: *mut lua_State, on_excess: Hook) {
        self.deadline.set_after(self.time);
        self.running.set(Some((state, on_excess)));
    }

    pub(super) fn stop(&self) {
        self.deadline.set_after(None);
        self.running.set(None);
        self.refused.set(None);
    }

    /// Starts counting `lua`'s memory, if that is limited.
    ///
    /// # Safety
    /// `self` stays where it is until the state has been closed.
    pub(super) unsafe fn attach(&self, lua: &Lua) -> mlua::Result<()> {
        if self.memory.is_none() {
            return Ok(());
        }
        // mlua guards its calls against a failed allocation only if it knows of a limit.
        if let Ok(previous @ 1..) = lua.set_memory_limit(usize::MAX) {
            lua.set_memory_limit(previous)?;
        }
        self.used.set(lua.used_memory());
        let mut data = std::ptr::null_mut();
        // SAFETY: the wrapper hands every block to the allocator that it replaces.
        unsafe {
            self.allocator.set(Some((ffi::lua_getallocf(lua.state(), &mut data), data)));
            ffi::lua_setallocf(lua.state(), allocate, std::ptr::from_ref(self).cast_mut().cast());
        }
        Ok(())
    }
}

unsafe extern "C" fn allocate(
    data: *mut c_void,
    block: *mut c_void,
    old: usize,
    new: usize,
) -> *mut c_void {
    // SAFETY: `data` is what `attach` passed, and a hook may be set at any moment.
    unsafe {
        let limits = &*data.cast::<Limits>();
        let (Some((allocator, data)), Some(limit)) = (limits.allocator.get(), limits.memory) else {
            return std::ptr::null_mut();
        };
        let size_before = if block.is_null() { 0 } else { old };
        let used = limits.used.get().saturating_sub(size_before).saturating_add(new);
        if let Some((state, on_excess)) =
            limits.running.get().filter(|_| new > size_before && used > limit)
        {
            on_excess.set(state);
            if used / 2 > limit && new > ALWAYS_GRANTED {
                limits.refused.set(Some(new));
                return std::ptr::null_mut();
            }
        }
        let result = allocator(data, block, old, new);
        if !result.is_null() || new == 0 {
            limits.used.set(used);
            limits.refused.update(|refused| refused.filter(|&size| size != new));
        }
        result
    }
}
