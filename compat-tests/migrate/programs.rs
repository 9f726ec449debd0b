//! The cases and `legacy-scripts/`, migrated and run on stock interpreters.

use std::collections::HashMap;
use std::path::Path;

use oldmoon::Dialect;
use oldmoon::lint::Target;
use oldmoon::migrate::Migrator;
use similar::{ChangeTag, TextDiff};

use crate::tests::support::{
    Case, Folder, OLDMOON, Outcome, cases, command, legacy_programs, variant_folders,
};

const INTERPRETERS: [(&str, Target); 3] =
    [("lua5.4", Target::Lua54), ("luajit", Target::Lua54), ("lua5.1", Target::Lua51)];

/// A line of `exclusions.txt`.
struct Exclusion {
    case: &'static str,
    rule: &'static str,
    /// How many lines of the expected output may be missing. `None` if the run is not checked.
    lines: Option<usize>,
    /// The only interpreter that it is for, if it is not for all.
    interpreter: Option<&'static str>,
}

fn exclusions() -> impl Iterator<Item = Exclusion> {
    let lines = include_str!("exclusions.txt")
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines.map(|line| {
        let words: Vec<&str> = line.split_whitespace().collect();
        let [name, rule, lines, _reason, ..] = words[..] else { panic!("{line}") };
        let (case, interpreter) =
            name.split_once('@').map_or((name, None), |(case, only)| (case, Some(only)));
        Exclusion {
            case,
            rule,
            lines: (lines != "skip").then(|| lines.parse().unwrap()),
            interpreter,
        }
    })
}

/// Runs a stock interpreter in `folder`, with the support module in `modules`.
pub fn stock(
    folder: &Folder,
    interpreter: &str,
    modules: &Path,
    arguments: &[&str],
    input: Vec<u8>,
) -> Outcome {
    let mut command = command(interpreter);
    command.args(arguments).env("LUA_PATH", modules.join("?.lua"));
    folder.run_command(command, input)
}

fn problem(case: &Case, migrator: &Migrator, interpreter: &str, target: Target) -> Option<String> {
    let out = Folder::new();
    let migration = migrator.clone().target(target).migrate_paths(&[&case.script]);
    migration.write_to(out.path("")).unwrap();
    let migrated = out.path("").join(case.script.file_name().unwrap());
    let arguments = [migrated.to_str().unwrap()];
    let outcome = stock(&Folder::new(), interpreter, &out.path(""), &arguments, case.input.clone());

    let has_status = outcome.status == Some(case.status);
    let is_right = outcome.stdout == case.output && has_status;
    let diff = TextDiff::from_lines(&case.output, &outcome.stdout);
    let missing =
        diff.iter_all_changes().filter(|change| change.tag() == ChangeTag::Delete).count();
    let is_for_this = |each: &Exclusion| {
        each.case == case.name && each.interpreter.is_none_or(|only| only == interpreter)
    };
    let is_reported =
        |rule: &str| migration.report().findings().any(|(_, found)| found.rule.name() == rule);
    let fault = match exclusions().find(is_for_this) {
        None if is_right => return None,
        None => "differs",
        Some(_) if is_right => "passes, and is excluded",
        Some(Exclusion { rule, .. }) if !is_reported(rule) => {
            "is excluded for what migrate does not report"
        }
        Some(Exclusion { lines: None, .. }) => return None,
        Some(_) if !has_status => "ends with another status",
        Some(Exclusion { lines: Some(lines), .. }) if missing > lines => {
            "differs more than its exclusion allows"
        }
        Some(_) => return None,
    };
    Some(format!(
        "{} on {interpreter} {fault}\n{}{}",
        case.name,
        diff.unified_diff(),
        outcome.stderr
    ))
}

fn check(folder: &str, migrator: &Migrator) {
    let cases = cases(folder);
    let problems = cases.iter().flat_map(|case| {
        INTERPRETERS
            .into_iter()
            .filter_map(|(interpreter, target)| problem(case, migrator, interpreter, target))
    });
    let problems: Vec<String> = problems.collect();
    assert!(problems.is_empty(), "{}", problems.join("\n"));
}

macro_rules! dialects {
    ($($test:ident: $folder:literal $dialect:ident),*) => {$(
        #[test]
        fn $test() {
            check($folder, &Migrator::new().dialect(Dialect::$dialect));
        }
    )*};
}

dialects!(
    lua_2_5: "2.5" Lua25, lua_3_0: "3.0" Lua30, lua_3_1: "3.1" Lua31, lua_3_2: "3.2" Lua32,
    lua_4_0: "4.0" Lua40, default_dialect: "default" Default
);

#[test]
fn variants() {
    for folder in variant_folders() {
        let (version, variants) = folder.split_once('+').unwrap();
        let variants = variants.split('+').map(|name| name.parse().unwrap());
        check(&folder, &Migrator::new().dialect(version.parse().unwrap()).variants(variants));
    }
}

#[test]
fn every_exclusion_names_a_case_and_leaves_lines_to_check() {
    let mut by_folder = HashMap::new();
    for Exclusion { case, lines, .. } in exclusions() {
        let folder = case.split('/').next().unwrap();
        let cases = by_folder.entry(folder).or_insert_with(|| cases(folder));
        let found = cases.iter().find(|found| found.name == case);
        let expected = found.expect(case).output.lines().count();
        assert!(lines.is_none_or(|lines| lines < expected), "{case} cannot fail: skip it");
    }
}

#[test]
fn legacy_scripts() {
    let programs = legacy_programs();
    for (program, (interpreter, target)) in
        programs.iter().flat_map(|program| INTERPRETERS.map(|each| (program, each)))
    {
        let copy = Folder::copy_of(program);
        let line = copy.read("arguments");
        let words: Vec<&str> = line.split_whitespace().collect();
        let (flags, arguments) = words.split_at(if words[0] == "--lua" { 2 } else { 0 });
        let to = if target == Target::Lua51 { "5.1" } else { "5.4" };
        let migrate =
            [&["migrate", "--to", to, "--ext", "lua,dat", "--write", "."], flags].concat();
        copy.run(OLDMOON, &migrate, "").success();
        let outcome = stock(&copy, interpreter, ".".as_ref(), arguments, Vec::new());
        assert_eq!(
            outcome.success(),
            copy.read("expected.out"),
            "{} on {interpreter}",
            program.display()
        );
    }
}
