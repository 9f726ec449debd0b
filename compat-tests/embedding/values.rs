//! Values that cross between a host and legacy scripts.

use std::collections::BTreeMap;

use oldmoon::mlua::{
    AnyUserData, Function, LightUserData, Table, UserData, UserDataFields, UserDataMethods, Value,
};
use oldmoon::{Dialect, Order, Runtime};

use crate::{eval, in_memory, lua4};

#[test]
fn a_host_calls_a_scripts_functions() {
    let (runtime, _) = lua4();
    runtime.run::<()>("function sum(...) return arg[1] + arg[2], arg.n end", "=test").unwrap();
    let sum: Function = runtime.global("sum").unwrap();
    assert_eq!(runtime.call::<(f64, i32)>(sum, (1.5, "2")).unwrap(), (3.5, 2));
}

#[test]
fn booleans_arrive_as_1_and_nil() {
    for order in [Order::Original, Order::Native] {
        let (runtime, _) = in_memory(Runtime::builder().order(order));
        let lua = runtime.lua();
        runtime.set_global("yes", true).unwrap();
        runtime.set_global("no", false).unwrap();
        runtime
            .set_global("ours", runtime.create_function(|_, ()| Ok((true, false))).unwrap())
            .unwrap();
        runtime
            .set_global("mluas", lua.create_function(|_, ()| Ok((true, false))).unwrap())
            .unwrap();
        runtime
            .set_global("flags", BTreeMap::from([("on", vec![true]), ("off", vec![false])]))
            .unwrap();
        runtime.run::<()>("function show(a, b) return a .. type(b) end", "=test").unwrap();
        for arguments in ["yes, no", "ours()", "mluas()", "flags.on[1], flags.off[1]"] {
            assert_eq!(eval(&runtime, &format!("return show({arguments})")), "1nil");
        }
        let show: Function = runtime.global("show").unwrap();
        assert_eq!(runtime.call::<String>(show, (true, false)).unwrap(), "1nil");
    }
}

#[test]
fn integers_arrive_as_doubles() {
    let (runtime, _) = lua4();
    runtime.set_global("big", 1_i64 << 62).unwrap();
    assert_eq!(eval(&runtime, "return '' .. big * big"), "2.126764793255865e+37");
}

#[test]
fn a_created_table_is_shared_and_keeps_the_originals_order() {
    let (runtime, _) = lua4();
    let table = runtime.create_table().unwrap();
    for key in ["gold", "name", "level", "x"] {
        runtime.set(&table, key, 1).unwrap();
    }
    runtime.set_global("t", &table).unwrap();
    runtime.run::<()>("t.y = 2", "=test").unwrap();
    let entries: Vec<(String, i32)> = runtime.entries(&table).unwrap();
    let entries: Vec<String> =
        entries.iter().map(|(key, value)| format!("{key}={value}")).collect();
    assert_eq!(entries.join(" "), "y=2 gold=1 name=1 level=1 x=1");
}

#[test]
fn keys_put_in_through_mlua_are_still_visited() {
    let (runtime, _) = lua4();
    let table: Table = runtime.run("t = {a = 1} return t", "=test").unwrap();
    table.raw_set("b", 2.0).unwrap();
    table.set("c", 4.0).unwrap();
    table.raw_set(1, 8.0).unwrap();
    table.raw_set(2, 16.0).unwrap();
    assert_eq!(eval(&runtime, "local n = 0 for k, v in t do n = n + v end return '' .. n"), "31");
}

#[test]
fn getn_sees_a_key_put_in_through_mlua() {
    let (runtime, _) = lua4();
    for largest in 100..132 {
        let table: Table = runtime.run("t = {1, 2} return t", "=test").unwrap();
        table.raw_set(largest, 1.0).unwrap();
        assert_eq!(runtime.run::<i32>("t[3] = 3 return getn(t)", "=test").unwrap(), largest);
    }
}

#[test]
fn a_host_reads_tagged_tables() {
    let (runtime, _) = lua4();
    let script = r#"
        kind = newtag()
        local t = settag({hp = 3}, kind)
        settagmethod(kind, "gettable", function(t, key) return "via " .. key end)
        return t"#;
    let table: Table = runtime.run(script, "=test").unwrap();
    assert_eq!(runtime.tag_of(&table).unwrap(), runtime.global("kind").unwrap());
    assert_eq!(runtime.get::<String>(&table, "hp").unwrap(), "via hp");
    assert_eq!(runtime.raw_get::<i32>(&table, "hp").unwrap(), 3);
    assert_eq!(runtime.entries::<String, i32>(&table).unwrap(), [("hp".into(), 3)]);
}

struct Door {
    is_open: bool,
}

impl UserData for Door {
    fn add_fields<F: UserDataFields<Self>>(fields: &mut F) {
        fields.add_field_method_get("is_open", |_, door| Ok(door.is_open));
    }

    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods
            .add_method_mut("open", |_, door, ()| Ok(!std::mem::replace(&mut door.is_open, true)));
    }
}

#[test]
fn userdata_has_its_own_fields_and_methods() {
    let (runtime, _) = lua4();
    runtime.set_global("door", Door { is_open: false }).unwrap();
    let script = "return type(door.is_open) .. door:open() .. type(door:open()) .. door.is_open";
    assert_eq!(eval(&runtime, script), "nil1nil1");
    assert_eq!(eval(&runtime, "return type(door) .. tag(door)"), "userdata0");
}

#[test]
fn tag_methods_go_by_the_value_and_not_by_its_rust_type() {
    for dialect in [Dialect::Lua32, Dialect::Lua40] {
        let (runtime, _) = in_memory(Runtime::builder().dialect(dialect));
        let tag = runtime.new_tag().unwrap();
        let tagged = runtime.lua().create_userdata(Door { is_open: true }).unwrap();
        runtime.set_tag(&tagged, tag).unwrap();
        let echo = runtime.create_function(|_, (_, text): (AnyUserData, String)| Ok(text)).unwrap();
        for event in ["gettable", "add", "function"] {
            runtime.set_tag_method(tag, event, Some(echo.clone())).unwrap();
        }
        runtime.set_global("tagged", &tagged).unwrap();
        runtime.set_global("plain", Door { is_open: true }).unwrap();
        let script = "return tagged.is_open .. (tagged + '+') .. tagged('!') .. plain.is_open";
        assert_eq!(eval(&runtime, script), "is_open+!1");
        assert_eq!(runtime.run::<oldmoon::Tag>("return tag(tagged)", "=test").unwrap(), tag);
    }
}

#[test]
fn a_tagged_pointer_has_its_tags_methods() {
    let pointer = |address| LightUserData(std::ptr::without_provenance_mut(address));
    for dialect in [Dialect::Lua32, Dialect::Lua40] {
        let (runtime, _) = in_memory(Runtime::builder().dialect(dialect));
        let (tag, plain_tag) = (runtime.new_tag().unwrap(), runtime.tag_of(pointer(0)).unwrap());
        runtime.set_global("kind", tag).unwrap();
        runtime.set_global("unit", pointer(16)).unwrap();
        runtime.set_global("plain", pointer(32)).unwrap();
        let methods = "
            settagmethod(0, 'gettable', function() return 'plain' end)
            settagmethod(kind, 'gettable', function(_, key) return key end)
            settagmethod(kind, 'settable', function(_, key, value) stored = key .. value end)
            settagmethod(kind, 'function', function(_, text) return text end)
            settagmethod(kind, 'add', function() return '+' end)";
        runtime.run::<()>(methods, "=test").unwrap();
        runtime.set_tag(pointer(16), tag).unwrap();
        let script =
            "unit.hp = 3 return unit.name .. stored .. unit('!') .. (1 + unit) .. plain.name";
        assert_eq!(eval(&runtime, script), "namehp3!+plain");
        runtime
            .run::<()>("settagmethod(0, 'gettable', function() return 'new' end)", "=test")
            .unwrap();
        assert_eq!(eval(&runtime, "return unit.name .. plain.name"), "namenew");
        assert!(runtime.run::<()>("plain()", "=test").is_err());
        runtime.set_tag(pointer(16), plain_tag).unwrap();
        assert_eq!(eval(&runtime, "return unit.name"), "new");
        assert!(runtime.set_tag(pointer(0), tag).is_err());
    }
}

#[test]
fn a_tag_that_the_original_refuses_is_refused() {
    let (runtime, _) = lua4();
    let (table, tag) = (runtime.create_table().unwrap(), runtime.tag_of(1).unwrap());
    let refusal = runtime.set_tag(&table, tag).unwrap_err().to_string();
    assert_eq!(refusal, "tag 2 was not created by `newtag'");
}

#[test]
fn a_host_function_can_call_back() {
    let (runtime, _) = lua4();
    let twice = |runtime: &Runtime, (f, x): (Function, Value)| {
        runtime.call::<Value>(&f, runtime.call::<Value>(&f, x)?)
    };
    runtime.set_global("twice", runtime.create_function(twice).unwrap()).unwrap();
    assert_eq!(eval(&runtime, "return twice(function(s) return s .. '!' end, 'hi')"), "hi!!");
}

#[test]
fn states_share_no_random_seed() {
    let ((first, _), (second, _)) = (lua4(), lua4());
    first.run::<()>("randomseed(7) random() random()", "=test").unwrap();
    // The start of glibc's sequence.
    assert_eq!(eval(&second, "return format('%.6f', random())"), "0.840188");
}

#[test]
fn a_host_reads_fields_by_any_number_of_names() {
    let (runtime, _) = lua4();
    let source = "local t = {} for i = 1, 20000 do t['k' .. i] = i end return t";
    let table: Table = runtime.run(source, "=test").unwrap();
    for number in (1..=20_000).chain([1, 1, 20_000]) {
        assert_eq!(runtime.get::<u32>(&table, format!("k{number}").as_str()).unwrap(), number);
    }
    assert_eq!(runtime.get::<Option<u32>>(&table, "k0").unwrap(), None);
}
