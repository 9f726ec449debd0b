//! Calls of functions that a script's own host would have supplied.

use std::fmt;

use bstr::{BStr, BString};
use mlua::{Function, Lua, LuaString, Value, Variadic};

use super::error::Position;
use crate::dialect::CLibrary;
use crate::number::write_general;

/// A call of an undefined global. It shows as one line that is safe for a terminal, such as
/// `quest.lua:12: Say("hello", 3)`.
#[derive(Debug)]
#[non_exhaustive]
pub struct MissingCall {
    /// The global's name.
    pub name: String,
    /// What it was called with.
    pub arguments: Vec<Value>,
    /// Where the call is.
    pub position: Position,
}

pub(super) type Listener = Box<dyn Fn(&MissingCall)>;

/// What `lua/runtime/host/missing.lua` calls.
pub(super) fn listener(lua: &Lua, listen: Listener) -> mlua::Result<Function> {
    lua.create_function(
        move |_, (name, source, line, arguments): (LuaString, BString, i64, Variadic<Value>)| {
            let position = Position::new(&source, line);
            listen(&MissingCall {
                name: name.to_string_lossy(),
                arguments: arguments.into(),
                position,
            });
            Ok(())
        },
    )
}

impl fmt::Display for MissingCall {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let arguments: Vec<String> = self.arguments.iter().map(show).collect();
        write!(
            formatter,
            "{}: {}({})",
            self.position,
            self.name.escape_debug(),
            arguments.join(", ")
        )
    }
}

fn show(value: &Value) -> String {
    match value {
        Value::String(text) => format!("{:?}", BStr::new(&text.as_bytes())),
        Value::Integer(number) => number.to_string(),
        Value::Boolean(truth) => truth.to_string(),
        Value::Number(number) => {
            let mut text = Vec::new();
            write_general(&mut text, *number, 16, CLibrary::Gnu);
            String::from_utf8_lossy(&text).into()
        }
        Value::LightUserData(_) => "userdata".into(),
        other => other.type_name().into(),
    }
}
