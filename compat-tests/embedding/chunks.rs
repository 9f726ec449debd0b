//! Precompiled chunks in the library. `compat-tests/chunks/README.md` says where each is from.

use std::fs;
use std::path::Path;

use bstr::ByteSlice;
use oldmoon::{Dialect, Error, Runtime, Variant, decompile};

use crate::{eval, in_memory, lua4};

fn fixture(name: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("compat-tests").join(name)).unwrap()
}

fn chunk(name: &str) -> Vec<u8> {
    fixture(&format!("chunks/compiled/{name}.luac"))
}

fn refusal(file: &[u8]) -> String {
    decompile(file).unwrap_err().to_string()
}

/// A 32-bit chunk of Lua 4.0, with the instruction after the first `PUSHUPVALUE 0` replaced.
fn with_instruction(word: u8) -> Vec<u8> {
    let mut file = chunk("tour-4.0-stripped");
    let at = file.find(b"\x0a\0\0\0\x0b\0\0\0").unwrap();
    file[at + 4] = word;
    file
}

#[test]
fn a_chunk_with_debug_information_gives_back_its_source() {
    for (source, forms) in [
        ("tour-4.0", &["", "-32-bit", "-big-endian", "-float"][..]),
        ("tour-3.2", &["", "-native", "-float"]),
        ("constants", &[""]),
    ] {
        for form in forms {
            let script = decompile(&chunk(&format!("{source}{form}"))).unwrap();
            let original = fixture(&format!("chunks/{source}.lua"));
            assert_eq!(script.source().as_bstr(), original.as_bstr(), "{source}{form}");
            assert_eq!(script.name(), Some(format!("@{source}.lua").as_bytes()));
            assert!(script.has_lines());
        }
    }
}

#[test]
fn stripped_code_is_laid_out_as_source() {
    for name in ["tour-4.0-stripped", "tour-3.2-optimized"] {
        let script = decompile(&chunk(name)).unwrap();
        assert!(!script.has_lines() && script.name().is_none());
        for part in [
            ":push(param1, ...)\n  self.last = self.last + 1\n",
            "\n  elseif param1 ~= 7 then\n    return param1 > 20 and \"fair\" or \"low\"\n",
            "ships = {\n  {name = \"scout\", speed = 512, [\"top speed\"] = 0.5},\n  {name",
        ] {
            assert!(script.source().contains_str(part), "{}", script.source().as_bstr());
        }
    }
}

#[test]
fn a_value_that_no_local_takes_gets_no_name_of_another() {
    for name in ["surplus-4.0", "surplus-3.2"] {
        let script = decompile(&chunk(name)).unwrap();
        for local in ["first = 1", "inner = 2", "second = 3", "third = 5", "last = 6"] {
            assert!(script.source().contains_str(local), "{}", script.source().as_bstr());
        }
    }
}

#[test]
fn the_header_names_the_engine() {
    for (name, dialect, variants) in [
        ("tour-4.0", Dialect::Lua40, &[][..]),
        ("tour-4.0-big-endian", Dialect::Lua40, &[Variant::Bits32]),
        ("tour-4.0-float", Dialect::Lua40, &[Variant::Float]),
        ("tour-3.2", Dialect::Lua32, &[]),
        ("tour-3.2-float", Dialect::Lua32, &[Variant::Float]),
    ] {
        let engine = decompile(&chunk(name)).unwrap().engine();
        assert_eq!((engine.dialect(), &Vec::from_iter(engine.variants())[..]), (dialect, variants));
    }
}

#[test]
fn a_chunk_and_its_source_print_what_the_original_does() {
    for (name, output) in [
        ("tour-4.0-stripped", "chunks/tour-4.0"),
        ("tour-4.0-big-endian", "chunks/tour-4.0"),
        ("tour-3.2", "chunks/tour-3.2"),
        ("tour-3.2-optimized", "chunks/tour-3.2"),
        ("brackets-4.0", "chunks/brackets"),
        ("brackets-3.2", "chunks/brackets"),
        ("large-4.0", "chunks/large"),
        ("large-3.2", "chunks/large"),
        ("case-4.0-evaluation-order", "4.0/language/evaluation-order"),
        ("case-4.0-loop-edges", "4.0/language/loop-edges"),
        ("case-4.0-upvalues", "4.0/language/upvalues"),
        ("case-3.2-globals", "3.2/language/globals"),
        ("case-3.2-one-value-arguments", "3.2/language/one-value-arguments"),
    ] {
        let (file, expected) = (chunk(name), fixture(&format!("{output}.out")));
        let script = decompile(&file).unwrap();
        for code in [&file, script.source()] {
            let (runtime, world) = in_memory(Runtime::builder().dialect(script.dialect()));
            runtime.run::<()>(code, "=test").unwrap();
            runtime.close().unwrap();
            assert_eq!(world.output().as_bstr(), expected.as_bstr(), "{name}");
        }
    }
}

#[test]
fn the_scripts_of_one_file_run_in_turn_with_their_own_locals() {
    // Lua 3.2 returns what the last script does, and 4.0 nothing.
    for (name, result) in [("several-3.2", Some(2.0)), ("several-4.0", None)] {
        let file = chunk(name);
        for code in [&file, decompile(&file).unwrap().source()] {
            let (runtime, world) = lua4();
            assert_eq!(runtime.run::<Option<f64>>(code, "=test").unwrap(), result);
            runtime.close().unwrap();
            assert_eq!(world.output().as_bstr(), "one\nnil\ttwo\n");
        }
    }
}

#[test]
fn dofile_takes_a_chunk_of_either_version_from_the_host() {
    let (runtime, world) = lua4();
    // It has locals named `for` and `break`.
    world.set_file("old.lua", chunk("tour-3.2"));
    assert_eq!(eval(&runtime, "dofile('old.lua') return ships.seen"), "2:frigate");
}

#[test]
fn an_error_has_the_original_name_and_line() {
    for name in ["fault-4.0", "fault-3.2"] {
        let Err(Error::Script(error)) = lua4().0.run::<()>(chunk(name), "=test") else { panic!() };
        assert_eq!(error.position().to_string(), "fault.lua:6");
    }
}

#[test]
fn a_chunk_that_is_cut_anywhere_is_damaged() {
    for file in [chunk("tour-4.0-stripped"), chunk("tour-3.2-native")] {
        for length in 4..file.len() {
            assert!(refusal(&file[..length]).contains("damaged precompiled chunk"), "{length}");
        }
        assert!(refusal(&[&file[..], b"x"].concat()).contains("other than a chunk follows"));
    }
}

#[test]
fn a_length_is_checked_against_the_file() {
    let header = &chunk("tour-4.0-32-bit")[..21];
    let message = refusal(&[header, b"\xff\xff\xff\x7fname"].concat());
    assert!(message.ends_with("at byte 25, it needs 2147483647 more, and has 4"), "{message}");
    assert!(refusal(&[header, b"\xff\xff\xff\xff"].concat()).ends_with("a count is out of range"));
}

#[test]
fn code_that_luac_cannot_write_is_refused_with_its_place() {
    const UNKNOWN: u8 = 63;
    const MULTIPLY: u8 = 26;
    for (opcode, reason) in [(UNKNOWN, "the opcode is unknown"), (MULTIPLY, "the stack does not")] {
        let message = refusal(&with_instruction(opcode));
        let place = "in the function of line 49, at instruction 2";
        assert!(message.contains(&format!("{place}, {reason}")), "{message}");
    }
}

#[test]
fn a_chunk_that_the_optimizer_has_damaged_says_so() {
    let message = refusal(&chunk("overwritten-3.2"));
    assert!(message.ends_with("`luac -O` has overwritten the count of upvalues"), "{message}");
}

#[test]
fn a_chunk_for_another_engine_says_so() {
    let mut integers = chunk("tour-4.0");
    integers[13..21].copy_from_slice(&314_159_265_i64.to_le_bytes());
    assert!(
        refusal(&integers).ends_with("modified Lua: its numbers are neither floats nor doubles")
    );
    assert!(refusal(b"\x1bLua\x31").contains("precompiled for Lua 3.1"));
    assert!(refusal(&[chunk("tour-3.2"), chunk("tour-4.0")].concat()).contains("different Luas"));
    assert_eq!(refusal(b"x = 1"), "the file is not a precompiled chunk");
}

#[test]
fn a_portable_number_is_what_the_original_loads() {
    // `x = NUMBER`, for which Lua 3.2.2 prints these.
    for (number, text) in [
        ("0.1", "0.1"),
        ("8.803999999999997e-249", "8.803999999999992e-249"),
        ("9.931999999999999e-302", "0"),
        ("-1.5e-320", "-0"),
    ] {
        let file = [
            b"\x1bLua2\0\0\0\0\0\0\0\0\x01\0\0\0\0\x07\x01\0\x0b\x01\x19\0\0\0\0\0\0\0\0\0\x02\
              \x02\0\0\0\x02x\0\x01",
            &[number.len() as u8][..],
            number.as_bytes(),
        ];
        let (runtime, _) = in_memory(Runtime::builder().dialect(Dialect::Lua32));
        runtime.run::<()>(file.concat(), "=test").unwrap();
        assert_eq!(eval(&runtime, "return tostring(x)"), text);
    }
}
