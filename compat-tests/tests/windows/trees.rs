//! Lint and migrate, on Windows's files.

use std::fs::{self, File};
use std::os::windows::fs::OpenOptionsExt;

use serde_json::Value;
use windows_sys::Win32::Storage::FileSystem::FILE_SHARE_READ;

use crate::tests::support::{Folder, OLDMOON};

const SCRIPT: &str = "x = not y\r\n";

#[test]
fn a_file_that_is_read_only_or_locked_is_named_and_stays_whole() {
    let folder = Folder::new().with("a.lua", SCRIPT);
    let refusal = || folder.shell("oldmoon migrate --write a.lua").failure(2);
    let lock = File::options().read(true).share_mode(FILE_SHARE_READ).open(folder.path("a.lua"));
    assert_eq!(refusal(), "oldmoon: cannot write a.lua: it is locked by another program\n");
    let mut permissions = lock.unwrap().metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path("a.lua"), permissions).unwrap();
    assert_eq!(refusal(), "oldmoon: cannot write a.lua: it is read-only\n");
    assert_eq!((folder.read("a.lua").as_str(), folder.files(".").len()), (SCRIPT, 1));

    // As from a game's disc. The copy must not stop a second run.
    for _ in 0..2 {
        folder.shell("oldmoon migrate --out new a.lua").success();
    }
}

#[test]
fn names_that_differ_only_in_case_are_one_file() {
    let folder = Folder::new().with("one/Ärger.lua", "x = PI").with("two/äRGER.LUA", "x = 1");
    let twice = r"one\Ärger.lua ONE/ärger.LUA";
    assert!(folder.shell(&format!("oldmoon lint {twice}")).stdout.contains(" in 1 file."));
    let message = folder.shell("oldmoon migrate --out new one two").failure(2);
    assert!(message.contains("would be written to the same file"), "{message}");
    let message = folder.shell("oldmoon migrate --out ONE one").failure(2);
    assert!(message.contains("would be overwritten"), "{message}");
    assert!(
        folder.shell(&format!("oldmoon migrate --write {twice}")).success().contains("1 of 1 file")
    );
    assert!(folder.files("one").contains_key("Ärger.lua"));
}

#[test]
fn sarif_has_file_uris() {
    let folder = Folder::new().with("my mod/é#.lua", "x = PI");
    let root = folder.path("").display().to_string();
    let full = format!(r"{root}my mod\é#.lua");
    let (drive, rest) = (&root[..2], root[2..].replace('\\', "/").replace('~', "%7E"));
    let absolute = format!("file:///{drive}{rest}my%20mod/%C3%A9%23.lua");
    for (path, uri) in [
        ("my mod", "my%20mod/%C3%A9%23.lua"),
        (&full, &absolute),
        (&full[2..], &absolute),
        (&format!(r"\\?\{full}"), &absolute),
    ] {
        let outcome = folder.run(OLDMOON, &["lint", "--format", "sarif", path], "");
        let log: Value = serde_json::from_str(&outcome.stdout).unwrap();
        let place = &log["runs"][0]["results"][0]["locations"][0]["physicalLocation"];
        assert_eq!(place["artifactLocation"]["uri"], uri, "{path}");
    }
}

#[test]
fn a_patch_has_slashes_and_the_scripts_own_line_ends() {
    let folder = Folder::new().with("game/lib/a.lua", SCRIPT);
    folder.shell(r"oldmoon migrate --diff .\game > patch").failure(0);
    folder.shell("oldmoon migrate --write game").success();
    let header = "--- a/game/lib/a.lua\n+++ b/game/lib/a.lua\n@@ -1 +1 @@\n";
    assert_eq!(
        folder.read("patch"),
        format!("{header}-{SCRIPT}+{}", folder.read("game/lib/a.lua"))
    );
}

#[test]
fn migrated_code_has_commands_and_temporary_files() {
    let script = r#"
        local name = tmpname()
        writeto('|lua4 -e "write(strupper(read()))" > "' .. name .. '"') write("moon\n") writeto()
        readfrom('|type "' .. name .. '"') print(read("%u%u"), read()) readfrom()
        print(execute("exit 3"), strfind(name, getenv("TEMP"), 1, 1) == 1, type(remove(name)))"#;
    let folder = Folder::new().with("s.lua", script);
    folder.shell("oldmoon migrate --write s.lua").success();
    for interpreter in ["lua5.4", "lua5.1", "luajit"] {
        assert_eq!(folder.run(interpreter, &["s.lua"], "").success(), "MO\tON\n3\t1\tuserdata\n");
    }
}
