//! `cargo spacebars lsp`: the language server.
//!
//! `server` takes one event at a time. For a request, `look` lowers the pages that reach the file,
//! which says what the word at the cursor is and what it can see. `meaning` works out the types of
//! that from the index, and `complete`, `hover` and `definition` word the answer. cargo runs beside
//! all that, in `builds`.

mod builds;
mod complete;
mod definition;
mod document;
mod formatting;
mod hover;
mod look;
mod meaning;
mod mistakes;
mod pages;
mod position;
mod query;
mod references;
mod requests;
mod server;
mod slots;
mod templates;
mod translations;
mod transport;
mod workspace;

use std::io;
use std::process::ExitCode;
use std::sync::mpsc;
use std::thread;

use self::server::Server;
use self::transport::Event;

/// Working out a type recurses as deep as a template nests. Only what is used is ever touched.
const STACK: usize = 256 << 20;

pub fn run() -> io::Result<ExitCode> {
    let (sender, events) = mpsc::channel();
    let from_editor = sender.clone();
    thread::spawn(move || {
        transport::read_all(&mut io::stdin().lock(), &from_editor);
        from_editor.send(Event::Closed).ok();
    });
    let server =
        thread::Builder::new().stack_size(STACK).spawn(move || Server::new(sender).run(&events));
    Ok(server?.join().unwrap_or(ExitCode::FAILURE))
}
