//! Precompiled chunks in the commands. `embedding/chunks.rs` tests the decompiler itself.

use std::fs;

use super::support::{Folder, LUA3, LUA4, OLDMOON, latin1, root};

fn chunk(name: &str) -> Vec<u8> {
    fs::read(root().join(format!("compat-tests/chunks/compiled/{name}.luac"))).unwrap()
}

fn fixture(name: &str) -> String {
    latin1(&fs::read(root().join("compat-tests/chunks").join(name)).unwrap())
}

#[test]
fn every_way_to_run_a_script_takes_a_chunk() {
    for (version, standalone) in [("4.0", LUA4), ("3.2", LUA3)] {
        let (file, output) =
            (chunk(&format!("tour-{version}")), fixture(&format!("tour-{version}.out")));
        let folder = Folder::new()
            .with("game/s.lua", &file)
            .with("marked.lua", [b"#!/usr/bin/env lua\n", &file[..]].concat());
        for (program, arguments, input) in [
            (OLDMOON, &["run", "game/s.lua"][..], &b""[..]),
            (OLDMOON, &["run", "marked.lua"], b""),
            (OLDMOON, &["run", "-"], &file),
            (OLDMOON, &["run", "-l", "game/s.lua", "-"], b""),
            (OLDMOON, &["run", "--sandbox", "game", "--windows-files", "-"], b"dofile 'S.LUA'"),
            (standalone, &["game/s.lua"], b""),
            (standalone, &["-e", "dofile 'game/s.lua'"], b""),
            (standalone, &[], &file),
        ] {
            // On Windows, standard input is in text mode, which damages a chunk.
            if cfg!(unix) || input != file {
                assert_eq!(
                    folder.run(program, arguments, input).success(),
                    output,
                    "{arguments:?}"
                );
            }
        }
    }
}

#[test]
fn run_takes_the_engine_from_the_header() {
    for (name, flags, probe, answer) in [
        ("fault-3.2", &[][..], "_VERSION", "Lua 3.2"),
        ("fault-3.2", &["--lua", "4.0"], "_VERSION", "Lua 4.0"),
        ("tour-4.0-float", &[], "16777217 == 16777216", "1\n"),
    ] {
        let folder =
            Folder::new().with("s.lua", chunk(name)).with("p.lua", format!("print({probe})"));
        let outcome =
            folder.run(OLDMOON, &[&["run", "-l", "p.lua"], flags, &["s.lua"]].concat(), "");
        assert!(outcome.stdout.starts_with(answer), "{outcome:?}");
    }
}

#[test]
fn an_error_is_reported_as_by_the_original() {
    let folder = Folder::new().with("s.lua", chunk("fault-4.0"));
    assert_eq!(
        folder.run(LUA4, &["s.lua"], "").failure(1),
        "error: attempt to index local `missing' (a nil value)\n\
         stack traceback:\n   1:  main of file `fault.lua' at line 6\n"
    );
    let message = folder.run(OLDMOON, &["run", "--lua", "5", "s.lua"], "").failure(1);
    assert!(message.contains("precompiled for an old Lua"), "{message}");
}

#[test]
fn decompile_prints_a_file_or_standard_input() {
    let (file, source) = (chunk("tour-4.0"), fixture("tour-4.0.lua"));
    let folder = Folder::new().with("s.luac", &file).with("text.lua", "x = 1");
    assert_eq!(folder.run(OLDMOON, &["decompile", "s.luac"], "").success(), source);
    assert_eq!(folder.run(OLDMOON, &["decompile", "-"], file).success(), source);
    assert!(
        folder
            .run(OLDMOON, &["decompile", "text.lua"], "")
            .failure(1)
            .contains("not a precompiled")
    );
    assert!(
        folder.run(OLDMOON, &["decompile", "none"], "").failure(2).contains("cannot read none")
    );
    assert!(folder.run(OLDMOON, &["decompile", "."], "").failure(2).contains("give --out"));
}

#[test]
fn a_tree_is_searched_by_content_and_one_failure_stops_nothing() {
    let folder = Folder::new()
        .with("game/broken.lua", &chunk("tour-4.0")[..100])
        .with("game/ships/scout.ship", chunk("tour-4.0-32-bit"))
        .with("game/menu", chunk("tour-3.2"))
        .with("game/text.lua", "x = 1");
    // The second run finds its own files, which is no failure.
    for _ in 0..2 {
        let outcome = folder.run(OLDMOON, &["decompile", "--out", "out", "game"], "");
        assert_eq!(outcome.stdout, "Decompiled 2 of 3 files.\n");
        let message = outcome.failure(1);
        assert!(
            message.contains("broken.lua: the file is a damaged") && message.lines().count() == 1
        );
    }
    assert_eq!(folder.read("out/ships/scout.ship"), fixture("tour-4.0.lua"));
    assert_eq!(folder.read("out/menu"), fixture("tour-3.2.lua"));
    assert!(!folder.path("out/text.lua").exists() && !folder.path("out/broken.lua").exists());
}

#[test]
fn decompile_replaces_no_file() {
    let folder =
        Folder::new().with("a/s.lua", chunk("tour-4.0")).with("b/s.lua", chunk("tour-3.2"));
    let message = folder.run(OLDMOON, &["decompile", "--out", "a", "a"], "").failure(2);
    assert!(message.contains("a different file is there"), "{message}");
    assert_eq!(folder.read("a/s.lua"), latin1(&chunk("tour-4.0")));
    let message = folder.run(OLDMOON, &["decompile", "--out", "out", "a", "b"], "").failure(2);
    assert!(message.contains("is left out"), "{message}");
    assert_eq!(folder.read("out/s.lua"), fixture("tour-4.0.lua"));
}

#[test]
fn lint_finds_in_a_chunk_what_it_finds_in_the_source() {
    for version in ["4.0", "3.2"] {
        let findings = |script: &[u8], flags: &[&str]| {
            let arguments = [&["lint", "--format", "json"], flags, &["s.lua"]];
            Folder::new().with("s.lua", script).run(OLDMOON, &arguments.concat(), "").stdout
        };
        let source = fixture(&format!("tour-{version}.lua")).replace("$debug", "");
        let expected = findings(source.as_bytes(), &["--lua", version]);
        assert!(expected.contains("implicit-arg"), "{expected}");
        assert_eq!(findings(&chunk(&format!("tour-{version}")), &[]), expected);
    }
}

#[test]
fn migrate_writes_a_chunk_only_to_another_folder() {
    for version in ["4.0", "3.2"] {
        let file = chunk(&format!("tour-{version}"));
        let folder = Folder::new().with("game/s.lua", &file);
        let migrate = |flags: &[&str]| {
            folder.run(OLDMOON, &[&["migrate", "--lua", version], flags, &["game"]].concat(), "")
        };
        let outcome = migrate(&["--write"]);
        assert!(outcome.status == Some(1) && outcome.stdout.contains("Left alone, as precompiled"));
        assert_eq!(migrate(&["--diff"]).stdout, "");
        assert_eq!(folder.read("game/s.lua"), latin1(&file));
        assert_eq!(folder.files("game").len(), 1);

        migrate(&["--out", "out"]).success();
        let output =
            Folder::copy_of(&folder.path("out")).run(OLDMOON, &["run", "--lua", "5", "s.lua"], "");
        assert_eq!(output.success(), fixture(&format!("tour-{version}.out")));
    }
}

#[test]
fn every_command_says_what_is_wrong_with_a_damaged_chunk() {
    let folder = Folder::new().with("s.lua", &chunk("tour-4.0")[..100]);
    for command in ["run", "lint", "migrate --out out", "decompile"] {
        let arguments: Vec<&str> = command.split(' ').chain(["s.lua"]).collect();
        let outcome = folder.run(OLDMOON, &arguments, "");
        assert_eq!(outcome.status, Some(1), "{outcome:?}");
        let message = outcome.stdout + &outcome.stderr;
        assert!(message.contains("damaged precompiled chunk: at byte 98"), "{message}");
    }
}
