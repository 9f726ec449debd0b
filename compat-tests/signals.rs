//! Ctrl-C in a host's process. A process has one handler, so this is a test program of its own, and
//! its tests take turns. They run off the main thread, which is where the system sends the signal.

#[cfg(windows)]
#[path = "console/private.rs"]
mod private_console;

use std::cell::Cell;
use std::rc::Rc;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use oldmoon::mlua::{HookTriggers, VmState};
use oldmoon::{Builder, Dialect, Error, Runtime};
#[cfg(windows)]
use private_console::press_ctrl_c;

#[cfg(unix)]
fn press_ctrl_c() {
    use rustix::process::{Signal, getpid, kill_process};

    kill_process(getpid(), Signal::INT).unwrap();
}

fn take_turn() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    #[cfg(windows)]
    private_console::enter();
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// `press()` sends the signal a moment later, when the script's loop has been compiled.
fn with_press(builder: Builder) -> Runtime {
    let runtime = builder.build().unwrap();
    let press = |_: &Runtime, ()| {
        thread::spawn(|| {
            thread::sleep(Duration::from_millis(50));
            press_ctrl_c();
        });
        Ok(())
    };
    runtime.set_global("press", runtime.create_function(press).unwrap()).unwrap();
    runtime.run::<()>("function _ERRORMESSAGE(message) told = message end", "=test").unwrap();
    runtime
}

fn interruptible(builder: Builder) -> Runtime {
    let runtime = with_press(builder);
    assert!(runtime.interrupt_on_ctrl_c());
    runtime
}

const LOOP: &str = "press() while 1 do end";
const CAUGHT_LOOP: &str = "call(function() press() while 1 do end end, {}, 'x')";

#[track_caller]
fn assert_interrupted(runtime: &Runtime, script: &str) {
    let error = runtime.run::<()>(script, "=test").unwrap_err();
    assert!(error.to_string().ends_with("interrupted!"), "{error}");
}

#[test]
fn a_callback_in_a_coroutine_can_ask_for_ctrl_c() {
    let _turn = take_turn();
    let runtime = with_press(Runtime::builder().dialect(Dialect::Lua5));
    let ask = runtime.create_function(|runtime, ()| Ok(runtime.interrupt_on_ctrl_c())).unwrap();
    runtime.set_global("ask", ask).unwrap();
    assert!(runtime.run::<bool>("return coroutine.wrap(ask)()", "=test").unwrap());
    runtime.lua().gc_collect().unwrap();
    assert_interrupted(&runtime, LOOP);
}

#[test]
fn the_time_limit_outlives_a_caught_ctrl_c() {
    let _turn = take_turn();
    let runtime = interruptible(Runtime::builder().time_limit(Duration::from_secs(2)));
    let result = runtime.run::<()>(format!("{CAUGHT_LOOP} while 1 do end"), "=test");
    assert!(matches!(result, Err(Error::TimeLimit(_))), "{result:?}");
    assert_eq!(runtime.global::<String>("told").unwrap(), "interrupted!");
}

/// Lua 4.0.1 puts its hooks back before it raises the error.
#[test]
fn a_scripts_call_hook_outlives_a_caught_ctrl_c() {
    let _turn = take_turn();
    let script = format!(
        "calls = 0 setcallhook(function() calls = calls + 1 end) {CAUGHT_LOOP}
         local f = function() end calls = 0 f() return calls"
    );
    assert_eq!(interruptible(Runtime::builder()).run::<i32>(script, "=test").unwrap(), 2);
}

#[test]
fn a_hosts_hook_outlives_a_caught_ctrl_c() {
    let _turn = take_turn();
    let (runtime, calls) = (interruptible(Runtime::builder()), Rc::new(Cell::new(0)));
    let counted = Rc::clone(&calls);
    let hook = runtime.lua().set_hook(HookTriggers::ON_CALLS, move |_, _| {
        counted.update(|calls| calls + 1);
        Ok(VmState::Continue)
    });
    hook.unwrap();
    runtime.run::<()>(CAUGHT_LOOP, "=test").unwrap();
    calls.set(0);
    runtime.run::<()>("x = 1", "=test").unwrap();
    assert!(calls.get() > 0);
}

#[test]
fn one_runtime_has_ctrl_c_and_then_the_next() {
    let _turn = take_turn();
    let (first, second) = (interruptible(Runtime::builder()), with_press(Runtime::builder()));
    assert!(!second.interrupt_on_ctrl_c());
    let first_state = first.lua().clone();
    drop(first);
    assert!(second.interrupt_on_ctrl_c());
    drop(first_state);
    assert_interrupted(&second, LOOP);
}

#[test]
fn a_script_can_use_the_profiler() {
    let _turn = take_turn();
    let start =
        "local profile = jit and require 'jit.profile' if jit then profile.start('i500', type) end";
    for stop in ["", "if jit then profile.stop() end"] {
        let runtime = interruptible(Runtime::builder().dialect(Dialect::Lua5));
        assert_interrupted(&runtime, &format!("{start} {stop} {LOOP}"));
    }
}

#[test]
#[cfg_attr(windows, ignore = "there is no telling who has the profiler")]
fn another_state_can_have_the_profiler() {
    let _turn = take_turn();
    let profiled = Runtime::new(Dialect::Lua5).unwrap();
    profiled
        .run::<()>("if jit then require('jit.profile').start('i500', type) end", "=test")
        .unwrap();
    let runtime = interruptible(Runtime::builder());
    assert_interrupted(&runtime, LOOP);
    drop(profiled);
    assert_interrupted(&runtime, LOOP);
}

/// Windows has no signal masks.
#[cfg(target_os = "linux")]
#[test]
fn the_thread_that_waits_for_a_command_takes_no_signals() {
    let _turn = take_turn();
    let blocks_sigint = |task: std::io::Result<std::fs::DirEntry>| {
        let status = std::fs::read_to_string(task.ok()?.path().join("status")).ok()?;
        let mask = status.lines().find_map(|line| line.strip_prefix("SigBlk:\t"))?;
        (u64::from_str_radix(mask, 16).ok()? & 1 << (libc::SIGINT - 1) != 0).then_some(())
    };
    let runtime = interruptible(Runtime::builder());
    let close: oldmoon::mlua::Function =
        runtime.run("writeto('|cat') return writeto", "=test").unwrap();
    thread::sleep(Duration::from_millis(50));
    assert!(std::fs::read_dir("/proc/self/task").unwrap().find_map(blocks_sigint).is_some());
    runtime.call::<()>(close, ()).unwrap();
}
