//! Starts the Lua side of a runtime: see `lua/boot.lua`.

use std::rc::Rc;

use mlua::{LightUserData, Lua, Table};

use super::raw::{self, Core};
use super::state::State;
use super::{LEGACY_CHUNK, Order, RUNTIME_CHUNK, native};
use crate::compile::PREFIX;
use crate::dialect::Traits;

macro_rules! sources {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("lua/", $name, ".lua")))),*]
    };
}

const SOURCES: &[(&str, &str)] = sources![
    "backend_errors",
    "check",
    "chunks",
    "constructors",
    "debug/hooks",
    "debug/locals",
    "dialects/2.5/fallbacks",
    "dialects/2.5/init",
    "dialects/3.0/fallbacks",
    "dialects/3.0/init",
    "dialects/3.0/library",
    "dialects/3.0/numbers",
    "dialects/3.0/strings",
    "dialects/3.0/wording",
    "dialects/3.1/init",
    "dialects/3.2/collector",
    "dialects/3.2/debug",
    "dialects/3.2/globals",
    "dialects/3.2/init",
    "dialects/3.2/library",
    "dialects/3.2/operators",
    "dialects/3.2/tags",
    "dialects/3.2/wording",
    "dialects/5/init",
    "dialects/default/init",
    "errors",
    "frames",
    "install",
    "library/base",
    "library/calls",
    "library/debug",
    "library/init",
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
    "order/probing",
    "order/scatter",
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
pub(super) fn start(lua: &Lua, state: State, order: Order) -> mlua::Result<(Rc<Core>, Table)> {
    let traits = state.traits;
    let (handle_metatable, links) = (lua.create_table()?, lua.create_table()?);
    let core = Core::attach(lua, state, &handle_metatable)?;
    let modules = lua.create_table_from([
        ("natives", natives(lua, &core, &links)?),
        ("dialect", dialect(lua, traits)?),
        ("settings", settings(lua, &core, order, handle_metatable)?),
        ("links", links),
    ])?;
    // Most modules are never used, so their text stays out of the state until it is asked for.
    let sources = lua.create_function(|_, name: String| {
        Ok(SOURCES.iter().find(|(known, _)| *known == name).map(|(_, source)| *source))
    })?;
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
    dialect.raw_set("marks_lines", traits.semantics.marks_lines)?;
    let layout = traits.tables;
    dialect.raw_set("layout", format!("order/{}", layout.scheme))?;
    dialect.raw_set("stride", layout.stride)?;
    dialect.raw_set("growth", layout.growth)?;
    dialect.raw_set("hashes_strings", layout.hashes_strings)?;
    dialect.raw_set("list_batch", layout.list_batch)?;
    dialect.raw_set("record_batch", layout.record_batch)?;
    dialect.raw_set("presized_arguments", layout.presized_arguments)?;
    dialect.raw_set("globals", traits.globals)?;
    dialect.raw_set("overlays", traits.overlays)?;
    Ok(dialect)
}

fn settings(
    lua: &Lua,
    core: &Rc<Core>,
    order: Order,
    handle_metatable: Table,
) -> mlua::Result<Table> {
    let settings = lua.create_table_from([
        ("legacy_chunk", LEGACY_CHUNK),
        ("runtime_chunk", RUNTIME_CHUNK),
        ("prefix", PREFIX),
    ])?;
    let halt = lua.create_table()?;
    lua.set_named_registry_value("oldmoon.halt", &halt)?;
    settings.raw_set("halt", halt)?;
    settings.raw_set("handle_metatable", handle_metatable)?;
    settings.raw_set("success", LightUserData(std::ptr::null_mut()))?;
    settings
        .raw_set("keeps_order", order == Order::Original && core.state.borrow().traits.is_legacy)?;
    let core = Rc::clone(core);
    let announce_returns =
        move |_: &Lua, is_wanted: bool| Ok(core.announces_returns.set(is_wanted));
    settings.raw_set("announce_returns", lua.create_function(announce_returns)?)?;
    settings.raw_set("owns_state", true)?;
    Ok(settings)
}
