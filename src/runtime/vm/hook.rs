//! A thread's debug hook, as a value. A thread has one, which we share with scripts and the host.

use std::ffi::c_int;
use std::ptr;

use mlua::ffi::{self, lua_State};

#[derive(Clone, Copy, Default)]
pub(super) struct Hook {
    function: Option<ffi::lua_Hook>,
    mask: c_int,
    count: c_int,
}

impl Hook {
    /// One that runs after every `count` instructions.
    pub(super) const fn every(count: c_int, function: ffi::lua_Hook) -> Hook {
        Hook { function: Some(function), mask: ffi::LUA_MASKCOUNT, count }
    }

    /// # Safety
    /// `state` is live. A signal handler on its thread may call this, and [`Hook::set`].
    pub(super) unsafe fn of(state: *mut lua_State) -> Hook {
        // SAFETY: the caller's promise.
        unsafe {
            Hook {
                function: ffi::lua_gethook(state),
                mask: ffi::lua_gethookmask(state),
                count: ffi::lua_gethookcount(state),
            }
        }
    }

    /// # Safety
    /// `state` is live, and one that the function is meant for.
    pub(super) unsafe fn set(self, state: *mut lua_State) {
        // SAFETY: the caller's promise.
        unsafe { ffi::lua_sethook(state, self.function, self.mask, self.count) };
    }

    pub(super) fn is_unset(self) -> bool {
        self.function.is_none()
    }

    pub(super) fn has_function_of(self, other: Hook) -> bool {
        self.function.zip(other.function).is_some_and(|(a, b)| ptr::fn_addr_eq(a, b))
    }
}
