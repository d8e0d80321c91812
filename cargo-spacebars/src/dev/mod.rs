//! `cargo spacebars dev`: builds, runs, and does both again when an edit needs it.

mod messages;
mod program;
mod server;
mod watch;

use std::io;
use std::process::{Child, ExitCode};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use cargo_metadata::Artifact;
use notify::{RecommendedWatcher, RecursiveMode, Watcher};
use spacebars_syntax::report::{DEV_MESSAGES, DEV_PORT};

use self::messages::TranslatedPackages;
use self::program::UserProgram;
use self::server::Server;
use self::watch::DevEvent;
use crate::cargo::{self, CargoRun};
use crate::index::Packages;

/// A save is several events, so a build starts only after so long without one.
const QUIET: Duration = Duration::from_millis(50);

struct DevSession {
    target: UserProgram,
    watcher: RecommendedWatcher,
    server: Server,
    program: Option<Child>,
    build: Option<CargoRun>,
    /// Whether a file was saved since the last build started.
    is_edited: bool,
    /// Whether such an edit must be built.
    needs_build: bool,
    translated: TranslatedPackages,
    /// Their checksum at the start of the last build.
    built_messages: u64,
    /// Whether a file of theirs was saved since that was last compared.
    are_messages_edited: bool,
}

fn say(news: &str) {
    anstream::eprintln!("spacebars: {news}");
}

pub fn run(arguments: &[String]) -> io::Result<ExitCode> {
    let (own, for_program) = program::split(arguments);
    if own.iter().any(|word| word == "--release" || word == "-r") {
        return Err(io::Error::other(
            "a release build cannot reload its templates; leave out `--release`",
        ));
    }
    let metadata = cargo::metadata(own).ok_or_else(|| {
        io::Error::other("there is no Rust project here; `cargo metadata` says why")
    })?;
    let (sender, events) = channel();
    let watcher = watch::start(&metadata, sender.clone()).map_err(io::Error::other)?;
    let server = Server::start(sender.clone())?;
    ctrlc::set_handler(move || drop(sender.send(DevEvent::Interrupted)))
        .map_err(io::Error::other)?;
    let mut session = DevSession {
        target: UserProgram::new(&metadata, own, for_program)?,
        watcher,
        server,
        program: None,
        build: None,
        is_edited: true,
        needs_build: true,
        translated: TranslatedPackages::among(Packages::of(&metadata)),
        built_messages: 0,
        are_messages_edited: false,
    };
    session.follow(&events).map(|()| ExitCode::SUCCESS)
}

impl DevSession {
    fn follow(&mut self, events: &Receiver<DevEvent>) -> io::Result<()> {
        loop {
            match events.recv_timeout(QUIET) {
                Ok(DevEvent::Interrupted) => return Ok(()),
                Ok(DevEvent::TemplateSaved) => {
                    self.is_edited = true;
                    self.server.refresh_pages();
                }
                Ok(DevEvent::MessagesSaved) => {
                    (self.is_edited, self.are_messages_edited) = (true, true);
                    self.server.refresh_pages();
                }
                Ok(DevEvent::FolderMade(path)) => {
                    // This fails only if the folder has gone again. Files may be in it already.
                    self.watcher.watch(&path, RecursiveMode::Recursive).ok();
                    if path.ends_with("templates") || path.ends_with("src") {
                        self.is_edited = true;
                        self.needs_build |= path.ends_with("src");
                        self.server.refresh_pages();
                    }
                }
                Ok(DevEvent::RustSaved) => (self.is_edited, self.needs_build) = (true, true),
                // A build that is running has the edit already.
                Ok(DevEvent::BuildAsked) => {
                    self.needs_build |= self.is_edited || self.build.is_none()
                }
                Err(_) => self.advance()?,
            }
        }
    }

    fn advance(&mut self) -> io::Result<()> {
        let has_ended = |process: &mut Child| !matches!(process.try_wait(), Ok(None));
        if self.program.take_if(has_ended).is_some() {
            say("the program has ended; it starts again after the next save");
            self.needs_build = true;
        }
        if let Some(build) = self.build.take_if(|build| has_ended(&mut build.process)) {
            let (status, built) = build.wait()?;
            if status.success() {
                self.restart(&built)?;
            } else {
                say(if self.program.is_some() {
                    "the build failed; the old program goes on"
                } else {
                    "the build failed"
                });
                self.needs_build = true;
            }
        }
        if std::mem::take(&mut self.are_messages_edited) {
            self.needs_build |= self.translated.checksum() != self.built_messages;
        }
        if self.build.is_none() && self.is_edited && self.needs_build {
            self.is_edited = false;
            self.needs_build = false;
            self.built_messages = self.translated.checksum();
            let variables = [(DEV_MESSAGES, self.built_messages.to_string())];
            self.build = Some(cargo::start("build", &self.target.for_cargo, &variables)?);
        }
        Ok(())
    }

    fn restart(&mut self, built: &[Artifact]) -> io::Result<()> {
        self.program.iter_mut().for_each(stop);
        let mut command = self.target.command(built)?;
        self.program = Some(command.env(DEV_PORT, self.server.port.to_string()).spawn()?);
        self.server.refresh_pages();
        Ok(())
    }
}

fn stop(process: &mut Child) {
    // Both fail only if it has ended already.
    process.kill().ok();
    process.wait().ok();
}

impl Drop for DevSession {
    fn drop(&mut self) {
        self.program
            .iter_mut()
            .chain(self.build.as_mut().map(|build| &mut build.process))
            .for_each(stop);
    }
}
