//! The names by which a host reads fields. In a state that can survive running out of memory, mlua makes
//! each string in a protected call, which takes far longer than the reading.

use std::cell::RefCell;
use std::collections::HashMap;

use foldhash::fast::FixedState;
use mlua::{IntoLua, Lua, LuaString, Value};

/// Each takes one of the few thousand references that mlua has.
const MAX_KEYS: usize = 256;
const MAX_KEY_LENGTH: usize = 64;

#[derive(Default)]
pub(crate) struct Keys(RefCell<HashMap<Box<str>, LuaString, FixedState>>);

impl Keys {
    /// `key` as a Lua value, which for a `&str` may have been made before.
    #[inline]
    pub(crate) fn value_of(&self, key: impl IntoLua, lua: &Lua) -> mlua::Result<Value> {
        let Some(name) = as_str(&key).filter(|name| name.len() <= MAX_KEY_LENGTH) else {
            return key.into_lua(lua);
        };
        if let Some(known) = self.0.borrow().get(name) {
            return Ok(Value::String(known.clone()));
        }
        let (string, mut known) = (lua.create_string(name)?, self.0.borrow_mut());
        if known.len() == MAX_KEYS {
            known.clear();
        }
        known.insert(name.into(), string.clone());
        Ok(Value::String(string))
    }
}

#[inline]
fn as_str<T>(value: &T) -> Option<&str> {
    // SAFETY: `T` is a `&str`, which lives at least as long as the reference to it.
    (typeid::of::<T>() == typeid::of::<&str>())
        .then(|| unsafe { *std::ptr::from_ref(value).cast::<&str>() })
}
