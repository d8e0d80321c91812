//! One of the project's programs, in a process of its own.

use std::io::{BufRead, BufReader};
use std::net::SocketAddr;
use std::path::Path;
use std::process::{Child, Command, Stdio};

use crate::live::resident;

const CHECKOUT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

pub struct Server(Child);

impl Server {
    /// `program` is what `cargo run` needs to choose it, and `folders` are environment variables.
    pub fn start(program: &[&str], folders: &[(&str, &Path)]) -> (Self, SocketAddr) {
        let mut cargo = Command::new(env!("CARGO"));
        // On Unix, cargo's process becomes the program's.
        cargo.args(["run", "--quiet", "--release"]).args(program).envs(folders.iter().copied());
        cargo.current_dir(CHECKOUT).env("PORT", "0").env_remove("DATABASE_URL");
        let mut server = Self(cargo.stdout(Stdio::piped()).spawn().unwrap());
        let output = BufReader::new(server.0.stdout.as_mut().unwrap());
        let said = output.lines().next().unwrap().unwrap();
        (server, said.split(['/', ' ']).find_map(|word| word.parse().ok()).unwrap())
    }

    /// Its resident memory, in kB.
    pub fn resident(&self) -> usize {
        resident(&self.0.id().to_string())
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}
