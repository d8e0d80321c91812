//! The state of the server, which takes one event at a time.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use serde_json::{Value, json};

use super::builds::{self, Build, Builds};
use super::document::{Document, stored_text};
use super::formatting::{self, FormattingCache};
use super::mistakes::{Mistake, follow_edit, without_types};
use super::position::path_of;
use super::requests::{RequestKind, capabilities, reply};
use super::transport::{Event, notify, send};
use super::workspace::{Changes, Workspace};

/// How often the disk is looked at.
const TICK: Duration = Duration::from_secs(1);
/// How long a request that the index cannot answer waits for rustc.
const PATIENCE: Duration = Duration::from_secs(5);

pub struct Server {
    workspaces: Vec<Workspace>,
    documents: BTreeMap<PathBuf, Document>,
    builds: Builds,
    formatting: FormattingCache,
    /// Whether the user lets it run cargo's builds.
    may_build: bool,
    /// The folders of the packages that have been checked.
    checked: BTreeSet<PathBuf>,
    /// A request that waits for rustc, and since when.
    held: Option<(Request, Instant)>,
    /// Why a question to rustc failed last.
    question_failure: String,
    /// The file that was edited last.
    newest: PathBuf,
    ticked: Instant,
    is_shut_down: bool,
}

/// The workspace of the package in `folder`, which is read if it is new.
fn workspace_of<'a>(workspaces: &'a mut Vec<Workspace>, folder: &Path) -> &'a mut Workspace {
    let at = workspaces.iter().position(|own| own.has(folder)).unwrap_or_else(|| {
        workspaces.push(Workspace::new(folder));
        workspaces.len() - 1
    });
    &mut workspaces[at]
}

fn path_in(parameters: &Value) -> Option<PathBuf> {
    path_of(parameters["textDocument"]["uri"].as_str()?)
}

fn warn(message: &str) {
    notify("window/showMessage", json!({"type": 2, "message": format!("spacebars: {message}")}));
}

/// A fault of ours costs one reply. The panic's message goes to the editor's log.
fn fail(id: RequestId) {
    let message = "the server has failed; its log says where".to_owned();
    send(Response::new_err(id, ErrorCode::InternalError as i32, message));
}

impl Server {
    pub fn new(events: Sender<Event>) -> Self {
        Self {
            workspaces: Vec::new(),
            documents: BTreeMap::new(),
            builds: Builds::new(events),
            formatting: FormattingCache::default(),
            may_build: true,
            checked: BTreeSet::new(),
            held: None,
            question_failure: String::new(),
            newest: PathBuf::new(),
            ticked: Instant::now(),
            is_shut_down: false,
        }
    }

    pub fn run(mut self, events: &Receiver<Event>) -> ExitCode {
        loop {
            // Mistakes are looked for only when no key is waiting.
            let is_due = self.documents.values().any(|document| document.is_stale);
            let until_tick = TICK.saturating_sub(self.ticked.elapsed());
            let event = match events.recv_timeout(if is_due { Duration::ZERO } else { until_tick })
            {
                Ok(Event::Message(Message::Notification(last))) if last.method == "exit" => break,
                Ok(Event::Closed) | Err(RecvTimeoutError::Disconnected) => break,
                event => event.ok(),
            };
            let id = match &event {
                Some(Event::Message(Message::Request(request))) => Some(request.id.clone()),
                _ => None,
            };
            if let (Err(_), Some(id)) = (catch_unwind(AssertUnwindSafe(|| self.take(event))), id) {
                fail(id);
            }
        }
        if self.is_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }

    fn take(&mut self, event: Option<Event>) {
        match event {
            Some(Event::Message(Message::Request(request))) => self.request(request),
            Some(Event::Message(Message::Notification(news))) => self.notification(&news),
            Some(Event::Built(lines)) => self.built(&lines),
            Some(_) => {}
            None => self.idle(),
        }
        if let Err(cause) = self.builds.start_next(&self.workspaces) {
            warn(&format!("cargo cannot be started: {cause}"));
        }
    }

    fn idle(&mut self) {
        let stale = self.documents.iter_mut().filter(|(_, own)| own.is_stale);
        if let Some((path, document)) = stale.min_by_key(|(path, _)| **path != self.newest) {
            document.is_stale = false;
            let workspace = workspace_of(&mut self.workspaces, &document.folder);
            if let Some(templates) = workspace.templates_in(&document.folder) {
                document.while_typing = without_types(templates, path, &document.text);
            }
            return document.publish_if_changed();
        }
        if self.held.as_ref().is_some_and(|(_, since)| since.elapsed() > PATIENCE) {
            self.release();
        }
        if self.ticked.elapsed() >= TICK {
            self.ticked = Instant::now();
            self.refresh(Workspace::refresh);
        }
    }

    fn refresh(&mut self, how: fn(&mut Workspace) -> Changes) {
        for workspace in &mut self.workspaces {
            let changes = how(workspace);
            if changes.rust || changes.templates {
                for (path, document) in &mut self.documents {
                    if document.version.is_none() || !workspace.has(&document.folder) {
                        continue;
                    }
                    document.is_stale = true;
                    // Its package may have come to use spacebars only now.
                    if let Some(templates) = workspace.templates_in(&document.folder) {
                        templates.edit(path, &document.text);
                    }
                }
                for folder in self.checked.iter().filter(|folder| workspace.has(folder)) {
                    self.builds.add(Build { folder: folder.clone(), question: None });
                }
            }
        }
    }

    fn request(&mut self, request: Request) {
        let value = match request.method.as_str() {
            _ if self.is_shut_down => {
                let message = "the server has been shut down".to_owned();
                return send(Response::new_err(
                    request.id,
                    ErrorCode::InvalidRequest as i32,
                    message,
                ));
            }
            "initialize" => {
                let options = &request.params["initializationOptions"];
                self.may_build = options["check"] != false;
                self.builds.shows_progress =
                    request.params["capabilities"]["window"]["workDoneProgress"] == true;
                self.builds.arguments =
                    serde_json::from_value(options["cargoArguments"].clone()).unwrap_or_default();
                let about = json!({"name": "spacebars", "version": env!("CARGO_PKG_VERSION")});
                json!({"capabilities": capabilities(), "serverInfo": about})
            }
            "shutdown" => {
                self.release();
                self.is_shut_down = true;
                Value::Null
            }
            "textDocument/formatting" => self.format(&request.params).unwrap_or_default(),
            method if RequestKind::of(method).is_some() => {
                self.release();
                self.refresh(Workspace::refresh_if_quick);
                return self.answer(request, Some(Instant::now()));
            }
            method => {
                let message = format!("there is no method `{method}`");
                return send(Response::new_err(
                    request.id,
                    ErrorCode::MethodNotFound as i32,
                    message,
                ));
            }
        };
        send(Response::new_ok(request.id, value));
    }

    fn format(&mut self, parameters: &Value) -> Option<Value> {
        let path = path_in(parameters)?;
        let folder = &self.documents.get(&path)?.folder;
        let workspace = workspace_of(&mut self.workspaces, folder);
        // The templates of other engines have the same folder and the same extensions.
        workspace.serves(folder).then_some(())?;
        let cache = &mut self.formatting;
        formatting::edits(&self.documents, &path, &workspace.packages, cache)
            .map_err(|reason| warn(&reason))
            .ok()
    }

    /// Replies to `request`, or holds it for rustc. Only one that has a time `since` may be held.
    fn answer(&mut self, request: Request, since: Option<Instant>) {
        let path = path_in(&request.params).unwrap_or_default();
        let document = self.documents.get(&path).filter(|document| document.version.is_some());
        let Some((document, kind)) = document.zip(RequestKind::of(&request.method)) else {
            return send(Response::new_ok(request.id, Value::Null));
        };
        let workspace = workspace_of(&mut self.workspaces, &document.folder);
        let position = &request.params["position"];
        let Some(mut reply) = reply(kind, workspace, &path, document, position) else {
            return fail(request.id);
        };
        if let Some(question) = reply.question.filter(|_| self.may_build) {
            if let Some(since) = since {
                self.builds.add(Build {
                    folder: document.folder.clone(),
                    question: Some((question, workspace.generation)),
                });
                if reply.value["items"].as_array().is_none_or(Vec::is_empty) {
                    self.held = Some((request, since));
                    return;
                }
            }
            // The editor then asks again at the next key.
            if kind == RequestKind::Completion {
                reply.value["isIncomplete"] = true.into();
            }
        }
        send(Response::new_ok(request.id, reply.value));
    }

    /// Replies to the request that waits for rustc, with what is known by now.
    fn release(&mut self) {
        if let Some((request, _)) = self.held.take() {
            self.answer(request, None);
        }
    }

    fn notification(&mut self, Notification { method, params }: &Notification) {
        let is_held = |(held, _): &(Request, _)| json!(held.id) == params["id"];
        if method == "$/cancelRequest" && self.held.as_ref().is_some_and(is_held) {
            self.release();
        }
        let is_rust = |path: &PathBuf| path.extension().is_some_and(|own| own == "rs");
        let Some(path) = path_in(params).filter(|path| !is_rust(path)) else { return };
        let changes = params["contentChanges"].as_array();
        let text =
            changes.and_then(|all| all.last()).unwrap_or(&params["textDocument"])["text"].as_str();
        self.release();
        match (method.as_str(), text) {
            ("textDocument/didOpen" | "textDocument/didChange", Some(text)) => {
                self.edit(&path, &params["textDocument"], text);
                let folder = &self.documents[&path].folder;
                if method == "textDocument/didOpen" && !self.checked.contains(folder) {
                    self.check(folder.clone());
                }
            }
            ("textDocument/didSave", _) => self.save(&path),
            ("textDocument/didClose", _) => self.close(&path),
            _ => {}
        }
    }

    fn edit(&mut self, path: &Path, identifier: &Value, text: &str) {
        let document = self.documents.entry(path.to_owned()).or_insert_with(|| Document::new(path));
        document.uri = identifier["uri"].as_str().unwrap_or_default().to_owned();
        document.version = Some(identifier["version"].as_i64().unwrap_or_default());
        document.set_text(text);
        self.newest = path.to_owned();
        text.clone_into(&mut document.written);
        let folder = document.folder.clone();
        if let Some(templates) = workspace_of(&mut self.workspaces, &folder).templates_in(&folder) {
            templates.edit(path, &document.text);
        }
        self.mark_stale(&folder);
    }

    /// After a file of the package in `folder` has changed, a slot or a partial that others use
    /// may have come or gone.
    fn mark_stale(&mut self, folder: &Path) {
        for other in self.documents.values_mut().filter(|other| other.folder == folder) {
            other.is_stale = other.version.is_some();
        }
    }

    fn save(&mut self, path: &Path) {
        let Some(folder) = self.documents.get(path).map(|own| own.folder.clone()) else { return };
        self.refresh(Workspace::refresh);
        self.check(folder);
    }

    fn check(&mut self, folder: PathBuf) {
        if self.may_build {
            self.checked.insert(folder.clone());
            self.builds.add(Build { folder, question: None });
        }
    }

    fn close(&mut self, path: &Path) {
        let Some(document) = self.documents.get_mut(path) else { return };
        let stored = stored_text(path);
        document.version = None;
        // The mistakes of a text that was not saved are gone with it.
        if document.text != stored {
            document.while_typing.clear();
        }
        document.set_text(&stored);
        let saved = std::mem::take(&mut document.while_typing);
        if self.checked.contains(&document.folder) {
            document.after_save.entry(document.folder.clone()).or_default().extend(saved);
        }
        document.publish();
        let folder = document.folder.clone();
        if let Some(templates) = workspace_of(&mut self.workspaces, &folder).templates_in(&folder) {
            templates.close(path);
        }
        self.mark_stale(&folder);
    }

    /// The next request asks again, so the user is only told of a reason that is new.
    fn question_failed(&mut self, reason: String) {
        if reason != self.question_failure {
            warn(&format!("rustc cannot be asked for a type, since the build fails: {reason}"));
            self.question_failure = reason;
        }
        self.release();
    }

    fn built(&mut self, lines: &[String]) {
        let Some(Build { folder, question }) = self.builds.finish() else { return };
        let workspace = workspace_of(&mut self.workspaces, &folder);
        if let Some((question, generation)) = question {
            if generation == workspace.generation {
                match builds::answer(lines, &question, workspace) {
                    Ok(answer) => drop(workspace.answers.insert(question, answer)),
                    Err(failure) => return self.question_failed(failure),
                }
            }
            if let Some((request, since)) = self.held.take() {
                self.answer(request, Some(since));
            }
            return;
        }
        if let Some(failure) = builds::failure(lines) {
            warn(&format!("the types cannot be checked, since cargo says: {failure}"));
        }
        let mut found: BTreeMap<PathBuf, Vec<_>> = BTreeMap::new();
        for (path, report, severity) in builds::reports(lines, workspace) {
            found.entry(path).or_default().push((report, severity));
        }
        for (path, document) in &self.documents {
            if document.after_save.contains_key(&folder)
                || document.folder == folder && document.version.is_some()
            {
                found.entry(path.clone()).or_default();
            }
        }
        for (path, reports) in found {
            let document =
                self.documents.entry(path.clone()).or_insert_with(|| Document::new(&path));
            let stored = stored_text(&path);
            if document.version.is_none() {
                document.set_text(&stored);
            }
            let located = |(report, severity)| Mistake::of(report, severity, &stored);
            let mut mistakes = reports.into_iter().map(located).collect();
            follow_edit(&mut mistakes, &stored, &document.text);
            document.after_save.insert(folder.clone(), mistakes);
            document.publish();
            document.after_save.retain(|_, mistakes| !mistakes.is_empty());
        }
    }
}
