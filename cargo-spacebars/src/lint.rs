//! `cargo spacebars lint`

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use annotate_snippets::Level;
use spacebars_files::Library;
use spacebars_syntax::ir::Libraries;
use spacebars_syntax::{Balance, Dialect, Options, Output};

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
    let (paths, missing): (Vec<&Path>, Vec<&Path>) =
        paths.iter().map(PathBuf::as_path).partition(|path| path.exists());
    for path in &missing {
        writeln!(io::stderr(), "error: there is no file or folder {}\n", path.display())?;
    }
    let found = spacebars_files::check(&mut library, &paths, dialect, &options);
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
