//! Limits on time and memory. Each script would run for good without its limit.

use std::time::Duration;

use oldmoon::{Dialect, Error, Runtime, mlua};

use crate::{eval, in_memory};

#[test]
fn the_time_limit_stops_any_work_and_cannot_be_caught() {
    for (dialect, script) in [
        (Dialect::Lua40, "while 1 do end"),
        (Dialect::Lua25, "while 1 do dostring('while 1 do end') end"),
        (Dialect::Lua40, "while 1 do call(function() while 1 do end end, {}, 'x') end"),
        (Dialect::Lua40, "_ERRORMESSAGE = function() while 1 do end end error('x')"),
        (Dialect::Lua40, "strfind(strrep('a', 99), strrep('a*', 20) .. '(b)%1')"),
        (Dialect::Lua32, "gsub(strrep('a', 99), strrep('a-', 20) .. '(b)%1', '')"),
        (Dialect::Lua40, "sort({1, 2}, function() while 1 do end end)"),
        (Dialect::Lua40, "call(setlinehook, {}, 'x', nil) while 1 do end"),
        (Dialect::Lua5, "while true do pcall(function() while true do end end) end"),
        (Dialect::Lua5, "local function f() while true do end end while true do xpcall(f, f) end"),
        (
            Dialect::Lua5,
            "local function f() while true do end end while true do coroutine.resume(coroutine.create(f)) end",
        ),
    ] {
        let limit = Duration::from_millis(50);
        let (runtime, world) = in_memory(Runtime::builder().dialect(dialect).time_limit(limit));
        let result = runtime.run::<()>(format!("{script} write('after')"), "=test");
        assert!(
            matches!(result, Err(Error::TimeLimit(time)) if time == limit),
            "{script}: {result:?}"
        );
        assert_eq!(world.output(), b"", "{script}");
    }
}

#[test]
fn the_memory_limit_stops_any_growth_and_cannot_be_caught() {
    for (dialect, script) in [
        (Dialect::Lua40, "t = {} while 1 do t = {t} end"),
        (Dialect::Lua40, "s = 'x' while 1 do s = s .. s end"),
        (Dialect::Lua40, "t = {} while 1 do tinsert(t, 1) end"),
        (Dialect::Lua40, "call(strrep, {'x', 1e9}, 'x')"),
        (Dialect::Lua32, "dostring(\"s = strrep('x', 1e5) gsub(s, '.', s)\")"),
        (Dialect::Lua5, "pcall(string.rep, 'x', 1e9)"),
        (Dialect::Lua5, "pcall(coroutine.wrap(function() local t while true do t = {t} end end))"),
    ] {
        let (runtime, world) = in_memory(Runtime::builder().dialect(dialect).memory_limit(4 << 20));
        let result = runtime.run::<()>(format!("{script} write('after')"), "=test");
        assert!(matches!(result, Err(Error::MemoryLimit(0x40_0000))), "{script}: {result:?}");
        assert_eq!(world.output(), b"", "{script}");
    }
}

#[test]
fn garbage_does_not_count() {
    let (runtime, _) = in_memory(Runtime::builder().memory_limit(4 << 20));
    let script = "kept = strrep('k', 2e6) for i = 1, 400 do s = strrep('x', 1e5) .. i end return strsub(s, -3)";
    assert_eq!(eval(&runtime, script), "400");
}

#[test]
fn a_runtime_goes_on_after_a_limit() {
    let (runtime, _) = in_memory(Runtime::builder().memory_limit(4 << 20));
    assert!(runtime.run::<()>("local t while 1 do t = {t} end", "=test").is_err());
    assert_eq!(eval(&runtime, "return strrep('ab', 2)"), "abab");
}

#[test]
fn the_time_limit_reaches_a_thread_that_the_host_resumes() {
    let (runtime, _) = in_memory(Runtime::builder().time_limit(Duration::from_millis(50)));
    let thread =
        runtime.lua().create_thread(runtime.load("while 1 do end", "=test").unwrap()).unwrap();
    let resume = move |_: &Runtime, ()| Ok(thread.resume::<()>(()).is_ok());
    runtime.set_global("resume", runtime.create_function(resume).unwrap()).unwrap();
    let result = runtime.run::<()>("resume()", "=test");
    assert!(matches!(result, Err(Error::TimeLimit(_))), "{result:?}");
}

#[test]
fn mluas_memory_limit_is_for_a_state_of_the_hosts_own() {
    let refusal = in_memory(Runtime::builder()).0.lua().set_memory_limit(1 << 20);
    assert!(matches!(refusal, Err(mlua::Error::MemoryControlNotAvailable)));
    let runtime = Runtime::builder().install(&mlua::Lua::new()).unwrap();
    runtime.lua().set_memory_limit(4 << 20).unwrap();
    assert_eq!(
        runtime.run::<()>("s = strrep('x', 1e7)", "=test").unwrap_err().to_string(),
        "not enough memory"
    );
}
