//! Output is written in program order, and never lost without a word.

use super::support::{Folder, OLDMOON, run};

#[test]
fn files_left_open_are_written_however_the_script_ends() {
    for (ending, status) in [("", 0), ("exit(4)", 4), ("os.exit(5)", 5), ("error('x')", 1)] {
        let folder = Folder::new().with(
            "s.lua",
            format!(r#"writeto('f') write('kept') writeto([[|lua4 -e "write(read())" > p]]) write('too') {ending}"#),
        );
        assert_eq!(folder.run(OLDMOON, &["run", "s.lua"], "").status, Some(status));
        assert_eq!([folder.read("f"), folder.read("p")], ["kept", "too"]);
    }
}

#[test]
fn nothing_catches_an_exit() {
    for (version, script) in [
        ("4.0", "call(dostring, {'exit(3)'}, 'x') print('after')"),
        ("4.0", "_ERRORMESSAGE = function() exit(3) end dostring('x = = 1') print('after')"),
        ("5", "pcall(pcall, os.exit, 3) print('after')"),
        (
            "5",
            "coroutine.resume(coroutine.create(function() pcall(os.exit, 3) end)) print('after')",
        ),
    ] {
        let outcome = run(&["--lua", version], script);
        assert_eq!(
            (outcome.status, &*outcome.stdout, &*outcome.stderr),
            (Some(3), "", ""),
            "{script}"
        );
    }
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs /dev/full")]
fn a_full_disk_is_told_to_the_script_or_else_to_the_user() {
    let told = "writeto('/dev/full') print(write(strrep('x', 1e6))) write('x') print(writeto()) print(_OUTPUT == _STDOUT)";
    let failure = "nil\tNo space left on device\t28\n";
    assert_eq!(run(&[], told).success(), format!("{failure}{failure}1\n"));
    let untold = run(&[], "writeto('/dev/full') write('x')").failure(1);
    assert_eq!(untold, "oldmoon: cannot write to /dev/full: No space left on device\n");
}

#[test]
#[cfg_attr(windows, ignore = "needs `head`; see windows::commands")]
fn a_reader_that_leaves_ends_the_script_quietly() {
    for round in [
        "print('y')",
        "write('y\\n')",
        "print('y') execute('true')",
        "print('y') readfrom('|true') readfrom()",
        "print('y') seek(_OUTPUT)",
        "print('y') io.stdout:setvbuf('full')",
    ] {
        let folder = Folder::new().with("s.lua", format!("while 1 do {round} end"));
        assert_eq!(folder.shell("$OLDMOON run s.lua | head -1").success(), "y\n", "{round}");
    }
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs /dev/full")]
fn a_reader_that_leaves_hides_no_other_loss() {
    // The last flush meets the dead pipe first, and then the full disk.
    let script = "execute('until test -e gone; do sleep 0.05; done')
        writeto('/dev/full') write('precious') print('y')";
    let folder = Folder::new().with("s.lua", script);
    let outcome = folder.shell("$OLDMOON run s.lua | { exec <&-; touch gone; }");
    assert!(outcome.stderr.contains("cannot write to /dev/full"), "{outcome:?}");
}

#[test]
#[cfg_attr(windows, ignore = "handles have no low limit")]
fn names_match_in_any_case_while_descriptors_run_out() {
    let script = "for i = 1, 100 do assert(write(openfile('LOG', 'a'), 'x')) end";
    let folder = Folder::new().with("s.lua", script).with("log", "");
    folder.shell("ulimit -n 24; $OLDMOON run --windows-files --sandbox . s.lua").success();
    assert_eq!(folder.read("log"), "x".repeat(100));
}

#[test]
#[cfg_attr(windows, ignore = "handles have no low limit")]
fn dropped_handles_make_room_for_new_ones() {
    for opening in
        ["writeto('f')", "readfrom('|true')", "io.tmpfile()", "openfile('e', 'r') and dofile('e')"]
    {
        let script = format!("for i = 1, 100 do assert({opening}) end print('done')");
        let folder = Folder::new().with("s.lua", script).with("e", "");
        assert_eq!(folder.shell("ulimit -n 24; $OLDMOON run s.lua").success(), "done\n");
    }
}

#[test]
#[cfg_attr(windows, ignore = "the name stays free; see windows::files")]
fn a_temporary_name_is_taken_at_once_and_private() {
    let script = r#"
        local a, b = tmpname(), tmpname()
        readfrom("|ls -l " .. a) print(a ~= b, read(10), type(remove(a)), type(remove(b)))"#;
    assert_eq!(run(&[], script).success(), "1\t-rw-------\tuserdata\tuserdata\n");
}

#[test]
fn a_zero_byte_neither_cuts_a_line_nor_a_name() {
    let script = r#"writeto("f") write("a\0b\nc") writeto() readfrom("f") print(strlen(read()), read()) print(readfrom("f\0x"))"#;
    assert_eq!(run(&[], script).success(), "3\tc\nnil\tInvalid argument\t22\n");
}

#[test]
fn a_dropped_handle_is_written_when_it_is_collected() {
    let script =
        "write(openfile('f', 'w'), 'kept') collectgarbage() print(read(openfile('f', 'r')))";
    assert_eq!(run(&[], script).success(), "kept\n");
}

#[test]
#[cfg_attr(windows, ignore = "cmd.exe cannot close a stream; see windows::commands")]
fn a_closed_standard_output_is_reported() {
    let folder = Folder::new().with("s.lua", "writeto('f') print('lost') write('kept')");
    let message = "oldmoon: cannot write to standard output: Bad file descriptor\n";
    assert_eq!(folder.shell("$OLDMOON run s.lua >&-").failure(1), message);
    assert_eq!(folder.read("f"), "kept");
    for command in ["lint s.lua", "migrate --out new s.lua", "completions zsh", "--help"] {
        assert_eq!(folder.shell(&format!("$OLDMOON {command} <&- >&-")).failure(2), message);
    }
}

#[test]
#[cfg_attr(windows, ignore = "there is no such limit")]
fn a_limit_on_file_size_is_a_failed_write() {
    let folder = Folder::new().with("s.lua", "writeto('f') print(write(strrep('x', 1e6)))");
    let outcome = folder.shell("ulimit -f 1; $OLDMOON run s.lua");
    assert_eq!(outcome.success(), "nil\tFile too large\t27\n");
}

/// Windows has no such mode for a program to inherit.
#[cfg(unix)]
#[test]
fn streams_that_were_left_non_blocking_lose_nothing() {
    use std::io::{BufRead, BufReader, Write, pipe};
    use std::process::Command;

    use rustix::io::ioctl_fionbio;

    let folder = Folder::new().with("s.lua", "print('ready') flush() write(read('*a'))");
    let ((input, mut to_script), (from_script, output)) = (pipe().unwrap(), pipe().unwrap());
    ioctl_fionbio(&input, true).and(ioctl_fionbio(&output, true)).unwrap();
    let mut child = Command::new(OLDMOON)
        .arg("run")
        .arg(folder.path("s.lua"))
        .stdin(input)
        .stdout(output)
        .spawn()
        .unwrap();
    let (text, mut lines) = ("x".repeat(1 << 20), BufReader::new(from_script).lines());
    assert_eq!(lines.next().unwrap().unwrap(), "ready");
    to_script.write_all(text.as_bytes()).unwrap();
    drop(to_script);
    assert!(lines.next().unwrap().unwrap() == text);
    assert!(child.wait().unwrap().success());
}

#[test]
fn control_characters_in_a_name_do_not_reach_the_terminal() {
    let message = Folder::new().run(OLDMOON, &["run", "a\x1b[2J"], "").failure(1);
    let cause = if cfg!(windows) { "Invalid argument" } else { "No such file or directory" };
    assert_eq!(message, format!("oldmoon: cannot read a\\u{{1b}}[2J: {cause}\n"));
}

#[test]
#[cfg_attr(not(target_os = "linux"), ignore = "needs `ulimit -v`")]
fn threads_that_the_system_refuses_are_an_error() {
    let command = "ulimit -v 1000000; RUST_MIN_STACK=2000000000 $OLDMOON lint .";
    assert!(Folder::new().shell(command).failure(2).starts_with("oldmoon: cannot start threads: "));
}
