//! The support module beside Lua 5: where its errors point, and the files and tables that both use.

use std::io::{Read, Write};
use std::process::Stdio;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use oldmoon::migrate::Migrator;

use crate::tests::support::{Folder, Outcome, command};

const INTERPRETERS: [&str; 3] = ["lua5.4", "lua5.1", "luajit"];

/// A folder with `code`, as a script of Lua 5 that has `old` from its first line on.
fn with_module(code: &str) -> Folder {
    let module = Migrator::new().support_module();
    let script = format!("local old = require '{}'; {code}", module.name());
    Folder::new().with(&module.file_name(), module.source()).with("main.lua", script)
}

fn run_on_each(code: &str) -> [Outcome; 3] {
    INTERPRETERS.map(|interpreter| with_module(code).run(interpreter, &["main.lua"], ""))
}

#[track_caller]
fn check(code: &str, expected: &str) {
    for outcome in run_on_each(code) {
        assert_eq!(outcome.success().trim_end(), expected, "{code}");
    }
}

#[test]
#[rustfmt::skip]
fn an_error_has_the_scripts_line_and_the_variables_name() {
    for (mistake, message) in [
        ("x = 'hi ' .. old.text(player.nmae)", "attempt to concatenate a nil value (field 'nmae')"),
        ("x = old.text(player.name) .. old.text(titel)", "attempt to concatenate a nil value (global 'titel')"),
        ("local n; x = old.text(n) .. '!'", "attempt to concatenate a nil value (local 'n')"),
        ("x = old.text(player.name) .. old.text((print()))", "attempt to concatenate a nil value"),
        ("x = old.float(player.levle) * 2", "attempt to perform arithmetic on a nil value (field 'levle')"),
        ("old.getn(nil)", "bad argument #1 to `getn' (table expected, got nil)"),
        ("old.read('*z')", "bad argument #1 to `read' (invalid format)"),
        ("old.sort({{}, {}})", "attempt to compare two table values"),
        ("old.call(player.greet, {})", "attempt to call a nil value"),
        ("for _ in old.pairs(player.items) do end", "`for' table must be a table"),
    ] {
        for outcome in run_on_each(&format!("player = {{name = 'Ada'}}\n{mistake}")) {
            let stderr = outcome.failure(1);
            assert!(stderr.lines().next().unwrap().ends_with(&format!(": main.lua:2: {message}")), "{stderr}");
        }
    }
}

#[test]
fn a_handler_gets_the_old_words_and_the_traceback_has_the_line() {
    let code = "t = {}\nold.call(function() x = 'a' .. old.text(t.b) end, {}, 'x')";
    for outcome in run_on_each(code) {
        let stderr = outcome.failure(0);
        let start =
            "error: attempt to concat field `b' (a nil value)\nstack traceback:\n\tmain.lua:2:";
        assert!(stderr.starts_with(start) && !stderr.contains("oldmoon"), "{stderr}");
    }
    check("print(select(2, pcall(function() old.error('locked') end)))", "locked");
}

#[test]
fn a_nil_operand_still_reaches_a_metamethod() {
    let code = "local t = setmetatable({}, {__concat = function(a, b) return type(a) .. type(b) end})
        print(old.text(nil) .. t, t .. old.text(nil), (pcall(function() return nil .. 'a' end)), getmetatable(nil))";
    check(code, "niltable\ttablenil\tfalse\tnil");
}

/// Each line has two numbers. `old.read` takes the first, after a long run of both.
#[test]
#[rustfmt::skip]
fn lua_5_reads_on_from_where_read_has_stopped() {
    let sources = if cfg!(unix) { &["data", "|cat data"][..] } else { &["data"] };
    for source in sources {
        for rest in ["io.read()", "io.read('*n')", "file:read(3)", "io.lines()()", "file:lines()()"] {
            let code = format!(
                "local stock = io.read
                 old.writeto('data') for i = 1, 900 do io.write(i, ',', 1000 - i, '\\n') end old.writeto()
                 local file = old.readfrom('{source}')
                 for i = 1, 499 do assert(old.read('%d+{{,}}') + old.read('%d+{{\\n}}') == 1000) end
                 print(old.read('%d+{{,}}'), {rest}, old.read('{{%s*}}%d+'))
                 old.readfrom() print(io.read == stock)"
            );
            check(&code, "500\t500\t501\ntrue");
        }
    }
}

#[test]
fn a_function_of_lua_5_that_was_kept_can_take_turns_with_read() {
    let code =
        "old.writeto('data') for i = 1, 900 do io.write(i, ',', 1000 - i, '\\n') end old.writeto()
        old.readfrom('data')
        local read, sum = io.read, 0
        for i = 1, 900 do sum = sum + old.read('%d+{,}') + read() end
        old.print(sum)";
    check(code, "900000");
}

/// As a host in C does, these go to the file itself, whatever the module does to `io`.
#[test]
#[cfg(unix)]
#[rustfmt::skip]
fn a_function_of_lua_5_that_was_kept_finds_the_file_in_place() {
    for formats in ["'*w'", "'*n'", "'{%s*}%d+'", "'{%s*}%d', '%d+'", "'%s*', '*n', 0", "'{%s?}%d?%d+'"] {
        let code = format!(
            "local read, seek = io.read, io.stdin.seek
             old.writeto('data') for i = 10001, 19000 do io.write(i, ' ') end old.writeto()
             local file = old.readfrom('data')
             for i = 1, 8000 do old.read({formats}) end
             print(seek(file), read(6), old.read('*w'), io.read == read)"
        );
        check(&code, "47999\t 18001\t18002\ttrue");
    }
}

/// The piece that `old.read` has kept would give `1`, and so would a look at that many bytes.
#[test]
fn read_notices_that_the_file_has_been_moved() {
    for (call, expected) in [("'*w'", "12"), ("'*n'", "12"), ("'*w', '*w'", "12\t3")] {
        let code = format!(
            "old.writeto('data') io.write('1 1 1 1 12 3 ') old.writeto()
             local file = old.readfrom('data')
             old.read('*w') file:seek('cur', 6) print(old.read({call}))"
        );
        check(&code, expected);
    }
}

/// The values are what Lua 4.0.1 reads.
#[test]
fn a_pipe_gives_numbers_as_scanf_does_and_then_the_next_byte() {
    let code = "for i = 1, 9 do old.write(old.read('*n'), '|') end print(io.read())";
    let input = " 12\n-0 0.125 -.5 007 5. 1e3 0x1F 12345678901234567;rest\n";
    for interpreter in INTERPRETERS {
        let outcome = with_module(code).run(interpreter, &["main.lua"], input);
        let expected = "12|-0|0.125|-0.5|7|5|1000|31|1.234567890123457e+16|;rest";
        assert_eq!(outcome.success().trim_end(), expected);
    }
}

#[test]
fn read_waits_for_no_more_of_a_stream_than_it_needs() {
    let folder = with_module("for i = 1, 300 do old.write(old.read('[^;]*{;}')) old.flush() end");
    let mut command = command("lua5.4");
    command
        .arg("main.lua")
        .current_dir(folder.path(""))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (mut requests, mut replies) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut reply = [0; 4];
        let ask =
            |_| requests.write_all(b"ping;").is_ok() && replies.read_exact(&mut reply).is_ok();
        sender.send((0..300).all(ask))
    });
    let outcome = receiver.recv_timeout(Duration::from_secs(60));
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!(outcome, Ok(true));
}

#[test]
fn a_traversal_follows_the_changes_since_the_last() {
    let code = "local t = {}
        for round = 1, 400 do
          for change = 1, round % 23 do
            local number = (round * 37 + change * 11) % 60
            t[number % 3 == 0 and number or 'k' .. number] = (round + change) % 5 > 1 and round or nil
          end
          local count, last = 0, -1
          for _ in pairs(t) do count = count + 1 end
          for key, value in old.pairs(t) do
            assert(value == t[key] and (type(key) == 'string' and type(last) == 'number' or last < key))
            count, last = count - 1, key
          end
          assert(count == 0)
        end
        print('in order')";
    check(code, "in order");
}

#[test]
fn a_loop_stays_raw_if_its_table_gets_a_method() {
    let code = "local tag, t = old.newtag(), {a = 1, b = 2, c = 3}
        old.settagmethod(tag, 'gettable', function() return 'method' end)
        for _ = 1, 3 do for _ in old.pairs(t) do end end
        for key, value in old.pairs(t) do old.settag(t, tag) io.write(key, value) end";
    check(code, "a1b2c3");
}
