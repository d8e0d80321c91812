//! What a person sees of reloading in the browser, and the link to `cargo spacebars dev`.

use std::net::{Ipv4Addr, UdpSocket};
use std::time::UNIX_EPOCH;

use spacebars_core::dev_tools::{self, DevTools};
use spacebars_core::{Error, ErrorKind, escape, nonce};
use spacebars_syntax::report::DEV_PORT;

/// Turns reloading on for the process, if the program `has_debug_assertions`. The second argument
/// is only there so that cargo builds again when the variable that it comes from changes.
pub fn start(has_debug_assertions: bool, _: Option<&str>) {
    if has_debug_assertions {
        dev_tools::install(&Tools);
    }
}

struct Tools;

impl DevTools for Tools {
    fn finish_document(&self, page: &mut String) {
        add_refresh(page);
    }

    fn finish_response(&self, page: &mut String) {
        add_refresh_to_any(page);
    }

    fn error_page(&self, error: &Error) -> Option<String> {
        error_page(error)
    }

    fn last_edits(&self) -> u64 {
        super::watch::last_edits()
    }

    fn with_room(&self, work: &mut dyn FnMut()) {
        crate::stack::with_room(work);
    }
}

/// The port of `cargo spacebars dev`, if that has started this program.
fn port() -> Option<u16> {
    std::env::var(DEV_PORT).ok()?.parse().ok()
}

/// Any datagram asks, since no page in a browser can send one.
pub(super) fn ask_for_build() {
    let ask = |port| {
        UdpSocket::bind((Ipv4Addr::LOCALHOST, 0))?.send_to(b"build", (Ipv4Addr::LOCALHOST, port))
    };
    // The error says what to do if nobody listens.
    port().map(ask);
}

/// Adds the script that refreshes `page` after an edit, if it is a whole document.
fn add_refresh(page: &mut String) {
    let has = |tag: &str| {
        page.as_bytes()
            .windows(tag.len())
            .take(4096)
            .any(|text| text.eq_ignore_ascii_case(tag.as_bytes()))
    };
    if port().is_some() && (has("<!doctype html") || has("<html")) {
        add_refresh_to_any(page);
    }
}

/// Adds the script that refreshes a page to any markup that is about to be served.
fn add_refresh_to_any(page: &mut String) {
    let Some(port) = port() else { return };
    let start = format!("<script src=\"http://127.0.0.1:{port}/refresh.js");
    let now = UNIX_EPOCH.elapsed().unwrap_or_default();
    if !page.contains(&start) {
        let now = now.as_millis();
        let nonce = nonce::attribute();
        // Pages that follow each other without a load take no notice of a script with this.
        let own = "data-sb-own";
        page.push_str(&format!("{start}\" data-rendered=\"{now}\"{nonce} {own} defer></script>"));
    }
}

/// The page that stands in for a template whose edit failed with `error`.
fn error_page(error: &Error) -> Option<String> {
    let mut page = format!(
        "<!DOCTYPE html><meta charset=\"utf-8\"><title>Template error</title><h1>Template \
         error</h1><pre>{}</pre>",
        escape(Some(error).filter(|error| error.kind() == ErrorKind::Edit)?)
    );
    add_refresh(&mut page);
    Some(page)
}
