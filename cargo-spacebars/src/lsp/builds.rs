//! Runs cargo beside the server: a check after a save, and questions for rustc.
//!
//! It has a target folder of its own, so the user's builds never wait for its lock.

use std::collections::BTreeSet;
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::Sender;

use cargo_metadata::diagnostic::{Diagnostic, DiagnosticLevel};
use lsp_server::Request;
use serde_json::{Value, json};
use spacebars_syntax::report::{QUESTION, REQUEST, Report};

use super::meaning::{ASKED_FIELD, Question};
use super::mistakes::Severity;
use super::transport::{Event, notify, send};
use super::workspace::Workspace;
use crate::cargo;
use crate::explain::{compiled_at, explain, receiver};
use crate::index::{CrateRoot, Type};
use crate::messages::format::split_option;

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
    /// Whether the editor can show that cargo is running.
    pub shows_progress: bool,
    /// How many runs there have been, which names each to the editor.
    count: i32,
    waiting: Vec<Build>,
    /// The build is absent once its result would be out of date.
    running: Option<(Child, Option<Build>)>,
}

impl Builds {
    pub fn new(events: Sender<Event>) -> Self {
        Self {
            events,
            arguments: Vec::new(),
            shows_progress: false,
            count: 0,
            waiting: Vec::new(),
            running: None,
        }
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
            self.begin_progress(&build);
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
        if self.shows_progress {
            notify("$/progress", json!({"token": self.count, "value": {"kind": "end"}}));
        }
        build
    }

    fn begin_progress(&mut self, build: &Build) {
        if !self.shows_progress {
            return;
        }
        self.count += 1;
        let method = "window/workDoneProgress/create".to_owned();
        send(Request::new(self.count.into(), method, json!({"token": self.count})));
        let message = if build.question.is_some() { "asking rustc" } else { "checking types" };
        let value = json!({"kind": "begin", "title": "spacebars", "message": message});
        notify("$/progress", json!({"token": self.count, "value": value}));
    }

    fn command(&self, build: &Build, workspace: &Workspace) -> Option<Command> {
        let Workspace { index, packages, .. } = workspace;
        let root_of = |module| {
            let (package, at) = index.crate_of(module).origin?;
            Some(&packages.all[package].roots[at])
        };
        let mut command = cargo::command(if build.question.is_some() { "rustc" } else { "check" });
        let target = packages.target_folder.join("spacebars-lsp");
        command.current_dir(&build.folder).arg("--message-format=json");
        let package = workspace.package(&build.folder).filter(|own| own.uses_spacebars)?;
        command.arg("--package").arg(&package.name);
        command.env("CARGO_TARGET_DIR", &target).env("CARGO_BUILD_BUILD_DIR", &target);
        command.env(REQUEST, "1").env("CARGO_TERM_COLOR", "never");
        if let Some((Question { page, text }, generation)) = &build.question {
            let root = (*generation == workspace.generation).then(|| root_of(page.0))??;
            let owner = &index.item(*page).declaration.name;
            command.env(QUESTION, format!("{}:{owner}:{text}", root.name));
            command.args(for_one_target(&self.arguments));
            // With an argument for rustc, cargo does not take the last check for this one.
            command.arg("--profile=check").args(&root.alone).args(["--", "--cap-lints=allow"]);
        } else {
            // The index does not see a page that a macro makes, so its pages only add targets.
            let pages = workspace.templates.get(&build.folder)?.pages.iter();
            let usual = |root: &&CrateRoot| matches!(root.with_its_kind, "--lib" | "--bins");
            let has_usual = package.roots.iter().any(|root| usual(&root));
            let always = package.roots.iter().filter(|root| usual(root) || !has_usual);
            let roots = always.chain(pages.filter_map(|page| root_of(page.module)));
            let mut flags: BTreeSet<&str> = roots.map(|root| root.with_its_kind).collect();
            flags.insert("--keep-going");
            // cargo refuses a flag that is given twice.
            flags.retain(|flag| !self.arguments.iter().any(|own| own == flag));
            command.args(&self.arguments).args(flags);
        }
        Some(command)
    }
}

/// The user's `arguments`, without those that choose packages, targets or a profile. A question
/// chooses its own, and cargo refuses to have both.
fn for_one_target(arguments: &[String]) -> Vec<String> {
    #[rustfmt::skip]
    const FLAGS: [&str; 10] = [
        "--all", "--all-targets", "--benches", "--bins", "--examples", "--lib", "--release", "-r",
        "--tests", "--workspace",
    ];
    const OPTIONS: [&str; 8] =
        ["--bench", "--bin", "--example", "--exclude", "--package", "-p", "--profile", "--test"];
    let others = arguments.iter().filter(|own| !FLAGS.contains(&own.as_str())).cloned().collect();
    let without = |rest: Vec<String>, name| {
        split_option(&rest, name).1.into_iter().map(str::to_owned).collect()
    };
    OPTIONS.into_iter().fold(others, without)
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

/// The type that rustc has named for `question`, or why the build did not get as far as that.
pub fn answer(
    lines: &[String],
    question: &Question,
    workspace: &Workspace,
) -> Result<Type, String> {
    if let Some(failure) = failure(lines) {
        return Err(failure);
    }
    let page = workspace.index.item(question.page).declaration.place.as_ref();
    let is_own = |error: &Diagnostic| {
        compiled_at(error).zip(page).is_some_and(|(derive, page)| {
            *page.path == workspace.packages.root.join(&derive.file_name)
        })
    };
    let errors = diagnostics(lines).map(|(own, _)| own);
    let (own, others): (Vec<_>, Vec<_>) =
        errors.filter(|own| own.level == DiagnosticLevel::Error).partition(is_own);
    if let Some(other) = others.first().filter(|_| own.is_empty()) {
        return Err(other.message.clone());
    }
    let named = |error: Diagnostic| {
        let is_missing = matches!(&*error.code?.code, "E0609" | "E0610");
        let quoted: Vec<&str> = error.message.split('`').skip(1).step_by(2).collect();
        let [ASKED_FIELD, printed] = quoted[..] else { return None };
        is_missing.then(|| receiver(printed).to_owned())
    };
    let printed: BTreeSet<String> = own.into_iter().filter_map(named).collect();
    Ok(match Vec::from_iter(printed).as_slice() {
        [only] if !only.contains("__") => workspace.index.printed_type(only, question.page.0),
        _ => Type::Unknown,
    })
}
