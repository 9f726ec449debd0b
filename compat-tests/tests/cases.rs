//! The scripts in this folder and in `legacy-scripts/`, against their expected output.
//!
//! A case is `DIALECT/**/NAME.lua` with `NAME.out`, and optionally `NAME.in` and `NAME.status`.

use std::fs;
use std::path::{Path, PathBuf};

use super::support::{Folder, OLDMOON, cases, entries, latin1, root};

fn difference(flags: &[&str], script: &Path) -> Option<String> {
    let sibling = |ending: &str| fs::read(script.with_extension(ending));
    let arguments = [&["run"], flags, &[script.to_str().unwrap()]].concat();
    let outcome = Folder::new().run(OLDMOON, &arguments, sibling("in").unwrap_or_default());
    let status = sibling("status").map_or(0, |text| latin1(&text).trim().parse().unwrap());
    let expected = latin1(&sibling("out").unwrap());
    let first_wrong =
        expected.lines().zip(outcome.stdout.lines()).find(|(wanted, got)| wanted != got);
    (outcome.stdout != expected || outcome.status != Some(status)).then(|| {
        format!(
            "{}: status {:?}, (expected, got) {first_wrong:?}\n{}",
            script.display(),
            outcome.status,
            outcome.stderr
        )
    })
}

fn check(folder: &str, flags: &[&str]) {
    let scripts = cases(folder);
    let differences: Vec<String> =
        scripts.iter().filter_map(|script| difference(flags, script)).collect();
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

macro_rules! dialects {
    ($($test:ident: $version:literal),*) => {$(
        #[test]
        fn $test() {
            check($version, &["--lua", $version]);
        }
    )*};
}

dialects!(lua_2_5: "2.5", lua_3_0: "3.0", lua_3_1: "3.1", lua_3_2: "3.2", lua_4_0: "4.0", lua_5: "5");

#[test]
fn default_dialect() {
    check("default", &[]);
}

#[test]
fn native_order_changes_nothing_but_the_order() {
    check("4.0/io", &["--lua", "4.0", "--order", "native"]);
    check("4.0/tags", &["--lua", "4.0", "--order", "native"]);
}

#[test]
fn legacy_scripts() {
    let programs: Vec<PathBuf> =
        entries(&root().join("legacy-scripts")).filter(|path| path.is_dir()).collect();
    assert!(programs.len() >= 5);
    for program in programs {
        let copy = Folder::copy_of(&program);
        let arguments = format!("run {}", copy.read("arguments"));
        let outcome = copy.run(OLDMOON, &arguments.split_whitespace().collect::<Vec<_>>(), "");
        assert_eq!(outcome.success(), copy.read("expected.out"), "{}", program.display());
    }
}
