//! What the commands that a script starts inherit, and what they leave behind.

use super::support::{Folder, run};

#[test]
fn output_comes_before_a_childs() {
    let script = r#"
        write("1") execute("printf 2") write("3")
        writeto("|cat") write("5") write(_STDOUT, "4") writeto()
        writeto("f") write("6") os.execute("cat f")"#;
    assert_eq!(run(&[], script).success(), "123456");
}

#[test]
fn a_child_inherits_none_of_our_descriptors() {
    let script =
        "writeto('f') readfrom('|true') writeto('|cat') io.tmpfile() execute('ls /dev/fd')";
    let folder = Folder::new().with("s.lua", script);
    assert_eq!(folder.shell("$OLDMOON run s.lua").success(), folder.shell("ls /dev/fd").success());
}

#[test]
fn a_child_can_die_of_the_signals_that_we_handle() {
    let signals = [libc::SIGINT, libc::SIGPIPE, libc::SIGPROF, libc::SIGXFSZ];
    for signal in signals {
        let script = format!("print(os.execute('ulimit -c 0; kill -{signal} $$'))");
        assert_eq!(run(&[], script).success(), format!("nil\tsignal\t{signal}\n"));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn statuses_arrive_although_the_parent_ignored_them() {
    let folder =
        Folder::new().with("s.lua", "print(execute('exit 3'), io.popen('exit 4'):close())");
    let outcome = folder.shell("env --ignore-signal=CHLD $OLDMOON run s.lua");
    assert_eq!(outcome.success(), "768\tnil\texit\t4\n");
}

#[test]
fn a_child_is_reaped_while_its_pipe_is_still_open() {
    // A zombie can still be signalled.
    let script = "
        readfrom('|echo $$')
        execute('while kill -0 ' .. read() .. ' 2>/dev/null; do sleep 0.01; done')
        print(_INPUT:close())";
    assert_eq!(run(&[], script).success(), "1\texit\t0\n");
}

#[test]
fn a_command_that_has_stopped_reading_is_told_to_the_script_or_else_to_the_user() {
    let dead_pipe =
        "writeto('|exec <&-; : > closed') execute('until [ -e closed ]; do sleep 0.01; done')";
    let told = run(&[], format!("{dead_pipe} write('x') print(writeto())"));
    assert_eq!(told.success(), "nil\tBroken pipe\t32\n");
    assert!(run(&[], format!("{dead_pipe} write('x')")).failure(1).ends_with(": Broken pipe\n"));
}

#[cfg(target_os = "linux")]
#[test]
fn a_shell_that_cannot_start_has_exited_with_127() {
    assert_eq!(run(&[], "print(execute(strrep(' ', 1e7)) / 256)").success(), "127\n");
}

/// As C's `system` does. Lua 4.0.1 prints the same.
#[test]
fn a_command_cannot_interrupt_the_script_that_waits_for_it() {
    assert_eq!(run(&[], "print(execute('kill -INT $PPID')) print('on')").success(), "0\non\n");
}
