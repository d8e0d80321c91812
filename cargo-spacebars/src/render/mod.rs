//! `cargo spacebars render`

mod data;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use spacebars_interpreter::registry::{Languages, Options, render_file};
use spacebars_syntax::{NO_BALANCE, NO_HTML};

use crate::lint;
use crate::replace::replace;

#[derive(clap::Args)]
pub struct Job {
    /// The template's file. Partials are found beside it, and under the `templates` folder that it
    /// is in
    template: PathBuf,
    /// A JSON, TOML or YAML file, or `-` for standard input. `NAME=FILE` gives it a name.
    /// Several are merged
    #[arg(long, value_name = "FILE", allow_hyphen_values = true)]
    data: Vec<String>,
    /// Write to this file, and not to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Fail where a name that the data lacks is printed, or opens an `#each` or a `#with`
    #[arg(long)]
    strict: bool,
    /// As `escape = "none"`, for Handlebars: the output is plain text
    #[arg(long)]
    no_escape: bool,
    /// The language that `t` prints its messages in
    #[arg(long, value_name = "TAG")]
    language: Option<String>,
    #[command(flatten)]
    settings: lint::Settings,
}

/// The folder where names start: the nearest one called `templates`, or else that of `template`.
fn folder_of(template: &Path) -> &Path {
    let own = template.parent().unwrap_or(template);
    own.ancestors().find(|folder| folder.ends_with("templates")).unwrap_or(own)
}

/// Whether `path` leads to the same file as one of `others`.
fn is_among(path: &Path, others: &[PathBuf]) -> bool {
    let real = path.canonicalize().ok();
    path.is_file() && others.iter().any(|other| other.canonicalize().ok() == real)
}

/// `message` with this command's flags in place of the options that it advises.
fn with_flags(message: &str) -> String {
    message.replace(NO_BALANCE, "`--no-balance`").replace(NO_HTML, "`--no-html`")
}

pub fn run(job: &Job) -> io::Result<ExitCode> {
    if !job.template.exists() {
        return Err(io::Error::other(format!("there is no file {}", job.template.display())));
    }
    let data = data::of_all(&job.data).map_err(io::Error::other)?;
    let mut options = Options::default();
    options.strict = job.strict;
    options.escape = !job.no_escape;
    options.check_html = !job.settings.no_html;
    options.check_balance = !job.settings.no_balance;
    options.handlebars = job.settings.handlebars;
    options.datastar = job.settings.datastar;
    let template = std::path::absolute(&job.template)?;
    let folder = folder_of(&template);
    let source = job.settings.source_language(folder);
    let languages = Languages { source: source.as_deref(), wanted: job.language.as_deref() };
    let (text, mut inputs) = render_file(&template, folder, options, languages, &data)
        .map_err(|error| io::Error::other(with_flags(&format!("{error:#}"))))?;
    inputs.extend(job.data.iter().map(|word| data::path_of(word)));
    match &job.output {
        Some(path) if is_among(path, &inputs) => {
            let path = path.display();
            let message = format!("{path} is read to make this page; give `-o` another file");
            return Err(io::Error::other(message));
        }
        Some(path) => replace(path, text.as_bytes()).map_err(|cause| {
            io::Error::other(format!("{} cannot be written: {cause}", path.display()))
        })?,
        None => io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush())?,
    }
    Ok(ExitCode::SUCCESS)
}
