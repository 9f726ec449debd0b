//! A host's functions, as scripts call them. `lua/runtime/host/values.lua` is the other half.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

use mlua::{FromLuaMulti, Function, IntoLuaMulti, Lua, MultiValue, Table, Value};

use super::coerce::{Incoming, receive};
use super::error::{Error, Result};
use super::runtime::Runtime;
use crate::runtime::vm::{Core, Either, Halt, Outgoing};

impl Runtime {
    /// A function for scripts to call. Its arguments convert as they did for an old host.
    ///
    /// An error that it returns is an error in the script, and unless that catches it, comes back out
    /// for [`Error::downcast_ref`]. A panic goes on from the [`Runtime`] method that is running the script.
    ///
    /// ```
    /// let runtime = oldmoon::Runtime::new(oldmoon::Dialect::Lua40)?;
    /// runtime.set_global("is_even", runtime.create_function(|_, n: i64| Ok(n % 2 == 0))?)?;
    /// assert_eq!(runtime.run::<String>("return is_even(2) .. type(is_even(3))", "=test")?, "1nil");
    /// # Ok::<(), oldmoon::Error>(())
    /// ```
    pub fn create_function<A, R>(
        &self,
        body: impl Fn(&Runtime, A) -> Result<R> + 'static,
    ) -> Result<Function>
    where
        A: FromLuaMulti,
        R: IntoLuaMulti,
    {
        // A strong handle would keep the state alive from within.
        let handle = Rc::downgrade(&self.0);
        let function = self.lua().create_function(move |lua, arguments: Incoming<A>| {
            let runtime = handle.upgrade().map(Runtime).or_else(|| Runtime::of(lua));
            let runtime = runtime.ok_or_else(|| mlua::Error::runtime("the runtime is gone"))?;
            let attempt = || {
                let convert = |all| A::from_lua_args(all, 1, None, lua);
                body(&runtime, receive(arguments, lua, runtime.0.core.traits, convert)?)
            };
            let failure = match catch_unwind(AssertUnwindSafe(attempt)) {
                Ok(Ok(results)) => return Ok(Either::First(Outgoing(results))),
                Ok(Err(error)) => runtime.failure(error)?,
                Err(panic) => {
                    halt_for_panic(&runtime.0.core, panic);
                    MultiValue::new()
                }
            };
            Ok(Either::Second((Value::Nil, failure)))
        })?;
        self.enter("host_function", function)
    }

    /// What a host's function that fails returns after a nil: a message and its cause;
    /// false and an error that the script has been told of; or nothing, if the script is halted.
    fn failure(&self, error: Error) -> mlua::Result<MultiValue> {
        let (core, lua) = (&self.0.core, self.lua());
        match error {
            Error::Exit(status) => core.halt(Halt::Exit(status)),
            _ if core.is_halted() && core.is_entered() => {}
            Error::Script(error) if error.is_from(self.0.id) => {
                return (false, mlua::Error::external(error)).into_lua_multi(lua);
            }
            Error::Lua(mlua::Error::RuntimeError(message)) => return message.into_lua_multi(lua),
            Error::Lua(cause) => return (cause.to_string(), cause).into_lua_multi(lua),
            other => return (other.to_string(), mlua::Error::external(other)).into_lua_multi(lua),
        }
        Ok(MultiValue::new())
    }
}

/// With no [`Runtime`] method waiting, a panic is mlua's to pass on.
fn halt_for_panic(core: &Core, panic: Box<dyn Any + Send>) {
    if core.is_entered() { core.halt(Halt::Panic(panic)) } else { resume_unwind(panic) }
}

/// A function that halts the script if the item in a list is a panic that mlua has caught in one of its
/// own callbacks. Reading such a value is what resumes the panic.
pub(super) fn panic_detector(lua: &Lua) -> mlua::Result<Function> {
    lua.create_function(|lua, list: Table| {
        if let Some(core) = Core::attached_to(lua).filter(|core| core.is_entered())
            && let Err(panic) = catch_unwind(AssertUnwindSafe(|| list.raw_get::<Value>(1)))
        {
            core.halt(Halt::Panic(panic));
        }
        Ok(())
    })
}
