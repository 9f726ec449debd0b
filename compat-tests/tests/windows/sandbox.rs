//! `--sandbox` and the limits.

use std::process::{Command, Stdio};

use crate::tests::support::{Folder, OLDMOON, text};

fn sandboxed(folder: &Folder, script: &str) -> String {
    folder.run(OLDMOON, &["run", "--sandbox", "box", "-"], script).success()
}

fn folder_with_secret() -> Folder {
    Folder::new().with("secret", "hidden").with("box/sub/own", "own")
}

#[test]
fn no_name_leaves_a_sandbox_or_opens_a_device_or_a_stream() {
    let folder = folder_with_secret();
    let (before, full) = (folder.files("."), folder.path("secret").display().to_string());
    let (drive, from_root) = full.split_at(2);
    let outside =
        [full.clone(), format!(r"\\?\{full}"), format!(r"\\.\{full}"), format!("{drive}secret")];
    let others = [
        from_root,
        r"..\secret",
        "../secret",
        r"sub\..\..\secret",
        r".. \secret",
        "CON",
        "nul",
        r"sub\Nul.txt",
        "nul .x",
        "CONOUT$",
        "sub/own:hidden",
        "sub/own::$DATA",
    ];
    for name in outside.iter().map(String::as_str).chain(others) {
        let script = format!(
            "name = [[{name}]] print(readfrom(name)) print(writeto(name)) print(appendto(name))
            print(remove(name)) print(rename('sub/own', name)) print(rename(name, 'got'))"
        );
        let output = sandboxed(&folder, &script);
        let is_refusal = |line: &&str| line.starts_with("nil\t") && line.ends_with("\t13");
        assert_eq!(output.lines().filter(is_refusal).count(), 6, "{name}: {output}");
    }
    assert_eq!(folder.files("."), before);
}

#[test]
fn a_sandbox_has_its_own_files_by_any_spelling() {
    let folder = folder_with_secret().with("box/console", "own");
    let full = folder.path(r"box\sub\own").display().to_string();
    for name in [r"SUB\Own", r".\sub\..\sub/own", "console", &full, &full.to_uppercase()] {
        assert_eq!(
            sandboxed(&folder, &format!("readfrom([[{name}]]) write(read())")),
            "own",
            "{name}"
        );
    }
    let script = r#"name = tmpname() writeto(name) write("a\n") writeto()
        print(rename(name, "console")) rename(name, "new") io.tmpfile()"#;
    assert_eq!(sandboxed(&folder, script), "nil\tFile exists\t17\n");
    assert_eq!(Vec::from_iter(folder.files("box").into_keys()), ["console", "new", "sub/own"]);
    assert_eq!(folder.read("box/new"), "a\r\n");
}

#[test]
fn output_is_kept_when_the_time_limit_has_to_end_the_process() {
    let folder = Folder::new().with("s.lua", "writeto('f') write('kept') print('too') read()");
    let mut command = Command::new(OLDMOON);
    command.args(["run", "--time-limit", "2", "s.lua"]).current_dir(folder.path(""));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let _kept_open = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    assert_eq!([folder.read("f"), text(&output.stdout)], ["kept", "too\n"]);
    assert!(output.status.code() == Some(1) && text(&output.stderr).contains("time limit"));
}
