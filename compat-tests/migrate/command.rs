//! `oldmoon migrate` on trees.

use std::fs;

use crate::tests::support::{Folder, OLDMOON, Outcome, symlink};

const MODULE: &str = "oldmoon_lua4.lua";
const MAIN: &str = "dofile('lib/count.lua') print(count({4, 5; n = 7}) / 2)\n";

/// Its output on Lua 4.0.1 is 3.5.
fn tree() -> Folder {
    Folder::new()
        .with("game/main.lua", MAIN)
        .with("game/lib/count.lua", "function count(t) return getn(t) end\n")
        .with("game/data.lua", "size = 3\n")
        .with("game/notes.txt", "getn")
}

fn migrate(folder: &Folder, arguments: &str) -> Outcome {
    folder.run(OLDMOON, &format!("migrate {arguments}").split(' ').collect::<Vec<_>>(), "")
}

fn names(folder: &Folder, top: &str) -> Vec<String> {
    folder.files(top).into_keys().collect()
}

#[test]
fn out_keeps_relative_paths_and_puts_the_module_at_the_top() {
    let folder = tree().with("extra/one.lua", "x = 1");
    let before = folder.files("game");
    let report = migrate(&folder, "--out new game extra/one.lua").success();
    assert!(report.contains("Changed 2 of 4 files, and 2 of 4 lines (50.0%)."), "{report}");
    let expected = [".oldmoon-output", "data.lua", "lib/count.lua", "main.lua", MODULE, "one.lua"];
    assert_eq!(names(&folder, "new"), expected);
    assert_eq!(folder.shell("cd new && lua5.4 main.lua").success(), "3.5\n");
    assert_eq!(folder.files("game"), before);
}

#[test]
fn a_tree_that_needs_no_module_gets_none() {
    let folder = Folder::new().with("a.lua", "x = not y");
    migrate(&folder, "--write a.lua").success();
    assert_eq!(names(&folder, "."), ["a.lua"]);
}

#[test]
#[cfg_attr(windows, ignore = "Wine cannot make links; for modes, see windows::trees")]
fn write_keeps_modes_and_links() {
    let folder = tree().with("elsewhere/real.lua", "x = getn(t)");
    symlink("../elsewhere/real.lua", folder.path("game/link.lua")).unwrap();
    folder.shell("chmod 550 game/main.lua").success();
    migrate(&folder, "--write game").success();
    assert_eq!(
        folder.shell("stat -c %a game/main.lua; readlink game/link.lua").success(),
        "550\n../elsewhere/real.lua\n"
    );
    assert!(folder.read("elsewhere/real.lua").ends_with("x = old.getn(t)"));
    assert_eq!(folder.shell("cd game && lua5.4 main.lua").success(), "3.5\n");
}

#[test]
fn a_second_run_changes_nothing() {
    let folder = tree();
    migrate(&folder, "--write game").success();
    let first = folder.files(".");
    assert!(migrate(&folder, "--write game").success().contains("Changed 0 of 4 files"));
    assert_eq!(migrate(&folder, "--diff game").stdout, "");
    assert_eq!(folder.files("."), first);
}

#[test]
fn a_migrated_script_is_never_read_as_legacy() {
    let folder = tree();
    migrate(&folder, "--write game").success();
    assert!(
        folder.run(OLDMOON, &["run", "game/main.lua"], "").failure(1).contains("migrated already")
    );
    assert!(
        folder.run(OLDMOON, &["lint", "game"], "").success().starts_with("0 errors, 0 warnings")
    );
}

#[test]
#[cfg_attr(windows, ignore = "needs `patch`; see windows::trees")]
fn the_diff_is_what_write_would_do() {
    let odd = |folder: Folder| {
        folder.with("game/a \"b\"\n\u{e9}.lua", b"x = '\xC4' .. y\r\nz = 1\rw = not z")
    };
    let (patched, written) = (odd(tree()), odd(tree()));
    let before = patched.files("game");
    assert!(
        patched
            .shell("$OLDMOON migrate --diff game > patch")
            .failure(0)
            .contains("Would change 3 of 4 files")
    );
    assert_eq!(patched.files("game"), before);
    patched.shell("patch --binary --silent -p1 < patch").success();
    migrate(&written, "--write game").success();
    assert_eq!(patched.files("game"), written.files("game"));
}

#[test]
#[cfg_attr(windows, ignore = "Wine cannot make links")]
fn the_diff_has_each_file_once_and_by_its_own_name() {
    let linked = || {
        let long = format!("x = not y\n{}x = not y\n\x1A", "x = 1\n".repeat(9));
        let folder = tree().with("elsewhere/real.lua", long).with("game/more.lua", "x = getn(t)");
        symlink("../elsewhere/real.lua", folder.path("game/link.lua")).unwrap();
        symlink("main.lua", folder.path("game/twin.lua")).unwrap();
        folder
    };
    let (patched, written, paths) = (linked(), linked(), "./game/more.lua game ./game/main.lua");
    patched
        .shell(&format!("$OLDMOON migrate --diff {paths} 2>/dev/null | patch --batch -p1"))
        .success();
    migrate(&written, &format!("--write {paths}")).success();
    assert_eq!(patched.files("."), written.files("."));
}

#[test]
fn a_file_that_does_not_parse_is_left_alone_and_the_others_go_on() {
    let folder = tree().with("game/bad.lua", "x = getn(t");
    let outcome = migrate(&folder, "--write game");
    assert_eq!(outcome.status, Some(1));
    assert!(
        outcome.stdout.contains("error[syntax-error]")
            && outcome.stdout.contains("game/bad.lua:1:"),
        "{outcome:?}"
    );
    assert_eq!(folder.read("game/bad.lua"), "x = getn(t");
    assert_eq!(folder.shell("cd game && lua5.4 main.lua").success(), "3.5\n");
}

#[test]
fn a_name_that_one_file_redefines_is_not_rewritten_in_another() {
    let folder = Folder::new()
        .with("game/loud.lua", "local plain = strlen function strlen(s) return %plain(s) + 100 end")
        .with("game/main.lua", "write(strlen('ab'), ' ') dofile('loud.lua') write(strlen('ab'))");
    migrate(&folder, "--write game").success();
    assert_eq!(folder.shell("cd game && lua5.4 main.lua").success(), "2 102");

    // The mark remembers it for a script that comes later.
    let folder = folder.with("game/late.lua", "dofile('loud.lua') write(strlen('abc'))");
    migrate(&folder, "--write game").success();
    assert_eq!(folder.shell("cd game && lua5.4 late.lua").success(), "103");
}

#[test]
fn a_name_that_a_refused_file_redefines_is_not_rewritten_either() {
    for redefinition in [
        "function print(x) write('log ', x) end",
        "print, t.x = function(x) write('log ', x) end",
        "t = {f = function() print = function(x) write('log ', x) end end} t.f()",
    ] {
        let log = |string: &str| {
            format!("t = {{strlen = 1}} s = {string}\nlocal getn, max = 1\n{redefinition}")
        };
        let folder = Folder::new()
            .with("main.lua", "dofile('log.lua') print(1 / 2)")
            .with("log.lua", log("'a"));
        assert_eq!(migrate(&folder, "--write .").status, Some(1));
        assert!(folder.read("main.lua").starts_with("--[[oldmoon: migrated; expects print]]"));

        let folder = folder.with("log.lua", log("'a'"));
        assert!(!migrate(&folder, "--write .").success().contains("late-script"));
        assert_eq!(folder.shell("lua5.4 main.lua").success(), "log 0.5");
    }
}

#[test]
fn a_script_that_comes_too_late_for_the_others_is_reported() {
    for (script, place) in [
        ("x = 1\nfunction print() end", "2:10"),
        ("dostring('getn = nil')", "1:1"),
        ("x = 1 settagmethod(T, 'index', f)", "1:7"),
        ("x = 0 / 0", "1:5"),
    ] {
        let folder = tree();
        migrate(&folder, "--write game").success();
        let folder = folder.with("game/late.lua", script);
        let report = migrate(&folder, "--write game").success();
        assert!(report.contains("warning[late-script]"), "{report}");
        assert!(report.contains(&format!("game/late.lua:{place}\n")), "{report}");
        assert!(!migrate(&folder, "--write game").success().contains("late-script"));
    }
}

#[test]
fn a_script_may_take_the_names_that_the_module_needs() {
    let folder = Folder::new()
        .with("a.lua", "os, io = 'unix', 1")
        .with("b.lua", "string, require, _G = 1, 2, 3")
        .with("c.lua", "write(os, strlen(getenv('none') or 'ab'), string, require)");
    migrate(&folder, "--write .").success();
    assert_eq!(folder.shell(r#"lua5.4 -l a -e "dofile('b.lua')" c.lua"#).success(), "unix212");
}

#[test]
fn nothing_is_overwritten_or_lost_without_write() {
    let folder = tree().with("other/main.lua", "x = 1").with("own/oldmoon_lua4.lua", "x = getn(t)");
    assert_refused(
        &folder,
        &[
            ("--out game game", "would be overwritten"),
            ("--out other game", "other/main.lua is not migrate's own output"),
            ("--out game/lib game", "the output folder holds game/lib/count.lua"),
            ("--out new game other", "would be written to the same file"),
            ("--out new own", "in the way of the support module"),
            ("--write own", "in the way of the support module"),
            ("--out game/notes.txt game", "cannot write game/notes.txt/"),
            ("--out new --lua 5 game", "given as Lua 5"),
            ("--out new missing", "cannot read missing: No such file"),
            ("--out new --write game", "cannot be used with"),
            ("game", "required"),
        ],
    );
}

#[test]
#[cfg_attr(windows, ignore = "Wine cannot make links")]
fn nothing_is_overwritten_through_a_link() {
    let folder = tree().with("own/a.lua", "");
    fs::create_dir_all(folder.path("linked/deep")).unwrap();
    symlink("game", folder.path("alias")).unwrap();
    symlink("../../own", folder.path("linked/deep/lib")).unwrap();
    symlink(format!("../{MODULE}"), folder.path("linked").join(MODULE)).unwrap();
    symlink("../absent", folder.path("linked/data.lua")).unwrap();
    assert_refused(
        &folder,
        &[
            ("--out alias game/main.lua", "would be overwritten"),
            ("--out linked/deep game", "linked/deep/lib is a link"),
            ("--out linked game/data.lua", "linked/data.lua is a link"),
            ("--out linked game/main.lua", "linked/oldmoon_lua4.lua is a link"),
        ],
    );
}

/// Each command line fails with its problem, and changes no file.
fn assert_refused(folder: &Folder, commands: &[(&str, &str)]) {
    let before = folder.files(".");
    for (arguments, problem) in commands {
        let message = migrate(folder, arguments).failure(2);
        assert!(message.contains(problem), "{arguments}: {message}");
        assert_eq!(folder.files("."), before, "{arguments}");
    }
}

#[test]
fn the_output_folder_may_start_as_a_copy_of_the_input() {
    let copy = |folder: Folder, (name, (_, text))| folder.with(&format!("new/{name}"), text);
    let folder = tree().files("game").into_iter().fold(tree(), copy);
    migrate(&folder, "--out new game").success();
    assert_eq!(folder.shell("cd new && lua5.4 main.lua").success(), "3.5\n");
    assert_eq!(folder.read("new/notes.txt"), "getn");
}

#[test]
fn an_output_folder_inside_the_input_is_not_input() {
    let folder = tree();
    migrate(&folder, "--out game/new game").success();
    let first = folder.files(".");
    let summary = migrate(&folder, "--out game/new game").success();
    assert!(summary.contains("Not searched: game/new, the output of an earlier run."), "{summary}");
    assert_eq!(folder.files("."), first);
}

#[test]
fn a_second_run_replaces_its_own_outputs_unless_they_were_edited() {
    for out in ["new", "game/new"] {
        let (folder, arguments) = (tree(), format!("--out {out} game"));
        migrate(&folder, &arguments).success();
        let folder = folder.with("game/data.lua", "size = 4\n").with("game/main.lua", "x = 1\n");
        migrate(&folder, &arguments).success();
        let read = |name: &str| folder.read(&format!("{out}/{name}"));
        assert_eq!([read("data.lua"), read("main.lua")], ["size = 4\n", "x = 1\n"]);

        let edited = read("lib/count.lua") + "-- mine\n";
        let folder = folder.with(&format!("{out}/lib/count.lua"), edited);
        assert!(migrate(&folder, &arguments).failure(2).contains("count.lua is not migrate's own"));
    }
}

#[test]
#[cfg_attr(windows, ignore = "Wine cannot make links")]
fn ignored_scripts_are_migrated_and_links_to_folders_are_named() {
    let folder = tree().with("game/.gitignore", "lib").with("mods/a.lua", "x = not y");
    symlink("../mods", folder.path("game/mods")).unwrap();
    let summary = migrate(&folder, "--write game").success();
    assert!(summary.contains("Not searched: game/mods, a link to a folder."), "{summary}");
    assert_eq!(folder.shell("cd game && lua5.4 main.lua").success(), "3.5\n");
    assert!(!migrate(&folder, "--write game mods").success().contains("Not searched"));
}

#[test]
#[cfg_attr(windows, ignore = "needs `ulimit`; see windows::trees")]
fn a_write_that_fails_leaves_the_script_whole() {
    let script = format!("x = not y\n{}", "-- a long remark\n".repeat(1000));
    let folder = Folder::new().with("a.lua", &script);
    let message =
        folder.shell("trap '' XFSZ; ulimit -f 4; $OLDMOON migrate --write a.lua").failure(2);
    assert_eq!(message, "oldmoon: cannot write a.lua: File too large\n");
    assert_eq!((folder.read("a.lua"), names(&folder, ".")), (script, vec!["a.lua".into()]));
}

#[test]
fn the_trees_settings_apply_but_hide_no_finding() {
    let folder = Folder::new()
        .with("game/oldmoon.toml", "lua = '3.2'\next = ['ship']\nignore = ['traversal-order']")
        .with("game/a.ship", "g(next(t, nil))");
    let outcome = migrate(&folder, "--format json --out new game");
    assert!(
        folder.read("new/a.ship").ends_with("require \"oldmoon_lua32\"; g((old.next(t, nil)))")
    );
    let findings: serde_json::Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert_eq!(
        (&findings[0]["rule"], &findings[0]["column"]),
        (&"traversal-order".into(), &3.into())
    );
    assert!(outcome.stderr.starts_with("Changed 1 of 1 file"));
}

#[test]
fn true_is_reported_unless_some_script_assigns_it() {
    let folder = Folder::new().with("options.lua", "opts = {sound = true}");
    let migrate = |folder: &Folder| folder.shell("$OLDMOON migrate --diff . 2>&1").stdout;
    assert!(migrate(&folder).contains("warning[boolean-name]: no script assigns `true`"));
    let folder = folder.with("base.lua", "true = 1");
    assert!(!migrate(&folder).contains("boolean-name"));
    folder.shell("$OLDMOON migrate --write base.lua").success();
    assert!(!migrate(&folder).contains("boolean-name"));
}

#[test]
fn a_tree_that_is_mostly_lua_5_is_left_as_it_is() {
    let options = "opts = {sound = true}";
    let folder = Folder::new()
        .with("in/options.lua", options)
        .with("in/count.lua", "#!/usr/bin/lua\nlocal function count(t) return #t end")
        .with("in/bits.lua", "local mask <const> = ~(1 << 4) & 255 // 2");
    for destination in ["--write", "--out out", "--diff"] {
        let outcome = folder.shell(&format!("$OLDMOON migrate {destination} in 2>&1"));
        assert_eq!(outcome.status, Some(1));
        assert!(outcome.stdout.contains("Lua 5 already, so nothing was written"), "{outcome:?}");
        assert!(!outcome.stdout.contains("+++"), "{outcome:?}");
    }
    let migration = oldmoon::migrate::Migrator::new().migrate_paths(&[folder.path("in")]);
    assert!(migration.write_in_place().is_err() && migration.write_to(folder.path("out")).is_err());
    assert!(folder.read("in/options.lua") == options && !folder.path("out").exists());

    // A script that is only broken does not count.
    let folder = folder.with("in/bits.lua", "mask = = 1");
    assert_eq!(folder.shell("$OLDMOON migrate --write in").status, Some(1));
    assert_ne!(folder.read("in/options.lua"), options);
}
