//! `cmd.exe`, pipes and the standard streams.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};

use crate::tests::support::{Folder, LUA4, OLDMOON, run, text};

fn start(script: &str) -> Child {
    let mut command = Command::new(LUA4);
    command.args(["-e", script]).stdin(Stdio::piped()).stdout(Stdio::piped());
    command.stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn the_standard_streams_are_in_text_mode() {
    let mut command = Command::new(LUA4);
    command.args(["-e", r"s = read('*a') print(strlen(s)) write(s) write(_STDERR, 'e\n')"]);
    let output = Folder::new().raw_output(command, "a\r\nb\nc\rd\x1aunread");
    assert_eq!([&output.stdout[..], &output.stderr], [&b"7\r\na\r\nb\r\nc\rd"[..], b"e\r\n"]);
}

#[test]
fn a_status_has_all_its_bits() {
    let script =
        r#"print(execute("exit 3"), execute('lua4 -e "exit(70000)"'), os.execute("exit 4"))"#;
    assert_eq!(run(&[], script).success(), "3\t70000\tnil\texit\t4\n");
    assert_eq!(run(&[], "exit(-1)").status, Some(-1));
}

#[test]
fn a_command_has_the_shells_own_quoting() {
    let script = r#"execute([[lua4 -f "my args.lua" "a & b" c^&d \"e\" 'f g' %OLDMOON_UNSET]])"#;
    let folder = Folder::new()
        .with("s.lua", script)
        .with("my args.lua", "for i = 1, 5 do write('<', arg[i], '>') end");
    assert_eq!(folder.run(LUA4, &["s.lua"], "").success(), r#"<a & b><c&d><"e"><'f><g'>"#);
}

#[test]
fn output_comes_before_a_childs() {
    let script = r#"
        write("1") execute('lua4 -e "write(2)"') write("3")
        writeto('|lua4 -e "write(read())"') write("5") write(_STDOUT, "4") writeto()
        writeto("f") write("6") os.execute([[lua4 -e "readfrom('f') write(read())"]])"#;
    assert_eq!(run(&[], script).success(), "123456");
}

#[test]
fn a_child_inherits_no_open_file() {
    let script = r#"
        local file = openfile("f", "w")
        writeto('|lua4 -e "read()"') closefile(file) print(type(remove("f")))"#;
    assert_eq!(run(&[], script).success(), "userdata\n");
}

#[test]
fn a_reader_that_leaves_ends_the_script_quietly() {
    let mut child = start("while 1 do print('y') end");
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), text(&output.stderr)), (Some(141), String::new()));
}

#[test]
fn a_standard_output_that_cannot_be_written_is_reported() {
    let folder = Folder::new().with("s.lua", "print('lost')");
    for (command, status) in [("run", 1), ("lint", 2)] {
        let read_only = File::open(folder.path("s.lua")).unwrap();
        let mut oldmoon = Command::new(OLDMOON);
        oldmoon.arg(command).arg(folder.path("s.lua")).stdout(read_only);
        let output = oldmoon.output().unwrap();
        assert!(text(&output.stderr).starts_with("oldmoon: cannot write to standard output: "));
        assert_eq!(output.status.code(), Some(status));
    }
}

/// Nothing follows the question until the script has answered, so a reader that looked one byte
/// too far would wait for ever.
#[test]
fn a_completed_pattern_does_not_block() {
    let mut child = start("print(read('%a+:')) flush()");
    child.stdin.as_mut().unwrap().write_all(b"name:").unwrap();
    let answer = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(answer.unwrap().unwrap(), "name:");
    assert!(child.wait().unwrap().success());
}
