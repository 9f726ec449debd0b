//! The limits of `docs/limits.md`. Past one there is an error, and below it no undue cost.

use std::fs::File;

use super::support::{Folder, Outcome};

/// Starts `oldmoon` in 1 GiB of address space, where the shell can.
const CRAMPED: &str = if cfg!(unix) { "ulimit -v 1048576; exec $OLDMOON" } else { "$OLDMOON" };

fn cramped(command: &str, script: impl AsRef<[u8]>) -> Outcome {
    Folder::new().with("s.lua", script).shell(&format!("{CRAMPED} {command} s.lua"))
}

/// What comes first, what opens a level, what is innermost, and what closes a level.
const NESTS: [[&str; 4]; 12] = [
    ["x = ", "(", "1", ")"],
    ["x = ", "{", "1", "}"],
    ["x = ", "{[print] = ", "1", "}"],
    ["x = ", "- ", "1", ""],
    ["x = ", "1 == ", "1", ""],
    ["x = ", "1 ^ ", "1", ""],
    ["x = ", "type(", "1", ")"],
    ["x = ", "'a' .. (", "1", ")"],
    ["x = ", "function() return %print, ", "1", " end"],
    ["", "if 1 then ", "", " end"],
    ["", "repeat ", "", " until 1"],
    ["", "for k, v in {1} do ", "", " end"],
];

fn nested([first, opening, innermost, closing]: [&str; 4], depth: usize) -> String {
    [first, &opening.repeat(depth), innermost, &closing.repeat(depth)].concat()
}

#[test]
fn anything_nests_32_deep() {
    for nest in NESTS {
        assert_eq!(cramped("run", nested(nest, 32) + " print('ran')").success(), "ran\n");
    }
}

#[test]
fn nesting_past_the_parsers_limit_is_an_error() {
    for nest in NESTS {
        let script = nested(nest, 100_000);
        let message = cramped("run", &script).failure(1);
        assert!(message.starts_with("error: too many ") && message.contains("(limit=200)"));
        for command in ["lint", "migrate --write"] {
            let outcome = cramped(command, &script);
            assert!(
                outcome.status == Some(1) && outcome.stdout.contains("(limit=200)"),
                "{nest:?}"
            );
        }
    }
}

#[test]
fn nesting_past_the_backends_limit_is_an_error() {
    let message = cramped("run", nested(NESTS[2], 195)).failure(1);
    assert!(message.contains("too complex;") && message.contains("nests too deeply"), "{message}");
}

/// Both walk the tree on threads whose stacks are smaller than the main one.
#[test]
fn the_deepest_trees_can_be_linted_and_migrated() {
    for nest in NESTS {
        for depth in [65, 98, 198] {
            let outcome = cramped("lint", nested(nest, depth));
            assert!(outcome.stdout.contains(" in 1 file."), "{nest:?}: {outcome:?}");
            let outcome = cramped("migrate --write", nested(nest, depth));
            assert!(outcome.stdout.contains(" of 1 file,"), "{nest:?}: {outcome:?}");
        }
    }
}

#[test]
fn a_script_over_1_gib_is_refused_unread() {
    let folder = Folder::new().with("s.lua", "dofile('big.lua')");
    File::create(folder.path("big.lua")).unwrap().set_len((1 << 30) + 1).unwrap();
    for (command, status) in
        [("run big.lua", 1), ("run s.lua", 1), ("lint big.lua", 2), ("migrate --diff big.lua", 2)]
    {
        let message = folder.shell(&format!("{CRAMPED} {command}")).failure(status);
        assert!(message.contains("cannot read big.lua: it is too long (limit=1 GiB)"), "{message}");
    }
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs `ulimit -v`")]
fn memory_that_the_system_refuses_is_an_error() {
    for glutton in [
        "while 1 do t = {t} end",
        "s = 'x' while 1 do s = s .. s end",
        "s = 'x' while 1 do s = format('%s%s', s, s) end",
        "s = 'x' while 1 do s = gsub(s, '(.+)', '%1%1') end",
        "s = strrep('x', 3e7) t = {} for i = 1, 99 do t[i] = strupper(s .. i) end",
        "strrep('xx', 2^31 - 1)",
        "strfind('a', strrep('a?', 1e7))",
        "read(strrep('a?', 1e7))",
        "readfrom('/dev/zero') read()",
        "io.open('/dev/zero'):read('a')",
        "dofile('/dev/zero')",
        "if not dostring('t = {' .. strrep('{1},', 1e7) .. '}') then exit(1) end",
    ] {
        let script = format!("write('kept') writeto('f') write('too') {glutton}");
        let folder = Folder::new().with("s.lua", script);
        let outcome = folder.shell("ulimit -v 200000; $OLDMOON run s.lua");
        assert_eq!([&outcome.stdout, &folder.read("f")], ["kept", "too"], "{glutton}");
        assert!(outcome.failure(1).contains("not enough memory"), "{glutton}");
    }
}

#[test]
fn recursion_goes_deeper_than_in_the_original_and_then_stops() {
    // Lua 4.0.1 stops at 1,005 plain calls, and at 200 through `gsub`.
    for (again, depth) in [("f()", 32_000), ("gsub('a', 'a', f)", 1700), ("call(f, {})", 1700)] {
        let script = format!(
            "n = 0 function f() n = n + 1 if n == {depth} then print(n) end {again} end f()"
        );
        let outcome = cramped("run", script);
        assert_eq!(outcome.stdout, format!("{depth}\n"));
        assert!(outcome.failure(1).starts_with("error: stack overflow\n"));
    }
}

#[test]
fn a_count_takes_no_memory_until_bytes_arrive() {
    let script = "writeto('f') write('abc') writeto()
        readfrom('f') print(read(2^31 - 1), io.open('f'):read(2^40))";
    assert_eq!(cramped("run", script).success(), "abc\tabc\n");
}

#[test]
fn backtracking_does_not_take_exponential_time() {
    let script = "
        local text = strrep('a', 60)
        print(strfind(text, strrep('a*', 40) .. 'b'), gsub(text .. 'c', strrep('.-', 40) .. 'b', ''))
        print(strfind(text, strrep('a?', 59) .. '(a?)' .. text))
        print(strfind(text .. 'c' .. 'aab', strrep('a*', 40) .. '(a)b'))";
    let expected = format!("nil\t{}c\t0\n1\t60\t\n62\t64\ta\n", "a".repeat(60));
    assert_eq!(cramped("run", script).success(), expected);
}

#[test]
fn a_pattern_may_have_a_million_items() {
    let longest = "print(strfind(strrep('a', 1e6), strrep('.', 1e6)))";
    assert_eq!(cramped("run", longest).success(), "1\t1000000\n");
    for call in ["strfind('', pattern)", "readfrom('s.lua') read(pattern)"] {
        let message = cramped("run", format!("pattern = strrep('@?', 3e7) {call}")).failure(1);
        assert!(message.starts_with("error: pattern is too long (limit=1000000 items)\n"));
    }
}
