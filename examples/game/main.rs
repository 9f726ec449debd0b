//! A game's host. Its scripts come from an archive in memory, run under limits, and see the
//! engine's units as tagged userdata, as they did in an engine written in C.

use std::time::Duration;

use oldmoon::mlua::{self, Function, IntoLua, UserData, UserDataRef, UserDataRefMut, Value};
use oldmoon::{Dialect, MemoryHost, Result, Runtime, WindowsFiles};

struct Unit {
    name: String,
    health: u32,
    damage: u32,
}

impl UserData for Unit {}

fn get_field(runtime: &Runtime, (unit, field): (UserDataRef<Unit>, String)) -> Result<Value> {
    Ok(match field.as_str() {
        "name" => unit.name.as_str().into_lua(runtime.lua())?,
        "health" => Value::Number(unit.health.into()),
        "damage" => Value::Number(unit.damage.into()),
        // The script gets 1 or nil.
        "alive" => Value::Boolean(unit.health > 0),
        _ => Value::Nil,
    })
}

fn set_field(
    _: &Runtime,
    (mut unit, field, value): (UserDataRefMut<Unit>, String, u32),
) -> Result<()> {
    if field != "health" {
        return Err(mlua::Error::runtime(format!("a unit's {field} cannot be set")).into());
    }
    unit.health = value;
    Ok(())
}

fn register_engine(runtime: &Runtime) -> Result<()> {
    let unit_tag = runtime.new_tag()?;
    runtime.set_tag_method(unit_tag, "gettable", Some(runtime.create_function(get_field)?))?;
    runtime.set_tag_method(unit_tag, "settable", Some(runtime.create_function(set_field)?))?;

    let spawn = runtime.create_function(move |runtime, (name, health, damage)| {
        let unit = runtime.lua().create_userdata(Unit { name, health, damage })?;
        runtime.set_tag(&unit, unit_tag)?;
        Ok(unit)
    })?;
    let announce = runtime.create_function(|_, text: String| {
        println!("{text}");
        Ok(())
    })?;
    runtime.set_global("Spawn", spawn)?;
    runtime.set_global("Announce", announce)
}

fn main() -> Result<()> {
    let archive = MemoryHost::new();
    archive.set_file("scripts/rules.lua", include_str!("archive/rules.lua"));
    archive.set_file("scripts/mission.lua", include_str!("archive/mission.lua"));

    let runtime = Runtime::builder()
        .dialect(Dialect::Lua40)
        .host(WindowsFiles(archive.clone()))
        .time_limit(Duration::from_secs(5))
        .memory_limit(16 << 20)
        .build()?;
    register_engine(&runtime)?;
    runtime.run_file::<()>("scripts/mission.lua")?;

    let fire = |event: &str| runtime.call::<bool>(runtime.global::<Function>(event)?, ());
    fire("OnStart")?;
    while !fire("OnTurn")? {}
    fire("OnSave")?;
    runtime.close()?;

    // The troll falls to the third blow, and has struck back twice.
    assert_eq!(archive.file("Profile/mission.sav").as_deref(), Some(&b"health = 20"[..]));
    Ok(())
}
