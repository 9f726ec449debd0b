//! The commands on a Windows console: the twins of `tests/terminal.rs`. A process has one console,
//! so this is a test program of its own, and its tests take turns. They take the code page to be 1252.
#![cfg_attr(not(windows), allow(missing_docs))]
#![cfg(windows)]

mod private;
mod screen;

use screen::{LEFT, Session, UP};

const OLDMOON: &str = env!("CARGO_BIN_EXE_oldmoon");
const LUA4: &str = env!("CARGO_BIN_EXE_lua4");

fn run(script: impl AsRef<[u8]>) -> Session {
    Session::start(LUA4, &["s.lua"], script)
}

#[test]
fn any_bytes_reach_the_screen() {
    // Latin-1, GBK, UTF-8, and UTF-8 that is cut short.
    let script = b"print('caf\xE9') print('\xD6\xD0\xCE\xC4') write(_STDERR, '\xD0\x9B\xD1\x83\xD0\xBD\xD0\xB0\\n') write('end\xC3')";
    let mut session = run(script);
    for text in ["café", "ÖÐÎÄ", "Луна", "endÃ"] {
        session.expect(text);
    }
    assert_eq!(session.status(), Some(0));
}

#[test]
fn a_prompt_appears_before_the_script_waits() {
    let mut session = run(
        "write('name? ') name = read() rest = read() print(strupper(name), strlen(name), rest)",
    );
    session.expect("name? ");
    session.type_in("moon\u{e9}\r\x1a\r");
    for text in ["MOON\u{e9}", "5", "nil"] {
        session.expect(text);
    }
    assert_eq!(session.status(), Some(0));
}

#[test]
fn lines_can_be_edited_and_recalled() {
    let mut session = Session::start(LUA4, &[], "");
    session.expect("Lua 4.0.1");
    for (keys, answer) in
        [(format!("print(6 * ){LEFT}7\r"), "42"), (format!("{UP}{LEFT}0\r"), "420")]
    {
        session.expect(">");
        session.type_in(&keys);
        session.expect(answer);
    }
    session.expect(">");
    session.type_in("exit(3)\r");
    assert_eq!(session.status(), Some(3));
}

#[test]
fn findings_turn_on_colors() {
    let mut session = Session::start(OLDMOON, &["lint", "s.lua"], b"x = 'caf\xE9' .. PI");
    session.expect("removed-global");
    assert_eq!((session.status(), session.obeys_escapes()), (Some(1), true));
}

#[test]
fn run_shows_the_failing_line_and_a_hint() {
    let mut session = Session::start(OLDMOON, &["run", "s.lua"], "x = strln('a')");
    session.expect("`strlen`?");
    assert_eq!(session.status(), Some(1));
}

#[test]
fn ctrl_c_returns_to_the_prompt() {
    let mut session = Session::start(LUA4, &["-i"], "");
    session.expect(">");
    session.type_in("x = 6 print(x * 2) while 1 do end\r");
    session.expect("12");
    session.interrupt_at_work();
    session.expect("error: interrupted!");
    session.expect("\u{20}> ");
    session.type_in("exit(x * 7)\r");
    assert_eq!(session.status(), Some(42));
}

#[test]
fn ctrl_c_stops_any_kind_of_work_and_keeps_the_output() {
    for work in [
        "local n = 0 while 1 do n = n + 1 if n == 1e6 then print('ready') end end",
        "function f(n) return n < 2 and n or f(n - 1) + f(n - 2) end f(20) print('ready') f(99)",
        "print('ready') read()",
        "print('ready') strfind(strrep('a', 5000), 'a*a*a*a*a*(b)%1')",
    ] {
        let mut session = run(format!("writeto('f') write('kept') {work}"));
        session.expect("ready");
        session.interrupt_at_work();
        session.expect("error: interrupted!");
        assert_eq!((session.status(), session.read("f").as_str()), (Some(1), "kept"), "{work}");
    }
}

#[test]
fn ctrl_c_stops_a_loop_of_lua_5() {
    let script = "io.output('f'):write('kept') print('ready') while true do end";
    let mut session = Session::start(OLDMOON, &["run", "--lua", "5", "s.lua"], script);
    session.expect("ready");
    session.interrupt_at_work();
    session.expect("interrupted!");
    assert_eq!((session.status(), session.read("f").as_str()), (Some(1), "kept"));
}

#[test]
fn a_second_ctrl_c_cannot_be_caught() {
    let mut session =
        run("writeto('f') write('kept') while 1 do dostring('print(6 * 7) while 1 do end') end");
    for message in ["error: interrupted!", "interrupted again"] {
        session.expect("42");
        session.interrupt_at_work();
        session.expect(message);
    }
    assert_eq!((session.status(), session.read("f").as_str()), (Some(1), "kept"));
}
