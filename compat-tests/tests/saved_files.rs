//! Scripts as people save them give the clean file's result, in every command.

use super::support::{Folder, LUA4, OLDMOON, latin1};

const CLEAN: &str = "\
-- a comment
long = [[one
two]]
short = 'three\\
four'
print(long, short, getn{1})
";
/// From Lua 4.0.1.
const OUTPUT: &str = "one\ntwo\tthree\nfour\t1\n";

fn forms() -> Vec<Vec<u8>> {
    let crlf = CLEAN.replace('\n', "\r\n");
    let shebang = CLEAN.replace("-- a comment", "#!/usr/bin/env lua");
    let forms = [
        format!("\u{feff}{CLEAN}"),
        format!("\u{feff}{}", shebang.replace('\n', "\r\n")),
        format!("{crlf}\x1a"),
        format!("{}\x1a\x1a\x1a", CLEAN.trim_end()),
        CLEAN.replace('\n', "\r"),
        CLEAN.replacen('\n', "\r", 5),
        CLEAN.replace('\n', "\r").replacen("]]\r", "]]\n", 1),
        CLEAN.replacen('\n', "\r\n", 2),
        CLEAN.trim_end().into(),
        crlf,
        shebang,
    ];
    let mut forms = Vec::from(forms.map(String::into_bytes));
    for mark in ["", "\u{feff}"] {
        let text = format!("{mark}{}", CLEAN.replace('\n', "\r\n"));
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            forms.push(text.encode_utf16().flat_map(unit).collect());
        }
    }
    forms
}

#[test]
fn every_form_runs_as_the_clean_file() {
    for form in forms() {
        let folder = Folder::new().with("s.lua", &form);
        assert_eq!(folder.run(OLDMOON, &["run", "s.lua"], "").success(), OUTPUT, "{form:?}");
        assert_eq!(folder.run(LUA4, &["-e", "dofile('s.lua')"], "").success(), OUTPUT, "{form:?}");
        assert_eq!(folder.run(LUA4, &[], form).success(), OUTPUT);
    }
}

#[test]
fn every_form_has_the_clean_files_findings() {
    let findings = |script: &[u8]| {
        let folder = Folder::new().with("s.lua", script);
        folder.run(OLDMOON, &["lint", "--format", "json", "s.lua"], "").stdout
    };
    let clean = findings(CLEAN.as_bytes());
    assert!(clean.contains(r#""column":20,"#) && clean.contains(r#""line":6,"#), "{clean}");
    forms().iter().for_each(|form| assert_eq!(findings(form), clean, "{form:?}"));
}

/// What the script prints once it has been migrated.
fn migrated_output(script: &[u8]) -> String {
    let folder = Folder::new().with("s.lua", script);
    folder.run(OLDMOON, &["migrate", "--write", "s.lua"], "").success();
    folder.run(OLDMOON, &["run", "--lua", "5", "s.lua"], "").success()
}

#[test]
fn every_form_migrates_as_the_clean_file() {
    forms().iter().for_each(|form| assert_eq!(migrated_output(form), OUTPUT, "{form:?}"));
}

#[test]
fn a_cr_ends_lines_only_if_some_cr_stands_outside_a_string() {
    for (script, output) in [
        // From Lua 4.0.1.
        ("write('a\rb')", "a\rb"),
        ("write([[a\rb]])", "a\rb"),
        ("-- it's\nwrite([[a\r\nb]])\n", "a\r\nb"),
        ("write('a\rb')\r\nwrite([[\r]])\r\n", "a\rb\r"),
        ("write(1) -- a\rb\nwrite(2)\n", "12"),
        // The original takes all of these for one comment.
        ("-- it's\rwrite(1)\n", "1"),
        ("-- title\rwrite(1)\rwrite([[\r]])\r\n", "1\n"),
    ] {
        let folder = Folder::new().with("s.lua", script);
        assert_eq!(folder.run(OLDMOON, &["run", "s.lua"], "").success(), output, "{script:?}");
        assert_eq!(migrated_output(script.as_bytes()), output, "{script:?}");
    }
}

#[test]
fn a_character_that_looks_like_ascii_is_named() {
    for (script, advice) in [
        ("x =\u{a0}1", "U+00A0 is a no-break space: type a plain space"),
        ("print(“hi”)", "U+201C is a typographic quote: type `\"`"),
        ("print('hi’)", "U+2019 is a typographic quote: type `'`"),
        ("f(1，2)", "U+FF0C is a full-width character: type `,`"),
        ("x\u{2003}= 1", "U+2003 is a Unicode space: type a plain space"),
        ("café = 1", "U+00E9 is not ASCII: it can stand only in a string or a comment"),
    ] {
        let folder = Folder::new().with("s.lua", script);
        for command in ["run", "lint", "migrate --diff"] {
            let shown = folder.shell(&format!("$OLDMOON {command} s.lua 2>&1")).stdout;
            let shown = String::from_utf8(shown.chars().map(|byte| byte as u8).collect()).unwrap();
            assert!(shown.contains(advice) && !shown.contains('\u{FFFD}'), "{command}: {shown}");
            assert!(command == "run" || shown.contains(script), "{command}: {shown}");
        }
    }
    let folder = Folder::new().with("s.lua", b"print(\x93hi\x94)");
    let message = folder.run(OLDMOON, &["run", "s.lua"], "").failure(1);
    assert!(message.contains("in Windows-1252, byte 0x93 is a typographic quote"), "{message}");
}

#[test]
fn a_long_line_is_cut_between_characters() {
    let text = "月".repeat(54);
    for script in [format!("x = '{text}' .. PI .. '{text}'"), format!("x = 'ab{text}")] {
        let shown = Folder::new().with("s.lua", script).shell("$OLDMOON lint s.lua").stdout;
        assert!(shown.contains("error[") && !shown.contains(&latin1("\u{FFFD}".as_bytes())));
    }
}

/// "café" in Latin-1, "Chinese" in GBK, and "Japanese" in Shift-JIS, which has a `{` in it.
const WORDS: [&[u8]; 3] = [b"caf\xE9", b"\xD6\xD0\xCE\xC4", b"\x93\xFA\x96\x7B\x8C\xEA"];

fn script_with(word: &[u8]) -> Vec<u8> {
    [b"-- ", word, b"\nwrite('", word, b"', [[", word, b"]])\n"].concat()
}

#[test]
fn bytes_in_strings_pass_through() {
    for word in WORDS {
        let folder = Folder::new().with("s.lua", script_with(word));
        assert_eq!(folder.run(OLDMOON, &["run", "s.lua"], "").success(), latin1(word).repeat(2));
        assert_eq!(migrated_output(&script_with(word)), latin1(word).repeat(2));
    }
}

#[test]
fn a_compiled_chunk_says_which_lua_it_is_for() {
    for (chunk, lua) in [
        (&b"\x1bLua\x25\x34\x12"[..], "Lua 2.5"),
        (b"#!/usr/bin/lua\n\x1bLua\x51\x00", "Lua 5.1"),
        (b"\x1bLJ\x02\x0A", "LuaJIT"),
    ] {
        let folder = Folder::new().with("s.lua", chunk);
        for command in [
            "$OLDMOON run s.lua",
            "$OLDMOON lint s.lua",
            "$OLDMOON migrate --write s.lua",
            "echo dofile[[s.lua]] | $OLDMOON run -",
        ] {
            let message = folder.shell(&format!("{command} 2>&1")).stdout;
            assert!(message.contains(&format!("compiled for {lua}")), "{command}: {message}");
        }
    }
}

#[test]
fn settings_may_be_saved_on_windows() {
    let settings = "\u{feff}ignore = [\r\n\"removed-global\"]\r\n";
    for saved in [Vec::from(settings), settings.encode_utf16().flat_map(u16::to_le_bytes).collect()]
    {
        let folder = Folder::new().with("s.lua", "x = PI").with("oldmoon.toml", saved);
        assert!(folder.run(OLDMOON, &["lint", "s.lua"], "").success().starts_with("0 errors"));
    }
}
