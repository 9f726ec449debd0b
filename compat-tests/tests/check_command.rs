//! `oldmoon check`, and what it shares with `lint` and `migrate`: whole trees, settings and flags.

use super::support::{Folder, OLDMOON, Outcome};

fn oldmoon(folder: &Folder, line: &str) -> Outcome {
    folder.run(OLDMOON, &Vec::from_iter(line.split(' ')), "")
}

/// Each error and warning as `file:line rule`.
fn places(outcome: Outcome) -> Vec<String> {
    assert_eq!(outcome.stderr, "");
    let place = |line: &str| {
        let [file, number, _, rule, ..] = line.split(':').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        format!(
            "{}:{number} {}",
            file.trim_start_matches("./"),
            rule.split(['[', ']']).nth(1).unwrap()
        )
    };
    outcome.stdout.lines().map(place).collect()
}

fn findings(folder: &Folder, line: &str) -> Vec<String> {
    places(oldmoon(folder, &format!("{line} --quiet --format concise")))
}

const NONE: [&str; 0] = [];

#[test]
fn the_status_follows_the_worst_finding() {
    let folder = Folder::new()
        .with("clean", "x = getn(t) Host()")
        .with("note", "local x")
        .with("warning", "x = strlen(1, 2)")
        .with("error", "x = pairs(t)")
        .with("ignored", "x = pairs(t) -- oldmoon: ignore[lua5-name]");
    let statuses = ["clean", "note", "ignored", "warning", "error", "missing"]
        .map(|name| oldmoon(&folder, &format!("check {name}")).status.unwrap());
    assert_eq!(statuses, [0, 0, 0, 1, 1, 2]);
}

#[test]
fn every_script_of_the_tree_defines_globals_for_the_others() {
    let folder = Folder::new()
        .with("lib.lua", "function Reward(count) end")
        .with("broken.lua", "function Punish() end x = = 1")
        .with("set.lua", "setglobal('ByName', 1) dostring('InCode = 1')")
        .with("quest.lua", "Reward(1, 2)\nPunish(ByName, InCode)\nRewrad()\nSay()");
    let expected = [
        "quest.lua:1 too-many-arguments",
        "quest.lua:2 too-many-arguments",
        "quest.lua:3 undefined-global",
    ];
    assert_eq!(findings(&folder, "check")[1..], expected);
    assert_eq!(findings(&folder, "check quest.lua"), NONE);
    // The settings mark the top of the tree.
    let folder = folder.with("oldmoon.toml", "globals = ['Say']");
    assert_eq!(findings(&folder, "check quest.lua"), expected);
}

#[test]
fn a_file_is_held_to_its_own_definition() {
    let folder = Folder::new()
        .with("a.lua", "function main(a, b) end")
        .with("b.lua", "function main(a) end main(1, 2)")
        .with("c.lua", "main(1, 2)\nmain(1, 2, 3)");
    assert_eq!(
        findings(&folder, "check"),
        ["b.lua:1 too-many-arguments", "c.lua:2 too-many-arguments"]
    );
    // So many callers cannot all be wrong, unless the host is known not to have the name.
    let folder = folder.with("d.lua", "main(1, 2, 3)").with("e.lua", "main(1, 2, 3)");
    assert_eq!(findings(&folder, "check"), ["b.lua:1 too-many-arguments"]);
    assert_eq!(findings(&folder, "check --globals Say").len(), 4);
}

#[test]
fn definition_files_are_read_from_the_settings_folder_and_are_not_checked() {
    let folder = Folder::new()
        .with("mod/oldmoon.toml", "api = ['types']")
        .with("mod/types/game.lua", "---@param text string\nfunction Say(text) return #text end")
        .with("mod/ai/s.lua", "Say('a', 2)\nShout()");
    assert_eq!(
        findings(&folder, "check mod"),
        ["mod/ai/s.lua:1 too-many-arguments", "mod/ai/s.lua:2 undefined-global"]
    );
    oldmoon(&folder, "migrate --write mod").success();
    let message =
        oldmoon(&folder.with("mod/oldmoon.toml", "api = ['gone.lua']"), "check mod").failure(2);
    assert!(message.contains("`api`") && message.contains("gone.lua"), "{message}");
}

#[test]
fn a_drafted_api_declares_the_hosts_globals_and_no_typo() {
    let script = "function Reward() end\nSay('a', Player.name) Say('b') Say(1, Level)\nRewrad()\npairs(Level)";
    let folder = Folder::new().with("s.lua", script);
    assert!(
        oldmoon(&folder, "check --write-api api.lua").success().starts_with("Declared 3 globals")
    );
    let draft = folder.read("api.lua");
    let expected = "\n--- Uses: 2\nLevel = nil\n\n--- Uses: 1\nPlayer = {}\n\n--- Uses: 3\n\
                    ---@param p1 number|string\n---@param p2? any\nfunction Say(p1, p2) end\n\n\
                    -- Not declared, because they look like typos:\n-- Rewrad: did you mean `Reward`?\n";
    assert!(draft.starts_with("---@meta\n") && draft.ends_with(expected), "{draft}");
    assert_eq!(
        findings(&folder, "check --api api.lua"),
        ["s.lua:3 undefined-global", "s.lua:4 lua5-name"]
    );
    assert!(oldmoon(&folder, "check --write-api api.lua").failure(2).contains("exists already"));
    assert_eq!(folder.read("api.lua"), draft);
}

#[test]
fn variants_and_chunks_are_checked() {
    let folder = Folder::new()
        .with("s.lua", "/* a\ncomment */ x = pairs(t)")
        .with("f", "setfallback('index', print)");
    assert_eq!(findings(&folder, "check"), ["s.lua:1 syntax-error"]);
    assert_eq!(findings(&folder, "check --variant c-comments"), ["s.lua:2 lua5-name"]);
    assert_eq!(findings(&folder, "check --lua 3 f"), ["f:1 unavailable-function"]);
    assert_eq!(findings(&folder, "check --lua 3 --variant fallbacks f"), NONE);
    let folder = Folder::new().with("lib.lua", super::server::chunk()).with("s.lua", "grade(1, 2)");
    assert_eq!(findings(&folder, "check").last().unwrap(), "s.lua:1 too-many-arguments");
}

#[test]
fn lint_knows_the_trees_functions_and_library_names() {
    let folder = Folder::new()
        .with("lib.lua", "function One() return Inner() end function Inner() return floor(1) end\n\
                          function Maybe() if x then return 1 end end function Two() return One(), 2 end\n\
                          function Host() return Unknown() end function getn() end _OUTPUT = nil")
        .with("s.lua", "t = {One()} t = {Maybe()} x = getn(t)\nt = {Two()}\nt = {Host()}\nx = _OUTPUT");
    let expected =
        ["s.lua:2 call-in-constructor", "s.lua:3 call-in-constructor", "s.lua:4 removed-global"];
    assert_eq!(findings(&folder, "lint --exclude lib.lua"), expected);
}

#[test]
fn lint_marks_and_counts_what_migrate_resolves() {
    let folder = Folder::new().with("s.lua", "x = getn(a)\nx = getn(b) + getn(c)\nx = true");
    let all = oldmoon(&folder, "lint").stdout;
    assert_eq!(all.matches("error[removed-global]: [*] ").count(), 1, "{all}");
    assert!(
        all.contains("3 times in this file, on lines 1 and 2")
            && all.contains("resolves 3 of 4 findings"),
        "{all}"
    );
    assert_eq!(findings(&folder, "lint --manual"), ["s.lua:3 boolean-name"]);
    let json = oldmoon(&folder, "lint --format json").stdout;
    assert_eq!(json.matches("\"resolved_by_migrate\":true").count(), 3);
    let rest = oldmoon(&folder, "lint --manual --ignore boolean-name").success();
    assert!(rest.contains("Not shown: 3 findings"), "{rest}");
}

#[test]
fn standard_input_is_a_script_of_the_tree() {
    let folder = Folder::new()
        .with("t/oldmoon.toml", "")
        .with("t/lib.lua", "function Own() end")
        .with("t/s.lua", "x = = 1");
    let check = |flags: &[&str]| {
        places(folder.run(
            OLDMOON,
            &[&["check", "-q", "--format", "concise", "-"], flags].concat(),
            "Own(1)\npairs(t)",
        ))
    };
    assert_eq!(check(&[]), ["-:2 lua5-name"]);
    assert_eq!(
        check(&["--stdin-filename", "t/s.lua"]),
        ["t/s.lua:1 too-many-arguments", "t/s.lua:2 lua5-name"]
    );
}

#[test]
fn excluded_scripts_are_not_reported_and_still_define() {
    let folder = ["a/vendor/v.lua", "a/s.lua", "b/s.lua", "b/x.old.lua"]
        .iter()
        .fold(Folder::new(), |folder, name| folder.with(name, "pairs(t) Lib(1)"))
        .with("a/vendor/lib.lua", "function Lib() end");
    let files = |folder: &Folder, line: &str| {
        findings(folder, &format!("check --globals t --select too-many-arguments {line}"))
    };
    assert_eq!(
        files(&folder, "--exclude vendor,*.old.lua,./b/s.lua"),
        ["a/s.lua:1 too-many-arguments"]
    );
    assert_eq!(
        files(&folder, "--exclude vendor,v.lua a/vendor/lib.lua a/vendor/v.lua"),
        ["a/vendor/v.lua:1 too-many-arguments"]
    );
    let folder = folder.with("oldmoon.toml", "exclude = ['a/vendor']");
    assert_eq!(files(&folder, "a"), ["a/s.lua:1 too-many-arguments"]);
    assert!(oldmoon(&folder, "check --exclude [z-a]").failure(2).contains("cannot use --exclude"));
}

#[test]
fn scripts_with_other_endings_are_counted() {
    let long = format!("speeds = {{\n{}}}", "{1, 2},\n".repeat(900));
    let folder = Folder::new()
        .with("s.lua", "")
        .with("a.ship", "Ship = Start()")
        .with("b.SHIP", long)
        .with("c.wepn", "Fire(1)")
        .with("notes.txt", "Read me first.")
        .with("oldmoon.toml", "lua = '4.0'");
    for command in ["check", "lint", "migrate --check"] {
        let summary = oldmoon(&folder, command).success();
        assert!(
            summary.contains("Passed over 3 files that look like scripts (2 .ship, 1 .wepn)"),
            "{summary}"
        );
    }
    assert!(!oldmoon(&folder, "check --ext lua,ship,wepn").success().contains("Passed over"));
    assert_eq!(oldmoon(&folder, "check --quiet").success(), "");
}

#[test]
fn color_is_given_on_request() {
    let folder = Folder::new().with("s.lua", "pairs(t)");
    for format in ["human", "concise"] {
        let has_color = |when| {
            oldmoon(&folder, &format!("check --format {format} --color {when}"))
                .stdout
                .contains('\x1b')
        };
        assert_eq!(["always", "auto", "never"].map(has_color), [true, false, false]);
    }
}

#[test]
fn a_wrong_rule_gets_a_suggestion_and_a_shared_setting_silences_nothing() {
    let folder = Folder::new().with("s.lua", "pairs(PI)");
    assert!(
        oldmoon(&folder, "lint --ignore removed_globals")
            .failure(2)
            .contains("did you mean `removed-global`?")
    );
    assert!(oldmoon(&folder, "explain unused").failure(2).contains("did you mean `unused-local`?"));
    assert!(
        oldmoon(&folder, "check --select upvalue").failure(2).contains("a rule of `oldmoon lint`")
    );
    assert_eq!(
        findings(&folder.with("oldmoon.toml", "select = ['upvalue']"), "check"),
        ["s.lua:1 lua5-name"]
    );
}

#[test]
fn migrate_checks_without_writing_and_filters_standard_input() {
    let folder = Folder::new()
        .with("a.lua", "x = 1")
        .with("b.lua", "x = strlen('a')")
        .with("vendor/c.lua", "x = PI");
    let outcome = oldmoon(&folder, "migrate --check --exclude vendor --lua 4 --to luajit -q");
    assert_eq!((outcome.status, &*outcome.stdout), (Some(1), "Would change: ./b.lua\n"));
    assert_eq!(folder.read("b.lua"), "x = strlen('a')");
    let filtered = folder.run(OLDMOON, &["migrate", "-"], folder.read("b.lua")).success();
    oldmoon(&folder, "migrate --write --exclude vendor").success();
    assert_eq!([folder.read("b.lua"), folder.read("vendor/c.lua")], [filtered, "x = PI".into()]);
    oldmoon(&folder, "migrate --check --exclude vendor").success();
    assert!(oldmoon(&folder, "migrate").failure(2).contains("--out"));
    assert_eq!(folder.run(OLDMOON, &["migrate", "-"], "x = = 1").stdout, "");
}

#[test]
fn an_excluded_script_still_changes_how_the_others_are_migrated() {
    let folder = Folder::new()
        .with("s.lua", "x = strlen('a')")
        .with("vendor/v.lua", "function strlen() end");
    oldmoon(&folder, "migrate --write --exclude vendor").success();
    assert!(!folder.read("s.lua").contains("string.len"));
}

#[test]
fn migrated_output_in_the_tree_changes_no_finding() {
    let folder = Folder::new()
        .with("t/lib.lua", "function One() return getn({}) end")
        .with("t/s.lua", "t = {One()} x = gsub(strlen(t), read(), 1, 2, 3)");
    let before = [findings(&folder, "lint"), findings(&folder, "check")];
    oldmoon(&folder, "migrate --whole-support --out ported t").success();
    std::fs::copy(folder.path("ported/oldmoon_lua4.lua"), folder.path("t/oldmoon_lua4.lua"))
        .unwrap();
    assert_eq!([findings(&folder, "lint"), findings(&folder, "check")], before);
}
