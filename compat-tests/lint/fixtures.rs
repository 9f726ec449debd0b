//! Each rule against `fixtures/RULE.lua`. A line that ends in `--!` must be reported, as must the
//! one after `--!+1`, and no other. A first line such as `-- --lua 3.2` changes a choice.

use std::collections::BTreeSet;
use std::fs;

use oldmoon::lint::{Linter, Report, Rule, Severity};
use oldmoon::migrate::Migrator;

/// A rule's fixture, and its choices applied to `linter` and to a migrator.
fn fixture(rule: &Rule, linter: Linter) -> (String, Linter, Migrator) {
    let path =
        format!("{}/compat-tests/lint/fixtures/{}.lua", env!("CARGO_MANIFEST_DIR"), rule.name());
    let (source, migrator) = (fs::read_to_string(path).unwrap(), Migrator::new());
    let (linter, migrator) = match source.split_whitespace().take(3).collect::<Vec<_>>()[..] {
        ["--", "--lua", version] => {
            let dialect = version.parse().unwrap();
            (linter.dialect(dialect), migrator.dialect(dialect))
        }
        ["--", "--variant", name] => {
            let variants = [name.parse().unwrap()];
            (linter.variants(variants), migrator.variants(variants))
        }
        ["--", "--to", version] => {
            let target = version.parse().unwrap();
            (linter.target(target), migrator.target(target))
        }
        _ => (linter, migrator),
    };
    (source, linter, migrator)
}

#[test]
fn each_rule_reports_the_marked_lines() {
    for rule in Rule::known().filter(|rule| !Rule::of_migration().contains(rule)) {
        let linter = if Rule::all().contains(&rule) { Linter::new() } else { Linter::for_check() };
        let (source, linter, _) = fixture(rule, linter);
        let file =
            linter.select(&[rule]).lint_source(format!("{}.lua", rule.name()), source.as_bytes());

        let mark = |(line, text): (usize, &str)| {
            if text == "--!+1" { Some(line + 1) } else { text.ends_with("--!").then_some(line) }
        };
        let marked: BTreeSet<_> =
            (1..).zip(source.lines()).filter_map(mark).map(|line| (line, rule.name())).collect();
        let reported: BTreeSet<_> =
            file.findings().iter().map(|found| (found.line, found.rule.name())).collect();
        assert!(!marked.is_empty());
        assert_eq!(reported, marked);

        let mut shown = Vec::new();
        Report::from_iter([file]).write_human(&mut shown, Severity::Note, false).unwrap();
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(rule.name(), String::from_utf8(shown).unwrap());
        });
    }
}

#[test]
fn a_finding_is_marked_as_resolved_unless_migrate_reports_it_too() {
    let extra = "dostring(code) dostring('x = 1') dostring('x = ' .. y)\nx = getinfo(1)\n\
                 settagmethod(t, 'gc', f)\nsettagmethod(t, 'index', f)\n$if DEBUG\n$end\n";
    let fixtures = Rule::all().iter().map(|rule| fixture(rule, Linter::new()));
    for (source, linter, migrator) in
        fixtures.chain([(extra.into(), Linter::new(), Migrator::new())])
    {
        let migrated = migrator.migrate_source("s.lua", source.as_bytes());
        for found in linter.lint_source("s.lua", source.as_bytes()).findings() {
            let is_left = migrated.findings().iter().any(|left| {
                let is_same = match left.rule.name() {
                    "debug-library" | "runtime-code" => found.rule.name() == "removed-global",
                    _ => left.rule == found.rule,
                };
                is_same && (left.line, left.column) == (found.line, found.column)
            });
            // Migrate keeps a mistake in silence, and may know that a table is a list.
            match found.rule.name() {
                "bad-read-pattern" | "unknown-suppression" | "traversal-order" => {
                    assert!(!found.is_resolved_by_migrate, "{found:?}")
                }
                _ => assert_eq!(found.is_resolved_by_migrate, !is_left, "{found:?}"),
            }
        }
    }
}
