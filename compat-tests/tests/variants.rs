//! Choosing variants, and being told to. What each one does is in the cases, such as `4.0+float`.

use oldmoon::lint::Linter;
use oldmoon::migrate::Migrator;
use oldmoon::{Dialect, Runtime, Variant};

use super::support::{Folder, LUA3, LUA4, OLDMOON, run};

/// Scripts that no stock Lua 4.0 parses, and the variants that they need.
const PATCHED: [(&str, &str); 5] = [
    ("a = {b = {}} function a.b:c() end", "dotted-names"),
    ("x = ({1})[1]", "dotted-names"),
    ("/* it's a note */ print()", "c-comments"),
    ("--[[\nsome words\n]] print() -- /*", "block-comments"),
    ("/* */ --[[\n! ]] x = ({1})[1]", "block-comments,c-comments,dotted-names"),
];

#[test]
fn a_file_that_needs_variants_is_told_just_those() {
    for (source, names) in PATCHED {
        for flags in [&[][..], &["--lua", "4.0"], &["--lua", "3.2"], &["--lua", "3.1"]] {
            let message = run(flags, source).failure(1);
            assert!(message.contains(&format!("run it with --variant {names}\n")), "{message}");
            run(&[flags, &["--variant", names]].concat(), source).success();
        }
        let (flag, source) = (format!("`--variant {names}`"), source.as_bytes());
        assert!(Linter::new().lint_source("", source).findings()[0].help.contains(&flag));
        assert!(Migrator::new().migrate_source("", source).findings()[0].help.contains(&flag));
    }
}

#[test]
fn the_advice_keeps_the_variants_that_are_chosen() {
    let message = run(&["--variant", "float"], "/* */").failure(1);
    assert!(message.contains("--variant float,c-comments\n"), "{message}");
}

#[test]
fn an_exact_dialect_keeps_the_advice_from_a_script_that_reads_its_own_errors() {
    let script = "_ERRORMESSAGE = print dostring('x = (a).b')";
    assert!(!run(&["--lua", "4.0"], script).success().contains("--variant"));
    assert!(run(&[], script).success().contains("--variant dotted-names"));
    let folder = Folder::new().with("s.lua", "x = (a).b");
    let outcome = folder.run(LUA4, &["-e", "_ERRORMESSAGE = print dofile('s.lua')"], "").success();
    assert!(outcome.contains("expected") && !outcome.contains("--variant"), "{outcome}");
}

#[test]
fn the_original_command_lines_take_variants_first() {
    let folder = Folder::new().with("s.lua", "/* */ write(1e21)");
    assert!(folder.run(LUA4, &["s.lua"], "").failure(1).contains("--variant c-comments"));
    assert_eq!(
        folder.run(LUA4, &["--variant", "c-comments,msvc", "s.lua"], "").success(),
        "1e+021"
    );
    let arguments =
        ["--variant=fallbacks", "--variant", "float", "-e", "write(type(setfallback), 0.1)"];
    assert_eq!(folder.run(LUA3, &arguments, "").success(), "function0.1000000014901161");
    for mistake in [&["--variant"][..], &["--variant", "16-bit"], &["--variant=fallbacks"]] {
        assert!(folder.run(LUA4, mistake, "").failure(1).contains("variant"));
    }
}

#[test]
fn what_a_variant_does_not_allow_is_an_error_with_its_line() {
    for (source, problem) in [
        ("\n/* never\nclosed\n", "unfinished comment"),
        ("\n--[[ [[ ]]\n\n", "unfinished comment"),
        ("/*\n*/ (a) = 1", "syntax error"),
        ("--[[\n]] (print())", "syntax error"),
        ("\nfunction a:b.c() end", "`(' expected"),
    ] {
        let flags = ["--variant", "block-comments,c-comments,dotted-names"];
        let message = run(&flags, source).failure(1);
        assert!(message.contains(problem) && message.contains("at line 2 "), "{message}");
    }
}

#[test]
fn no_pragma_counts_in_a_comment_and_no_comment_in_skipped_lines() {
    let script = "/*\n$if nil\n*/ write(1)\n$if nil\n/*\n$end\nwrite(2)";
    assert_eq!(run(&["--lua", "3.2", "--variant", "c-comments"], script).success(), "12");
}

#[test]
fn the_setting_serves_each_command_and_the_flag_replaces_it() {
    let folder = Folder::new()
        .with("oldmoon.toml", "variant = ['c-comments', 'msvc']")
        .with("s.lua", "/* */ write(1e21)");
    let oldmoon = |arguments: &[&str]| folder.run(OLDMOON, arguments, "");
    assert_eq!(oldmoon(&["run", "s.lua"]).success(), "1e+021");
    assert_eq!(oldmoon(&["run", "--lua", "3.2", "s.lua"]).success(), "1e+021");
    assert_eq!(oldmoon(&["run", "--variant", "c-comments", "s.lua"]).success(), "1e+21");
    assert!(oldmoon(&["lint", "s.lua"]).stdout.contains("c-comment]"));
    assert_eq!(oldmoon(&["migrate", "--write", "s.lua"]).status, Some(0));
    assert!(folder.read("s.lua").contains("require \"oldmoon_lua4_msvc\"; --[[ ]] "));
}

#[test]
fn an_impossible_pair_is_a_usage_error() {
    let message = run(&["--lua", "4.0", "--variant", "fallbacks"], "").failure(2);
    assert!(message.contains("Lua 4.0 has no variant fallbacks"), "{message}");
    assert!(run(&["--variant", "16-bit"], "").failure(2).contains("dotted-names"));
    let built = Runtime::builder().dialect(Dialect::Lua5).variants([Variant::Float]).build();
    assert!(built.unwrap_err().to_string().contains("Lua 5 has no variant float"));
}

#[test]
fn a_chunk_may_have_a_variant_that_suits_the_version_in_its_header() {
    let folder = Folder::new()
        .with("s.luac", include_bytes!("../chunks/compiled/case-3.2-one-value-arguments.luac"))
        .with("first.lua", "print(type(setfallback))");
    let arguments = ["run", "--variant", "fallbacks", "-l", "first.lua", "s.luac"];
    assert!(folder.run(OLDMOON, &arguments, "").success().starts_with("function"));
}

#[test]
fn a_sum_that_may_round_is_reported_by_migrate() {
    let migrator = Migrator::new().variants([Variant::Float]);
    let is_reported = |source: &str| {
        let file = migrator.migrate_source("", source.as_bytes());
        file.findings().iter().any(|found| found.rule.name() == "single-precision")
    };
    assert!(is_reported("x = x + speed") && !is_reported("local n = 1 n = n + 1"));
}
