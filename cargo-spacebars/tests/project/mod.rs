//! A crate of a user's, in a folder of its own.

#![allow(dead_code, reason = "each test uses its own part")]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub struct Project(pub PathBuf);

fn scratch() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("projects")
}

impl Project {
    pub fn new(name: &str) -> Self {
        Self::in_folder(name, name)
    }

    pub fn in_folder(folder: &str, name: &str) -> Self {
        let project = Self(scratch().join(folder));
        fs::remove_dir_all(&project.0).ok();
        let library = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
        let dependency = format!("spacebars = {{ path = {library:?}, default-features = false }}");
        project.write(
            "Cargo.toml",
            format!(
                "[package]\nname = {name:?}\nedition = \
                 \"2024\"\n[workspace]\n[dependencies]\n{dependency}\n"
            ),
        );
        project
    }

    pub fn write(&self, path: impl AsRef<Path>, text: impl AsRef<[u8]>) {
        let path = self.0.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    pub fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command
            .args(arguments)
            .current_dir(&self.0)
            .env("CARGO_TARGET_DIR", scratch().with_file_name("target"));
        command.env_remove("CARGO_TERM_COLOR").env_remove("CLICOLOR_FORCE");
        command
    }

    pub fn run(&self, program: &str, arguments: &[&str]) -> Output {
        self.command(program, arguments).output().unwrap()
    }

    pub fn spacebars(&self, arguments: &[&str]) -> Output {
        self.run(env!("CARGO_BIN_EXE_cargo-spacebars"), &[&["spacebars"], arguments].concat())
    }
}
