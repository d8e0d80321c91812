//! The whole loop of `cargo spacebars dev`, from saving a file to the changed page in Chromium.

#![cfg(unix)]

#[path = "../../tests/support/browser.rs"]
mod browser;
mod project;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::process::{Child, Command};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use project::Project;

const PATIENCE: Duration = Duration::from_secs(600);
const DEPENDENCIES: &str = r#"axum = { version = "0.8", default-features = false, features = ["http1", "tokio"] }
tokio = { version = "1", features = ["macros", "net", "rt", "sync"] }
"#;

struct Dev(Child);

impl Drop for Dev {
    fn drop(&mut self) {
        Command::new("sh").args(["-c", &format!("kill -INT {}", self.0.id())]).status().unwrap();
        self.0.wait().unwrap();
    }
}

fn lines_of(stream: impl Read + Send + 'static) -> Receiver<String> {
    let (sender, lines) = channel();
    std::thread::spawn(move || {
        BufReader::new(stream).lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
    });
    lines
}

/// Waits for a line that holds `wanted`.
fn hear(lines: &Receiver<String>, wanted: &str) {
    let mut others = Vec::new();
    while let Ok(line) = lines.recv_timeout(PATIENCE) {
        if line.contains(wanted) {
            return;
        }
        others.push(line);
    }
    panic!("`{wanted}` is not in {others:#?}");
}

fn request(address: SocketAddr, path: &str) -> Receiver<String> {
    let mut connection = TcpStream::connect(address).unwrap();
    write!(connection, "GET {path} HTTP/1.1\r\nHost: {address}\r\nConnection: close\r\n\r\n")
        .unwrap();
    lines_of(connection)
}

#[test]
#[ignore = "needs Chromium"]
fn a_save_reaches_the_browser() {
    let project = Project::new("served");
    let manifest = std::fs::read_to_string(project.0.join("Cargo.toml")).unwrap();
    project.write(
        "Cargo.toml",
        manifest.replace("default-features = false", r#"features = ["axum", "live"]"#)
            + DEPENDENCIES,
    );
    let code = include_str!("programs/server.rs");
    project.write("src/main.rs", code);
    let save = |text: &str| {
        let report = r#"<script nonce={{nonce}}>fetch("/say", { method: "POST", body: "shows " + document.querySelector("p").textContent })</script>"#;
        project.write("templates/page.html", format!("<p>{text}</p>{report}"));
    };
    save("{{ship.name}}");
    let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    let (output, writer) = std::io::pipe().unwrap();
    let mut command = project.command(
        env!("CARGO_BIN_EXE_cargo-spacebars"),
        &["spacebars", "dev", "--", &address.to_string()],
    );
    let dev = Dev(command.stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap());
    let lines = lines_of(output);
    hear(&lines, "listening");
    let _browser = browser::Browser::open(address);
    hear(&lines, "shows Tern");

    let events = request(address, "/live?spacebars-events");
    hear(&events, "Tern");
    let mut times: Vec<Duration> = (0..15)
        .map(|round| {
            let start = Instant::now();
            save(&format!("{{{{ship.name}}}} {round}."));
            hear(&lines, &format!("shows Tern {round}."));
            start.elapsed()
        })
        .collect();
    times.sort();
    println!("from the save to the changed page: median {:?}, longest {:?}", times[7], times[14]);
    hear(&events, " 14.");

    save("<b>");
    let answer = request(address, "/");
    hear(&answer, "500 Internal Server Error");
    hear(&answer, "templates/page.html:1:7: expected &#x60;&lt;/b&gt;");

    save("{{ship.port}}");
    hear(&lines, "listening");
    hear(&lines, "shows Narvik");

    project.write("src/main.rs", code.replace("port:", "harbour:"));
    hear(&lines, "--> templates/page.html:1:11");
    hear(&lines, "the old program goes on");
    project.write("src/main.rs", code.replace("Narvik", "Kirkenes"));
    hear(&lines, "shows Kirkenes");

    drop(dev);
    assert!(TcpStream::connect(address).is_err(), "the program outlived the command");
}

#[test]
fn a_library_of_templates_is_followed_under_any_folder() {
    let project = Project::new("templated");
    let dependency = std::fs::read_to_string(project.0.join("Cargo.toml")).unwrap();
    let write = |path: &str, text: &str| project.write(format!("templates/site/{path}"), text);
    let package =
        |name: &str| format!("[package]\nname = {name:?}\nedition = \"2024\"\n[dependencies]\n");
    write("Cargo.toml", &(package("teller") + "pages = { path = \"pages\" }\n[workspace]\n"));
    write("pages/Cargo.toml", &(package("pages") + dependency.lines().last().unwrap()));
    write(
        "pages/src/lib.rs",
        r#"#[derive(spacebars::Template)] #[template(path = "page.html")] pub struct Page { pub ship: (String, u32) }"#,
    );
    write(
        "src/main.rs",
        r#"fn main() {
            let page = pages::Page { ship: (std::env::args().nth(1).unwrap(), 7) };
            println!("started");
            loop {
                println!("{page}");
                std::fs::write("src/visits.log", "1").unwrap();
                std::thread::sleep(std::time::Duration::from_millis(200));
            }
        }"#,
    );
    write("pages/templates/page.html", "one {{ship.[0]}}");
    let (output, writer) = std::io::pipe().unwrap();
    let mut command =
        project.command(env!("CARGO_BIN_EXE_cargo-spacebars"), &["dev", "-j", "2", "Tern"]);
    command.current_dir(project.0.join("templates/site"));
    command.env("CARGO_TERM_PROGRESS_WHEN", "always").env("CARGO_TERM_PROGRESS_WIDTH", "80");
    let _dev = Dev(command.stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap());
    let lines = lines_of(output);
    let before_start: Vec<String> = lines.iter().take_while(|line| line != "started").collect();
    assert!(!before_start.iter().any(|line| line.contains("\"reason\"")), "{before_start:#?}");
    hear(&lines, "one Tern");

    std::fs::remove_dir_all(project.0.join("templates/site/pages/templates")).unwrap();
    write("pages/templates/page.html", "two {{ship.[0]}}");
    hear(&lines, "two Tern");
    write("pages/templates/page.html", "three {{ship.[1]}}");
    hear(&lines, "started");
    hear(&lines, "three 7");
}

#[test]
fn a_new_language_is_built_in() {
    let project = Project::new("translated");
    let manifest = std::fs::read_to_string(project.0.join("Cargo.toml")).unwrap();
    let features = r#"features = ["fluent"]"#;
    project.write("Cargo.toml", manifest.replace("default-features = false", features));
    project.write(
        "src/main.rs",
        r#"fn main() {
            println!("{:?}", spacebars::translations!());
            std::thread::sleep(std::time::Duration::from_secs(600));
        }"#,
    );
    project.write("templates/locales/en/main.ftl", "a = A");
    let (output, writer) = std::io::pipe().unwrap();
    let mut command = project.command(env!("CARGO_BIN_EXE_cargo-spacebars"), &["dev"]);
    let _dev = Dev(command.stdout(writer.try_clone().unwrap()).stderr(writer).spawn().unwrap());
    let lines = lines_of(output);
    hear(&lines, r#"[Language("en")]"#);
    project.write("templates/locales/nb/main.ftl", "a = B");
    hear(&lines, r#"Language("nb")]"#);
}
