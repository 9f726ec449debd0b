//! `oldmoon lint` and `oldmoon explain`.

use serde_json::{Value, json};

use super::support::{Folder, OLDMOON, Outcome};

fn lint(folder: &Folder, arguments: &[&str]) -> Outcome {
    folder.run(OLDMOON, &[&["lint"], arguments].concat(), "")
}

/// Each finding as `file rule`.
fn findings(folder: &Folder, arguments: &[&str]) -> Vec<String> {
    let outcome = lint(folder, &[&["--format", "json"], arguments].concat());
    let found: Vec<Value> = serde_json::from_str(&outcome.stdout).unwrap();
    found
        .iter()
        .map(|each| {
            format!("{} {}", each["file"].as_str().unwrap(), each["rule"].as_str().unwrap())
        })
        .collect()
}

#[test]
fn the_status_follows_the_worst_finding() {
    let folder = Folder::new()
        .with("clean", "x = 1")
        .with("note", "x = a < b")
        .with("warning", "x = true")
        .with("error", "x = PI");
    for (name, status) in [("clean", 0), ("note", 0), ("warning", 1), ("error", 1), ("missing", 2)]
    {
        assert_eq!(lint(&folder, &[name]).status, Some(status), "{name}");
    }
    for mistake in [["--select", "nothing"], ["--to", "5.9"], ["--lua", "5"]] {
        lint(&folder, &[&mistake[..], &["clean"]].concat()).failure(2);
    }
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs /dev/full")]
fn a_report_that_cannot_be_written_is_a_failure() {
    let folder = Folder::new().with("clean", "x = 1");
    assert_eq!(folder.shell("$OLDMOON lint clean > /dev/full").status, Some(2));
}

#[test]
fn notes_are_shown_on_request() {
    let folder = Folder::new().with("s.lua", "x = a < b");
    assert_eq!(
        lint(&folder, &["."]).success(),
        "[*] `oldmoon migrate` resolves 1 of 1 finding. Use --manual to see only the rest.\n\
         0 errors, 0 warnings and 1 note in 1 file. Use --notes to see the notes.\n"
    );
    assert!(lint(&folder, &["--notes", "."]).success().starts_with("note[stored-boolean]"));
}

#[test]
fn a_tree_is_searched_in_order_and_goes_on_past_bad_files() {
    let folder = Folder::new()
        .with("t/.gitignore", "built/\n")
        .with("t/b.LUA", "x = = 1")
        .with("t/c.lua", b"\x1bLua\x40");
    let folder = ["t/a/z.lua", "t/built/x.lua", "t/d.ship"]
        .iter()
        .fold(folder, |folder, name| folder.with(name, "x = PI"));
    assert_eq!(
        findings(&folder, &["t", "gone"]),
        ["t/a/z.lua removed-global", "t/b.LUA syntax-error", "t/c.lua syntax-error"]
    );
    assert_eq!(
        findings(&folder, &["--ext", "ship", "t", "t/built/x.lua"]),
        ["t/built/x.lua removed-global", "t/d.ship removed-global"]
    );
}

#[test]
fn the_nearest_config_file_counts_and_flags_override_it() {
    let config = "\u{feff}lua = 3.2\r\next = ['txt']\r\nignore = ['removed-global']\r\n";
    let folder = Folder::new().with("t/oldmoon.toml", config).with("t/sub/s.txt", "g(f(PI))");
    assert_eq!(findings(&folder, &["t/sub"]), ["t/sub/s.txt one-value-arguments"]);
    assert_eq!(findings(&folder, &["--lua", "4.0", "t"]), [""; 0]);
    assert_eq!(
        findings(&folder, &["--select", "removed-global", "t"]),
        ["t/sub/s.txt removed-global"]
    );
    let message = lint(&folder.with("t/oldmoon.toml", "selcet = []"), &["t"]).failure(2);
    assert!(
        message.contains("oldmoon.toml") && message.contains("unknown field `selcet`"),
        "{message}"
    );
}

#[test]
fn no_control_byte_gets_through() {
    let folder = Folder::new();
    #[cfg(unix)]
    let name: &std::ffi::OsStr =
        std::os::unix::ffi::OsStrExt::from_bytes(b"\x1b[31m\xc2\x9b\xe9.lua");
    #[cfg(windows)]
    let name = "\u{9b}31m.lua";
    std::fs::write(folder.path("").join(name), b"x = '\x1b[2J\xc2\x9b\xff\\\x07' .. getn(t)")
        .unwrap();
    for format in ["human", "json", "sarif"] {
        let output = std::process::Command::new(OLDMOON)
            .args(["lint", "--format", format])
            .arg(folder.path(""))
            .output()
            .unwrap();
        let text = String::from_utf8(output.stdout).unwrap();
        assert!(
            text.contains("`getn`")
                && !text.contains(|each: char| each.is_control() && each != '\n'),
            "{text}"
        );
    }
}

#[test]
fn sarif_has_the_rule_and_the_place() {
    let outcome =
        lint(&Folder::new().with("a b.lua", "\nx = PI"), &["--format", "sarif", "a b.lua"]);
    let log: Value = serde_json::from_str(&outcome.stdout).unwrap();
    let result = &log["runs"][0]["results"][0];
    assert_eq!(
        [&log["version"], &result["ruleId"], &result["level"]],
        ["2.1.0", "removed-global", "error"]
    );
    let region = json!({ "startLine": 2, "startColumn": 5, "endLine": 2, "endColumn": 7 });
    assert_eq!(
        result["locations"][0]["physicalLocation"],
        json!({ "artifactLocation": { "uri": "a%20b.lua" }, "region": region })
    );
}

#[test]
fn sarif_has_normal_uris_and_no_markup_from_a_script() {
    let folder = Folder::new().with("sub/a.lua", "x = 1 '[a](1){0}'");
    let root = folder.path("").canonicalize().unwrap().display().to_string();
    let root = root.trim_start_matches(r"\\?\").replace('\\', "/");
    let roundabout = format!("{root}/sub/..//sub/./a.lua");
    let absolute = format!("file:///{}/sub/a.lua", root.trim_start_matches('/'));
    for (path, uri) in [("./sub//a.lua", "sub/a.lua"), (&roundabout, &absolute)] {
        let outcome = lint(&folder, &["--format", "sarif", path]);
        let log: Value = serde_json::from_str(&outcome.stdout).unwrap();
        let result = &log["runs"][0]["results"][0];
        assert_eq!(result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], uri);
        assert!(result["message"]["text"].as_str().unwrap().contains("'[a] (1){{0}}'"));
    }
}

#[test]
fn statistics_rank_the_hosts_globals() {
    let folder = Folder::new()
        .with("a.lua", "Say(Own()) Talk(PI) Talk()")
        .with("b.lua", "function Own() Talk(getn) end");
    let expected = "\
Findings by rule:
       2  error    removed-global

Globals that are used but never defined:
       3  Talk
       1  Say

[*] `oldmoon migrate` resolves 2 of 2 findings. Use --manual to see only the rest.
2 errors, 0 warnings and 0 notes in 2 files.
";
    assert_eq!(lint(&folder, &["--statistics", "."]).stdout, expected);
}

#[test]
fn explain_shows_a_rules_page() {
    let explain = |rule: &str| Folder::new().run(OLDMOON, &["explain", rule], "");
    assert!(explain("table-for").success().starts_with("# table-for (error)\n\n`for k, v in t`"));
    assert!(explain("nothing").failure(2).contains("there is no rule `nothing`"));
}
