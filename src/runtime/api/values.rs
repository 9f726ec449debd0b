//! Passing values between a host and legacy scripts: globals, tables and tags.
//!
//! Every value that goes to a legacy script here is made one that it can know: see
//! `lua/runtime/host/values.lua`.

use mlua::{FromLua, Function, IntoLua, Lua, Table, Value};

use super::coerce::receive_one;
use super::error::Result;
use super::runtime::Runtime;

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
///
/// What comes back converts as it did for an old host. A number gives a string type the dialect's
/// text, and an integer type its whole part; a string gives a number type the number in it.
impl Runtime {
    /// The value of a global, as a script would read it.
    pub fn global<V: FromLua>(&self, name: impl IntoLua) -> Result<V> {
        self.get(&self.0.entries.environment, name)
    }

    /// Assigns a global, as a script would.
    pub fn set_global(&self, name: impl IntoLua, value: impl IntoLua) -> Result<()> {
        self.enter("set_global", (name, value))
    }

    /// An empty table like a script's own: it keeps the dialect's order, and can have a tag.
    pub fn create_table(&self) -> Result<Table> {
        self.enter("new_table", ())
    }

    /// `table[key]`, with tag methods.
    pub fn get<V: FromLua>(&self, table: &Table, key: impl IntoLua) -> Result<V> {
        let key = self.0.core.keys.value_of(key, self.lua())?;
        // A value that the table itself holds involves no tag method, and so no call into Lua.
        if matches!(key, Value::String(_) | Value::Integer(_) | Value::Number(_))
            && let value = table.raw_get::<Value>(&key)?
            && !value.is_nil()
        {
            return Ok(receive_one(value, self.lua(), self.0.core.traits)?);
        }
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
        let (keys, values): (Vec<Value>, Vec<Value>) = self.enter("entries", table)?;
        let (lua, traits) = (self.lua(), self.0.core.traits);
        let convert =
            |(key, value)| Ok((receive_one(key, lua, traits)?, receive_one(value, lua, traits)?));
        keys.into_iter().zip(values).map(convert).collect()
    }

    /// A script's `newtag`.
    pub fn new_tag(&self) -> Result<Tag> {
        self.enter("new_tag", ())
    }

    /// A script's `tag`.
    pub fn tag_of(&self, value: impl IntoLua) -> Result<Tag> {
        self.enter("tag_of", value)
    }

    /// Gives a tag to a table, or to userdata. The tag of light userdata goes with its address, which
    /// may not be null, until it gets another; that of untagged userdata makes the runtime forget it.
    pub fn set_tag(&self, value: impl IntoLua, tag: Tag) -> Result<()> {
        self.enter("set_tag", (value, tag))
    }

    /// A script's `settagmethod`: `event` is such as `"gettable"` or `"add"`.
    pub fn set_tag_method(&self, tag: Tag, event: &str, method: Option<Function>) -> Result<()> {
        self.enter("set_tag_method", (tag, event, method))
    }
}
