//! What a host pays for a call, a field and a state, beside the same in plain mlua.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use oldmoon::mlua::{Function, Lua, Table};
use oldmoon::{Dialect, Runtime};

/// Old Lua and Lua 5 read it alike.
const SCRIPT: &str = "
    function add(a, b) return a + b end
    function call_host(count) local n = 0 for i = 1, count do n = increment(n) end return n end
    unit = {speed = 1}";

/// The sides take so many turns, and each one's best counts.
const TURNS: usize = 25;

/// Does something so many times, and returns how many times it has.
type Work<'a> = &'a dyn Fn(u32) -> Result<f64>;

pub fn report() -> Result<()> {
    let (runtime, lua) = (Runtime::new(Dialect::Lua40)?, Lua::new());
    runtime.run::<()>(SCRIPT, "=host")?;
    lua.load(SCRIPT).exec()?;
    runtime.set_global("increment", runtime.create_function(|_, n: f64| Ok(n + 1.0))?)?;
    lua.globals().set("increment", lua.create_function(|_, n: f64| Ok(n + 1.0))?)?;
    let ours: (Function, Function, Table) =
        (runtime.global("add")?, runtime.global("call_host")?, runtime.global("unit")?);
    let plain: (Function, Function, Table) = lua.load("return add, call_host, unit").eval()?;

    println!("| A host's cost | Multiple | oldmoon, ns | Plain mlua, ns |\n|---|--:|--:|--:|");
    row(
        "`Runtime::call` of a small function",
        20_000,
        [
            &|count| (0..count).try_fold(0.0, |n, _| Ok(runtime.call(&ours.0, (n, 1.0))?)),
            &|count| (0..count).try_fold(0.0, |n, _| Ok(plain.0.call((n, 1.0))?)),
        ],
    )?;
    row(
        "A script's call of a `create_function`",
        20_000,
        [&|count| Ok(runtime.call(&ours.1, count)?), &|count| Ok(plain.1.call(count)?)],
    )?;
    row(
        "`Runtime::get`",
        20_000,
        [&|count| (0..count).map(|_| Ok(runtime.get::<f64>(&ours.2, "speed")?)).sum(), &|count| {
            (0..count).map(|_| Ok(plain.2.get::<f64>("speed")?)).sum()
        }],
    )?;
    row(
        "A new state",
        10,
        [&|count| (0..count).map(|_| Ok(made(Runtime::new(Dialect::Lua40)?))).sum(), &|count| {
            Ok((0..count).map(|_| made(Lua::new())).sum())
        }],
    )
}

fn made<T>(state: T) -> f64 {
    drop(black_box(state));
    1.0
}

fn row(name: &str, count: u32, sides: [Work<'_>; 2]) -> Result<()> {
    let mut best = [Duration::MAX; 2];
    for _ in 0..TURNS {
        for (work, best) in sides.iter().zip(&mut best) {
            let start = Instant::now();
            let done = work(count)?;
            *best = start.elapsed().min(*best);
            ensure!(done == f64::from(count), "{name} gave {done} instead of {count}");
        }
    }
    let [ours, plain] = best.map(|time| time.as_secs_f64() * 1e9 / f64::from(count));
    println!("| {name} | {:.1} | {ours:.0} | {plain:.0} |", ours / plain);
    Ok(())
}
