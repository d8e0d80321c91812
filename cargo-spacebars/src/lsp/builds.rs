//! Runs cargo beside the server: a check after a save, and questions for rustc.
//!
//! It has a target folder of its own, so the user's builds never wait for its lock.

use std::collections::BTreeSet;
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::Sender;

use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel};
use serde_json::Value;
use spacebars_syntax::report::{QUESTION, REQUEST, Report};

use super::meaning::{ASKED_FIELD, Question};
use super::mistakes::Severity;
use super::transport::Event;
use super::workspace::Workspace;
use crate::cargo;
use crate::explain::{compiled_at, explain, receiver};
use crate::index::Type;

/// What cargo is run for, in the package with this `folder`.
#[derive(Clone, PartialEq)]
pub struct Build {
    pub folder: PathBuf,
    /// With the generation of the index that it names an item of. Without one, it is a check.
    pub question: Option<(Question, usize)>,
}

/// One run of cargo at a time, and those that wait for it.
pub struct Builds {
    events: Sender<Event>,
    /// The user's own, such as `--all-features`.
    pub arguments: Vec<String>,
    waiting: Vec<Build>,
    /// The build is absent once its result would be out of date.
    running: Option<(Child, Option<Build>)>,
}

impl Builds {
    pub fn new(events: Sender<Event>) -> Self {
        Self { events, arguments: Vec::new(), waiting: Vec::new(), running: None }
    }

    /// Queues `build`. A question goes first, and replaces one that waits, which is out of date.
    pub fn add(&mut self, build: Build) {
        let running = self.running.as_mut().map(|(_, running)| running);
        let same = running.filter(|running| running.as_ref() == Some(&build));
        if build.question.is_none() {
            same.into_iter().for_each(|running| *running = None);
            self.waiting.retain(|other| *other != build);
            self.waiting.push(build);
        } else if same.is_none() {
            self.waiting.retain(|other| other.question.is_none());
            self.waiting.insert(0, build);
        }
    }

    /// Starts the next build, unless one is running.
    pub fn start_next(&mut self, workspaces: &[Workspace]) -> io::Result<()> {
        while self.running.is_none() && !self.waiting.is_empty() {
            let build = self.waiting.remove(0);
            let workspace = workspaces.iter().find(|own| own.has(&build.folder));
            let Some(mut command) = workspace.and_then(|own| self.command(&build, own)) else {
                continue;
            };
            let (output, writer) = io::pipe()?;
            let child =
                command.stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer).spawn()?;
            self.running = Some((child, Some(build)));
            let events = self.events.clone();
            std::thread::spawn(move || {
                let lines = BufReader::new(output).split(b'\n').map_while(Result::ok);
                let lines = lines.map(|line| String::from_utf8_lossy(&line).into_owned());
                events.send(Event::Built(lines.collect())).ok();
            });
        }
        Ok(())
    }

    /// The build that has just ended, if its result is still wanted.
    pub fn finish(&mut self) -> Option<Build> {
        let (mut child, build) = self.running.take()?;
        child.wait().ok();
        build
    }

    fn command(&self, build: &Build, workspace: &Workspace) -> Option<Command> {
        let Workspace { index, packages, .. } = workspace;
        let root_of = |module| {
            let (package, at) = index.crate_of(module).origin?;
            Some(&packages.all[package].roots[at])
        };
        let mut command = cargo::command(if build.question.is_some() { "rustc" } else { "check" });
        let target = packages.target_folder.join("spacebars-lsp");
        command.current_dir(&build.folder).arg("--message-format=json").args(&self.arguments);
        command.arg("--package").arg(&workspace.package(&build.folder)?.name);
        command.env("CARGO_TARGET_DIR", &target).env("CARGO_BUILD_BUILD_DIR", &target);
        command.env(REQUEST, "1").env("CARGO_TERM_COLOR", "never");
        if let Some((Question { page, text }, generation)) = &build.question {
            let root = (*generation == workspace.generation).then(|| root_of(page.0))??;
            let owner = &index.item(*page).declaration.name;
            command.env(QUESTION, format!("{}:{owner}:{text}", root.name));
            // With an argument for rustc, cargo does not take the last check for this one.
            command.arg("--profile=check").args(&root.alone).args(["--", "--cap-lints=allow"]);
        } else {
            let pages = workspace.templates.get(&build.folder)?.pages.iter();
            let roots = pages.filter_map(|page| root_of(page.module));
            let kinds: BTreeSet<&str> = roots.map(|root| root.with_its_kind).collect();
            kinds.first()?;
            command.arg("--keep-going").args(kinds);
        }
        Some(command)
    }
}

impl Drop for Builds {
    fn drop(&mut self) {
        if let Some((child, _)) = &mut self.running {
            child.kill().ok();
        }
    }
}

/// Each of rustc's diagnostics among cargo's `lines`, with the message that holds it.
fn diagnostics(lines: &[String]) -> impl Iterator<Item = (Diagnostic, Value)> {
    lines.iter().filter(|line| line.contains("\"compiler-message\"")).filter_map(|line| {
        let mut message: Value = serde_json::from_str(line).ok()?;
        Some((serde_json::from_value(message["message"].take()).ok()?, message))
    })
}

/// Why a check has told nothing, if cargo failed before rustc had anything to say.
pub fn failure(lines: &[String]) -> Option<String> {
    let at = lines.iter().position(|line| line.starts_with("error"))?;
    let mut errors = diagnostics(lines).filter(|(own, _)| own.level == DiagnosticLevel::Error);
    let said = lines[at..].iter().filter(|line| !line.starts_with('{')).map(String::as_str);
    errors.next().is_none().then(|| said.collect::<Vec<_>>().join("\n"))
}

/// The mistakes that a check has found in template files.
pub fn reports(lines: &[String], workspace: &Workspace) -> Vec<(PathBuf, Report, Severity)> {
    let report = |(diagnostic, message): (Diagnostic, Value)| {
        let root_file = Path::new(message["target"]["src_path"].as_str()?);
        let report = explain(&diagnostic, || (&workspace.index, &workspace.packages), root_file)?;
        let location = report.location.as_ref().filter(|at| at.whole_line.is_none())?;
        let package = Path::new(message["manifest_path"].as_str()?).parent()?;
        let inside = location.file.trim_start_matches("../");
        let up = (location.file.len() - inside.len()) / "../".len();
        let is_warning = diagnostic.level == DiagnosticLevel::Warning;
        let severity = if is_warning { Severity::Warning } else { Severity::Error };
        Some((package.ancestors().nth(up)?.join(inside), report, severity))
    };
    diagnostics(lines).filter_map(report).collect()
}

/// The type that rustc has named for `question`.
pub fn answer(lines: &[String], question: &Question, workspace: &Workspace) -> Type {
    let file = workspace.index.item(question.page).declaration.place.as_ref().map(|own| &*own.path);
    let named = |(diagnostic, _): (Diagnostic, Value)| {
        let is_own = file? == workspace.packages.root.join(&compiled_at(&diagnostic)?.file_name);
        let is_missing = matches!(&*diagnostic.code?.code, "E0609" | "E0610");
        let quoted: Vec<&str> = diagnostic.message.split('`').skip(1).step_by(2).collect();
        let [ASKED_FIELD, printed] = quoted[..] else { return None };
        (is_own && is_missing).then(|| receiver(printed).to_owned())
    };
    let printed: BTreeSet<String> = diagnostics(lines).filter_map(named).collect();
    match Vec::from_iter(printed).as_slice() {
        [only] if !only.contains("__") => workspace.index.printed_type(only, question.page.0),
        _ => Type::Unknown,
    }
}
