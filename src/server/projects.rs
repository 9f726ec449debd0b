//! The trees that the open documents belong to, and the findings that the editor has been sent.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};

use lsp_server::{Message, Notification};
use serde_json::{Value, json};

use super::positions::Lines;
use super::{Settings, show_error};
use crate::analysis::files::canonical_entry;
use crate::analysis::workspace::{ScriptId, Workspace};
use crate::chunk::is_precompiled;
use crate::lint::checker::{self, Diagnostic};
use crate::lint::output::uri::path_of;
use crate::lint::{Linter, Severity};
use crate::stream::read_script;
use crate::syntax::tree::Span;

/// How many findings a document is sent. A data file may have a hundred thousand.
const MAX_FINDINGS: usize = 2000;

pub(super) struct Projects<'s> {
    settings: Settings<'s>,
    /// The editor's workspace folders.
    pub(super) folders: Vec<PathBuf>,
    /// By the key of the root, or else of the one script.
    projects: BTreeMap<PathBuf, Project>,
    /// By URI.
    documents: BTreeMap<String, Document>,
    /// The documents that have changed since their findings were sent.
    edited: BTreeSet<String>,
    /// A change may have a bearing on any document.
    is_stale: bool,
    outbox: Vec<Message>,
}

pub(super) struct Project {
    pub(super) linter: Linter,
    pub(super) workspace: Workspace,
}

struct Document {
    path: PathBuf,
    text: String,
    version: Value,
    project: PathBuf,
    published: Option<Vec<Value>>,
}

impl<'s> Projects<'s> {
    pub(super) fn new(settings: Settings<'s>) -> Projects<'s> {
        let (folders, projects, documents, edited, outbox) = Default::default();
        Projects { settings, folders, projects, documents, edited, is_stale: false, outbox }
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Project> {
        self.projects.values()
    }

    /// The script of an open document.
    pub(super) fn script(&self, uri: &str) -> Option<(&Project, ScriptId)> {
        let document = self.documents.get(uri)?;
        let project = &self.projects[&document.project];
        Some((project, project.workspace.id(&canonical_entry(&document.path))?))
    }

    /// Opens a document, or replaces its text.
    pub(super) fn edit(&mut self, uri: &str, text: &str, version: &Value) {
        // A document that has not been saved yet has a name of another scheme.
        let path = path_of(uri).unwrap_or_else(|| uri.into());
        let known = self.documents.remove(uri).map(|document| document.project);
        let project = known.unwrap_or_else(|| self.project_for(&path));
        // A byte-order mark is no part of the script, but the editor counts its column.
        let text =
            text.strip_prefix('\u{FEFF}').map_or_else(|| text.into(), |rest| format!(" {rest}"));
        let document = Document { path, text, version: version.clone(), project, published: None };
        self.documents.insert(uri.into(), document);
        self.edited.insert(uri.into());
    }

    pub(super) fn close(&mut self, uri: &str) {
        let Some(Document { path, project: key, .. }) = self.documents.remove(uri) else { return };
        self.projects.entry(key).and_modify(|project| project.read_from_disk(&path));
        self.edited.remove(uri);
        self.is_stale = true;
        self.outbox.push(findings(uri, &Value::Null, &[]));
    }

    pub(super) fn changed_on_disk(&mut self, paths: &[PathBuf]) {
        let is_setting = |path: &PathBuf| {
            path.ends_with("oldmoon.toml")
                || self.all().any(|each| each.linter.api.is_definition_file(path))
        };
        if paths.iter().any(is_setting) {
            self.projects.clear();
            for (uri, document) in std::mem::take(&mut self.documents) {
                self.edit(&uri, &document.text, &document.version);
            }
            return;
        }
        let open: BTreeSet<PathBuf> =
            self.documents.values().map(|each| canonical_entry(&each.path)).collect();
        for (key, path) in paths.iter().map(|path| (canonical_entry(path), path)) {
            for (root, project) in &mut self.projects {
                if key.starts_with(root) && project.linter.takes(path) && !open.contains(&key) {
                    project.read_from_disk(path);
                    self.is_stale = true;
                }
            }
        }
    }

    /// The key of the project for the script at `path`, which is read if it is new.
    fn project_for(&mut self, path: &Path) -> PathBuf {
        let mut linter = (self.settings)(path).unwrap_or_else(|problem| {
            self.outbox.push(show_error("window/showMessage", &problem));
            // Without the settings, any finding could be false. Navigation still works.
            Linter::new().ignore(crate::lint::Rule::all())
        });
        let key = canonical_entry(path);
        let folders = self.folders.iter().filter(|folder| key.starts_with(folder_key(folder)));
        linter.root =
            linter.root.or_else(|| folders.max_by_key(|folder| folder.as_os_str().len()).cloned());
        let key = linter.root.as_deref().map_or(key, folder_key);
        self.projects.entry(key.clone()).or_insert_with(|| Project {
            workspace: linter.read_tree(&[] as &[&Path]).workspace,
            linter,
        });
        key
    }

    /// Reads the edited documents, and sends their findings first, and then any others that differ.
    pub(super) fn publish(
        &mut self,
        send: &mut dyn FnMut(Message) -> io::Result<()>,
    ) -> io::Result<()> {
        self.outbox.drain(..).try_for_each(&mut *send)?;
        let edited = std::mem::take(&mut self.edited);
        if !std::mem::take(&mut self.is_stale) && edited.is_empty() {
            return Ok(());
        }
        for document in edited.iter().filter_map(|uri| self.documents.get(uri)) {
            self.projects
                .entry(document.project.clone())
                .and_modify(|project| project.read(document));
        }
        let mut uris: Vec<String> = self.documents.keys().cloned().collect();
        uris.sort_by_key(|uri| !edited.contains(uri));
        for uri in uris {
            let found =
                self.script(&uri).map(|(project, id)| project.findings(id)).unwrap_or_default();
            let Some(document) = self.documents.get_mut(&uri) else { continue };
            if document.published.as_ref() != Some(&found) {
                send(findings(&uri, &document.version, &found))?;
                document.published = Some(found);
            }
        }
        Ok(())
    }
}

/// What the key of every file under `folder` starts with.
fn folder_key(folder: &Path) -> PathBuf {
    let mut key = canonical_entry(&folder.join("file"));
    key.pop();
    key
}

/// An error at the end of the text would be on a line that the editor does not show, so it goes to
/// the last character.
fn visible(span: Span, text: &[u8]) -> Span {
    let code = text.trim_ascii_end();
    let (_, last) = bstr::decode_last_utf8(code);
    if span.start() < code.len() { span } else { Span::new(code.len() - last, code.len()) }
}

fn findings(uri: &str, version: &Value, found: &[Value]) -> Message {
    let mut params = json!({ "uri": uri, "diagnostics": found });
    if version.is_number() {
        params["version"] = version.clone();
    }
    Notification::new("textDocument/publishDiagnostics".into(), params).into()
}

impl Project {
    fn read(&mut self, document: &Document) {
        // The editor's text of a chunk has lost bytes, and a definition file is not a script.
        if is_precompiled(document.text.as_bytes()) {
            self.insert(&document.path, &read_script(&document.path).unwrap_or_default());
        } else if !self.linter.api.is_definition_file(&document.path) {
            self.insert(&document.path, document.text.as_bytes());
        }
    }

    /// A file that is gone, or is no script of the tree, defines nothing.
    fn read_from_disk(&mut self, path: &Path) {
        let is_script = self.linter.takes(path) && path.is_file();
        self.insert(path, &is_script.then(|| read_script(path).ok()).flatten().unwrap_or_default());
    }

    fn insert(&mut self, path: &Path, contents: &[u8]) {
        self.workspace.insert(canonical_entry(path), self.linter.script(path.into(), contents));
    }

    fn findings(&self, id: ScriptId) -> Vec<Value> {
        let script = self.workspace.script(id);
        if self.linter.excludes(&script.path) {
            return Vec::new();
        }
        let mut found = checker::check(&self.linter, &self.workspace, id).diagnostics;
        found.sort_by_key(|each| {
            (std::cmp::Reverse(each.severity), each.span.start(), each.span.end(), each.rule.name())
        });
        found.dedup_by_key(|each| (each.span, each.rule));
        let lines = Lines::new(script.text());
        let as_json = |Diagnostic { rule, severity, span, message, help, .. }: Diagnostic| {
            let (span, place) = match script.is_precompiled() {
                true => (
                    Span::default(),
                    format!("line {} of the decompiled source: ", lines.line(span.start()) + 1),
                ),
                false => (visible(span, script.text()), String::new()),
            };
            json!({
                "range": lines.range(span),
                "severity": match severity { Severity::Error => 1, Severity::Warning => 2, Severity::Note => 3 },
                "source": "oldmoon",
                "code": rule.name(),
                "message": format!("{place}{message}; {help}"),
            })
        };
        found.into_iter().take(MAX_FINDINGS).map(as_json).collect()
    }
}
