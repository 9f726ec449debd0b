//! What all the natives and hooks of one runtime share.

use std::cell::{Cell, RefCell};
use std::ffi::{CStr, c_void};
use std::io::Write;
use std::rc::Rc;

use mlua::ffi::{self, lua_State};
use mlua::{LightUserData, Lua, Table};

use super::hook::Hook;
use super::keys::Keys;
use super::limits::Limits;
use super::reply::Reply;
use super::state::{Halt, State};
use crate::dialect::Traits;
use crate::stream::{FileId, Files};

/// The backend's names for chunks start with these, which is how a frame shows whose it is.
pub(crate) const LEGACY_CHUNK: &str = "=legacy:";
pub(crate) const RUNTIME_CHUNK: &str = env!("OLDMOON_RUNTIME_CHUNK");

/// Names in the registry.
const CORE: &CStr = c"oldmoon.core";
pub(super) const HANDLE_METATABLE: &CStr = c"oldmoon.handle";
pub(super) const HALT_VALUE: &CStr = c"oldmoon.halt";

pub(crate) struct Core {
    pub(crate) state: RefCell<State>,
    pub(crate) limits: Limits,
    pub(crate) traits: &'static Traits,
    pub(crate) keys: Keys,
    pub(super) handle_metatable: *const c_void,
    /// Kept for its memory. A finalizer may call a native while a reply is being pushed, and
    /// then finds none here.
    pub(super) spare_reply: Cell<Option<Box<Reply>>>,
    /// The results of the last direct call.
    pub(super) direct_reply: RefCell<Reply>,
    /// A script has a call hook. LuaJIT would not tell it when a native returns.
    pub(crate) announces_returns: Cell<bool>,
    /// How many [`Guard`](super::guard::Guard)s are waiting for Lua to return.
    pub(super) entries: Cell<usize>,
    /// Ctrl-C has raised an error since the host's outermost call began.
    pub(super) was_interrupted: Cell<bool>,
    /// The thread that Ctrl-C sets its hook on, while this runtime handles it.
    pub(super) ctrl_c_target: Cell<Option<*mut lua_State>>,
    /// The hook from before that.
    pub(super) displaced_hook: Cell<Hook>,
    /// What a host's file has asked for while `state` was borrowed to call it.
    pub(crate) deferred: RefCell<Option<Deferred>>,
    /// Why the script is being unwound, until the host has heard of it.
    pub(crate) halted: RefCell<Option<Halt>>,
}

/// Text for standard output, and whether to flush all files after it.
#[derive(Default)]
pub(crate) struct Deferred {
    pub(crate) output: Vec<u8>,
    pub(crate) flushes: bool,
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
        // The natives of an attempt that failed may still point to its core.
        if Core::attached_to(lua).is_some() {
            return Err(mlua::Error::runtime(
                "an earlier attempt to install oldmoon in this state failed halfway",
            ));
        }
        let core = Rc::new(Core {
            traits: state.traits,
            state: RefCell::new(state),
            limits,
            keys: Keys::default(),
            handle_metatable: handle_metatable.to_pointer(),
            spare_reply: Cell::new(None),
            direct_reply: RefCell::default(),
            announces_returns: Cell::new(false),
            entries: Cell::new(0),
            was_interrupted: Cell::new(false),
            ctrl_c_target: Cell::new(None),
            displaced_hook: Cell::default(),
            deferred: RefCell::new(None),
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

    /// Whether the host is waiting in a `Runtime` method, which will hear of a halt.
    pub(crate) fn is_entered(&self) -> bool {
        self.entries.get() > 0
    }

    #[inline]
    pub(crate) fn run_deferred(&self, files: &mut Files) {
        if self.deferred.borrow().is_none() {
            return;
        }
        let Deferred { output, flushes } = self.deferred.take().unwrap_or_default();
        files.defer_error(FileId::OUTPUT, |stream| stream.write_all(&output));
        if flushes {
            files.flush_deferring_errors();
        }
    }

    /// Notes why the script must end, unless there is a reason already.
    pub(crate) fn halt(&self, reason: Halt) {
        let mut halted = self.halted.borrow_mut();
        if halted.is_none() || !self.is_entered() {
            *halted = Some(reason);
        }
    }

    #[inline]
    pub(crate) fn is_halted(&self) -> bool {
        self.halted.borrow().is_some()
    }
}
