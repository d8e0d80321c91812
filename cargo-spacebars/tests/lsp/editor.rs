//! An editor, as far as the server can tell.

#![allow(dead_code, reason = "each test uses its own part")]

use std::fs;
use std::io::{BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_server::{Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::project::Project;

/// Marks the cursor in a text.
pub const CURSOR: char = '‸';

pub struct Editor {
    pub project: Project,
    pub server: Child,
    input: ChildStdin,
    output: Receiver<Message>,
    notifications: Vec<Notification>,
    /// The kind of each report on progress.
    pub progress: Vec<Value>,
    count: i32,
}

/// A copy of the crate in `port/`, in a folder whose name must be encoded in a URI.
pub fn port(name: &str) -> Project {
    let project = Project::in_folder(&format!("{name} å 100%"), name);
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/lsp/port");
    for entry in walkdir::WalkDir::new(&source).into_iter().flatten() {
        if let Ok(bytes) = fs::read(entry.path()) {
            project.write(entry.path().strip_prefix(&source).unwrap(), bytes);
        }
    }
    let manifest = fs::read_to_string(project.0.join("Cargo.toml")).unwrap();
    let manifest = manifest.replace("default-features", "features = [\"live\"], default-features");
    project.write("kit/Cargo.toml", manifest.replacen(name, "kit", 1).replace("[workspace]", ""));
    project.write("Cargo.toml", manifest + "kit = { path = \"kit\" }\n");
    project
}

fn position(before: &str) -> Value {
    let line = before.rsplit('\n').next().unwrap();
    json!({"line": before.matches('\n').count(), "character": line.encode_utf16().count()})
}

/// The part of `text` that `range` covers.
pub fn covered(text: &str, range: &Value) -> String {
    let [start, end] = ["start", "end"].map(|side| {
        let is_it =
            |at: &usize| text.is_char_boundary(*at) && position(&text[..*at]) == range[side];
        (0..=text.len()).find(is_it).unwrap_or_else(|| panic!("{range} is not in {text}"))
    });
    text[start..end].to_owned()
}

impl Editor {
    /// With a server that runs no builds.
    pub fn new(project: Project) -> Self {
        Self::with(project, json!({"check": false}))
    }

    pub fn with(project: Project, options: Value) -> Self {
        let mut command = project.command(env!("CARGO_BIN_EXE_cargo-spacebars"), &["lsp"]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let input = server.stdin.take().unwrap();
        let mut stdout = BufReader::new(server.stdout.take().unwrap());
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            while let Ok(Some(message)) = Message::read(&mut stdout) {
                sender.send(message).ok();
            }
        });
        let mut editor = Self {
            project,
            server,
            input,
            output,
            notifications: Vec::new(),
            progress: Vec::new(),
            count: 0,
        };
        let capabilities = json!({"window": {"workDoneProgress": true}});
        let start = json!({"capabilities": capabilities, "initializationOptions": options});
        editor.request("initialize", start);
        editor.notify("initialized", json!({}));
        editor
    }

    /// Ends the server, which must not have panicked on the way.
    pub fn quit(mut self) {
        self.request("shutdown", Value::Null);
        self.notify("exit", Value::Null);
        let output = self.server.wait_with_output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stderr), "");
        assert!(output.status.success());
    }

    pub fn uri(&self, file: &str) -> String {
        let path = self.project.0.join(file).display().to_string();
        format!("file://{}", path.replace('%', "%25").replace(' ', "%20").replace('å', "%C3%A5"))
    }

    pub fn path(uri: &Value) -> PathBuf {
        let encoded = uri.as_str().unwrap().strip_prefix("file://").unwrap();
        assert!(encoded.is_ascii() && !encoded.contains(' '), "{encoded}");
        percent_encoding::percent_decode_str(encoded).decode_utf8().unwrap().into_owned().into()
    }

    pub fn read(&self, file: &str) -> String {
        fs::read_to_string(self.project.0.join(file)).unwrap()
    }

    pub fn send_raw(&mut self, body: &str) {
        write!(self.input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    pub fn notify(&mut self, method: &str, parameters: Value) {
        Message::from(Notification::new(method.into(), parameters)).write(&mut self.input).unwrap();
    }

    fn next(&mut self) -> Message {
        loop {
            let message = self.output.recv_timeout(Duration::from_secs(900));
            match message.expect("the server has gone silent") {
                Message::Request(own) if own.method == "window/workDoneProgress/create" => {
                    Message::from(Response::new_ok(own.id, ())).write(&mut self.input).unwrap();
                }
                Message::Notification(own) if own.method == "$/progress" => {
                    self.progress.push(own.params["value"]["kind"].clone());
                }
                other => return other,
            }
        }
    }

    pub fn request(&mut self, method: &str, parameters: Value) -> Value {
        self.count += 1;
        let request = Request::new(self.count.into(), method.into(), parameters);
        Message::from(request).write(&mut self.input).unwrap();
        loop {
            match self.next() {
                Message::Response(response) => return response.response_result.unwrap(),
                Message::Notification(notification) => self.notifications.push(notification),
                Message::Request(request) => panic!("{request:?}"),
            }
        }
    }

    pub fn type_text(&mut self, file: &str, text: &str) {
        self.count += 1;
        self.notifications.clear();
        let document = json!({"uri": self.uri(file), "version": self.count});
        let changes = json!({"textDocument": document, "contentChanges": [{"text": text}]});
        self.notify("textDocument/didChange", changes);
    }

    pub fn open(&mut self, file: &str) {
        let document = json!({"uri": self.uri(file), "version": 0, "text": self.read(file)});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    pub fn close(&mut self, file: &str) {
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": self.uri(file)}}));
    }

    pub fn save(&mut self, file: &str, text: &str) {
        self.type_text(file, text);
        self.project.write(file, text);
        self.notify("textDocument/didSave", json!({"textDocument": {"uri": self.uri(file)}}));
    }

    /// Asks `method` about the end of `before`, which the text of `file` starts with.
    pub fn ask_after(&mut self, method: &str, file: &str, before: &str) -> Value {
        let place = json!({"textDocument": {"uri": self.uri(file)}, "position": position(before)});
        self.request(&format!("textDocument/{method}"), place)
    }

    /// Types `text` into `file`, and asks `method` about its cursor.
    pub fn ask(&mut self, method: &str, file: &str, text: &str) -> Value {
        self.type_text(file, &text.replace(CURSOR, ""));
        self.ask_after(method, file, text.split_once(CURSOR).unwrap().0)
    }

    /// What is offered to insert, but for built-in helpers, joined by spaces.
    pub fn offers(&mut self, file: &str, text: &str) -> String {
        let list = self.ask("completion", file, text);
        let mut items = list["items"].as_array().cloned().unwrap_or_default();
        items.retain(|item| {
            item["kind"] != 3 || item["detail"].as_str().is_some_and(|own| own.starts_with("fn "))
        });
        let mut texts: Vec<&str> =
            items.iter().map(|item| item["textEdit"]["newText"].as_str().unwrap()).collect();
        texts.sort_unstable();
        texts.join(" ")
    }

    pub fn hover(&mut self, file: &str, text: &str) -> String {
        let hover = self.ask("hover", file, text);
        hover["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .replace("```rust\n", "")
            .replace("\n```", "")
    }

    /// Each location that `method` gives, as `file:line what it covers`.
    pub fn places(&mut self, method: &str, file: &str, text: &str) -> Vec<String> {
        let locations = self.ask(method, file, text);
        let place = |location: &Value| {
            let path = Self::path(&location["uri"]);
            let name = path.strip_prefix(&self.project.0).unwrap().to_str().unwrap();
            let whole = if name == file { text.replace(CURSOR, "") } else { self.read(name) };
            let line = location["range"]["start"]["line"].as_u64().unwrap() + 1;
            format!("{name}:{line} {}", covered(&whole, &location["range"])).trim_end().to_owned()
        };
        locations.as_array().into_iter().flatten().map(place).collect()
    }

    /// The messages for the user that have come since the last edit.
    pub fn warnings(&self) -> Vec<String> {
        let shown = self.notifications.iter().filter(|own| own.method == "window/showMessage");
        shown.map(|own| own.params["message"].as_str().unwrap().to_owned()).collect()
    }

    /// How many bytes the server has read, once it has dealt with all that was sent.
    #[cfg(target_os = "linux")]
    pub fn bytes_read(&mut self) -> usize {
        self.ask_after("hover", "none.html", "");
        let counts = fs::read_to_string(format!("/proc/{}/io", self.server.id())).unwrap();
        counts.split_whitespace().nth(1).unwrap().parse().unwrap()
    }

    /// Waits for a list of the mistakes in `file` that `is_wanted`.
    pub fn mistakes_where(&mut self, file: &str, is_wanted: impl Fn(&Value) -> bool) -> Vec<Value> {
        let path = self.project.0.join(file);
        let mut earlier = std::mem::take(&mut self.notifications).into_iter().map(Message::from);
        loop {
            let message = earlier.next().unwrap_or_else(|| self.next());
            let Message::Notification(Notification { method, params }) = message else { continue };
            assert_eq!(method, "textDocument/publishDiagnostics", "{params}");
            if Self::path(&params["uri"]) == path && is_wanted(&params) {
                return params["diagnostics"].as_array().unwrap().clone();
            }
        }
    }

    /// Types `text` into `file`, and gives its mistakes.
    pub fn mistakes(&mut self, file: &str, text: &str) -> Vec<Value> {
        self.type_text(file, text);
        let version = self.count;
        self.mistakes_where(file, |list| list["version"] == version)
    }
}
