//! `cargo spacebars`: shows each mistake in a template on its own line.

mod cargo;
mod dev;
mod explain;
mod fmt;
mod index;
mod keys;
mod lint;
mod lsp;
mod messages;
mod render;
mod replace;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[derive(Parser)]
#[command(bin_name = "cargo")]
enum Cargo {
    /// Shows each mistake in a spacebars template on its own line
    #[command(subcommand, version, display_name = "cargo-spacebars")]
    Spacebars(Task),
}

#[derive(Subcommand)]
enum Task {
    /// Runs `cargo check`, and points its errors at the templates
    Check {
        /// Any arguments of `cargo check`, such as `--message-format=json`
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
    /// Runs the application, refreshes the browser on each save, and rebuilds when that is needed
    Dev {
        /// Any arguments of `cargo run`
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
    /// Indents templates and tidies their tags, and changes nothing that a reader could see
    Fmt(fmt::command::Job),
    /// Checks the syntax and HTML of templates, with no Rust project
    Lint {
        /// Files, and folders to search for .html, .htm, .hbs and .handlebars files
        #[arg(required = true)]
        paths: Vec<PathBuf>,
        #[command(flatten)]
        settings: lint::Settings,
    },
    /// Runs the language server, which editors start, on standard input and output
    Lsp {
        /// Changes nothing. Some editors pass it
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Renders a template with data from files, with no Rust project
    Render(render::Job),
}

fn main() -> ExitCode {
    // cargo passes the subcommand's name, and a direct call does not.
    let mut words: Vec<_> = std::env::args_os().collect();
    if words.get(1).is_none_or(|first| first != "spacebars") {
        words.insert(words.len().min(1), "spacebars".into());
    }
    // clap would take a `--` that comes first as its own, and cargo must see it.
    if words.get(3).is_some_and(|word| word == "--") && (words[2] == "check" || words[2] == "dev") {
        words.insert(3, "--".into());
    }
    let Cargo::Spacebars(task) = Cargo::parse_from(words);
    let outcome = match task {
        Task::Check { arguments } => cargo::check(&arguments),
        Task::Dev { arguments } => dev::run(&arguments),
        Task::Fmt(job) => fmt::command::run(&job),
        Task::Lint { paths, settings } => lint::run(&paths, &settings),
        Task::Lsp { .. } => lsp::run(),
        Task::Render(job) => render::run(&job),
    };
    outcome.unwrap_or_else(|error| {
        if error.kind() != std::io::ErrorKind::BrokenPipe {
            anstream::eprintln!("error: {error}");
        }
        ExitCode::FAILURE
    })
}
