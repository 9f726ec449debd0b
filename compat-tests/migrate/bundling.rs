//! Which parts of the support module a tree gets, and the scripts that earlier runs have left.

use std::fs;

use oldmoon::Dialect;
use oldmoon::migrate::Migrator;

use crate::tests::support::{Folder, OLDMOON, root};

const MODULE: &str = "oldmoon_lua4.lua";

const DIALECTS: [Dialect; 6] = [
    Dialect::Lua25,
    Dialect::Lua30,
    Dialect::Lua31,
    Dialect::Lua32,
    Dialect::Lua40,
    Dialect::Default,
];

fn migrate(folder: &Folder, arguments: &str) {
    folder.shell(&format!("$OLDMOON migrate {arguments}")).success();
}

fn whole() -> String {
    Migrator::new().support_module().source().into()
}

/// The names that the first release gave the module for `dialect`.
fn released_names(dialect: Dialect) -> Vec<&'static str> {
    let module = Migrator::new().dialect(dialect).support_module();
    let mut lines = include_str!("released/names.txt").lines().map(|line| line.split(' '));
    lines.find_map(|mut words| (words.next()? == module.name()).then(|| words.collect())).unwrap()
}

/// `released/` has trees as the first release migrated them, and what the originals print for their sources.
#[test]
fn a_tree_that_the_first_release_migrated_runs_on_the_new_module() {
    for (version, scripts) in
        [("4.0", &["main.lua", "lib/report.lua", "lib/vectors.lua"][..]), ("3.2", &["main.lua"])]
    {
        let read = |name: &str| {
            fs::read_to_string(
                root().join("compat-tests/migrate/released").join(version).join(name),
            )
            .unwrap()
        };
        let folder =
            scripts.iter().fold(Folder::new(), |folder, name| folder.with(name, read(name)));
        migrate(&folder, &format!("--lua {version} --write ."));
        assert!(scripts.iter().all(|name| folder.read(name) == read(name)));
        for interpreter in ["lua5.4", "lua5.1", "luajit"] {
            let output = folder.run(interpreter, &["main.lua"], "").success();
            assert_eq!(output, read("expected.out"), "{version} on {interpreter}");
        }
    }
}

#[test]
#[cfg_attr(windows, ignore = "starts over a thousand programs, and tests nothing of the system")]
fn each_released_name_works_alone_as_it_does_in_the_whole_module() {
    for dialect in DIALECTS {
        let (migrator, names) = (Migrator::new().dialect(dialect), released_names(dialect));
        let module = migrator.support_module();
        // Their results vary, and `tmpname` would leave files behind.
        let varying = ["clock", "collectgarbage", "date", "gcinfo", "tmpname"];
        for name in names {
            let script = format!(
                "--[[oldmoon: migrated]] local old = require \"{}\"; x = old.{name}",
                module.name()
            );
            let part = Folder::new().with("main.lua", script);
            migrator.migrate_paths(&[part.path("")]).write_in_place().unwrap();
            let probe = |folder: Folder| {
                let source = include_str!("probe.lua");
                let source = if varying.contains(&name) {
                    &source.replace("and calls", "and {}")
                } else {
                    source
                };
                folder
                    .with("probe.lua", source)
                    .run("lua5.4", &["probe.lua", module.name(), name], "")
                    .stdout
            };
            let (alone, expected) =
                (probe(part), probe(Folder::new().with(&module.file_name(), module.source())));
            assert!(
                !expected.is_empty() && !expected.starts_with("nil"),
                "{dialect:?} lacks {name}"
            );
            assert_eq!(without_places(&alone), without_places(&expected), "{dialect:?}: {name}");
        }
    }
}

/// Addresses and the numbers of the module's lines differ from copy to copy.
fn without_places(output: &str) -> String {
    let pieces = output.split(".lua:").flat_map(|piece| piece.split("0x"));
    pieces.map(|piece| piece.trim_start_matches(|each: char| each.is_ascii_hexdigit())).collect()
}

#[test]
fn a_tree_gets_only_what_it_needs() {
    for (script, is_whole) in [
        ("print('n = ' .. n) -- the old.read is no use", false),
        ("x = getglobal('strfind') dofile('./lib/other.lua')", false),
        ("x = getglobal(name)", true),
        ("x = getglobal('str' .. name)", true),
        ("x = getglobal('dostring')", true),
        ("dofile('unknown.lua')", true),
        ("writeto(name) dofile('lib/other.lua')", true),
        ("dostring(code)", true),
        ("local plain = globals function globals() return %plain() end", true),
    ] {
        let folder = Folder::new().with("main.lua", script).with("lib/other.lua", "y = 1");
        migrate(&folder, "--write .");
        let module = folder.read(MODULE);
        assert!(
            if is_whole { module == whole() } else { module.len() < whole().len() * 2 / 3 },
            "{script}"
        );
    }
    let folder = Folder::new().with("main.lua", "x = getn(t)");
    folder.run(OLDMOON, &["migrate", "--whole-support", "--write", "."], "").success();
    assert!(folder.read(MODULE) == whole());
}

#[test]
fn a_later_run_keeps_what_the_other_scripts_in_its_folder_need() {
    for removes_module in [false, true] {
        let folder = Folder::new()
            .with("first.lua", "print((gsub('moon', 'o+', 'a')))")
            .with("second.lua", "print(getn({n = 4}))");
        migrate(&folder, "--out new first.lua");
        if removes_module {
            fs::remove_file(folder.path("new").join(MODULE)).unwrap();
        }
        migrate(&folder, "--out new second.lua");
        assert_eq!(
            folder.shell("cd new && lua5.4 first.lua && lua5.4 second.lua").success(),
            "man\t1\n4\n"
        );
    }
}

#[test]
fn a_module_of_the_first_release_is_replaced_by_a_whole_one() {
    let earlier = "--[[oldmoon: migrated]]\nreturn {}\n";
    let folder = Folder::new().with(MODULE, earlier).with("main.lua", "x = getn(t)");
    migrate(&folder, "--write main.lua");
    assert!(folder.read(MODULE) == whole());
}

#[test]
fn a_name_that_is_added_by_hand_comes_with_the_next_run() {
    for (edit, is_whole) in
        [("print(old.format('%2d', 1.5))", false), ("print(old['for' .. 'mat']('%2d', 1.5))", true)]
    {
        let folder = Folder::new().with("main.lua", "x = getn({n = 4})\n");
        migrate(&folder, "--write .");
        let edited = folder.read("main.lua") + edit;
        let folder = folder.with("main.lua", edited);
        let message = folder.run("lua5.4", &["main.lua"], "").failure(1);
        assert!(message.contains("main.lua:2: `format' is not in this copy"), "{message}");
        migrate(&folder, "--write .");
        assert_eq!(folder.run("lua5.4", &["main.lua"], "").success(), " 1\n");
        assert_eq!(folder.read(MODULE) == whole(), is_whole);
    }
}
