//! The command lines of `lua4` and `lua3`. The expected results are the originals'.

use super::support::{Folder, LUA3, LUA4, Outcome};

fn with_files(program: &str, arguments: &[&str], input: &str) -> Outcome {
    let folder = Folder::new()
        .with("a.lua", "#!/usr/bin/env lua\nx = (x or '') .. 'a'")
        .with("show.lua", "print(x)")
        .with(
            "args.lua",
            "print(arg.n, arg[0], arg[1], arg[2]) local all = getargs() print(all.n, all[1])",
        )
        .with("bad.lua", "error('no')");
    folder.run(program, arguments, input)
}

#[test]
fn arguments_take_effect_from_left_to_right() {
    for program in [LUA4, LUA3] {
        let arguments = ["x=1=", "a.lua", "-e", "x = x .. 'e'", "-", "show.lua"];
        assert_eq!(with_files(program, &arguments, "x = x .. '-'").success(), "1=ae-\n");
        assert_eq!(with_files(program, &[], "print(arg)").success(), "nil\n");
    }
}

#[test]
fn f_passes_on_the_rest() {
    let outcome = with_files(LUA4, &["-s100", "-c", "-f", "args.lua", "-v", "y=2"], "");
    assert_eq!(outcome.success(), "2\targs.lua\t-v\ty=2\n6\t-s100\n");
}

#[test]
fn versions() {
    assert_eq!(
        with_files(LUA4, &["-v"], "").success(),
        "Lua 4.0.1  Copyright (C) 1994-2000 TeCGraf, PUC-Rio\n"
    );
    assert!(
        with_files(LUA3, &["-d", "-v"], "")
            .success()
            .starts_with("Lua 3.2.2  Copyright (C) 1994-1999")
    );
}

#[test]
fn interactive_mode_goes_on_after_an_error() {
    let input = "x = 1 + \\\n2\nerror('no')\n_PROMPT = '? ' print(read())\ndata\nprint(x)";
    for program in [LUA4, LUA3] {
        let outcome = with_files(program, &["-i"], input);
        assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(0), "> > > data\n? 3\n\n"));
        assert!(outcome.stderr.contains("error: no\n"));
        assert_eq!(with_files(program, &["-q"], input).stdout, "data\n3\n\n");
    }
}

#[test]
fn exit_statuses() {
    for (arguments, input, status, message) in [
        (&["bad.lua", "-e", "exit(9)"][..], "", 1, "error: no\n"),
        (
            &["absent.lua"],
            "",
            1,
            "lua: cannot execute file absent.lua: No such file or directory\n",
        ),
        (&["-e", "x ="], "", 1, "lua: error running argument `x ='\n"),
        (&["-e"], "", 1, "usage: lua [options]"),
        (&["-f"], "", 1, "usage: lua [options]"),
        (&["-x"], "", 1, "usage: lua [options]"),
        (&["-s0"], "", 1, "lua: invalid stack size ('0')\n"),
        (&["-c", "-s9"], "", 1, "lua: stack size (`-s') must be the first option\n"),
        (&["-e", "exit(258)"], "", if cfg!(windows) { 258 } else { 2 }, ""),
        (&["-e", "exit()"], "", 0, ""),
        (&["-"], "error('no')", 0, "error: no\n"),
    ] {
        let stderr = with_files(LUA4, arguments, input).failure(status);
        assert!(stderr.contains(message), "{arguments:?}: {stderr}");
    }
    assert_eq!(with_files(LUA3, &["-e", "exit()"], "").status, Some(1));
    assert!(with_files(LUA3, &["-f", "a.lua"], "").failure(1).contains("usage"));
}
