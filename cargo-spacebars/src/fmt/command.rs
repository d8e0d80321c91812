//! `cargo spacebars fmt`

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use annotate_snippets::Level;
use spacebars_files::{Store, dialect_of};
use spacebars_syntax::{Dialect, NO_BALANCE, decode};

use super::project::{Project, RustCache, ScanCache, files_under, root_of};
use super::template::{Refusal, format};
use crate::index::Packages;
use crate::messages::excerpt::Folders;
use crate::messages::format::{Colour, Format, Json, Length};
use crate::messages::problem::Problem;
use crate::replace::replace;

#[derive(clap::Args)]
pub struct Job {
    /// Files, and folders to search for .html, .htm, .hbs and .handlebars files
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Write nothing. List the files that would change, and fail if there are any
    #[arg(long)]
    check: bool,
    /// Read every file as Handlebars, whatever its extension
    #[arg(long)]
    handlebars: bool,
    /// As `check_balance = false`
    #[arg(long)]
    no_balance: bool,
}

/// A file to format.
struct Input {
    shown: String,
    /// With no link in it.
    path: PathBuf,
    bytes: Vec<u8>,
    text: String,
}

#[derive(Default)]
struct Tally {
    files: usize,
    changed: usize,
    texts: usize,
    errors: usize,
}

impl Tally {
    fn error(&mut self, message: &str) -> io::Result<()> {
        self.errors += 1;
        writeln!(io::stderr(), "error: {message}\n")
    }
}

/// `text` in the encoding of `original`, with its byte-order mark.
fn encode(text: &str, original: &[u8]) -> Vec<u8> {
    let units = || "\u{feff}".encode_utf16().chain(text.encode_utf16());
    match original {
        [0xFF, 0xFE, ..] => units().flat_map(u16::to_le_bytes).collect(),
        [0xFE, 0xFF, ..] => units().flat_map(u16::to_be_bytes).collect(),
        [0xEF, 0xBB, 0xBF, ..] => ["\u{feff}", text].concat().into_bytes(),
        _ => text.as_bytes().to_vec(),
    }
}

fn read(path: &Path) -> Result<Input, String> {
    let shown = path.display().to_string();
    let unreadable = |cause| format!("{shown} cannot be read: {cause}");
    let path = path.canonicalize().map_err(unreadable)?;
    let bytes = Store::Disk.bytes(&path).map_err(unreadable)?.to_vec();
    let text = decode(&shown, &bytes)?;
    Ok(Input { shown, path, bytes, text })
}

/// The templates that `wanted` stands for.
fn templates(wanted: &Path) -> Vec<Result<PathBuf, String>> {
    let shown = wanted.display();
    if !wanted.exists() {
        return vec![Err(format!("there is no file or folder {shown}"))];
    }
    let is_wanted = |path: &PathBuf| path == wanted || dialect_of(path).is_some();
    let found = files_under(wanted).filter(|path| path.as_ref().map_or(true, is_wanted));
    let mut found: Vec<_> = found.map(|path| path.map_err(|cause| cause.to_string())).collect();
    if found.is_empty() {
        found.push(Err(format!(
            "there is no template under {shown}\n\
             help: templates end in .html, .htm, .hbs or .handlebars"
        )));
    }
    found
}

/// The files to format, by the root of their project.
fn inputs(job: &Job, tally: &mut Tally) -> io::Result<BTreeMap<PathBuf, Vec<Input>>> {
    let folders: Vec<_> = job.paths.iter().filter_map(|path| path.canonicalize().ok()).collect();
    let folders: HashSet<_> = folders
        .iter()
        .map(|path| if path.is_dir() { path } else { path.parent().unwrap_or(path) })
        .collect();
    let mut projects: BTreeMap<_, Vec<_>> = BTreeMap::new();
    let mut seen = HashSet::new();
    for path in job.paths.iter().flat_map(|wanted| templates(wanted)) {
        match path.and_then(|path| read(&path)) {
            Ok(input) if seen.insert(input.path.clone()) => {
                let own = input.path.parent().unwrap_or(&input.path);
                let named = own.ancestors().filter(|folder| folders.contains(folder)).last();
                let root = root_of(own, named.unwrap_or(own)).to_owned();
                projects.entry(root).or_default().push(input);
            }
            Ok(_) => {}
            Err(message) => tally.error(&message)?,
        }
    }
    Ok(projects)
}

fn write(input: &Input, text: &str) -> io::Result<()> {
    if input.path.metadata()?.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    if fs::read(&input.path)? != input.bytes {
        return Err(io::Error::other("it was changed while it was being formatted"));
    }
    replace(&input.path, &encode(text, &input.bytes))
}

fn format_file(job: &Job, project: &Project, input: &Input, tally: &mut Tally) -> io::Result<()> {
    let shown = &input.shown;
    tally.files += 1;
    match format(project, &input.path, shown, &input.text) {
        Ok(text) if text == input.text => {}
        Ok(_) if job.check => {
            tally.changed += 1;
            writeln!(io::stdout(), "{shown}")?;
        }
        Ok(text) => match write(input, &text) {
            Ok(()) => tally.changed += 1,
            Err(cause) => tally.error(&format!("{shown} cannot be written: {cause}"))?,
        },
        Err(Refusal::IsText) => {
            tally.texts += 1;
            let reason = project.why_text(&input.path).map(|reason| format!(", since {reason}"));
            writeln!(io::stderr(), "note: {shown} is left as text{}", reason.unwrap_or_default())?;
        }
        Err(Refusal::Mistake(mut report)) => {
            for help in &mut report.help {
                *help = help.replace(NO_BALANCE, &format!("{NO_BALANCE} (or `--no-balance`)"));
            }
            let here = &std::env::current_dir()?;
            let folders = Folders { package: here, shown_from: here };
            let colour = Colour::of(&io::stderr());
            let format =
                Format { json: Json::None, length: Length::Full, colour, on_terminal: colour };
            tally.errors += 1;
            write!(
                io::stderr(),
                "{}",
                Problem::new(*report, Level::ERROR, folders, None).render(format)
            )?;
        }
        Err(refusal @ Refusal::Tangled) => writeln!(io::stderr(), "warning: {shown}: {refusal}\n")?,
        Err(refusal @ Refusal::Unverified { .. }) => tally.error(&format!("{shown}: {refusal}"))?,
    }
    Ok(())
}

pub fn run(job: &Job) -> io::Result<ExitCode> {
    let mut tally = Tally::default();
    let mut cache = RustCache::default();
    for (root, inputs) in inputs(job, &mut tally)? {
        let given: Vec<_> = inputs.iter().map(|input| (&*input.path, &*input.text)).collect();
        let dialect = job.handlebars.then_some(Dialect::Handlebars);
        let is_package = root.join("Cargo.toml").is_file();
        let rust = is_package.then(|| cache.read(&root, &Packages::at(&root).unwrap_or_default()));
        let scans = &mut ScanCache::default();
        let read = |rust: Option<_>| Project::read(&root, rust.as_ref(), &given, dialect, scans);
        let mut project = match rust.transpose().and_then(read) {
            Ok(project) => project,
            Err(unreadable) => {
                tally.files += inputs.len();
                tally.error(&unreadable.to_string())?;
                continue;
            }
        };
        if job.no_balance {
            project.allow_unbalanced();
        }
        for input in &inputs {
            format_file(job, &project, input, &mut tally)?;
        }
    }
    let Tally { files, changed, texts, errors } = tally;
    let counted = |count, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    writeln!(
        io::stderr(),
        "{}: {changed} {}, {texts} left as text, {}",
        counted(files, "file"),
        if job.check { "would change" } else { "changed" },
        counted(errors, "error"),
    )?;
    let fails = errors > 0 || job.check && changed > 0;
    Ok(if fails { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}
