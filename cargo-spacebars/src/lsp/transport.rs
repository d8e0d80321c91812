//! The messages to and from the editor.

use std::io::{self, BufRead, Read};
use std::sync::mpsc::Sender;

use lsp_server::{Message, Notification};
use serde_json::Value;

/// What the server waits for.
pub enum Event {
    Message(Message),
    /// The editor has gone.
    Closed,
    /// cargo has ended, after printing these lines.
    Built(Vec<String>),
}

/// A message that cannot be written is lost. The editor has then gone, as reading will tell.
pub fn send(message: impl Into<Message>) {
    message.into().write(&mut io::stdout().lock()).ok();
}

pub fn notify(method: &str, parameters: Value) {
    send(Notification::new(method.to_owned(), parameters));
}

/// Passes on each message of `input`, until that ends.
///
/// lsp-server's own reader would stop at a text with half a surrogate pair, which editors do send.
pub fn read_all(input: &mut impl BufRead, events: &Sender<Event>) {
    while let Some(body) = next_body(input) {
        let body = String::from_utf8_lossy(&body);
        let message = serde_json::from_str(&body).or_else(|_| serde_json::from_str(&whole(&body)));
        match message {
            Ok(message) => drop(events.send(Event::Message(message))),
            Err(error) => eprintln!("a message cannot be read: {error}"),
        }
    }
}

fn next_body(input: &mut impl BufRead) -> Option<Vec<u8>> {
    let mut length = None;
    for line in input.by_ref().lines() {
        match line.ok()?.split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("content-length") => {
                length = value.trim().parse().ok();
            }
            Some(_) => {}
            None => break,
        }
    }
    let mut body = Vec::new();
    input.take(length?).read_to_end(&mut body).ok()?;
    Some(body)
}

/// `json` with a replacement character for each half of a surrogate pair that stands alone.
fn whole(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let mut mended = String::new();
    let mut rest = json;
    while let Some(at) = rest.find('\\') {
        mended.push_str(&rest[..at]);
        rest = &rest[at..];
        let (kept, length) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (&rest[..12], 12),
            (Some(0xd800..0xe000), _) => ("\\ufffd", 6),
            _ if rest.starts_with("\\\\") => (&rest[..2], 2),
            _ => (&rest[..1], 1),
        };
        mended.push_str(kept);
        rest = &rest[length..];
    }
    mended + rest
}
