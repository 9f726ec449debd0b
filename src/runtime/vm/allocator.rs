//! Makes it an error of Lua's when the system refuses memory. mlua's allocator would abort the
//! process, and so lose whatever output is pending.

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::ffi::c_void;
use std::ptr;

use mlua::{Lua, ffi};

use super::backend::RETRIES_ALLOCATIONS;

/// Enough for the Rust side to report the error and close the files.
const RESERVE_SIZE: usize = 2 << 20;

thread_local! {
    /// Held, and never touched, only to be given back when a refusal becomes an error.
    static RESERVE: Cell<Vec<u8>> = const { Cell::new(Vec::new()) };
    /// Whether the last request was refused.
    static WAS_REFUSED: Cell<bool> = const { Cell::new(false) };
}

/// Stands in for mlua's allocator until it is dropped.
pub(crate) struct FallibleAllocator {
    replaced: (ffi::lua_Alloc, *mut c_void),
    lua: Lua,
}

impl FallibleAllocator {
    /// `None` if the state's allocator is not mlua's.
    pub(crate) fn install(lua: &Lua) -> Option<FallibleAllocator> {
        // mlua guards its calls against a failed allocation only if it knows of a limit.
        lua.set_memory_limit(usize::MAX).ok()?;
        let mut reserve = RESERVE.take();
        reserve.try_reserve_exact(RESERVE_SIZE).ok();
        RESERVE.set(reserve);
        let mut data = ptr::null_mut();
        // SAFETY: both allocators use Rust's with the same layouts, so either can free any block.
        unsafe {
            let replaced = (ffi::lua_getallocf(lua.state(), &mut data), data);
            ffi::lua_setallocf(lua.state(), allocate, ptr::null_mut());
            Some(FallibleAllocator { replaced, lua: lua.clone() })
        }
    }
}

/// mlua frees its allocator's own data only if it finds that allocator in place.
impl Drop for FallibleAllocator {
    fn drop(&mut self) {
        // SAFETY: as in `install`. A memory limit's wrapper, which calls ours, stays where it is.
        unsafe {
            let current = ffi::lua_getallocf(self.lua.state(), ptr::null_mut());
            if ptr::fn_addr_eq(current, allocate as ffi::lua_Alloc) {
                ffi::lua_setallocf(self.lua.state(), self.replaced.0, self.replaced.1);
            }
        }
    }
}

unsafe extern "C" fn allocate(
    _: *mut c_void,
    block: *mut c_void,
    old: usize,
    new: usize,
) -> *mut c_void {
    let Ok(wanted) = Layout::from_size_align(new, ffi::SYS_MIN_ALIGN) else {
        return ptr::null_mut();
    };
    // SAFETY: Lua passes the size with which a block was allocated, so that layout is valid.
    let result = unsafe {
        let present = || Layout::from_size_align_unchecked(old, ffi::SYS_MIN_ALIGN);
        match (block.is_null(), new) {
            (true, 0) => return ptr::null_mut(),
            (false, 0) => {
                alloc::dealloc(block.cast(), present());
                return ptr::null_mut();
            }
            (true, _) => alloc::alloc(wanted),
            (false, _) => alloc::realloc(block.cast(), present(), new),
        }
    };
    // If the reserve served a second try, the script would go on and use it up.
    let is_last_try = !RETRIES_ALLOCATIONS || WAS_REFUSED.replace(result.is_null());
    if result.is_null() && is_last_try {
        RESERVE.try_with(Cell::take).ok();
    }
    result.cast()
}
