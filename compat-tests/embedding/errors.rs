//! How a script's end reaches the host.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use oldmoon::mlua::{self, Function};
use oldmoon::{Error, Runtime, ScriptError, ScriptErrorKind};

use crate::{eval, lua4, text};

#[track_caller]
fn script_error(result: oldmoon::Result<()>) -> ScriptError {
    match result {
        Err(Error::Script(error)) => error,
        other => panic!("{other:?}"),
    }
}

#[test]
fn an_error_has_its_file_line_and_stack() {
    let (runtime, world) = lua4();
    world.set_file("lib.lua", "function area(s)\n  return s.w * unset\nend");
    world.set_file("main.lua", "dofile('lib.lua')\n\narea{w = 1}");
    let error = script_error(runtime.run_file("main.lua"));
    let message = "attempt to perform arithmetic on global `unset' (a nil value)";
    assert_eq!((error.kind(), error.message()), (ScriptErrorKind::Runtime, message.as_bytes()));
    assert_eq!(error.to_string(), format!("lib.lua:2: {message}"));
    let stack: Vec<_> = error
        .stack()
        .iter()
        .map(|frame| (frame.function.as_deref(), frame.position.to_string()))
        .collect();
    assert_eq!(stack, [(Some("area"), "lib.lua:2".into()), (None, "main.lua:3".into())]);
    assert!(text(world.error_output()).starts_with(&format!("error: {message}\nstack traceback:")));
}

#[test]
fn a_syntax_error_has_its_line_and_nothing_runs() {
    let (runtime, world) = lua4();
    let error = script_error(runtime.run("print(1)\nx = = 2", "@bad.lua"));
    assert_eq!(
        (error.kind(), error.position().to_string()),
        (ScriptErrorKind::Syntax, "bad.lua:2".into())
    );
    assert_eq!(world.output(), b"");
}

#[test]
fn a_missing_file_is_named() {
    let error = lua4().0.run_file::<()>("gone.lua").unwrap_err();
    assert!(matches!(error, Error::Unreadable { .. }));
    assert_eq!(error.to_string(), "cannot read gone.lua: No such file or directory");
}

#[test]
fn a_host_functions_error_is_a_string_to_the_script() {
    let (runtime, _) = lua4();
    let fail = |_: &Runtime, ()| Err::<(), _>(mlua::Error::runtime("no such unit").into());
    runtime.set_global("ours", runtime.create_function(fail).unwrap()).unwrap();
    let fail = |_: &mlua::Lua, ()| Err::<(), _>(mlua::Error::runtime("no such unit"));
    runtime.set_global("mluas", runtime.lua().create_function(fail).unwrap()).unwrap();
    for name in ["ours", "mluas"] {
        let script = format!("call({name}, {{}}, 'x', function(m) seen = m end) return seen");
        assert!(eval(&runtime, &script).contains("no such unit"), "{name}");
    }
    assert_eq!(script_error(runtime.run("\nours()", "@s")).to_string(), "s:2: no such unit");
}

#[test]
fn exit_returns_to_the_host_past_any_catcher() {
    let (runtime, world) = lua4();
    let swallow = |runtime: &Runtime, f: Function| Ok(runtime.call::<()>(f, ()).is_ok());
    runtime.set_global("swallow", runtime.create_function(swallow).unwrap()).unwrap();
    for script in [
        "exit(3)",
        "call(exit, {3}, 'x')",
        "dostring('exit(3)')",
        "swallow(function() exit(3) end)",
    ] {
        let result = runtime.run::<()>(format!("write('.') {script} write('after')"), "=test");
        assert!(matches!(result, Err(Error::Exit(3))), "{script}: {result:?}");
    }
    assert_eq!(world.output(), b"....");
    assert_eq!(eval(&runtime, "return 'still usable'"), "still usable");
}

#[test]
fn exit_ends_a_call_made_through_mlua() {
    let (runtime, _) = lua4();
    assert!(runtime.load("exit(5)", "=test").unwrap().call::<()>(()).is_err());
    assert_eq!(runtime.take_exit_status(), Some(5));
    assert_eq!(eval(&runtime, "return 'still usable'"), "still usable");
}

#[test]
fn a_panic_goes_to_the_host_and_not_to_the_script() {
    let (runtime, world) = lua4();
    let explode = |_: &Runtime, ()| -> oldmoon::Result<()> { resume_unwind(Box::new(42)) };
    runtime.set_global("explode", runtime.create_function(explode).unwrap()).unwrap();
    let run = || runtime.run::<()>("call(explode, {}, 'x') write('after')", "=test");
    assert_eq!(catch_unwind(AssertUnwindSafe(run)).unwrap_err().downcast_ref(), Some(&42));
    assert_eq!(world.output(), b"");
}

#[test]
fn so_does_a_panic_in_a_callback_of_mluas() {
    struct Bomb;
    impl mlua::UserData for Bomb {
        fn add_methods<M: mlua::UserDataMethods<Self>>(methods: &mut M) {
            methods.add_method("explode", |_, _, ()| -> mlua::Result<()> {
                resume_unwind(Box::new(42))
            });
        }
    }
    let (runtime, world) = lua4();
    let explode = |_: &mlua::Lua, ()| -> mlua::Result<()> { resume_unwind(Box::new(42)) };
    runtime.set_global("explode", runtime.lua().create_function(explode).unwrap()).unwrap();
    runtime.set_global("bomb", Bomb).unwrap();
    for script in [
        "explode()",
        "call(explode, {}, 'x')",
        "dostring('bomb:explode()')",
        "call(function() bomb:explode() end, {}, 'x', nil)",
        "call(error, {'first'}, 'x', explode)",
    ] {
        let run = || runtime.run::<()>(format!("{script} write('after')"), "=test");
        assert_eq!(
            catch_unwind(AssertUnwindSafe(run)).unwrap_err().downcast_ref(),
            Some(&42),
            "{script}"
        );
    }
    assert_eq!(world.output(), b"");
}

#[test]
fn an_error_that_a_callback_has_kept_comes_out_whole() {
    let (runtime, world) = lua4();
    let finally = |runtime: &Runtime, (body, clean_up): (Function, Function)| {
        let result = runtime.call::<()>(body, ());
        runtime.call::<()>(clean_up, ()).ok();
        result
    };
    runtime.set_global("finally", runtime.create_function(finally).unwrap()).unwrap();
    for clean_up in ["", "error('second')"] {
        let script = format!("finally(function()\nerror('first') end,\nfunction() {clean_up} end)");
        assert_eq!(script_error(runtime.run(script, "@s")).to_string(), "s:2: first");
    }
    assert_eq!(text(world.error_output()).matches("error: first").count(), 2);
}

#[test]
fn the_error_of_another_runtime_is_told_to_this_one() {
    let ((outer, _), (inner, _)) = (lua4(), lua4());
    let fail = move |_: &Runtime, ()| inner.run::<()>("error('inside')", "@other");
    outer.set_global("fail", outer.create_function(fail).unwrap()).unwrap();
    assert_eq!(
        eval(&outer, "call(fail, {}, 'x', function(m) seen = m end) return seen"),
        "other:1: inside"
    );
}

#[derive(Debug, PartialEq, thiserror::Error)]
#[error("no unit {0}")]
struct NoUnit(i32);

#[test]
fn a_hosts_own_error_comes_back_out() {
    let (runtime, _) = lua4();
    let ours = |_: &Runtime, id| Err::<(), _>(mlua::Error::external(NoUnit(id)).into());
    runtime.set_global("ours", runtime.create_function(ours).unwrap()).unwrap();
    let mluas = |_: &mlua::Lua, id| Err::<(), _>(mlua::Error::external(NoUnit(id)));
    runtime.set_global("mluas", runtime.lua().create_function(mluas).unwrap()).unwrap();
    let relay = |runtime: &Runtime, f: Function| runtime.call::<()>(f, 7);
    runtime.set_global("relay", runtime.create_function(relay).unwrap()).unwrap();
    for script in ["ours(7)", "mluas(7)", "relay(ours)", "call(ours, {1}, 'x') call(ours, {7})"] {
        let error = runtime.run::<()>(script, "@s").unwrap_err();
        assert_eq!(error.downcast_ref(), Some(&NoUnit(7)), "{script}");
        assert!(error.to_string().ends_with("no unit 7"), "{script}: {error}");
        assert_eq!(
            anyhow::Error::from(error).root_cause().downcast_ref(),
            Some(&NoUnit(7)),
            "{script}"
        );
    }
    let later = runtime.run::<()>("call(ours, {7}, 'x') error('no unit 7')", "@s").unwrap_err();
    assert_eq!(later.downcast_ref::<NoUnit>(), None);
}

#[test]
fn runtimes_and_builders_can_be_shown() {
    let builder = Runtime::builder().memory_limit(1 << 24);
    assert!(format!("{builder:?}").contains("memory_limit: Some(16777216)"));
    assert!(format!("{:?}", builder.build()).starts_with("Ok(Runtime {"));
}
