//! Output is written in program order, and never lost without a word.

use super::support::{Folder, OLDMOON, run};

#[test]
fn output_comes_before_a_childs() {
    let script = r#"
        write("1") execute("printf 2") write("3")
        writeto("|cat") write("5") write(_STDOUT, "4") writeto()
        writeto("f") write("6") os.execute("cat f")"#;
    assert_eq!(run(&[], script).success(), "123456");
}

#[test]
fn files_left_open_are_written_however_the_script_ends() {
    for (ending, status) in [("", 0), ("exit(4)", 4), ("os.exit(5)", 5), ("error('x')", 1)] {
        let folder = Folder::new().with(
            "s.lua",
            format!("writeto('f') write('kept') writeto('|cat > p') write('too') {ending}"),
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

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_told_to_the_script_or_else_to_the_user() {
    let told = "writeto('/dev/full') print(write(strrep('x', 1e6))) write('x') print(writeto()) print(_OUTPUT == _STDOUT)";
    let failure = "nil\tNo space left on device\t28\n";
    assert_eq!(run(&[], told).success(), format!("{failure}{failure}1\n"));
    let untold = run(&[], "writeto('/dev/full') write('x')").failure(1);
    assert_eq!(untold, "oldmoon: cannot write to /dev/full: No space left on device\n");
}

#[test]
fn a_reader_that_leaves_ends_the_script_quietly() {
    for script in ["while 1 do print('y') end", "while 1 do write('y\\n') end"] {
        assert_eq!(
            Folder::new().with("s.lua", script).shell("$OLDMOON run s.lua | head -1").success(),
            "y\n"
        );
    }
}

#[test]
fn dropped_handles_make_room_for_new_ones() {
    let folder =
        Folder::new().with("s.lua", "for i = 1, 500 do assert(writeto('f')) end print('done')");
    assert_eq!(folder.shell("ulimit -n 24; $OLDMOON run s.lua").success(), "done\n");
}

#[test]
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
