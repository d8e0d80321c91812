//! Runs cargo, and shows its errors about templates on their own lines.

use std::cell::LazyCell;
use std::collections::HashSet;
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitCode, ExitStatus};
use std::thread::JoinHandle;

use cargo_metadata::diagnostic::Diagnostic;
use cargo_metadata::{Artifact, Metadata, MetadataCommand};
use serde_json::Value;
use spacebars_syntax::report::REQUEST;

use crate::explain::explain;
use crate::index::{Packages, RustFiles};
use crate::messages::excerpt::Folders;
use crate::messages::format::{Colour, Format, Json, split_option};
use crate::messages::problem::Problem;

/// A run of cargo whose messages are being passed on.
pub struct CargoRun {
    pub process: Child,
    relay: JoinHandle<io::Result<Vec<Artifact>>>,
}

impl CargoRun {
    /// How cargo ended, and the programs that it built.
    pub fn wait(mut self) -> io::Result<(ExitStatus, Vec<Artifact>)> {
        let relayed = self
            .relay
            .join()
            .unwrap_or_else(|_| Err(io::Error::other("cargo's messages could not be read")));
        if relayed.is_err() {
            self.process.kill().ok();
        }
        let status = self.process.wait()?;
        relayed.map(|programs| (status, programs))
    }
}

pub fn command(subcommand: &str) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    // A progress bar has no line ends, so it would run into the lines that are read.
    command.arg(subcommand).env("CARGO_TERM_PROGRESS_WHEN", "never");
    command
}

/// `cargo spacebars check`
pub fn check(arguments: &[String]) -> io::Result<ExitCode> {
    let code = start("check", arguments, &[])?.wait()?.0.code();
    Ok(code.and_then(|code| u8::try_from(code).ok()).map_or(ExitCode::FAILURE, ExitCode::from))
}

pub fn start(
    subcommand: &str,
    arguments: &[String],
    variables: &[(&str, String)],
) -> io::Result<CargoRun> {
    let (format, passed_on) = Format::of(arguments)?;
    // With one pipe for both streams, cargo's own lines keep their order among the messages.
    let (output, writer) = io::pipe()?;
    let colour = if format.on_terminal == Colour::Styled { "always" } else { "never" };
    let process = command(subcommand)
        .arg(format.for_cargo())
        .args(passed_on)
        .envs(variables.iter().cloned())
        .env(REQUEST, "1")
        .env("CARGO_TERM_COLOR", colour)
        .stdout(writer.try_clone()?)
        .stderr(writer)
        .spawn()
        .map_err(|cause| io::Error::other(format!("cargo cannot be started: {cause}")))?;
    let lines = BufReader::new(output)
        .split(b'\n')
        .map(|line| Ok(String::from_utf8_lossy(&line?).into_owned()));
    let arguments = arguments.to_vec();
    Ok(CargoRun { process, relay: std::thread::spawn(move || relay(lines, format, &arguments)) })
}

pub fn metadata(arguments: &[String]) -> Option<Metadata> {
    let mut command = MetadataCommand::new();
    if let Some(path) = split_option(arguments, "--manifest-path").0.last() {
        command.manifest_path(path);
    }
    command.no_deps().exec().ok()
}

/// The folders of the workspace's packages, and of those that they depend on by path.
pub fn source_folders(metadata: &Metadata) -> Vec<PathBuf> {
    let own = metadata.packages.iter().filter_map(|package| package.manifest_path.parent());
    let dependencies = metadata.packages.iter().flat_map(|package| &package.dependencies);
    let others = dependencies
        .filter(|other| other.name != "spacebars")
        .filter_map(|other| other.path.as_deref());
    own.chain(others).map(PathBuf::from).collect()
}

fn relay(
    lines: impl Iterator<Item = io::Result<String>>,
    format: Format,
    arguments: &[String],
) -> io::Result<Vec<Artifact>> {
    // None of these is needed for a build without mistakes.
    let metadata = LazyCell::new(|| metadata(arguments));
    let packages = LazyCell::new(|| metadata.as_ref().map(Packages::of).unwrap_or_default());
    let index =
        LazyCell::new(|| RustFiles::default().index(&packages, &(0..packages.all.len()).collect()));
    let mut shown = HashSet::new();
    let mut programs = Vec::new();
    for line in lines {
        let line = line?;
        let mut message: Value = serde_json::from_str(&line).unwrap_or_default();
        if message["executable"].is_string() {
            programs.extend(serde_json::from_value::<Artifact>(message.clone()));
        }
        let Ok(diagnostic) = serde_json::from_value::<Diagnostic>(message["message"].clone())
        else {
            match (message["reason"].is_string(), format.json) {
                (false, _) => writeln!(io::stderr(), "{line}")?,
                (true, Json::None) => {}
                (true, _) => writeln!(io::stdout(), "{line}")?,
            }
            continue;
        };
        let root_file = Path::new(message["target"]["src_path"].as_str().unwrap_or_default());
        let problem = explain(&diagnostic, || (&index, &packages), root_file).map(|report| {
            let manifest = Path::new(message["manifest_path"].as_str().unwrap_or_default());
            let package = manifest.parent().unwrap_or(manifest);
            let shown_from =
                metadata.as_ref().map_or(package, |metadata| metadata.workspace_root.as_std_path());
            Problem::of_rustc(report, &diagnostic, Folders { package, shown_from })
        });
        let rendered = problem
            .as_ref()
            .map_or(diagnostic.rendered.unwrap_or_default(), |problem| problem.render(format));
        // A partial's mistake comes once for each page and target, with other inclusions.
        let is_new =
            shown.insert(problem.as_ref().map_or_else(|| rendered.clone(), Problem::identity));
        match (problem, format.json) {
            (None, Json::All) => writeln!(io::stdout(), "{line}")?,
            _ if !is_new => {}
            (Some(problem), Json::All) => {
                problem.replace(&mut message["message"], rendered);
                writeln!(io::stdout(), "{message}")?;
            }
            _ => write!(io::stderr(), "{rendered}")?,
        }
    }
    Ok(programs)
}
