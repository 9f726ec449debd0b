//! The command line of `oldmoon run`.

use super::support::{Folder, OLDMOON, run};

#[test]
fn arguments_arrive_in_arg_untouched() {
    let folder =
        Folder::new().with("s.lua", "print(arg.n, arg[0], arg[1], arg[2], arg[3], arg[4])");
    let outcome = folder.run(OLDMOON, &["run", "s.lua", "--lua", "-l", "--", "a b"], "");
    assert_eq!(outcome.success(), "4\ts.lua\t--lua\t-l\t--\ta b\n");
    // On Windows, this takes the code page to be 1252.
    let latin1 = if cfg!(windows) { "\u{e9}" } else { "\"$(printf '\\351')\"" };
    let outcome = folder.shell(&format!("$OLDMOON run s.lua {latin1}"));
    assert_eq!(outcome.success(), "1\ts.lua\t\u{e9}\tnil\tnil\tnil\n");
}

#[test]
fn a_lua_5_script_also_gets_them_as_dots() {
    let outcome = Folder::new().run(
        OLDMOON,
        &["run", "--lua", "5", "-", "a", "b"],
        "#!/bin/x\nprint(arg.n, ...)",
    );
    assert_eq!(outcome.success(), "2\ta\tb\n");
}

#[test]
fn preludes_run_first_and_in_order() {
    let folder = Folder::new()
        .with("a.lua", "x = 'a'")
        .with("b.lua", "x = x .. 'b'")
        .with("bad.lua", "error('no')");
    assert_eq!(
        folder.run(OLDMOON, &["run", "-l", "a.lua", "-l", "b.lua", "-"], "print(x)").success(),
        "ab\n"
    );
    let outcome = folder.run(OLDMOON, &["run", "-l", "bad.lua", "-"], "print('ran')");
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(1), ""));
}

#[test]
fn a_script_that_cannot_be_read_is_an_error() {
    let message = |path: &str| Folder::new().run(OLDMOON, &["run", path], "").failure(1);
    assert_eq!(
        message("absent.lua"),
        "oldmoon: cannot read absent.lua: No such file or directory\n"
    );
    let cause = if cfg!(windows) { "Permission denied" } else { "Is a directory" };
    assert_eq!(message("."), format!("oldmoon: cannot read .: {cause}\n"));
}

#[test]
fn a_usage_mistake_exits_with_2() {
    for (arguments, cause) in [
        (&["run"][..], "<SCRIPT>"),
        (&["run", "--lua", "6", "s.lua"], "must be one of 2.5, 3.0, 3.1, 3.2, 4.0, 5"),
        (&["run", "--fast", "s.lua"], "--fast"),
        (&["walk"], "walk"),
    ] {
        assert!(
            Folder::new().run(OLDMOON, arguments, "").failure(2).contains(cause),
            "{arguments:?}"
        );
    }
}

#[test]
fn io_and_os_are_there_until_assigned_and_never_listed() {
    let script = "
        for name, _ in globals() do assert(name ~= 'io' and name ~= 'os') end
        print(type(io), type(os), io.open('f', 'w'):close(), os.date('!*t', 0).year / 2)
        io, os = nil, 5
        print(io, os)";
    assert_eq!(run(&[], script).success(), "table\ttable\t1\t985\nnil\t5\n");
}

#[test]
fn the_integer_format_stops_at_a_point() {
    let script = "print(io.read('i', '*i', 1, 'i', 'i')) print(io.openx == io.open)";
    let outcome = Folder::new().with("s.lua", script).run(
        OLDMOON,
        &["run", "--lua", "5", "s.lua"],
        " -12 3.5 x",
    );
    assert_eq!(outcome.success(), "-12\t3\t.\t5\tnil\ntrue\n");
}

/// Lua 4.0.1 prints 10 with glibc. This is no case because migrated code is left to multiply.
#[test]
#[cfg_attr(not(all(unix, target_env = "gnu")), ignore = "needs glibc")]
fn a_square_is_rounded_as_by_the_c_library() {
    let script = "local differences = 0
        for i = 1, 20000 do
          local x = i / 7
          if x ^ 2 ~= x * x then differences = differences + 1 end
        end
        print(differences)";
    assert_eq!(run(&[], script).success(), "10\n");
}

#[test]
fn the_trees_settings_choose_the_dialect_unless_a_flag_does() {
    let folder = Folder::new()
        .with("tree/oldmoon.toml", "lua = \"3.2\"\nignore = [\"pragma\"]")
        .with("tree/deep/s.lua", "print(_VERSION)");
    let version = |command: &str| folder.shell(command).success()[..7].to_owned();
    assert_eq!(version("$OLDMOON run tree/deep/s.lua"), "Lua 3.2");
    assert_eq!(version("cd tree/deep && $OLDMOON run - < s.lua"), "Lua 3.2");
    assert_eq!(version("$OLDMOON run --lua 3.1 tree/deep/s.lua"), "Lua 3.1");
    assert_eq!(version("cd tree && lua4 deep/s.lua"), "Lua 4.0");

    let folder = folder.with("tree/oldmoon.toml", "lua = \"3.3\"");
    let message = folder.shell("$OLDMOON run tree/deep/s.lua").failure(2);
    assert!(message.contains("oldmoon.toml") && message.contains("must be one of"), "{message}");
    folder.shell("$OLDMOON run --lua 4.0 tree/deep/s.lua").success();
}
