//! How the program is built with the feature `reload`, and how it is started.

use std::io;
use std::process::Command;

use cargo_metadata::{Artifact, Metadata, Package};
use tempfile::TempPath;

use crate::cargo;
use crate::messages::format::split_option;

/// The options of `cargo run` that are followed by a value.
#[rustfmt::skip]
const WITH_VALUE: [&str; 17] = [
    "--bin", "--color", "--config", "--example", "--features", "--jobs", "--lockfile-path",
    "--manifest-path", "--message-format", "--package", "--profile", "--target", "--target-dir",
    "-F", "-Z", "-j", "-p",
];

/// Splits the `arguments` of `cargo run` into cargo's and the program's.
pub fn split(arguments: &[String]) -> (&[String], &[String]) {
    let mut at = 0;
    while let Some(word) = arguments.get(at).filter(|word| word.starts_with('-') && *word != "--") {
        at += 1 + usize::from(WITH_VALUE.contains(&word.as_str()));
    }
    let (own, rest) = arguments.split_at(at.min(arguments.len()));
    (own, rest.strip_prefix(&["--".to_owned()]).unwrap_or(rest))
}

/// What `package` calls this library, if it depends on that itself.
fn name_of_library(package: &Package) -> Option<&str> {
    let library = package.dependencies.iter().find(|dependency| dependency.name == "spacebars")?;
    Some(library.rename.as_deref().unwrap_or("spacebars"))
}

pub struct UserProgram {
    /// The arguments of `cargo build`.
    pub for_cargo: Vec<String>,
    arguments: Vec<String>,
    /// The packages that the program may be in.
    packages: Vec<Package>,
    /// Whether `cargo run` can start it. It takes only one package, and on Windows a program that
    /// runs from the target folder keeps the next build from replacing it.
    is_run_by_cargo: bool,
    copy: Option<TempPath>,
}

impl UserProgram {
    pub fn new(metadata: &Metadata, own: &[String], arguments: &[String]) -> io::Result<Self> {
        let named = [split_option(own, "-p").0, split_option(own, "--package").0].concat();
        let is_named = |package: &&Package| {
            named.iter().any(|name| name.split('@').next() == Some(&package.name))
        };
        let packages: Vec<&Package> = match named.is_empty() {
            true => metadata.workspace_default_packages(),
            false => metadata.packages.iter().filter(is_named).collect(),
        };
        let mut users = packages.iter().copied().chain(&metadata.packages);
        let (user, library) = users
            .find_map(|package| Some((package, name_of_library(package)?)))
            .ok_or_else(|| io::Error::other("no package of this workspace depends on spacebars"))?;
        let mut for_cargo = [&[format!("--features={library}/reload")], own].concat();
        // Cargo turns on features only for the dependencies of the packages that it builds.
        let is_among_them = packages.contains(&user);
        if !is_among_them {
            let unnamed = packages.iter().copied().filter(|_| named.is_empty());
            for_cargo
                .extend(unnamed.chain([user]).map(|package| format!("--package={}", package.name)));
        }
        let packages = packages.into_iter().cloned().collect();
        let is_run_by_cargo = is_among_them && !cfg!(windows);
        Ok(Self { for_cargo, arguments: arguments.to_vec(), packages, is_run_by_cargo, copy: None })
    }

    /// The command that starts what has been `built`. The program must not be running.
    pub fn command(&mut self, built: &[Artifact]) -> io::Result<Command> {
        if self.is_run_by_cargo {
            let mut command = cargo::command("run");
            command
                .args(&self.for_cargo)
                .arg("--")
                .args(&self.arguments)
                .env("CARGO_TERM_QUIET", "true");
            return Ok(command);
        }
        let package_of = |artifact: &Artifact| {
            self.packages.iter().find(|package| package.id == artifact.package_id)
        };
        let mut programs: Vec<_> = (built.iter())
            .filter_map(|artifact| {
                Some((package_of(artifact)?, &artifact.target.name, artifact.executable.as_ref()?))
            })
            .collect();
        if programs.len() > 1 {
            programs.retain(|(package, name, _)| package.default_run.as_ref() == Some(name));
        }
        let [(package, name, path)] = programs[..] else {
            return Err(io::Error::other(
                "it is unclear which program to run; name one with `--bin` or `--example`",
            ));
        };
        let copy = tempfile::Builder::new()
            .prefix(&format!("{name}-dev-"))
            .suffix(std::env::consts::EXE_SUFFIX)
            .make_in(path.with_file_name(""), |copy| std::fs::copy(path, copy))?;
        let mut command = Command::new(self.copy.insert(copy.into_temp_path()));
        command.args(&self.arguments).env("CARGO_PKG_NAME", &*package.name);
        command.env("CARGO_PKG_VERSION", package.version.to_string());
        command.envs(package.manifest_path.parent().map(|folder| ("CARGO_MANIFEST_DIR", folder)));
        Ok(command)
    }
}
