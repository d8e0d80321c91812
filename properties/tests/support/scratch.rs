//! What the generated checks share: their seeds, and a user's crate to compile their templates in.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The seeds that `SEED` and `ROUNDS` ask for, or else only `default`.
pub fn seeds(default: u64) -> Range<u64> {
    let setting =
        |name, default| std::env::var(name).map_or(default, |value| value.parse().unwrap());
    let first = setting("SEED", default);
    first..first + setting("ROUNDS", 1)
}

fn top() -> &'static Path {
    Path::new(env!("CARGO_TARGET_TMPDIR"))
}

/// A crate that depends on this checkout, or on `CHECKOUT`.
pub struct Scratch {
    pub folder: PathBuf,
}

impl Scratch {
    /// `tables` are those of its manifest, and end in `[dependencies]`.
    pub fn new(name: &str, features: &[&str], tables: &str) -> Self {
        let scratch = Self { folder: top().join("properties").join(name) };
        let ours = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
        let checkout = std::env::var("CHECKOUT").map_or(ours.to_owned(), Into::into);
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n[workspace]\n[profile.dev]\ndebug = false\nincremental = false\n\
             {tables}\nspacebars = {{ path = {checkout:?}, features = {features:?} }}\n"
        );
        scratch.write("Cargo.toml", &manifest);
        fs::copy(ours.join("Cargo.lock"), scratch.folder.join("Cargo.lock")).unwrap();
        scratch
    }

    pub fn write(&self, name: &str, text: &str) {
        let path = self.folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    pub fn cargo(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO"));
        // All tests that start cargo share this folder, so that each library is built once.
        command.env("CARGO_TARGET_DIR", top().join("target"));
        command.current_dir(&self.folder).args(arguments);
        command
    }
}
