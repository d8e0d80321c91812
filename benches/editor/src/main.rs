//! How soon the language server is ready, and how soon it answers. `docs/performance.md` has the
//! results.

mod workspace;

use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

const STARTS: usize = 7;
const KEYS: usize = 41;

struct Session {
    server: Child,
    output: BufReader<ChildStdout>,
    folder: PathBuf,
    count: i32,
}

impl Session {
    fn start(program: &Path, folder: &Path) -> Self {
        let mut command = Command::new(program);
        command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut session = Self { server, output, folder: folder.to_owned(), count: 0 };
        session.request("initialize", json!({"capabilities": {}}));
        session
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn next(&mut self) -> Message {
        Message::read(&mut self.output).unwrap().unwrap()
    }

    fn request(&mut self, method: &str, parameters: Value) -> Value {
        self.count += 1;
        self.send(Request::new(self.count.into(), method.to_owned(), parameters));
        loop {
            if let Message::Response(response) = self.next() {
                return response.response_result.unwrap();
            }
        }
    }

    /// Gives `file` this `text`, without its `‸` and with a comment that differs each time.
    fn edit(&mut self, file: &str, text: &str) -> Value {
        self.count += 1;
        let uri = format!("file://{}/templates/{file}", self.folder.display());
        let document = json!({"uri": uri, "version": self.count});
        let text = format!("{}{{{{! {} }}}}", text.replace('‸', ""), self.count);
        let change = json!({"textDocument": document, "contentChanges": [{"text": text}]});
        self.send(Notification::new("textDocument/didChange".to_owned(), change));
        document
    }

    /// From a key to the reply to `method`, which must have `expected` in it.
    fn milliseconds(&mut self, method: &str, file: &str, text: &str, expected: &str) -> f64 {
        let (elapsed, reply) = self.press(method, file, text);
        assert!(reply.contains(expected), "{method} in {file}: {reply}");
        elapsed
    }

    /// The milliseconds from a key to the reply to `method`, and that reply.
    fn press(&mut self, method: &str, file: &str, text: &str) -> (f64, String) {
        let start = Instant::now();
        let document = self.edit(file, text);
        let reply = if method == "mistakes" {
            loop {
                match self.next() {
                    Message::Notification(list)
                        if list.params["version"] == self.count
                            && list.params["uri"] == document["uri"] =>
                    {
                        break list.params;
                    }
                    _ => {}
                }
            }
        } else {
            let before = text.split_once('‸').unwrap().0;
            let column = before.rsplit('\n').next().unwrap().len();
            let position = json!({"line": before.matches('\n').count(), "character": column});
            let place = json!({"textDocument": document, "position": position});
            self.request(&format!("textDocument/{method}"), place)
        };
        (start.elapsed().as_secs_f64() * 1000.0, reply.to_string())
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        drop(self.server.stdin.take());
        self.server.wait().unwrap();
    }
}

fn report(what: &str, mut samples: Vec<f64>) {
    samples.sort_by(f64::total_cmp);
    let median = samples[samples.len() / 2];
    println!("{what}: {median:.1} ms, at most {:.1}", samples[samples.len() - 1]);
}

fn main() {
    let project = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap();
    let target = project.join("target");
    let mut build = Command::new("cargo");
    build.args(["build", "--quiet", "--release", "-p", "cargo-spacebars"]).current_dir(project);
    assert!(build.env("CARGO_TARGET_DIR", &target).status().unwrap().success());
    let program = target.join("release/cargo-spacebars");
    let folder = target.join("editor-workspace");
    let [rust, templates] = workspace::write(&folder, project);
    println!("{rust} lines of Rust, and {templates} of templates in {} pages", workspace::PAGES);

    let page = workspace::page(0);
    let in_page = |from: &str, to: &str| ("page0.html", page.replacen(from, to, 1));
    let in_layout = |from: &str, to: &str| ("layout.html", workspace::LAYOUT.replacen(from, to, 1));
    let (file, typing) = in_page("order.id}}", "order.‸");
    let ready = |_| {
        let start = Instant::now();
        let mut session = Session::start(&program, &folder);
        session.milliseconds("completion", file, &typing, "is_large");
        start.elapsed().as_secs_f64() * 1000.0
    };
    report("from the start to the first completion", (0..STARTS).map(ready).collect());

    let mut session = Session::start(&program, &folder);
    session.milliseconds("completion", file, &typing, "is_large");
    for (method, (file, text), expected) in [
        ("completion", in_page("order.id}}", "order.‸"), "is_large"),
        ("hover", in_page("order.id", "order.i‸d"), "Its number"),
        ("definition", in_page("order.id", "order.i‸d"), "part0/src/kind0.rs"),
        ("mistakes", in_page("</h2>", "</h3>"), "h3"),
        ("formatting", in_page("  <h2>", "‸<h2>"), "newText"),
        ("completion", in_layout("title}}{{/slot", "‸{{/slot"), "links"),
        ("hover", in_layout("{{link}}<", "{{li‸nk}}<"), "String"),
        ("definition", in_layout("links", "li‸nks"), "page269.rs"),
        ("references", in_layout("<nav>", "<nav>‸"), "page269.html"),
        ("mistakes", in_layout("</nav>", "</nv>"), "nv"),
        ("formatting", in_layout("  <nav>", "‸<nav>"), "newText"),
    ] {
        let samples = (0..KEYS).map(|_| session.milliseconds(method, file, &text, expected));
        report(&format!("{method} in {file}"), samples.collect());
    }

    let source = folder.join("part0/src/kind0.rs");
    let original = std::fs::read_to_string(&source).unwrap();
    let after_save = |number| {
        let field = format!("added{number}");
        let text = original.replacen("pub id:", &format!("pub {field}: u8, pub id:"), 1);
        std::fs::write(&source, text).unwrap();
        // Keys follow each other closely, so one of them has to wait for the new index.
        let mut longest: f64 = 0.0;
        for _ in 0..1_000 {
            let (elapsed, reply) = session.press("completion", file, &typing);
            longest = longest.max(elapsed);
            if reply.contains(&field) {
                return longest;
            }
            std::thread::sleep(Duration::from_millis(5));
        }
        panic!("`{field}` is never offered");
    };
    report("completion while a change to Rust is indexed", (0..STARTS).map(after_save).collect());
}
