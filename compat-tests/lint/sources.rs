//! What holds for every rule: places, targets, comments and encodings.

use oldmoon::lint::{Linter, Target};

/// Each finding as `line:column rule`.
fn found(linter: Linter, source: impl AsRef<[u8]>) -> Vec<String> {
    let file = linter.lint_source("", source.as_ref());
    file.findings()
        .iter()
        .map(|found| format!("{}:{} {}", found.line, found.column, found.rule.name()))
        .collect()
}

#[test]
fn columns_count_characters_in_any_encoding() {
    assert_eq!(found(Linter::new(), "x = 'éé' .. PI"), ["1:13 number-text", "1:13 removed-global"]);
    assert_eq!(found(Linter::new(), b"x = '\xC4\xE3' .. getn(t)"), ["1:13 removed-global"]);
}

#[test]
fn every_saved_form_gives_the_clean_files_findings() {
    let clean = "-- one\nx = [[\n]] y = getn(t)\n";
    let utf16: Vec<u8> =
        format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let saved = [
        clean.into(),
        clean.replace('\n', "\r\n"),
        clean.replace('\n', "\r"),
        format!("\u{feff}{clean}\x1a"),
    ];
    for source in saved.map(String::into_bytes).into_iter().chain([utf16]) {
        assert_eq!(found(Linter::new(), source), ["2:5 long-string-newline", "3:8 removed-global"]);
    }
}

#[test]
fn the_target_decides_what_breaks() {
    let source = r#"goto = "\q\x41" .. gcinfo()"#;
    assert_eq!(found(Linter::new(), source).len(), 4);
    assert_eq!(found(Linter::new().target(Target::Lua51), source), [""; 0]);
    let on_luajit = found(Linter::new().target("luajit".parse().unwrap()), source);
    assert_eq!(on_luajit, ["1:9 invalid-escape", "1:11 changed-escape"]);
}

#[test]
fn comments_suppress_their_line_the_next_or_the_file() {
    let source = "\
        a = getn(t) -- oldmoon: ignore[removed-global]\n\
        b = getn(t)\n\
        -- oldmoon: ignore[upvalue, removed-global]\n\
        -- a remark\n\
        c = getn(t) or x and y\n\
        d = true .. '-- oldmoon: ignore[removed-global]' .. getn(t)\n\
        -- oldmoon: ignore-file[boolean-name]";
    assert_eq!(
        found(Linter::new(), source),
        ["2:5 removed-global", "5:5 and-or-precedence", "6:53 removed-global"]
    );
}

#[test]
fn both_sides_of_a_condition_are_checked() {
    let found = found(Linter::new(), "$if x\na = getn(t)\n$else\nb = getn(t)\n$end\n");
    assert_eq!(
        found,
        ["1:1 pragma", "2:5 removed-global", "3:1 pragma", "4:5 removed-global", "5:1 pragma"]
    );
}

#[test]
fn a_syntax_error_names_what_is_modern() {
    for (source, word) in [
        ("x = a % 2", "`%`"),
        ("x = f(a % b)", "`%`"),
        ("x = 0x10\ny = 1", "hexadecimal"),
        ("local function f() end", "`local function`"),
        ("for k in pairs(t) do end", "`for`"),
        ("function f(...) return ... end", "`...`"),
        ("local a function f() return a end", "outer function"),
        ("--[[\nsome words\n]]", "`--[[`"),
        ("for = 1", "--lua 3.2"),
    ] {
        let file = Linter::new().lint_source("", source.as_bytes());
        assert!(file.findings()[0].help.contains(word), "{source}: {}", file.findings()[0].help);
    }
}

#[test]
fn damaged_scripts_never_panic() {
    let mut random = fastrand::Rng::with_seed(1);
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/compat-tests/lint/fixtures");
    let mut paths: Vec<_> =
        std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    for source in paths.iter().map(|path| std::fs::read(path).unwrap()) {
        for _ in 0..40 {
            let mut damaged = source.clone();
            damaged[random.usize(..source.len())] =
                random.choice(*b"\\\n\x1b\xff[]\"$%(.1 ").unwrap();
            damaged.truncate(random.usize(source.len() / 2..source.len() * 2));
            let linters = [("a", Linter::new()), ("b", Linter::for_check())];
            let report = oldmoon::lint::Report::from_iter(
                linters.map(|(name, linter)| linter.lint_source(name, &damaged)),
            );
            let mut shown = Vec::new();
            report.write_human(&mut shown, oldmoon::lint::Severity::Note, false).unwrap();
            assert!(
                !String::from_utf8(shown)
                    .unwrap()
                    .contains(|each: char| each.is_control() && each != '\n')
            );
        }
    }
}
