//! Each rule against `fixtures/RULE.lua`. A line that ends in `--!` must be reported, as must the
//! one after `--!+1`, and no other. A first line such as `-- --lua 3.2` changes a choice.

use std::collections::BTreeSet;
use std::fs;

use oldmoon::lint::{Linter, Report, Rule, Severity};

#[test]
fn each_rule_reports_the_marked_lines() {
    for &rule in Rule::all() {
        let name = format!("{}.lua", rule.name());
        let source = fs::read_to_string(format!(
            "{}/compat-tests/lint/fixtures/{name}",
            env!("CARGO_MANIFEST_DIR")
        ))
        .unwrap();
        let linter = match source.split_whitespace().take(3).collect::<Vec<_>>()[..] {
            ["--", "--lua", version] => Linter::new().dialect(version.parse().unwrap()),
            ["--", "--variant", name] => Linter::new().variants([name.parse().unwrap()]),
            ["--", "--to", version] => Linter::new().target(version.parse().unwrap()),
            _ => Linter::new(),
        };
        let file = linter.select(&[rule]).lint_source(&name, source.as_bytes());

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
