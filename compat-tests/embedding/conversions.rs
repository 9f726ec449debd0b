//! Numbers and strings on their way to the host. The expected texts are the originals' `tostring`.

use oldmoon::mlua::{FromLuaMulti, Table, Value, Variadic};
use oldmoon::{Dialect, Runtime};

use crate::{in_memory, lua4};

/// What a host's function gets from a call with `arguments`.
#[track_caller]
fn received<A: FromLuaMulti + std::fmt::Debug>(runtime: &Runtime, arguments: &str) -> String {
    let show = runtime.create_function(|_, arguments: A| Ok(format!("{arguments:?}"))).unwrap();
    runtime.set_global("show", show).unwrap();
    runtime.run(format!("return show({arguments})"), "=test").unwrap()
}

#[test]
fn a_string_parameter_gets_the_dialects_text() {
    let (runtime, _) = lua4();
    assert_eq!(
        received::<(String, Option<String>, Variadic<String>)>(
            &runtime,
            "123456789012345, 5, 1/3, 1e20"
        ),
        r#"("123456789012345", Some("5"), Variadic(["0.3333333333333333", "1e+20"]))"#
    );
    let (runtime, _) = in_memory(Runtime::builder().dialect(Dialect::Lua30));
    assert_eq!(received::<String>(&runtime, "1/3"), r#""0.333333""#);
}

#[test]
fn an_integer_parameter_gets_the_whole_part() {
    let (runtime, _) = lua4();
    assert_eq!(
        received::<(i32, i64, u8, Option<usize>)>(&runtime, "2.7, -2.7, ' 3.9 ', -0.5"),
        "(2, -2, 3, Some(0))"
    );
    let refusal = runtime.run::<()>("show(1, 1, 256)", "=test").unwrap_err().to_string();
    assert!(refusal.contains("bad argument #3") && refusal.contains("out of range"), "{refusal}");
}

#[test]
fn other_parameters_get_the_value_as_it_is() {
    let (runtime, _) = lua4();
    assert_eq!(
        received::<(Value, Value, f64, String)>(&runtime, "2.5, '2.50', '2.50', '2.50'"),
        r#"(Number(2.5), String("2.50"), 2.5, "2.50")"#
    );
}

#[test]
fn results_globals_and_fields_convert_alike() {
    let (runtime, _) = lua4();
    let (table, text, whole): (Table, String, i32) =
        runtime.run("n = 123456789012345 return {7.5}, 5, 2.7", "=test").unwrap();
    assert_eq!((text.as_str(), whole), ("5", 2));
    assert_eq!(runtime.global::<String>("n").unwrap(), "123456789012345");
    assert_eq!(runtime.get::<u8>(&table, 1).unwrap(), 7);
    assert_eq!(runtime.entries::<String, u8>(&table).unwrap(), [("1".into(), 7)]);
}
