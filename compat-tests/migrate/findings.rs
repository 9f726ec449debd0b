//! What migration reports, and where.

use oldmoon::Dialect;
use oldmoon::lint::{Rule, Target};
use oldmoon::migrate::Migrator;

/// Each finding as `line:column rule`.
fn found(migrator: Migrator, source: impl AsRef<[u8]>) -> Vec<String> {
    let file = migrator.migrate_source("", source.as_ref());
    file.findings()
        .iter()
        .map(|found| format!("{}:{} {}", found.line, found.column, found.rule.name()))
        .collect()
}

#[test]
fn what_cannot_be_carried_over_is_reported() {
    for (source, finding) in [
        ("x = 1\ndostring('return ' .. x)", "2:1 runtime-code"),
        ("dostring('return #t')", "1:10 runtime-code"),
        ("load_code = dostring", "1:13 runtime-code"),
        ("dostring('x = next(t)')", "1:10 traversal-order"),
        ("for k, v in t do f(k) end", "1:1 traversal-order"),
        ("foreach(t, f)", "1:1 traversal-order"),
        ("f(a * b)", "1:3 integer-overflow"),
        ("x = -y", "1:5 integer-overflow"),
        ("function unused() table = 1 end f(table)", "1:19 modern-global"),
        ("os = os or 'unix'", "1:1 modern-global"),
        ("setlinehook(f)", "1:1 debug-library"),
        ("t = {a = 1, a = f()}", "1:13 duplicate-key"),
        ("$if DEBUG\n$end\n", "1:1 pragma"),
        ("#!/usr/bin/lua4 -f\nx = 1", "1:1 file-format"),
        ("opts = {sound = true}", "1:17 boolean-name"),
        ("true = 1 if false then end x = x == false or true", "1:37 boolean-name"),
        ("x = #t", "1:5 syntax-error"),
    ] {
        assert_eq!(found(Migrator::new(), source), [finding], "{source}");
    }
}

#[test]
fn what_is_carried_over_is_not() {
    let source =
        "x = 'n' .. n .. (a < b) if next(t) == nil then seed = seed * 16807 end dostring('y = x')";
    assert_eq!(found(Migrator::new(), source), [""; 0]);
    assert_eq!(found(Migrator::new().target(Target::Lua51), "x = a * -b"), [""; 0]);
}

#[test]
fn readable_code_reports_each_guard_that_it_lacks() {
    let source = "x = 'n' .. n\ny = a < b\nwrite('a', n)\nz = a == b and c\nseed = seed * 16807\nif rate >= 1 then rate = a / b end";
    assert_eq!(
        found(Migrator::new().readable(true), source),
        [
            "1:12 number-text",
            "2:5 stored-boolean",
            "3:12 number-text",
            "4:5 stored-boolean",
            "5:8 integer-overflow",
            "6:4 unordered-comparison"
        ]
    );
}

#[test]
fn findings_can_be_silenced_and_a_refusal_cannot() {
    let ignoring = |name: &str| Migrator::new().ignore(&[Rule::named(name).unwrap()]);
    assert_eq!(found(ignoring("runtime-code"), "dostring(x)"), [""; 0]);
    assert_eq!(found(Migrator::new(), "dostring(x) -- oldmoon: ignore[runtime-code]"), [""; 0]);
    assert_eq!(found(ignoring("syntax-error"), "x ="), ["1:3 syntax-error"]);
}

#[test]
fn each_rule_of_migration_reports_its_example() {
    let locals: String = (0..200).map(|index| format!("local v{index} = getn(t)\n")).collect();
    for rule in Rule::of_migration() {
        let page = rule.explanation();
        let example = match rule.name() {
            // It takes two runs: see `command.rs`.
            "late-script" => continue,
            "file-format" => "\u{feff}x = 1",
            "too-many-locals" => &locals,
            _ => page.split("```lua\n").nth(1).unwrap().split("```").next().unwrap(),
        };
        let migrators = [
            Migrator::new().target(Target::Lua51),
            Migrator::new().dialect(Dialect::Lua30),
            Migrator::new().readable(true),
        ];
        let findings = migrators.map(|migrator| found(migrator, example)).concat();
        assert!(findings.iter().any(|finding| finding.ends_with(rule.name())), "{rule:?}");
    }
}

#[test]
fn readable_code_reports_a_pairs_loop_that_luajit_may_cut_short() {
    let order = Rule::named("traversal-order").unwrap();
    let found = |source| found(Migrator::new().readable(true).ignore(&[order]), source);
    for body in ["f(v)", "while v do v = v.next end", "for a, b in v do n = n + 1 end"] {
        assert_eq!(found(format!("for k, v in t do {body} end")), ["1:1 nested-traversal"]);
    }
    assert_eq!(found("for k, v in t do last = v end f(last)".into()), [""; 0]);
}
