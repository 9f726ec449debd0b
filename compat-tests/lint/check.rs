//! Check's rules against the runtime, and against a declared API.

use oldmoon::lint::{Api, Linter, Severity};
use oldmoon::{Dialect, MemoryHost, Runtime};

/// Each finding as `line rule: help`.
fn found(linter: &Linter, source: &str) -> Vec<String> {
    let file = linter.lint_source("s.lua", source.as_bytes());
    let line = |each: &oldmoon::lint::Finding| {
        format!("{} {}: {}", each.line, each.rule.name(), each.help)
    };
    file.findings().iter().map(line).collect()
}

/// Calls `judge` with whether check finds an error in each generated script, and whether it fails.
fn compare(generate: impl Fn(&mut fastrand::Rng) -> String, judge: impl Fn(bool, bool) -> bool) {
    let (mut random, mut failures) = (fastrand::Rng::with_seed(1), 0);
    for dialect in [Dialect::Lua30, Dialect::Lua32, Dialect::Lua40] {
        let runtime = Runtime::builder().dialect(dialect).host(MemoryHost::new()).build().unwrap();
        let linter = Linter::for_check().dialect(dialect);
        for _ in 0..400 {
            let script = generate(&mut random);
            let file = linter.lint_source("s.lua", script.as_bytes());
            let is_found = file.findings().iter().any(|each| each.severity == Severity::Error);
            let fails = runtime.run::<()>(&script, "=s").is_err();
            assert!(judge(is_found, fails), "{script} in {dialect:?}");
            failures += usize::from(fails);
        }
    }
    assert!((100..1100).contains(&failures), "{failures}");
}

fn text(random: &mut fastrand::Rng, pieces: &[&'static str], most: usize) -> String {
    (0..random.usize(..=most)).map(|_| pieces[random.usize(..pieces.len())]).collect()
}

#[test]
fn a_format_is_an_error_exactly_if_it_fails() {
    let script = |random: &mut fastrand::Rng| {
        let template =
            text(random, &["%", "%", "%d", "%s", "d", "s", "G", "q", "-", "1", "2$", ".", " "], 5);
        let values = text(random, &[", 1", ", 2", ", '3'", ", 'x'", ", nil", ", {}"], 3);
        format!("x = format('{template}'{values})")
    };
    compare(script, |is_found, fails| is_found == fails);
}

#[test]
fn a_pattern_that_fails_is_an_error() {
    let script = |random: &mut fastrand::Rng| {
        let pattern = text(random, &["a", "(", ")", "[", "]", "%", "%b", "1", "^", "*", "-"], 4);
        match random.bool() {
            true => format!("x = strfind('a1)', '{pattern}')"),
            false => {
                format!("x = gsub('a1)', '{pattern}', '{}')", text(random, &["%", "1", "2"], 3))
            }
        }
    };
    compare(script, |is_found, fails| is_found || !fails);
}

#[test]
fn the_line_that_a_duplicate_key_keeps_is_the_runtimes() {
    for distance in [1, 30, 31, 70] {
        let others: String = (1..distance).map(|index| format!("k{index} = 0, ")).collect();
        let script = format!("t = {{a = 1,\n{others}a = 2}} return t.a");
        let kept: usize = Runtime::new(Dialect::Lua40).unwrap().run(&script, "=s").unwrap();
        assert!(
            found(&Linter::for_check(), &script)[0].contains(&format!("on line {kept} is kept"))
        );
    }
}

#[test]
fn with_a_declared_api_every_other_global_is_reported() {
    let definitions = b"---@meta\n---@param text string\n---@param ... any\nfunction Say(text) end\n\
                        ---@return integer\nfunction GetLevel() end\nfunction date(format, time) end";
    let api =
        Api::new().globals(["Player", "math"]).definitions("game.d.lua", definitions).unwrap();
    let script = "Say(Player, 1, math.floor(2), date('%y', 0))\nGetLevel(1)\nGetLevl()\nTeleport()\n\
                  if Player then local x = 1 print(x) end print(x)\nprint(format('%d %d', GetLevel()))";
    assert_eq!(
        found(&Linter::for_check().api(api), script),
        [
            "2 too-many-arguments: remove what is dropped, or check that this is the function that was meant",
            "3 undefined-global: did you mean `GetLevel`?",
            "4 undefined-global: if the host provides it, add it to `globals` or to a definition file",
            "5 undefined-global: this file has a local of that name, which is not in scope here",
            "6 bad-format: pass a value for each conversion",
        ]
    );
}

#[test]
fn advice_names_only_what_the_version_has() {
    for (dialect, advice) in [
        (Dialect::Lua40, "write `for k, v in t do`"),
        (Dialect::Lua32, "write `foreach(t, function(k, v) ... end)`"),
        (Dialect::Lua25, "write `k, v = next(t, k)` in a `while` loop"),
    ] {
        let linter = Linter::for_check().dialect(dialect);
        assert_eq!(found(&linter, "x = pairs(t)"), [format!("1 lua5-name: {advice}")]);
    }
}
