//! A language server for old Lua: findings as you type, definitions, hover, completion and symbols.
//!
//! It keeps each tree in memory as an `analysis/workspace/`, and after an edit reads only the
//! edited script again. Navigation goes by tokens, so it works while a script does not parse.

mod completion;
mod navigation;
mod positions;
mod projects;
mod transport;

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use self::navigation::Cursor;
use self::projects::Projects;
use crate::lint::Linter;
use crate::lint::output::uri::path_of;

/// Gives the linter for the script at a path, or else says what is wrong with its settings.
type Settings<'s> = &'s dyn Fn(&Path) -> Result<Linter, String>;

/// Speaks the Language Server Protocol until the editor says `exit` or closes `input`. Returns
/// whether it asked for a shutdown first, as it should.
///
/// `settings` gives the linter for a script. Scripts whose linters have the same
/// [root](Linter::root) make one tree. Without one, the editor's workspace folder is the root.
pub fn serve(
    input: impl Read + Send + 'static,
    mut output: impl Write,
    settings: impl Fn(&Path) -> Result<Linter, String>,
) -> io::Result<bool> {
    let messages = transport::messages(input)?;
    let mut server =
        Server { projects: Projects::new(&settings), stage: Stage::New, can_watch: false };
    while let Ok(first) = messages.recv() {
        // Findings wait until all that has been typed so far is in.
        for message in std::iter::once(first).chain(messages.try_iter()) {
            let reply = match message? {
                Ok(Message::Notification(exit)) if exit.method == "exit" => {
                    return Ok(server.stage == Stage::ShutDown);
                }
                Ok(Message::Notification(notification)) => server.notification(&notification),
                Ok(Message::Request(request)) => {
                    // A client may wait for an answer to know that the findings have come.
                    server.publish(&mut output)?;
                    Some(server.request(request).into())
                }
                Ok(Message::Response(_)) => None,
                Err(problem) => Some(show_error("window/logMessage", &problem)),
            };
            reply.map_or(Ok(()), |reply| reply.write(&mut output))?;
        }
        server.publish(&mut output)?;
    }
    Ok(server.stage == Stage::ShutDown)
}

struct Server<'s> {
    projects: Projects<'s>,
    stage: Stage,
    /// The editor can tell us of changes on disk.
    can_watch: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    New,
    Running,
    ShutDown,
}

impl Server<'_> {
    fn publish(&mut self, output: &mut impl Write) -> io::Result<()> {
        self.projects.publish(&mut |message| message.write(output))
    }

    fn request(&mut self, Request { id, method, params }: Request) -> Response {
        match self.answer(&method, &params) {
            Ok(result) => Response::new_ok(id, result),
            Err((code, problem)) => {
                Response::new_err(id, code as i32, format!("{method}: {problem}"))
            }
        }
    }

    fn answer(&mut self, method: &str, params: &Value) -> Result<Value, (ErrorCode, &'static str)> {
        let at_cursor: fn(&Cursor<'_>) -> Value = match (self.stage, method) {
            (Stage::New, "initialize") => return Ok(self.initialize(params)),
            (Stage::New, _) => {
                return Err((ErrorCode::ServerNotInitialized, "send `initialize` first"));
            }
            (Stage::ShutDown, _) => {
                return Err((ErrorCode::InvalidRequest, "the server is shut down"));
            }
            (_, "shutdown") => {
                self.stage = Stage::ShutDown;
                return Ok(Value::Null);
            }
            (_, "workspace/symbol") => {
                let query = params["query"].as_str().unwrap_or_default();
                return Ok(completion::workspace_symbols(self.projects.all(), query));
            }
            (_, "textDocument/definition") => |cursor| cursor.definitions(),
            (_, "textDocument/hover") => |cursor| cursor.hover(),
            (_, "textDocument/completion") => |cursor| cursor.completions(),
            (_, "textDocument/documentSymbol") => |cursor| cursor.symbols(),
            _ => return Err((ErrorCode::MethodNotFound, "not supported")),
        };
        let uri = params["textDocument"]["uri"].as_str();
        let uri = uri.ok_or((ErrorCode::InvalidParams, "no document is named"))?;
        let Some((project, id)) = self.projects.script(uri) else { return Ok(Value::Null) };
        Ok(at_cursor(&Cursor::new(project, id, uri, &params["position"])))
    }

    fn initialize(&mut self, params: &Value) -> Value {
        let folders = params["workspaceFolders"].as_array().into_iter().flatten();
        let uris = folders.map(|folder| &folder["uri"]).chain([&params["rootUri"]]);
        self.projects.folders = uris.filter_map(|uri| path_of(uri.as_str()?)).collect();
        let watching = &params["capabilities"]["workspace"]["didChangeWatchedFiles"];
        (self.stage, self.can_watch) = (Stage::Running, watching["dynamicRegistration"] == true);
        json!({
            "serverInfo": { "name": "oldmoon", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": "utf-16",
                "textDocumentSync": { "openClose": true, "change": 1, "save": true },
                "definitionProvider": true,
                "hoverProvider": true,
                "completionProvider": { "triggerCharacters": [".", ":"] },
                "documentSymbolProvider": true,
                "workspaceSymbolProvider": true,
            },
        })
    }

    fn notification(&mut self, Notification { method, params }: &Notification) -> Option<Message> {
        let uri = params["textDocument"]["uri"].as_str();
        match &**method {
            _ if self.stage != Stage::Running => {}
            "initialized" if self.can_watch => return Some(watch_files()),
            "textDocument/didOpen" => {
                let document = &params["textDocument"];
                self.projects.edit(uri?, document["text"].as_str()?, &document["version"]);
            }
            "textDocument/didChange" => {
                let text = params["contentChanges"].as_array()?.last()?["text"].as_str()?;
                self.projects.edit(uri?, text, &params["textDocument"]["version"]);
            }
            "textDocument/didClose" => self.projects.close(uri?),
            "textDocument/didSave" => self.projects.changed_on_disk(&[path_of(uri?)?]),
            "workspace/didChangeWatchedFiles" => {
                let changes = params["changes"].as_array()?.iter();
                let paths: Vec<PathBuf> =
                    changes.filter_map(|each| path_of(each["uri"].as_str()?)).collect();
                self.projects.changed_on_disk(&paths);
            }
            _ => {}
        }
        None
    }
}

/// Scripts may have any ending, so this asks about every file.
fn watch_files() -> Message {
    let registration = json!({
        "id": "files",
        "method": "workspace/didChangeWatchedFiles",
        "registerOptions": { "watchers": [{ "globPattern": "**/*" }] },
    });
    Request::new(
        0.into(),
        "client/registerCapability".into(),
        json!({ "registrations": [registration] }),
    )
    .into()
}

fn show_error(method: &str, problem: &str) -> Message {
    Notification::new(method.into(), json!({ "type": 1, "message": format!("oldmoon: {problem}") }))
        .into()
}
