//! Starts the Lua side of a runtime: see `lua/runtime/boot/init.lua`.

use std::rc::Rc;

use bstr::BStr;
use mlua::{IntoLua, LightUserData, Lua, Table, Value};

use super::functions::panic_detector;
use super::missing::{self, Listener};
use crate::compile::PREFIX;
use crate::dialect::Traits;
use crate::lua::{Field, RUNTIME, dialect_table};
use crate::runtime::native;
use crate::runtime::vm::{self, Core, Guard, LEGACY_CHUNK, Limits, RUNTIME_CHUNK, State};

fn chunk(name: &str) -> Option<&'static [u8]> {
    RUNTIME.iter().find(|(known, _)| *known == name).map(|(_, chunk)| *chunk)
}

/// The runtime's own choices, as the Lua side needs them.
pub(super) struct Settings {
    pub(super) keeps_order: bool,
    pub(super) has_raw_stores: bool,
    pub(super) owns_state: bool,
    pub(super) is_io_only: bool,
    /// The host has not said what scripts may do, other than by what it has left in its state.
    pub(super) has_default_host: bool,
    /// Lua 5 scripts must have no way around the host.
    pub(super) is_sandboxed: bool,
    pub(super) on_missing: Option<Listener>,
}

/// Attaches a core to `lua`, and returns what `lua/runtime/boot/install.lua` does.
pub(super) fn start(
    lua: &Lua,
    state: State,
    limits: Limits,
    settings: Settings,
) -> mlua::Result<Table> {
    let traits = state.traits;
    // Starting leaves little garbage. `tuning.lua` turns the collector on again.
    if settings.owns_state {
        lua.gc_stop();
    }
    let (handle_metatable, halt, links) =
        (lua.create_table()?, lua.create_table()?, lua.create_table()?);
    let core = Core::attach(lua, state, limits, &handle_metatable, &halt)?;
    let settings = settings.into_table(lua, &core, traits)?;
    settings.raw_set("handle_metatable", handle_metatable)?;
    settings.raw_set("halt", halt)?;
    let modules = lua.create_table_from([
        ("natives", natives(lua, &core, &links)?),
        ("dialect", dialect(lua, traits)?),
        ("settings", settings),
        ("links", links),
    ])?;
    // Most modules are never used, so they stay out of the state until they are asked for.
    let chunk_of = lua.create_function(|_, name: String| Ok(chunk(&name).map(BStr::new)))?;
    let boot = lua.load(chunk("boot").unwrap_or_default()).set_name(format!("{RUNTIME_CHUNK}boot"));
    let entries: Table = boot.call((chunk_of, modules, vm::private_libraries(lua)?))?;
    Guard::prepare(lua, &core)?;
    Ok(entries)
}

fn natives(lua: &Lua, core: &Rc<Core>, links: &Table) -> mlua::Result<Table> {
    let groups = lua.create_table()?;
    for &(group, era, lists) in native::TABLES {
        let may_halt = group != native::FINALIZERS;
        groups.raw_set(group, vm::create_natives(lua, core, links, era, lists, may_halt)?)?;
    }
    Ok(groups)
}

fn dialect(lua: &Lua, traits: &'static Traits) -> mlua::Result<Table> {
    let fields = dialect_table(traits, RUNTIME.iter().map(|(name, _)| *name));
    lua.create_table_from(fields)
}

impl IntoLua for Field {
    fn into_lua(self, lua: &Lua) -> mlua::Result<Value> {
        match self {
            Field::Switch(is_on) => is_on.into_lua(lua),
            Field::Count(count) => count.into_lua(lua),
            Field::Text(text) => text.into_lua(lua),
        }
    }
}

impl Settings {
    fn into_table(self, lua: &Lua, core: &Rc<Core>, traits: &Traits) -> mlua::Result<Table> {
        let settings = lua.create_table_from([
            ("keeps_order", self.keeps_order && traits.is_legacy),
            ("has_only_floats", traits.is_legacy),
            ("has_raw_stores", self.has_raw_stores),
            ("is_alone", self.owns_state && !self.has_raw_stores && !core.limits.are_set()),
            ("owns_state", self.owns_state),
            ("is_io_only", self.is_io_only),
            ("has_default_host", self.has_default_host),
            ("is_sandboxed", self.is_sandboxed),
            ("has_limits", core.limits.are_set()),
        ])?;
        if self.owns_state && traits.is_legacy && !core.limits.are_set() {
            settings.raw_set("direct", vm::direct_calls(lua, core, native::DIRECT)?)?;
        }
        settings.raw_set("legacy_chunk", LEGACY_CHUNK)?;
        settings.raw_set("runtime_chunk", RUNTIME_CHUNK)?;
        settings.raw_set("prefix", PREFIX)?;
        settings.raw_set("success", LightUserData(std::ptr::null_mut()))?;
        settings.raw_set(
            "on_missing",
            self.on_missing.map(|listen| missing::listener(lua, listen)).transpose()?,
        )?;
        settings.raw_set("build_data", vm::data_builder(lua)?)?;
        settings.raw_set("clear_status", vm::status_clearer(lua)?)?;
        settings.raw_set("detect_panic", panic_detector(lua)?)?;
        settings.raw_set("disable_jit", lua.create_function(|lua, ()| vm::disable_jit(lua))?)?;
        let core = Rc::clone(core);
        let announce_returns = lua.create_function(move |_, is_wanted: bool| {
            core.announces_returns.set(is_wanted);
            Ok(())
        })?;
        settings.raw_set("announce_returns", announce_returns)?;
        Ok(settings)
    }
}
