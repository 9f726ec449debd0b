//! Temporary files, the clock and locales. Text mode and errors are among the cases, in `windows/`.

use std::process::Command;

use crate::tests::support::{Folder, OLDMOON, run};

/// The original gives a name in the root of the drive, where few users may write.
#[test]
fn a_temporary_name_is_free_and_in_the_temporary_folder() {
    let script = r#"
        local a, b = tmpname(), tmpname()
        print(a ~= b, strfind(a, getenv("TEMP"), 1, 1) == 1, type(readfrom(a)))
        writeto(a) writeto() print(type(rename(a, b)), type(remove(b)))"#;
    assert_eq!(run(&[], script).success(), "1\t1\tnil\nuserdata\tuserdata\n");
}

#[test]
fn a_nameless_file_is_binary_and_leaves_nothing() {
    let script = r#"local f = io.tmpfile() f:write("a\n\26b") print(f:seek("set"), #f:read("a"))"#;
    let folder = Folder::new();
    let mut command = Command::new(OLDMOON);
    command.args(["run", "--lua", "5", "-"]).env("TMP", folder.path(""));
    assert_eq!(folder.run_command(command, script).success(), "0\t4\n");
    assert!(folder.files(".").is_empty());
}

#[test]
fn the_clock_runs_while_the_script_waits() {
    let script = r#"
        local start = clock()
        execute('lua4 -e "while clock() < 0.3 do end"') print(clock() - start >= 0.25)"#;
    assert_eq!(run(&[], script).success(), "1\n");
}

#[test]
fn letters_follow_the_locale() {
    let script = r#"
        print(setlocale("English_United States.1252", "ctype"))
        print(strbyte(strupper("\233")), strfind("\233", "%a"))
        print(setlocale("C", "ctype"), strbyte(strupper("\233")), strfind("\233", "%a"))"#;
    assert_eq!(run(&[], script).success(), "English_United States.1252\n201\t1\t1\nC\t233\tnil\n");
}

#[test]
fn a_script_ends_at_a_ctrl_z() {
    assert_eq!(run(&[], "print(1)\r\n\x1anot Lua").success(), "1\n");
}
