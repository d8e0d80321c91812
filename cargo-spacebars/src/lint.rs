//! `cargo spacebars lint`

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use annotate_snippets::Level;
use spacebars_files::{Findings, Library};
use spacebars_syntax::ir::Libraries;
use spacebars_syntax::{Balance, Dialect, Options, Output};

use crate::index::Packages;
use crate::messages::excerpt::Folders;
use crate::messages::format::{Colour, Format, Json, Length};
use crate::messages::problem::Problem;

/// The derive's options that bear on syntax and HTML.
#[derive(clap::Args)]
pub struct Settings {
    /// Read every file as Handlebars, whatever its extension
    #[arg(long)]
    pub handlebars: bool,
    /// As `check_balance = false`
    #[arg(long)]
    pub no_balance: bool,
    /// As `check_html = false`, for Handlebars
    #[arg(long)]
    pub no_html: bool,
    /// As `datastar = true`: `data-text` and its kin hold JavaScript
    #[arg(long)]
    pub datastar: bool,
    /// As `source-language`: the language that the messages in templates/locales are written in
    #[arg(long, value_name = "TAG")]
    source_language: Option<String>,
}

impl Settings {
    /// The source language of the messages in the folder `templates`, unless the crate that they
    /// are in lacks the feature `fluent`.
    pub fn source_language(&self, templates: &Path) -> Option<String> {
        let root = templates.parent().filter(|_| templates.join("locales").is_dir())?;
        self.source_language.clone().or_else(|| {
            let all = Packages::at(root).unwrap_or_default().all;
            match all.into_iter().find(|own| own.folder == root && own.uses_spacebars) {
                Some(package) => package.source_language,
                None => Some(Library::USUAL_LANGUAGE.to_owned()),
            }
        })
    }
}

/// Adds the mistakes in the files of messages, or else the missing translations and unused keys.
fn add_findings_of_messages(library: &mut Library, found: &mut Findings) {
    let errors = library.errors_in_messages();
    // Each `t` has been refused for the first of them.
    found.refusals.retain(|own| errors.iter().all(|error| error.span() != own.span()));
    match library.read_messages() {
        Some(Ok(messages)) if errors.is_empty() => {
            found.warnings.extend(messages.warnings(&crate::keys::used_in_crate(&library.root)));
        }
        _ => found.errors.extend(errors),
    }
}

pub fn run(paths: &[PathBuf], settings: &Settings) -> io::Result<ExitCode> {
    let options = Options {
        balance: if settings.no_balance { Balance::Unchecked } else { Balance::Checked },
        output: if settings.no_html { Output::UncheckedHtml } else { Output::Html },
        libraries: Libraries::new(settings.datastar),
        ..Options::default()
    };
    let here = std::env::current_dir()?;
    let dialect = settings.handlebars.then_some(Dialect::Handlebars);
    let mut library = Library::new(here.clone());
    library.start_messages(settings.source_language(&here.join("templates")));
    let (paths, missing): (Vec<&Path>, Vec<&Path>) =
        paths.iter().map(PathBuf::as_path).partition(|path| path.exists());
    for path in &missing {
        writeln!(io::stderr(), "error: there is no file or folder {}\n", path.display())?;
    }
    let mut found = spacebars_files::check(&mut library, &paths, dialect, &options);
    let holds_messages = |path: &&Path| {
        let both = path.canonicalize().ok().zip(here.join("templates/locales").canonicalize().ok());
        both.is_some_and(|(path, messages)| messages.starts_with(path))
    };
    if paths.iter().any(holds_messages) {
        add_findings_of_messages(&mut library, &mut found);
    }
    let colour = Colour::of(&io::stderr());
    let format = Format { json: Json::None, length: Length::Full, colour, on_terminal: colour };
    let errors = found.errors.iter().chain(&found.refusals).map(|error| (error, Level::ERROR));
    for (mistake, level) in
        errors.chain(found.warnings.iter().map(|warning| (warning, Level::WARNING)))
    {
        let folders = Folders { package: &here, shown_from: &here };
        let problem = Problem::new(mistake.report(&library.sources), level, folders, None);
        write!(io::stderr(), "{}", problem.render(format))?;
    }
    let errors = missing.len() + found.errors.len() + found.refusals.len();
    let counted =
        |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    writeln!(
        io::stderr(),
        "checked {}: {}",
        counted(found.files, "file"),
        counted(errors, "error")
    )?;
    Ok(if errors == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
