//! Functions past the backends' limits on constants, jumps and upvalues.

use super::support::run;

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(|number| line(number) + "\n").collect()
}

#[test]
fn seventy_thousand_records_in_one_constructor() {
    let records = lines(70_000, |n| {
        format!("{{id = {n}, name = 'n{n}', owner = owner, at = {{{n}.5, 2}}}},")
    });
    let script = format!(
        "local owner = 'me' records = {{\n{records}}}
        local sum, in_order = 0, 1
        for i, r in records do sum = sum + r.id in_order = in_order and r.id == i and sum == i * (i + 1) / 2 end
        print(getn(records), in_order, records[70000].name, records[69999].owner, records[3].at[1])"
    );
    assert_eq!(run(&[], script).success(), "70000\t1\tn70000\tme\t3.5\n");
}

#[test]
fn seventy_thousand_fields_in_one_constructor() {
    let script =
        format!("t = {{\n{}}} print(t.k1, t.k70000)", lines(70_000, |n| format!("k{n} = 'v{n}',")));
    assert_eq!(run(&[], script).success(), "v1\tv70000\n");
}

#[test]
fn twenty_thousand_statements_in_one_if_with_ways_out() {
    let body = lines(20_000, |n| {
        format!(
            "sum = sum + 1 if stop == {n} then break elseif stop == -{n} then return sum, nil end"
        )
    });
    let script = format!(
        "function f(stop) local sum = 0 for i = 1, 2 do if stop then\n{body}end end return 'end', sum end
        print(f(15000)) print(f(-19999)) print(f(0))"
    );
    assert_eq!(run(&[], script).success(), "end\t15000\n19999\tnil\nend\t40000\n");
}

#[test]
fn a_large_function_may_use_many_locals() {
    let locals = lines(180, |n| format!("local v{n} = {n}"));
    let body = lines(20_000, |n| format!("v{0} = v{0} + 1", n % 180 + 1));
    let script = format!(
        "{locals}if 1 then\n{body}end local f = function() return %v180 end v180 = 0 print(v1, v2, f())"
    );
    assert_eq!(run(&[], script).success(), "112\t114\t291\n");
}

#[test]
fn an_error_in_a_large_function_has_its_own_line_and_frame() {
    let script =
        format!("local t\nif 1 then\n{}t.x = 1\nend", lines(20_000, |n| format!("x{n} = {n}")));
    let expected = "error: attempt to index local `t' (a nil value)\nstack traceback:\n   1:  main of file `s.lua' at line 20003\n";
    assert_eq!(run(&[], script).failure(1), expected);
}

#[test]
fn an_if_with_many_long_arms() {
    for (count, calls) in [(60, 100), (3000, 6), (20_000, 1)] {
        let body = "say('a line of dialogue', id) ".repeat(calls);
        let arms =
            lines(count, |n| format!("elseif id == {n} then {body} if leave then break end"));
        let script = format!(
            "function say(_, id) said = said + id end
            function talk(id, leave)
              said = 0 for round = 1, 2 do if nil then\n{arms}else return 'none' end end return said
            end
            print(talk(1), talk({count}), talk({count} - 7, 1), talk(0))"
        );
        let [first, last, left] = [2, 2 * count, count - 7].map(|sum| sum * calls);
        assert_eq!(run(&[], script).success(), format!("{first}\t{last}\t{left}\tnone\n"));
    }
}

#[test]
fn chains_past_the_limits_on_constants_and_jumps() {
    let sum = lines(100_000, |n| format!("+ {n}.5"));
    let any = lines(40_000, |n| format!("or (x == {n} and 'found')"));
    let all = lines(40_000, |n| format!("and x ~= {n}"));
    let script = format!(
        "function f(x) return nil {any}, 1 {all} end
        zero = 0 print(zero {sum}) print(f(39999)) print(f(0))"
    );
    assert_eq!(run(&[], script).success(), "5000100000\nfound\tnil\nnil\t1\n");
}

#[test]
fn long_chains() {
    let arms = lines(3000, |n| format!("elseif x == {n} then y = 'n' .. x .. '.' return {{y}}"));
    let sum = "x + ".repeat(100_000);
    let text = "x .. ',' .. ".repeat(100);
    let script = format!(
        "function f(x) if nil then\n{arms}else return {{}} end end x = 1 print(f(2999)[1], f(0)[1], {sum}0, strlen({text}''))"
    );
    assert_eq!(run(&[], script).success(), "n2999.\tnil\t100000\t200\n");
}
