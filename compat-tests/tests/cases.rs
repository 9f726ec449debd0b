//! The scripts in this folder and in `legacy-scripts/`, against their expected output.
//!
//! A case is `DIALECT/**/NAME.lua` with `NAME.out`, and optionally `NAME.in` and `NAME.status`.
//! One for several dialects is `several/**/NAME.lua`, with a `NAME.DIALECT.out` for each.
//! `DIALECT` may have variants after it, as in `4.0+float`.

use super::support::{Case, Folder, OLDMOON, cases, legacy_programs, variant_folders};

fn difference(flags: &[&str], case: Case) -> Option<String> {
    let arguments = [&["run"], flags, &[case.script.to_str().unwrap()]].concat();
    let outcome = Folder::new().run(OLDMOON, &arguments, case.input);
    let first_wrong =
        case.output.lines().zip(outcome.stdout.lines()).find(|(wanted, got)| wanted != got);
    (outcome.stdout != case.output || outcome.status != Some(case.status)).then(|| {
        format!(
            "{}: status {:?}, (expected, got) {first_wrong:?}\n{}",
            case.name, outcome.status, outcome.stderr
        )
    })
}

fn check(cases: Vec<Case>, flags: &[&str]) {
    let differences: Vec<String> =
        cases.into_iter().filter_map(|case| difference(flags, case)).collect();
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

macro_rules! dialects {
    ($($test:ident: $version:literal),*) => {$(
        #[test]
        fn $test() {
            check(cases($version), &["--lua", $version]);
        }
    )*};
}

dialects!(lua_2_5: "2.5", lua_3_0: "3.0", lua_3_1: "3.1", lua_3_2: "3.2", lua_4_0: "4.0", lua_5: "5");

#[test]
fn default_dialect() {
    check(cases("default"), &[]);
}

#[test]
fn variants() {
    for folder in variant_folders() {
        let (version, variants) = folder.split_once('+').unwrap();
        check(cases(&folder), &["--lua", version, "--variant", &variants.replace('+', ",")]);
    }
}

#[test]
fn native_order_changes_nothing_but_the_order() {
    let mut cases = cases("4.0");
    cases.retain(|case| case.name.starts_with("4.0/io/") || case.name.starts_with("4.0/tags/"));
    assert!(!cases.is_empty());
    check(cases, &["--lua", "4.0", "--order", "native"]);
}

#[test]
fn legacy_scripts() {
    for program in legacy_programs() {
        let copy = Folder::copy_of(&program);
        let arguments = format!("run {}", copy.read("arguments"));
        let outcome = copy.run(OLDMOON, &arguments.split_whitespace().collect::<Vec<_>>(), "");
        assert_eq!(outcome.success(), copy.read("expected.out"), "{}", program.display());
    }
}
