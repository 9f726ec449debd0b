//! File names: on the command line, and in a script's bytes.

use crate::tests::support::{Folder, LUA3, LUA4, OLDMOON, latin1};

#[test]
fn every_command_takes_a_full_path_with_spaces_and_any_letters() {
    let folder = Folder::new().with("My Mod/Луна 月.lua", "print(getn{1, 2})");
    let (path, out) = (folder.path(r"My Mod\Луна 月.lua"), folder.path("новый"));
    let (path, out) = (path.to_str().unwrap(), out.to_str().unwrap());
    for (program, words) in [(LUA4, &[path][..]), (LUA3, &[path]), (OLDMOON, &["run", path])] {
        assert_eq!(folder.run(program, words, "").success(), "2\n");
    }
    let shown = latin1("/My Mod/Луна 月.lua:1:7".as_bytes());
    assert!(folder.run(OLDMOON, &["lint", path], "").stdout.contains(&shown));
    folder.run(OLDMOON, &["migrate", "--out", out, path], "").success();
    assert!(folder.read("новый/Луна 月.lua").contains("oldmoon: migrated"));
}

#[test]
fn a_scripts_bytes_are_utf_8_or_else_the_code_page() {
    let folder = Folder::new().with("café", "1").with("月", "2").with("Ã¼", "3");
    let script = r#"for _, name in {"caf\233", "caf\195\169", "\230\156\136", "\195\188"} do
        readfrom(name) write(read()) end writeto("na\239ve")"#;
    assert_eq!(folder.run(OLDMOON, &["run", "--lua", "4.0", "-"], script).success(), "1123");
    assert!(folder.path("naïve").exists());
}

#[test]
fn an_argument_names_the_same_file_in_the_script() {
    let script = "readfrom(arg[1]) write(strlen(arg[1]), read())";
    for (name, length) in [("é", 1), ("é月", 5), ("Ã©", 4)] {
        let outcome = Folder::new().with(name, "!").run(OLDMOON, &["run", "-", name], script);
        assert_eq!(outcome.success(), format!("{length}!"));
    }
}

#[test]
fn wildcards_are_expanded_unless_they_are_quoted() {
    let folder = Folder::new()
        .with("args", "for i = 1, arg.n do write('<', arg[i], '>') end")
        .with("b.LUA", "write('b')")
        .with("a.lua", "write('a')")
        .with("[my] mod/c.lua", "write('c')");
    for (line, output) in [
        ("lua4 *.lua", "ab"),
        (r#"lua3 "[my] mod\?.lua""#, "c"),
        (r#"oldmoon run args *.lua "*.lua" *.none"#, "<a.lua><b.LUA><*.lua><*.none>"),
        (r#"lua4 -f args \" "\\" a*.lua"#, r#"<"><\><a.lua>"#),
    ] {
        assert_eq!(folder.shell(line).success(), output, "{line}");
    }
    assert!(folder.shell(r"oldmoon lint *.lua *\*.lua").stdout.contains(" in 3 files."));
    assert!(folder.shell(r"oldmoon migrate --write **\*.lua").success().contains(" of 3 files"));
}
