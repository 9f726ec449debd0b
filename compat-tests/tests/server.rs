//! `oldmoon server`, driven over its real protocol on standard input and output.

use std::io::{BufReader, Write};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};

use lsp_server::Message;
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};
use wait_timeout::ChildExt;

use super::support::{Folder, OLDMOON, PATIENCE, root};

struct Editor {
    server: Child,
    input: ChildStdin,
    output: Receiver<Value>,
    /// All that the server has sent, apart from its answers.
    received: Vec<Value>,
    folder: Folder,
}

/// A precompiled script that defines `grade(score)`.
pub fn chunk() -> Vec<u8> {
    std::fs::read(root().join("compat-tests/chunks/compiled/tour-4.0-32-bit.luac")).unwrap()
}

impl Editor {
    fn start(folder: Folder) -> Editor {
        let mut command = Command::new(OLDMOON);
        command.arg("server").current_dir(folder.path(""));
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (input, mut stream) =
            (server.stdin.take().unwrap(), BufReader::new(server.stdout.take().unwrap()));
        let (sender, output) = channel();
        std::thread::spawn(move || {
            while let Ok(Some(message)) = Message::read(&mut stream) {
                sender.send(serde_json::to_value(message).unwrap()).ok();
            }
        });
        let mut editor = Editor { server, input, output, received: Vec::new(), folder };
        let watching =
            json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
        let answer = editor
            .request("initialize", json!({ "rootUri": editor.uri(""), "capabilities": watching }));
        assert_eq!(answer["result"]["capabilities"]["positionEncoding"], "utf-16");
        editor.notify("initialized", json!({}));
        editor
    }

    /// With more escapes than the server writes, as some editors have.
    fn uri(&self, name: &str) -> String {
        let path = self.folder.path(name).display().to_string().replace('\\', "/");
        let encoded =
            utf8_percent_encode(path.trim_start_matches('/'), NON_ALPHANUMERIC).to_string();
        format!("file:///{}", encoded.replace("%2F", "/"))
    }

    fn send(&mut self, body: &[u8]) {
        let header = format!("Content-Length: {}\r\n\r\n", body.len());
        self.input.write_all(&[header.as_bytes(), body].concat()).unwrap();
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(
            json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string().as_bytes(),
        );
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(
            json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params })
                .to_string()
                .as_bytes(),
        );
        loop {
            match self.output.recv_timeout(PATIENCE).unwrap() {
                answer if answer.get("method").is_none() => return answer,
                other => self.received.push(other),
            }
        }
    }

    fn open(&mut self, name: &str, text: &str) {
        let document =
            json!({ "uri": self.uri(name), "languageId": "lua", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn change(&mut self, name: &str, text: &str) {
        let document = json!({ "uri": self.uri(name), "version": 2 });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "text": text }] }),
        );
    }

    fn save_elsewhere(&mut self, name: &str, text: &str) {
        std::fs::write(self.folder.path(name), text).unwrap();
        let changes = json!([{ "uri": self.uri(name), "type": 2 }]);
        self.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
    }

    fn ask(&mut self, what: &str, name: &str, line: usize, character: usize) -> Value {
        let position = json!({ "line": line, "character": character });
        let params = json!({ "textDocument": { "uri": self.uri(name) }, "position": position });
        self.request(&format!("textDocument/{what}"), params)["result"].take()
    }

    /// The latest findings, each as `line:start-end rule`.
    fn findings(&mut self, name: &str) -> Vec<String> {
        self.ask("hover", name, 0, 0);
        let latest =
            self.received.iter().rfind(|each| each["params"]["uri"] == self.uri(name)).unwrap();
        let found = latest["params"]["diagnostics"].as_array().unwrap().iter();
        found.map(|each| format!("{} {}", range(each), each["code"].as_str().unwrap())).collect()
    }

    /// Each place as `file line:start-end`.
    fn definitions(&mut self, name: &str, line: usize, character: usize) -> Vec<String> {
        let answer = self.ask("definition", name, line, character);
        let place = |each: &Value| {
            let file =
                each["uri"].as_str().unwrap().rsplit('/').next().unwrap().replace("%2E", ".");
            format!("{file} {}", range(each))
        };
        answer.as_array().into_iter().flatten().map(place).collect()
    }

    fn completions(&mut self, name: &str, line: usize, character: usize) -> Vec<String> {
        strings(&self.ask("completion", name, line, character)["items"], "label")
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.server.kill().and_then(|()| self.server.wait()).ok();
    }
}

fn range(item: &Value) -> String {
    let (start, end) = (&item["range"]["start"], &item["range"]["end"]);
    format!("{}:{}-{}", start["line"], start["character"], end["character"])
}

fn strings(list: &Value, key: &str) -> Vec<String> {
    list.as_array().into_iter().flatten().map(|each| each[key].as_str().unwrap().into()).collect()
}

const NONE: [&str; 0] = [];

#[test]
fn findings_follow_each_edit_in_every_open_file() {
    let mut editor = Editor::start(Folder::new().with("lib.lua", "function Reward(n) end"));
    editor.open("a b.lua", "Reward(1, 2)");
    assert_eq!(editor.findings("a b.lua"), ["0:10-11 too-many-arguments"]);
    editor.open("lib.lua", "function Reward(n, m) if\n");
    assert_eq!(editor.findings("lib.lua"), ["0:23-24 syntax-error"]);
    assert_eq!(editor.findings("a b.lua"), NONE);
    // Closing drops what was not saved.
    editor.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": editor.uri("lib.lua") } }),
    );
    assert_eq!(editor.findings("lib.lua"), NONE);
    assert_eq!(editor.findings("a b.lua"), ["0:10-11 too-many-arguments"]);
    editor.save_elsewhere("lib.lua", "function Reward(...) end");
    assert_eq!(editor.findings("a b.lua"), NONE);
    editor.change("a b.lua", "Rewrad()");
    assert_eq!(editor.findings("a b.lua"), ["0:0-6 undefined-global"]);
    assert_eq!(editor.received[0]["method"], "client/registerCapability");
}

#[test]
fn the_settings_choose_the_rules_and_the_language() {
    let mut editor = Editor::start(Folder::new().with("oldmoon.toml", "variant = ['c-comments']"));
    editor.open("s.lua", "/* a */ x = getn(pairs(t))");
    assert_eq!(editor.findings("s.lua"), ["0:17-22 lua5-name"]);
    editor.save_elsewhere(
        "oldmoon.toml",
        "to = 'luajit'\nvariant = ['c-comments']\nignore = ['c-comment']",
    );
    assert_eq!(editor.findings("s.lua"), ["0:12-16 removed-global"]);
    editor.save_elsewhere("oldmoon.toml", "exclude = ['s.lua']");
    assert_eq!(editor.findings("s.lua"), NONE);
    editor.save_elsewhere("oldmoon.toml", "lau = 4");
    assert_eq!(editor.findings("s.lua"), NONE);
    let shown = editor.received.iter().find(|each| each["method"] == "window/showMessage").unwrap();
    assert!(shown["params"]["message"].as_str().unwrap().contains("unknown field `lau`"));
}

#[test]
fn positions_count_utf16_units_whatever_the_bytes() {
    let mut editor =
        Editor::start(Folder::new().with("gbk.lua", b"x = '\xD4\xC2\xFF' function Moon() end"));
    editor.open("s.lua", "\u{feff}pcall()\r\nx = 'é月🌙' .. pairs(Moon)\r\n");
    assert_eq!(editor.findings("s.lua"), ["0:1-6 lua5-name", "1:14-19 lua5-name"]);
    assert_eq!(editor.definitions("s.lua", 1, 20), ["gbk.lua 0:19-23"]);
    assert_eq!(editor.definitions("s.lua", 1, 19), NONE);
    let document =
        json!({ "uri": editor.uri("raw.lua"), "version": 1, "text": "x = '@' .. pairs(t)" });
    let message =
        json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } })
            .to_string();
    let (before, after) = message.split_once('@').unwrap();
    editor.send(&[before.as_bytes(), b"\xE6\x9C\xFF", after.as_bytes()].concat());
    assert_eq!(editor.findings("raw.lua"), ["0:13-18 lua5-name"]);
}

#[test]
fn navigation_works_in_a_half_typed_file() {
    let folder = Folder::new()
        .with("oldmoon.toml", "api = ['host.lua']")
        .with("host.lua", "--- Shows text.\n---@param text string\nfunction Say(text) end")
        .with(
            "lib.lua",
            "Ship = {}\n-- Ties ``` up.\nfunction Ship:dock(port) end\nfunction Sail() end",
        );
    let mut editor = Editor::start(folder);
    let text = "Speed = 1\nfunction Ship:go(sails)\n  Say(strsub(sails), 'Say\n  self:dock(sa -- Sa\n  Ship.";
    editor.open("s.lua", text);
    assert_eq!(editor.definitions("s.lua", 2, 3), ["host.lua 2:9-12"]);
    assert_eq!(editor.definitions("s.lua", 2, 14), ["s.lua 1:17-22"]);
    assert_eq!(editor.definitions("s.lua", 3, 8), ["lib.lua 2:9-18"]);
    let mut hover =
        |line, character| editor.ask("hover", "s.lua", line, character)["contents"]["value"].take();
    assert_eq!(hover(3, 8), "````lua\n-- Ties ``` up.\nfunction Ship:dock(port) end\n````");
    assert!(hover(2, 3).as_str().unwrap().contains("-- Shows text.\n-- @param text string"));
    assert!(hover(2, 7).as_str().unwrap().contains("function strsub(string, integer, [integer])"));
    assert_eq!(hover(2, 23), Value::Null);
    assert_eq!(editor.completions("s.lua", 3, 14), ["sails", "Say", "Sail"]);
    assert_eq!(editor.completions("s.lua", 4, 7), ["go", "dock"]);
    assert_eq!(editor.completions("s.lua", 3, 20), NONE);
    assert_eq!(strings(&editor.ask("documentSymbol", "s.lua", 0, 0), "name"), ["Speed", "Ship:go"]);
    let symbols = editor.request("workspace/symbol", json!({ "query": "ship" }));
    assert_eq!(strings(&symbols["result"], "name"), ["Ship", "Ship.go", "Ship.dock"]);
}

#[test]
fn a_chunk_defines_globals_too() {
    let mut editor = Editor::start(Folder::new().with("lib.lua", chunk()));
    editor.open("s.lua", "grade(1, 2)");
    editor.open("lib.lua", &String::from_utf8_lossy(&chunk()));
    assert!(editor.findings("s.lua")[0].ends_with("too-many-arguments"));
    assert_eq!(editor.definitions("s.lua", 0, 0), ["lib.lua 0:0-0"]);
}

#[test]
fn every_prefix_of_a_script_gets_an_answer_at_every_kind_of_request() {
    let script = "local t = {a = 1; 'é🌙'} --[[ x\nfunction t.f(a, ...) for i = 1, %t.n do\r\n$if x\n[[s]] self:g\"x\" end end";
    let (mut editor, mut random) = (Editor::start(Folder::new()), fastrand::Rng::with_seed(1));
    editor.open("s.lua", "");
    for (end, _) in script.char_indices() {
        editor.change("s.lua", &script[..end]);
        for what in ["definition", "hover", "completion", "documentSymbol"] {
            editor.ask(what, "s.lua", random.usize(..5), random.usize(..40));
        }
    }
    assert!(editor.findings("s.lua")[0].ends_with("syntax-error"));
}

#[test]
fn mistakes_get_errors_and_the_session_ends_cleanly() {
    let mut editor = Editor::start(Folder::new());
    editor.send(b"{ not json");
    editor.notify("textDocument/didChange", json!({ "textDocument": 1 }));
    assert_eq!(editor.request("textDocument/rename", json!({}))["error"]["code"], -32601);
    assert_eq!(editor.request("textDocument/hover", json!({}))["error"]["code"], -32602);
    assert_eq!(editor.request("shutdown", Value::Null).get("result"), Some(&Value::Null));
    editor.notify("exit", Value::Null);
    assert_eq!(editor.server.wait_timeout(PATIENCE).unwrap().unwrap().code(), Some(0));
    assert_eq!(editor.folder.run(OLDMOON, &["server"], "").status, Some(1));
    assert!(
        editor
            .folder
            .run(OLDMOON, &["server"], "hello\r\n\r\n")
            .failure(2)
            .contains("Content-Length")
    );
}
