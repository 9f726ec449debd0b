//! Starts the Lua side of a runtime: see `lua/boot.lua`.

use std::rc::Rc;

use bstr::BStr;
use mlua::{LightUserData, Lua, Table};

use super::functions::panic_detector;
use super::missing::{self, Listener};
use crate::compile::PREFIX;
use crate::dialect::{ReadFormats, Traits};
use crate::runtime::native;
use crate::runtime::vm::{self, Core, Guard, LEGACY_CHUNK, Limits, RUNTIME_CHUNK, State};

/// The name and chunk of each file under `lua/`, as `build.rs` has compiled them.
const CHUNKS: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/modules.rs"));

fn chunk(name: &str) -> Option<&'static [u8]> {
    CHUNKS.iter().find(|(known, _)| *known == name).map(|(_, chunk)| *chunk)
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
    pub(super) is_sealed: bool,
    pub(super) on_missing: Option<Listener>,
}

/// Attaches a core to `lua`, and returns what `lua/runtime/install.lua` does.
pub(super) fn start(
    lua: &Lua,
    state: State,
    limits: Limits,
    settings: Settings,
) -> mlua::Result<Table> {
    let traits = state.traits;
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
        let functions = lua.create_table()?;
        for &(name, native) in lists.iter().copied().flatten() {
            functions.raw_set(
                name,
                vm::create_native(lua, core, links, era, native, group != native::FINALIZERS)?,
            )?;
        }
        groups.raw_set(group, functions)?;
    }
    Ok(groups)
}

fn dialect(lua: &Lua, traits: &Traits) -> mlua::Result<Table> {
    let dialect = lua.create_table()?;
    dialect.raw_set("is_legacy", traits.is_legacy)?;
    dialect.raw_set("reads_counts", traits.files.formats == ReadFormats::Prefixes)?;
    dialect.raw_set("takes_handles", traits.files.handle_arguments)?;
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

impl Settings {
    fn into_table(self, lua: &Lua, core: &Rc<Core>, traits: &Traits) -> mlua::Result<Table> {
        let settings = lua.create_table_from([
            ("keeps_order", self.keeps_order && traits.is_legacy),
            ("has_raw_stores", self.has_raw_stores),
            ("owns_state", self.owns_state),
            ("is_io_only", self.is_io_only),
            ("has_default_host", self.has_default_host),
            ("is_sealed", self.is_sealed),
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
