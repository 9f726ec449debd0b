//! What all the natives and hooks of one runtime share.

use std::cell::{Cell, RefCell};
use std::ffi::{CStr, c_void};
use std::rc::Rc;

use mlua::ffi::{self, lua_State};
use mlua::{LightUserData, Lua, Table};

use super::Limits;
use crate::runtime::reply::Reply;
use crate::runtime::state::{Halt, State};

/// Names in the registry.
const CORE: &CStr = c"oldmoon.core";
pub(super) const HANDLE_METATABLE: &CStr = c"oldmoon.handle";
pub(super) const HALT_VALUE: &CStr = c"oldmoon.halt";

pub(crate) struct Core {
    pub(crate) state: RefCell<State>,
    pub(crate) limits: Limits,
    pub(super) is_legacy: bool,
    pub(super) handle_metatable: *const c_void,
    /// Kept for its memory. A finalizer may call a native while a reply is being pushed, and
    /// then finds none here.
    pub(super) spare_reply: Cell<Option<Box<Reply>>>,
    /// The results of the last direct call.
    pub(super) direct_reply: RefCell<Reply>,
    /// A script has a call hook. LuaJIT would not tell it when a native returns.
    pub(crate) announces_returns: Cell<bool>,
    /// How many [`Guard`](super::Guard)s are waiting for Lua to return.
    pub(super) entries: Cell<usize>,
    /// Ctrl-C has raised an error since the host's outermost call began.
    pub(super) was_interrupted: Cell<bool>,
    /// Why the script is being unwound, until the host has heard of it.
    pub(crate) halted: RefCell<Option<Halt>>,
}

impl Core {
    /// The Lua state keeps the core until it has been closed. `halt_value` is the error value
    /// that nothing may catch.
    pub(crate) fn attach(
        lua: &Lua,
        state: State,
        limits: Limits,
        handle_metatable: &Table,
        halt_value: &Table,
    ) -> mlua::Result<Rc<Core>> {
        if Core::attached_to(lua).is_some() {
            return Err(mlua::Error::runtime("oldmoon is already installed in this state"));
        }
        let core = Rc::new(Core {
            is_legacy: state.traits.is_legacy,
            state: RefCell::new(state),
            limits,
            handle_metatable: handle_metatable.to_pointer(),
            spare_reply: Cell::new(None),
            direct_reply: RefCell::default(),
            announces_returns: Cell::new(false),
            entries: Cell::new(0),
            was_interrupted: Cell::new(false),
            halted: RefCell::new(None),
        });
        if lua.try_set_app_data(Rc::clone(&core)).is_err() {
            return Err(mlua::Error::runtime("the state's application data is borrowed"));
        }
        let address = LightUserData(Rc::as_ptr(&core).cast_mut().cast());
        lua.set_named_registry_value(&CORE.to_string_lossy(), address)?;
        lua.set_named_registry_value(&HANDLE_METATABLE.to_string_lossy(), handle_metatable)?;
        lua.set_named_registry_value(&HALT_VALUE.to_string_lossy(), halt_value)?;
        // SAFETY: mlua drops application data only after it has closed the state.
        unsafe { core.limits.attach(lua)? };
        Ok(core)
    }

    pub(crate) fn attached_to(lua: &Lua) -> Option<Rc<Core>> {
        lua.try_app_data_ref::<Rc<Core>>().ok()?.as_deref().cloned()
    }

    /// # Safety
    /// `state` has a core attached, and room for a value.
    pub(super) unsafe fn of(state: *mut lua_State) -> *const Core {
        // SAFETY: the caller's promise.
        unsafe {
            ffi::lua_getfield(state, ffi::LUA_REGISTRYINDEX, CORE.as_ptr());
            let core = ffi::lua_touserdata(state, -1).cast();
            ffi::lua_pop(state, 1);
            core
        }
    }

    /// Notes why the script must end, unless there is a reason already.
    pub(crate) fn halt(&self, reason: Halt) {
        let mut halted = self.halted.borrow_mut();
        if halted.is_none() || self.entries.get() == 0 {
            *halted = Some(reason);
        }
    }

    #[inline]
    pub(crate) fn is_halted(&self) -> bool {
        self.halted.borrow().is_some()
    }
}
