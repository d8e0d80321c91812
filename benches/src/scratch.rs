//! Crates that are made only to time their builds.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const PROJECT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
pub const ASKAMA: &str = "askama = \"0.16\"";

/// The line that makes a crate depend on this checkout.
pub fn ours() -> String {
    format!("spacebars = {{ path = {PROJECT:?} }}")
}

/// A new crate with these `files`, by their paths.
pub fn scratch(
    name: &str,
    dependency: &str,
    files: impl IntoIterator<Item = (String, String)>,
) -> PathBuf {
    let folder = Path::new(PROJECT).join("target/build-time").join(name);
    fs::remove_dir_all(&folder).ok();
    let manifest = format!(
        "[package]\nname = \"scratch\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n\
         {dependency}"
    );
    for (path, text) in files.into_iter().chain([("Cargo.toml".to_owned(), manifest)]) {
        fs::create_dir_all(folder.join(&path).parent().unwrap()).unwrap();
        fs::write(folder.join(path), text).unwrap();
    }
    cargo(&folder, &["fetch"]);
    folder
}

/// Runs cargo in `folder`, and gives the CPU seconds of it and its children. That needs Linux.
pub fn cargo(folder: &Path, arguments: &[&str]) -> f64 {
    let spent = || -> f64 {
        let stat = fs::read_to_string("/proc/self/stat").unwrap();
        // The user and system time of all children that have ended, in hundredths of a second.
        let ticks = stat.rsplit(") ").next().unwrap().split(' ').skip(13).take(2);
        ticks.map(|ticks| ticks.parse::<f64>().unwrap() / 100.0).sum()
    };
    let before = spent();
    let mut command = Command::new("cargo");
    command.arg("--quiet").args(arguments).current_dir(folder);
    // Only an unstable flag stops rustc after expansion.
    if arguments.contains(&"-Zunpretty=expanded") {
        command.env("RUSTC_BOOTSTRAP", "1");
    }
    assert!(command.env_remove("CARGO_TARGET_DIR").status().unwrap().success());
    spent() - before
}
