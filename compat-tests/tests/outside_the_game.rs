//! The flags of `oldmoon run` for scripts that were written for a host.

use super::support::{Folder, OLDMOON, Outcome, run, symlink};

const DIALECTS: [&str; 6] = ["2.5", "3.0", "3.1", "3.2", "4.0", "5"];

/// A sandbox in `box`, with a secret beside it and two links to that. Wine cannot make those.
fn folder_with_secret() -> Folder {
    let folder = Folder::new().with("secret", "print('leaked')").with("box/sub/own", "own");
    if cfg!(unix) {
        symlink(folder.path("secret"), folder.path("box/link")).unwrap();
        symlink("..", folder.path("box/up")).unwrap();
    }
    folder
}

fn sandboxed(folder: &Folder, dialect: &str, script: &str) -> Outcome {
    folder.run(OLDMOON, &["run", "--lua", dialect, "--sandbox", "box", "-"], script)
}

#[test]
fn a_sandbox_has_its_own_files() {
    for dialect in DIALECTS {
        let folder = folder_with_secret();
        let script = "readfrom('sub/../sub/own') writeto('copy') write(read()) writeto() rename('copy', 'sub/copy')";
        sandboxed(&folder, dialect, script).success();
        assert_eq!(folder.read("box/sub/copy"), "own");
    }
}

/// The errors are Lua 4.0.1's.
#[test]
#[cfg_attr(windows, ignore = "the errors are POSIX's")]
fn a_final_slash_names_a_folder() {
    let folder = folder_with_secret();
    for root in [String::new(), format!("{}/", folder.path("box").display())] {
        for call in [
            "remove('@/')",
            "remove('@/.')",
            "rename('@/', 'new')",
            "rename('@', '@2/')",
            "readfrom('@/')",
        ] {
            let script = format!("print({})", call.replace('@', &format!("{root}sub/own")));
            assert_eq!(
                sandboxed(&folder, "4.0", &script).success(),
                "nil\tNot a directory\t20\n",
                "{script}"
            );
        }
    }
    assert_eq!(folder.read("box/sub/own"), "own");
}

#[test]
#[cfg_attr(windows, ignore = "Wine cannot make links")]
fn an_absolute_name_may_take_the_link_that_the_sandbox_was_given_by() {
    let folder = folder_with_secret();
    symlink("box", folder.path("way")).unwrap();
    let way = folder.path("way").display().to_string();
    let script =
        format!("readfrom('{way}/sub/own') write(read(), type(readfrom('{way}/../secret')))");
    let folder = folder.with("s.lua", script);
    for command in
        ["$OLDMOON run --sandbox way s.lua", "cd way && $OLDMOON run --sandbox . ../s.lua"]
    {
        assert_eq!(folder.shell(command).success(), "ownnil", "{command}");
    }
}

#[test]
#[cfg_attr(windows, ignore = "Wine cannot make links; see windows::sandbox")]
fn no_name_leaves_a_sandbox() {
    let folder = folder_with_secret();
    let absolute = folder.path("secret");
    for dialect in DIALECTS {
        let mut script =
            String::from("function refused(x, why) write(type(x), ' ', type(why), ' ') end\n");
        let mut count = 0;
        for name in
            ["../secret", "sub/../../secret", "link", "up/secret", absolute.to_str().unwrap()]
        {
            for call in [
                "readfrom(@)",
                "writeto(@)",
                "appendto(@)",
                "io.open(@, 'w')",
                "os.rename('sub/own', @ .. '/x')",
            ] {
                script += &format!(
                    "x, why = {} refused(x, why)\n",
                    call.replace('@', &format!("'{name}'"))
                );
                count += 1;
            }
        }
        script += "remove('../secret') remove('up/secret') rename('up/secret', 'got') rename('sub/own', '../out')";
        assert_eq!(
            sandboxed(&folder, dialect, &script).success(),
            "nil string ".repeat(count),
            "{dialect}"
        );
        assert_eq!(sandboxed(&folder, dialect, "dofile('link')").stdout, "");
    }
    assert_eq!([folder.read("secret"), folder.read("box/sub/own")], ["print('leaked')", "own"]);
}

#[test]
fn a_sandbox_has_no_processes_or_environment() {
    let folder = folder_with_secret();
    for dialect in DIALECTS {
        for call in [
            "readfrom('|echo > ran')",
            "execute('echo > ran')",
            "os.execute('echo > ran')",
            "io.popen('echo > ran')",
        ] {
            let script = format!("x, why = {call} write(type(x), ' ', type(why))");
            assert_eq!(
                sandboxed(&folder, dialect, &script).success(),
                "nil string",
                "{dialect} {call}"
            );
        }
        let script = "a, b = getenv('PATH'), os.getenv('PATH') write(type(a), type(b))";
        assert_eq!(sandboxed(&folder, dialect, script).success(), "nilnil");
    }
    assert!(!folder.path("ran").exists() && !folder.path("box/ran").exists());
}

#[test]
fn a_sandbox_has_no_way_round() {
    let folder = folder_with_secret().with("box/module.lua", "return 'found'");
    let script = r#"
        print(ffi, jit or setlocal, type(debug) == "table", package.loaded.debug, (package.loadlib("libc.so.6", "*")))
        print((pcall(require, "ffi")), (pcall(require, "debug")), (pcall(require, "up.secret")), (require("module")))
        local binary = string.dump(function() end)
        io.open("binary", "wb"):write(binary):close()
        print((load(binary, "b", "b")), (loadfile("binary", "b")), (pcall(dofile, "binary")), ((loadstring or load)(binary)))
        print(getfenv == nil or getfenv(print) == _G and getfenv(0) == _G and getfenv(io.open) == _G)"#;
    let expected =
        "nil\tnil\tfalse\tnil\tnil\nfalse\tfalse\tfalse\tfound\nnil\tnil\tfalse\tnil\ntrue\n";
    assert_eq!(sandboxed(&folder, "5", script).success(), expected);

    let script = r#"print(package, ffi, require, load, string, dofile("binary"))"#;
    assert!(sandboxed(&folder, "4.0", script).stdout.starts_with("nil\tnil\tnil\tnil\tnil\tnil\t"));
}

#[test]
fn the_debug_library_shows_nothing_of_the_runtime() {
    let script = r#"
        function look()
          for level = 0, 50 do
            local info = getinfo(level)
            if not info then return end
            local name = getlocal(level, 1)
            write(info.what, ":", name or "-", " ")
          end
        end
        call(foreach, {{1}, look})"#;
    let outcome = sandboxed(&folder_with_secret(), "4.0", script);
    assert_eq!(outcome.success(), "C:- Lua:level C:- C:- main:- ");
}

#[test]
fn a_sandbox_must_exist() {
    let message = run(&["--sandbox", "nowhere"], "").failure(2);
    assert_eq!(message, "oldmoon: cannot use nowhere as the sandbox: No such file or directory\n");
}

#[test]
fn a_limit_is_named_and_output_is_kept() {
    for (flags, name) in
        [(["--time-limit", "0.2"], "time limit"), (["--memory-limit", "8M"], "memory limit")]
    {
        let outcome = run(&flags, "write('before') while 1 do t = {t} end");
        assert_eq!(outcome.stdout, "before");
        assert!(outcome.failure(1).contains(name));
    }
    run(&["--memory-limit", "lots"], "").failure(2);
    run(&["--time-limit", "0"], "").failure(2);
}

#[test]
#[cfg_attr(windows, ignore = "needs `mkfifo`; see windows::sandbox")]
fn output_is_kept_when_the_time_limit_has_to_end_the_process() {
    let script = "writeto('f') _OUTPUT:setvbuf('full') write('kept') print('too') readfrom('fifo')";
    let folder = Folder::new().with("s.lua", script);
    let outcome = folder.shell("mkfifo fifo; $OLDMOON run --time-limit 1 s.lua");
    assert_eq!([folder.read("f"), outcome.stdout.clone()], ["kept", "too\n"]);
    assert!(outcome.failure(1).contains("time limit"));
}

#[test]
fn the_limits_hold_inside_the_library() {
    // On Windows a command gives the endless input, and must have time to start.
    let seconds = if cfg!(unix) { "0.2" } else { "3" };
    for (flags, script, name) in [
        (["--time-limit", seconds], "readfrom(ENDLESS) read('{.*}')", "time limit"),
        (
            ["--time-limit", "0.2"],
            "string.find(('a'):rep(99), ('a*'):rep(20) .. 'b')",
            "time limit",
        ),
        (
            ["--time-limit", "0.2"],
            "pcall(debug.sethook) if jit then pcall(jit.on) end while 1 do end",
            "time limit",
        ),
        (["--memory-limit", "8M"], "readfrom(ENDLESS) pcall(read, '*a')", "memory limit"),
    ] {
        let endless = r#"[[|lua4 -e "while 1 do write(strrep('x', 65536)) end"]]"#;
        let script = script.replace("ENDLESS", if cfg!(unix) { "'/dev/zero'" } else { endless });
        assert!(
            run(&[&flags[..], &["--lua", "5"]].concat(), &script).failure(1).contains(name),
            "{script}"
        );
    }
}

#[test]
fn missing_functions_are_logged_and_counted() {
    let script =
        "Say('hi\\n\\27', 3, {})\nfunction f()\n  return Roll(6), Say()\nend\nprint(Say, f())";
    let outcome = run(&["--stub-missing"], script);
    assert_eq!((outcome.status, &*outcome.stdout), (Some(0), "nil\tnil\tnil\n"));
    let expected = r#"stub: s.lua:1: Say("hi\n\x1b", 3, table)
stub: s.lua:3: Roll(6)
stub: s.lua:3: Say()
calls of undefined globals:
      2  Say
      1  Roll
"#;
    assert_eq!(outcome.stderr, expected);
}

#[test]
fn only_globals_are_stubbed() {
    let message = run(&["--stub-missing"], "local f f()").failure(1);
    assert!(message.starts_with("error: attempt to call local `f' (a nil value)"), "{message}");
}

#[test]
fn windows_files_are_found_and_translated() {
    let script = r#"dofile("SCRIPTS\\lib.lua") readfrom("data.TXT") writeto("scripts\\Out") write(name, read("*a"))"#;
    let folder = Folder::new()
        .with("Scripts/Lib.Lua", "name = 'x\\n'")
        .with("Data.txt", "a\r\nb\r\n")
        .with("s.lua", script);
    for flags in [&["--windows-files"][..], &["--windows-files", "--sandbox", "."]] {
        folder.run(OLDMOON, &[&["run"], flags, &["s.lua"]].concat(), "").success();
        assert_eq!(folder.read("Scripts/Out"), "x\r\na\r\nb\r\n");
        std::fs::remove_file(folder.path("Scripts/Out")).unwrap();
    }
}
