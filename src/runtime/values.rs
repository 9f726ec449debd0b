//! Passing values between a host and legacy scripts: globals, tables, functions, tags and files.
//!
//! Every value that goes to a legacy script here is made one that it can know: see
//! `lua/host/values.lua`.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use mlua::{FromLua, FromLuaMulti, Function, IntoLua, IntoLuaMulti, Lua, MultiValue, Table, Value};

use super::state::Halt;
use super::{Error, Result, Runtime};
use crate::stream::{Device, Direction};

/// A tag, as a script's `tag` and `newtag` number it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tag(i32);

impl IntoLua for Tag {
    fn into_lua(self, lua: &Lua) -> mlua::Result<Value> {
        self.0.into_lua(lua)
    }
}

impl FromLua for Tag {
    fn from_lua(value: Value, lua: &Lua) -> mlua::Result<Tag> {
        i32::from_lua(value, lua).map(Tag)
    }
}

/// Values that these methods give to a legacy script are converted:
///
/// | From the host | In the script |
/// |---|---|
/// | `true`, `false` | 1, nil |
/// | An integer | The same number, as a float |
/// | A function in Rust or Lua 5 | One whose results are converted |
/// | A table with no metatable | A converted copy. To share a table, use [`Runtime::create_table`]. |
/// | Userdata | The same, with the results of its fields and methods converted |
impl Runtime {
    /// The value of a global, as a script would read it.
    pub fn global<V: FromLua>(&self, name: impl IntoLua) -> Result<V> {
        self.enter("global", name)
    }

    /// Assigns a global, as a script would.
    pub fn set_global(&self, name: impl IntoLua, value: impl IntoLua) -> Result<()> {
        self.enter("set_global", (name, value))
    }

    /// Calls a function, or a value with a `function` tag method.
    pub fn call<R: FromLuaMulti>(
        &self,
        function: impl IntoLua,
        arguments: impl IntoLuaMulti,
    ) -> Result<R> {
        self.enter("call", (function, arguments))
    }

    /// A function for scripts to call. An error that it returns is an error in the script; a
    /// panic goes on from the [`Runtime`] method that is running the script.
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
        // Returns true and the results; a message; or nothing, if the script has been told.
        let function = self.lua.create_function(move |lua, arguments: MultiValue| {
            let runtime =
                Runtime::of(lua).ok_or_else(|| mlua::Error::runtime("the runtime is gone"))?;
            let attempt = || {
                let arguments = A::from_lua_args(arguments, 1, None, lua)?;
                Ok((true, body(&runtime, arguments)?).into_lua_multi(lua)?)
            };
            match catch_unwind(AssertUnwindSafe(attempt)) {
                Ok(Ok(results)) => return Ok(results),
                Ok(Err(Error::Script(_))) => {}
                Ok(Err(Error::Exit(status))) => runtime.core.halt(Halt::Exit(status)),
                Ok(Err(_)) if runtime.core.is_halted() => {}
                Ok(Err(Error::Lua(mlua::Error::RuntimeError(message)))) => {
                    return message.into_lua_multi(lua);
                }
                Ok(Err(error)) => return error.to_string().into_lua_multi(lua),
                Err(panic) => runtime.core.halt(Halt::Panic(panic)),
            }
            Ok(MultiValue::new())
        })?;
        self.enter("host_function", function)
    }

    /// An empty table like a script's own: it keeps the dialect's order, and can have a tag.
    pub fn create_table(&self) -> Result<Table> {
        self.enter("new_table", ())
    }

    /// `table[key]`, with tag methods.
    pub fn get<V: FromLua>(&self, table: &Table, key: impl IntoLua) -> Result<V> {
        self.enter("get", (table, key))
    }

    /// `table[key] = value`, with tag methods.
    pub fn set(&self, table: &Table, key: impl IntoLua, value: impl IntoLua) -> Result<()> {
        self.enter("set", (table, key, value))
    }

    /// A script's `rawget`. mlua's own raw access finds nothing in a table whose tag has a
    /// `gettable` or `settable` method.
    pub fn raw_get<V: FromLua>(&self, table: &Table, key: impl IntoLua) -> Result<V> {
        self.enter("raw_get", (table, key))
    }

    /// The keys and values of any table, in the order that a script would visit them.
    pub fn entries<K: FromLua, V: FromLua>(&self, table: &Table) -> Result<Vec<(K, V)>> {
        let (keys, values): (Vec<K>, Vec<V>) = self.enter("entries", table)?;
        Ok(keys.into_iter().zip(values).collect())
    }

    /// A script's `newtag`.
    pub fn new_tag(&self) -> Result<Tag> {
        self.enter("new_tag", ())
    }

    /// A script's `tag`.
    pub fn tag_of(&self, value: impl IntoLua) -> Result<Tag> {
        self.enter("tag_of", value)
    }

    /// Gives a tag to a table, or to userdata.
    pub fn set_tag(&self, value: impl IntoLua, tag: Tag) -> Result<()> {
        self.enter("set_tag", (value, tag))
    }

    /// A script's `settagmethod`: `event` is such as `"gettable"` or `"add"`.
    pub fn set_tag_method(&self, tag: Tag, event: &str, method: Option<Function>) -> Result<()> {
        self.enter("set_tag_method", (tag, event, method))
    }

    /// A file handle for `device`, which scripts can use with the functions of either era.
    pub fn create_file(
        &self,
        device: impl Device + 'static,
        direction: Direction,
    ) -> Result<Value> {
        self.state()?.offer_file(Box::new(device), direction);
        self.enter("offered_file", ())
    }

    /// The handle in `_INPUT` or `_OUTPUT`.
    pub fn current_file(&self, direction: Direction) -> Result<Value> {
        self.enter("current_file", direction == Direction::Output)
    }

    /// Makes `handle` the current input or output, for both eras.
    pub fn set_current_file(&self, direction: Direction, handle: &Value) -> Result<()> {
        self.enter("current_file", (direction == Direction::Output, handle))
    }

    /// The runtime that is installed in `lua`, if there is one.
    pub fn of(lua: &Lua) -> Option<Runtime> {
        let core: Rc<super::Core> = super::Core::attached_to(lua)?;
        let entries = lua.named_registry_value(super::ENTRIES).ok()?;
        Some(Runtime {
            ctrl_c: Default::default(),
            _allocator: None,
            entries,
            core,
            lua: lua.clone(),
        })
    }
}
