//! The rules' pages are true. The first example on a page says what it prints on an original
//! interpreter and on stock Lua 5.4, and the second prints the original's output on Lua 5.4.
//! On the pages of check's rules, both examples say what they print on an original.

use std::cell::RefCell;
use std::io;
use std::rc::Rc;

use oldmoon::lint::{Linter, Rule, Severity, Target};
use oldmoon::{
    Device, Dialect, Direction, Host, MemoryHost, Runtime, StandardStream, SystemHost, Variant,
};

const FAILURE: &str = "an error";

fn examples(rule: &Rule) -> Vec<String> {
    rule.explanation()
        .split("```lua\n")
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap().into())
        .collect()
}

/// The version and the output in each of an example's `--> Lua 4.0: output` lines.
fn claims(example: &str) -> Vec<(&str, &str)> {
    example.lines().filter_map(|line| line.strip_prefix("--> Lua ")?.split_once(": ")).collect()
}

/// What was printed, or else that the script failed.
fn outcome(printed: &[u8], is_done: bool) -> String {
    let text = String::from_utf8_lossy(printed).trim_end().replace('\t', " ");
    if text.is_empty() && !is_done { FAILURE.into() } else { text }
}

/// Standard streams in memory, and real pipes.
struct Captured(MemoryHost);

impl Host for Captured {
    fn standard_stream(&mut self, stream: StandardStream) -> io::Result<Box<dyn Device>> {
        self.0.standard_stream(stream)
    }

    fn spawn(
        &mut self,
        command: &std::ffi::OsStr,
        direction: Direction,
    ) -> io::Result<Box<dyn Device>> {
        SystemHost.spawn(command, direction)
    }
}

#[test]
fn each_example_is_reported_by_its_rule() {
    for &rule in Rule::all() {
        let example = &examples(rule)[0];
        let is_found = |linter: Linter| {
            linter
                .lint_source("", example.as_bytes())
                .findings()
                .iter()
                .any(|found| found.rule == rule)
        };
        let linters = [
            Linter::new(),
            Linter::new().dialect(Dialect::Lua30),
            Linter::new().target(Target::Lua51),
            Linter::new().variants([Variant::CComments]),
        ];
        assert!(linters.into_iter().any(is_found), "{rule:?}");
    }
}

#[test]
fn each_warning_has_a_case_that_differs() {
    for rule in Rule::all().iter().filter(|rule| rule.severity() == Severity::Warning) {
        assert!(
            matches!(claims(&examples(rule)[0])[..], [(_, old), (_, new)] if old != new),
            "{rule:?}"
        );
    }
}

/// Returns whether `example` says what an original prints.
fn runs_as_claimed(example: &str) -> bool {
    let Some(&(version, expected)) = claims(example).first() else { return false };
    let world = MemoryHost::new();
    let builder = Runtime::builder().dialect(version.parse().unwrap());
    let runtime = builder.host(Captured(world.clone())).build().unwrap();
    let is_done = runtime.run::<()>(example, "=example").is_ok();
    assert_eq!(outcome(&world.output(), is_done), expected, "{example}");
    true
}

#[test]
fn each_example_runs_as_on_the_original() {
    assert!(Rule::all().iter().filter(|rule| runs_as_claimed(&examples(rule)[0])).count() > 0);
}

#[test]
fn check_reports_each_example_and_not_its_repair() {
    for &rule in Rule::of_check().iter().filter(|rule| !Rule::all().contains(rule)) {
        let [example, repair] = &examples(rule)[..] else { panic!("{rule:?}") };
        let linter = Linter::for_check().dialect(claims(example)[0].0.parse().unwrap());
        let is_found = |source: &str| {
            linter
                .lint_source("", source.as_bytes())
                .findings()
                .iter()
                .any(|found| found.rule == rule)
        };
        assert!(is_found(example) && runs_as_claimed(example), "{rule:?}");
        assert!(!is_found(repair) && runs_as_claimed(repair), "{rule:?}");
    }
}

/// With this backend, a plain state of mlua's is stock Lua 5.4.
#[test]
#[cfg_attr(not(feature = "lua54"), ignore = "needs the lua54 backend")]
fn each_example_and_its_repair_run_as_claimed_on_stock_lua() {
    let run = |source: &str| {
        let (lua, printed) = (oldmoon::mlua::Lua::new(), Rc::new(RefCell::new(String::new())));
        let sink = Rc::clone(&printed);
        let print = lua.create_function(move |_, values: oldmoon::mlua::MultiValue| {
            let words: Vec<String> =
                values.iter().map(|value| value.to_string().unwrap()).collect();
            sink.replace(words.join(" "));
            Ok(())
        });
        lua.globals().set("print", print.unwrap()).unwrap();
        let is_done = lua.load(source).exec().is_ok();
        outcome(printed.take().as_bytes(), is_done)
    };
    for rule in Rule::all() {
        let examples = examples(rule);
        let [(_, old), (how, new)] = claims(&examples[0])[..] else { continue };
        let source = if how.ends_with("without the %") {
            examples[0].replace('%', "")
        } else {
            examples[0].clone()
        };
        assert_eq!(run(&source), new, "{rule:?}");
        examples[1..].iter().for_each(|repair| assert_eq!(run(repair), old, "{rule:?}"));
    }
}

/// `UPDATE_DOCS=1 cargo test --test lint` writes the page.
#[test]
fn the_reference_is_current() {
    let mut page = String::from(
        "# Rules\n\nThis page is generated from the rules' doc comments. [Check](check.md) finds what is wrong on the\n\
         old Lua, [lint](lint.md) what differs on Lua 5, and [migrate](migrating.md) reports what it cannot carry over.\n\n\
         | Rule | Of | Severity | Finds |\n|---|---|---|---|\n",
    );
    let lists =
        [("check", Rule::of_check()), ("lint", Rule::all()), ("migrate", Rule::of_migration())];
    for rule in Rule::known() {
        let commands = lists.iter().filter(|(_, list)| list.contains(&rule)).map(|(name, _)| *name);
        let (commands, summary) =
            (Vec::from_iter(commands).join(", "), rule.summary().replace('|', "\\|"));
        page += &format!(
            "| [`{0}`](#{0}) | {commands} | {1} | {summary} |\n",
            rule.name(),
            rule.severity()
        );
    }
    for rule in Rule::known() {
        page += &format!("\n## {}\n\n{}", rule.name(), rule.explanation());
    }
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/rules.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, &page).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == page, "docs/rules.md is out of date");
}
