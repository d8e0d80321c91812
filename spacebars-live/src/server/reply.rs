//! What a session says to its page.
//!
//! A reply is the JSON `[patch, answers, ticket, limit, effects, marks, isSameVisitor]`, without the parts
//! at its end that say nothing. The patch is `null` if the view did not render. An answer is
//! `[number, Answer]`, and then the places of the controls that are invalid, or whose files are needed,
//! and then 1 if the patch also brings what others have changed.
//! Only the first reply on a socket has a [`Greeting`]. Its patch is a sync, and its answers are those
//! to the last events, in case they were lost with the socket before.

use spacebars_core::escaping::script::write_string;

use super::flash;
use super::receiving::Receiving;
use super::ticket::Ticket;
use crate::tab::mounted::{Effect, History};
use crate::tab::seats::Attendance;
use crate::view::snapshot::EMPTY_PATCH;

/// Stands for the patch of a render that failed.
pub(super) const FAILED: &str = "null";

/// What became of an event, as answers.js knows it.
#[derive(Clone, Copy)]
pub(super) enum Answer {
    Done,
    Invalid,
    Failed,
    /// The page no longer shows its binding.
    Gone,
    NeedsFiles = 6,
}

impl Answer {
    pub fn spelled(self, number: u64, places: &[usize], has_news: bool) -> String {
        match places {
            _ if has_news => format!("[{number},{},{places:?},1]", self as u8),
            [] => format!("[{number},{}]", self as u8),
            _ => format!("[{number},{},{places:?}]", self as u8),
        }
    }
}

/// Whom a new view has been made for.
pub(super) struct Recognition {
    /// What the page is to say of them from now on.
    pub marks: String,
    /// Whether they are the visitor that the page had.
    pub is_same: bool,
}

pub(super) struct Greeting {
    pub ticket: Ticket,
    pub message_limit: usize,
    /// Only for a new view.
    pub visitor: Option<Recognition>,
    /// To be held until the socket closes.
    pub attendance: Attendance,
}

/// Its texts are JSON.
#[derive(Default)]
pub(super) struct Reply {
    pub patch: String,
    pub answers: Vec<String>,
    pub effects: Vec<String>,
    pub greeting: Option<Greeting>,
    /// The files that an answer asks for, in place of any that were asked for before.
    pub receiving: Option<Receiving>,
}

impl Reply {
    /// As a first reply, says that there is no view for this socket, and that its URL is to be loaded.
    pub fn load() -> Self {
        Self { patch: EMPTY_PATCH.to_owned(), ..Self::default() }
    }

    pub fn text(&self) -> String {
        let patch = &self.patch;
        let answers = self.answers.join(",");
        let effects = self.effects.join(",");
        match &self.greeting {
            Some(Greeting { ticket, message_limit, visitor, .. }) => {
                let visitor = visitor
                    .as_ref()
                    .map(|Recognition { marks, is_same }| format!(r#","{marks}",{is_same}"#));
                format!(
                    r#"[{patch},[{answers}],"{ticket}",{message_limit},[{effects}]{}]"#,
                    visitor.unwrap_or_default()
                )
            }
            None if effects.is_empty() => format!("[{patch},[{answers}]]"),
            None => format!("[{patch},[{answers}],0,0,[{effects}]]"),
        }
    }
}

/// `effect` as the name of a function in socket.js, and its arguments.
pub(super) fn spelled(effect: &Effect) -> String {
    match effect {
        Effect::Redirect(url, message) => {
            let cookie = message.as_deref().map(|message| flash::cookie(Some(message)));
            // By its name, a redirect that is told twice is followed once.
            let name = Ticket::new().map(|name| name.to_string()).unwrap_or_default();
            format!(
                r#"["redirect",{},{},"{name}"]"#,
                quoted(url),
                quoted(&cookie.unwrap_or_default())
            )
        }
        Effect::Query(History::Push, query) => format!(r#"["push",{}]"#, quoted(query)),
        Effect::Query(History::Replace, query) => format!(r#"["replace",{}]"#, quoted(query)),
        Effect::FollowQuery => r#"["follow"]"#.to_owned(),
        Effect::Emit(name, detail) => format!(r#"["emit",{},{detail}]"#, quoted(name)),
    }
}

fn quoted(text: &str) -> String {
    let mut json = String::new();
    write_string(text, &mut json);
    json
}
