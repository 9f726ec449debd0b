//! Values on their way between the host and Lua. Most need none of old Lua's conversions, which shows
//! on Lua's stack before any list of [`Value`]s is made. These types look there, through the methods
//! that mlua hides.

use std::ffi::c_int;
use std::marker::PhantomData;

use mlua::ffi::{self, lua_State};
use mlua::state::RawLua;
use mlua::{FromLuaMulti, IntoLuaMulti, Lua, MultiValue, Value};

use super::backend::HAS_INTEGERS;

/// Values for a script, after a boolean: whether a legacy script can take them all as they are.
pub(crate) struct Outgoing<T>(pub(crate) T);

impl<T: IntoLuaMulti> IntoLuaMulti for Outgoing<T> {
    fn into_lua_multi(self, lua: &Lua) -> mlua::Result<MultiValue> {
        (false, self.0).into_lua_multi(lua)
    }

    #[inline]
    unsafe fn push_into_stack_multi(self, lua: &RawLua) -> mlua::Result<c_int> {
        // SAFETY: only the slots just pushed are touched, and one more for which there is room.
        unsafe {
            let (count, state) = ((true, self.0).push_into_stack_multi(lua)?, lua.state());
            if !(1 - count..0).all(|index| is_legacy_value(state, index)) {
                if ffi::lua_checkstack(state, 1) == 0 {
                    return Err(mlua::Error::StackError);
                }
                ffi::lua_pushboolean(state, 0);
                ffi::lua_replace(state, -count - 1);
            }
            Ok(count)
        }
    }
}

/// # Safety
/// `index` is a valid slot.
#[inline]
unsafe fn is_legacy_value(state: *mut lua_State, index: c_int) -> bool {
    // SAFETY: the caller's promise.
    unsafe {
        match ffi::lua_type(state, index) {
            ffi::LUA_TNUMBER => !HAS_INTEGERS || ffi::lua_isinteger(state, index) == 0,
            kind => matches!(kind, ffi::LUA_TNIL | ffi::LUA_TSTRING),
        }
    }
}

/// The values that may need one of old Lua's conversions.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scalar {
    Whole,
    Fraction,
    Text,
}

/// Says which values mlua would convert to a `T` otherwise than old Lua does.
pub(crate) trait Coercion<T> {
    /// `values` has each with its position, counted from 0.
    fn is_needed(values: impl Iterator<Item = (usize, Scalar)>) -> bool;
}

/// Values for the host, which wants a `T`.
pub(crate) enum Incoming<T, C> {
    Converted(mlua::Result<T>),
    /// They need coercion first.
    Pending(MultiValue, PhantomData<C>),
}

impl<T: FromLuaMulti, C: Coercion<T>> Incoming<T, C> {
    /// # Safety
    /// The top `count` slots are valid.
    #[inline]
    unsafe fn take(
        count: c_int,
        lua: &RawLua,
        convert: impl FnOnce() -> mlua::Result<T>,
    ) -> mlua::Result<Self> {
        let state = lua.state();
        // SAFETY: the caller's promise. Only a number is read as one.
        unsafe {
            let scalar = |index| match ffi::lua_type(state, index) {
                ffi::LUA_TSTRING => Some(Scalar::Text),
                ffi::LUA_TNUMBER => {
                    let number = ffi::lua_tonumber(state, index);
                    Some(if number == number as i64 as f64 {
                        Scalar::Whole
                    } else {
                        Scalar::Fraction
                    })
                }
                _ => None,
            };
            let values = (0..).zip(-count..0);
            if C::is_needed(values.filter_map(|(position, index)| Some((position, scalar(index)?))))
            {
                return Ok(Incoming::Pending(
                    MultiValue::from_stack_multi(count, lua)?,
                    PhantomData,
                ));
            }
        }
        Ok(Incoming::Converted(convert()))
    }
}

impl<T: FromLuaMulti, C: Coercion<T>> FromLuaMulti for Incoming<T, C> {
    fn from_lua_multi(values: MultiValue, _: &Lua) -> mlua::Result<Self> {
        Ok(Incoming::Pending(values, PhantomData))
    }

    #[inline]
    unsafe fn from_stack_multi(count: c_int, lua: &RawLua) -> mlua::Result<Self> {
        // SAFETY: the same promise as this method's.
        unsafe { Self::take(count, lua, || T::from_stack_multi(count, lua)) }
    }

    #[inline]
    unsafe fn from_stack_args(
        count: c_int,
        first: usize,
        to: Option<&str>,
        lua: &RawLua,
    ) -> mlua::Result<Self> {
        // SAFETY: as above.
        unsafe { Self::take(count, lua, || T::from_stack_args(count, first, to, lua)) }
    }
}

/// What `xpcall` returns: true and results, or false and the error.
pub(crate) enum Protected<T> {
    Done(T),
    Failed(Value),
}

impl<T: FromLuaMulti> FromLuaMulti for Protected<T> {
    fn from_lua_multi(mut values: MultiValue, lua: &Lua) -> mlua::Result<Self> {
        match values.pop_front() {
            Some(Value::Boolean(true)) => T::from_lua_multi(values, lua).map(Protected::Done),
            _ => Ok(Protected::Failed(values.pop_front().unwrap_or_default())),
        }
    }

    #[inline]
    unsafe fn from_stack_multi(count: c_int, lua: &RawLua) -> mlua::Result<Self> {
        // SAFETY: the same promise as this method's.
        unsafe {
            if count > 0 && ffi::lua_toboolean(lua.state(), -count) != 0 {
                return T::from_stack_multi(count - 1, lua).map(Protected::Done);
            }
            Ok(Protected::Failed(
                MultiValue::from_stack_multi(count, lua)?.remove(1).unwrap_or_default(),
            ))
        }
    }
}

/// One list of values or another, each pushed in its own way.
pub(crate) enum Either<A, B> {
    First(A),
    Second(B),
}

impl<A: IntoLuaMulti, B: IntoLuaMulti> IntoLuaMulti for Either<A, B> {
    fn into_lua_multi(self, lua: &Lua) -> mlua::Result<MultiValue> {
        match self {
            Either::First(values) => values.into_lua_multi(lua),
            Either::Second(values) => values.into_lua_multi(lua),
        }
    }

    #[inline]
    unsafe fn push_into_stack_multi(self, lua: &RawLua) -> mlua::Result<c_int> {
        // SAFETY: the same promise as this method's.
        unsafe {
            match self {
                Either::First(values) => values.push_into_stack_multi(lua),
                Either::Second(values) => values.push_into_stack_multi(lua),
            }
        }
    }
}
