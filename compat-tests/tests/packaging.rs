//! The help, the completions and the manual pages.

use super::support::{Folder, OLDMOON};

const COMMANDS: [&str; 7] =
    ["run", "lint", "migrate", "decompile", "explain", "completions", "manual"];

#[test]
fn every_help_has_examples() {
    let help = |words: &[&str]| Folder::new().run(OLDMOON, words, "").success();
    assert!(help(&["--help"]).contains("Examples:\n  oldmoon run "));
    for command in COMMANDS {
        assert!(help(&[command, "--help"]).contains(&format!("Examples:\n  oldmoon {command}")));
    }
}

#[test]
#[cfg_attr(windows, ignore = "needs `bash`")]
fn bash_completes_commands_flags_and_values() {
    for (words, completion) in
        [("mig", "migrate"), ("run --sand", "--sandbox"), ("lint --format sa", "sarif")]
    {
        let script = format!(
            r#"eval "$($OLDMOON completions bash)"
            COMP_WORDS=(oldmoon {words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
            _oldmoon oldmoon "${{COMP_WORDS[COMP_CWORD]}}" "${{COMP_WORDS[COMP_CWORD - 1]}}"
            printf %s "${{COMPREPLY[@]}}""#
        );
        assert_eq!(Folder::new().run("bash", &["-c", &script], "").success(), completion);
    }
}

#[test]
fn each_command_has_a_manual_page() {
    let folder = Folder::new().with("file", "");
    folder.run(OLDMOON, &["manual", "man/man1"], "").success();
    for command in COMMANDS {
        assert!(folder.read("man/man1/oldmoon.1").contains(&format!("oldmoon\\-{command}(1)")));
        let page = folder.read(&format!("man/man1/oldmoon-{command}.1"));
        assert!(page.contains(".SH SYNOPSIS") && page.contains("Examples:"), "{page}");
    }
    let message = folder.run(OLDMOON, &["manual", "file/man1"], "").failure(2);
    let cause = if cfg!(windows) { "File exists" } else { "Not a directory" };
    assert_eq!(message, format!("oldmoon: cannot write the manual pages: {cause}\n"));
}
