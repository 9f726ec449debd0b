//! Starts the Lua side of a runtime: see `lua/boot.lua`.

use std::rc::Rc;

use mlua::{LightUserData, Lua, Table};

use super::raw::{self, Core};
use super::state::State;
use super::{LEGACY_CHUNK, RUNTIME_CHUNK, native};
use crate::compile::{PREFIX, RESERVED_WORDS};
use crate::dialect::Traits;

macro_rules! sources {
    ($($name:literal),* $(,)?) => {
        &[
            ("library", include_str!("lua/library/init.lua")),
            $(($name, include_str!(concat!("lua/", $name, ".lua")))),*
        ]
    };
}

const SOURCES: &[(&str, &str)] = sources![
    "backend_errors",
    "check",
    "chunks",
    "constructors",
    "dialects/default",
    "dialects/lua5",
    "errors",
    "frames",
    "install",
    "library/base",
    "library/calls",
    "library/io",
    "library/math",
    "library/os",
    "library/sort",
    "library/strings",
    "library/tables",
    "library/tags",
    "metamethods",
    "metatables",
    "numbers",
    "operators",
    "order/history",
    "order/layout",
    "order/traversal",
    "raise",
    "support",
    "tables",
    "tags",
    "traceback",
    "variables",
    "wording",
];

/// Returns the natives' core, and the table that `lua/install.lua` returns.
pub(super) fn start(lua: &Lua, state: State) -> mlua::Result<(Rc<Core>, Table)> {
    let traits = state.traits;
    let (handle_metatable, links) = (lua.create_table()?, lua.create_table()?);
    let core = Core::attach(lua, state, &handle_metatable)?;
    let modules = lua.create_table_from([
        ("natives", natives(lua, &core, &links)?),
        ("dialect", dialect(lua, traits)?),
        ("settings", settings(lua, traits, handle_metatable)?),
        ("links", links),
    ])?;
    let sources = lua.create_table_from(SOURCES.iter().copied())?;
    let boot = lua.load(include_str!("lua/boot.lua")).set_name(format!("{RUNTIME_CHUNK}boot"));
    Ok((core, boot.call((sources, modules, raw::private_debug_library(lua)?))?))
}

fn natives(lua: &Lua, core: &Rc<Core>, links: &Table) -> mlua::Result<Table> {
    let groups = lua.create_table()?;
    for &(group, era, lists) in native::TABLES {
        let functions = lua.create_table()?;
        for &(name, native) in lists.iter().copied().flatten() {
            functions.raw_set(name, raw::create_native(lua, core, links, era, native)?)?;
        }
        groups.raw_set(group, functions)?;
    }
    Ok(groups)
}

fn dialect(lua: &Lua, traits: &Traits) -> mlua::Result<Table> {
    let dialect = lua.create_table()?;
    dialect.raw_set("is_legacy", traits.is_legacy)?;
    dialect.raw_set("globals", traits.globals)?;
    dialect.raw_set("overlays", traits.overlays)?;
    Ok(dialect)
}

fn settings(lua: &Lua, traits: &Traits, handle_metatable: Table) -> mlua::Result<Table> {
    let settings = lua.create_table_from([
        ("legacy_chunk", LEGACY_CHUNK),
        ("runtime_chunk", RUNTIME_CHUNK),
        ("prefix", PREFIX),
    ])?;
    let halt = lua.create_table()?;
    lua.set_named_registry_value("oldmoon.halt", &halt)?;
    settings.raw_set("halt", halt)?;
    settings.raw_set(
        "reserved_words",
        lua.create_table_from(RESERVED_WORDS.map(|word| (word, true)))?,
    )?;
    settings.raw_set("handle_metatable", handle_metatable)?;
    settings.raw_set("success", LightUserData(std::ptr::null_mut()))?;
    settings.raw_set("keeps_order", traits.is_legacy)?;
    settings.raw_set("owns_state", true)?;
    Ok(settings)
}
