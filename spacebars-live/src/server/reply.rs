//! What a session says to its page.
//!
//! Each type here is sent as a JSON array of its fields, without those at the end that say nothing.

use serde_core::{Serialize, Serializer};

use super::flash;
use super::receiving::Receiving;
use super::recipient::Recipient;
use super::ticket::Ticket;
use crate::json::Array;
use crate::tab::mounted::{Effect, History, Redirection};
use crate::tab::seats::Attendance;
use crate::view::snapshot::EMPTY_PATCH;

/// Stands for the patch of a render that failed.
pub(super) const FAILED: &str = "null";

/// One message to a page.
///
/// It is sent as `[patch, answers, ticket, message_limit, effects, revision, marks, is_same]`.
/// The ticket and the limit are 0 unless there is a greeting.
#[derive(Default)]
pub(super) struct Reply {
    /// The JSON of a patch, or [`FAILED`].
    pub patch: String,
    pub answers: Vec<EventAnswer>,
    pub effects: Vec<EffectJson>,
    /// Only the first reply on a socket has one. Its answers are those to the last events, in case
    /// they were lost with the socket before.
    pub greeting: Option<Greeting>,
    /// The files that an answer asks for, in place of any that were asked for before. Not sent.
    pub receiving: Option<Receiving>,
}

/// The answer to one event.
#[derive(Clone)]
pub(super) struct EventAnswer {
    /// The number that the page gave the event.
    pub number: u64,
    pub verdict: EventResult,
    /// The places of the controls that are invalid, or whose files are needed.
    pub places: Vec<usize>,
    /// Whether the patch also brings what others have changed. It is sent as 1.
    pub has_news: bool,
}

/// What became of an event, by the numbers that answers.js knows.
#[derive(Clone, Copy)]
pub(super) enum EventResult {
    Done,
    Invalid,
    Failed,
    /// The page no longer shows its binding.
    Gone,
    NeedsFiles = 6,
}

/// The JSON of an [`Effect`]: the name of a function in socket.js, and its arguments.
#[derive(Clone)]
pub(super) struct EffectJson(pub String);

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
    /// That of the page, with this reply's patch.
    pub revision: u64,
    /// Only for a new view.
    pub visitor: Option<Recognition>,
    /// To be held until the socket closes.
    pub attendance: Attendance,
}

impl Reply {
    /// As a first reply, says that there is no view for this socket, and that its URL is to be
    /// loaded.
    pub fn load() -> Self {
        Self { patch: EMPTY_PATCH.to_owned(), ..Self::default() }
    }

    pub fn text(&self) -> String {
        let mut reply = Array::new();
        reply.push_json(&self.patch);
        reply.push(&self.answers);
        let greeting = self.greeting.as_ref();
        match greeting {
            Some(greeting) => {
                reply.push(greeting.ticket.to_string());
                reply.push(greeting.message_limit);
            }
            None if self.effects.is_empty() => return reply.finish(),
            None => {
                reply.push(0);
                reply.push(0);
            }
        }
        let mut effects = Array::new();
        self.effects.iter().for_each(|effect| effects.push_json(&effect.0));
        reply.push_json(&effects.finish());
        if let Some(greeting) = greeting {
            reply.push(greeting.revision);
        }
        if let Some(visitor) = greeting.and_then(|greeting| greeting.visitor.as_ref()) {
            reply.push(&visitor.marks);
            reply.push(visitor.is_same);
        }
        reply.finish()
    }
}

impl Serialize for EventAnswer {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let Self { number, verdict, places, has_news } = self;
        let verdict = *verdict as u8;
        if *has_news {
            (number, verdict, places, 1).serialize(to)
        } else if places.is_empty() {
            (number, verdict).serialize(to)
        } else {
            (number, verdict, places).serialize(to)
        }
    }
}

impl EffectJson {
    #[cfg_attr(not(feature = "cookies"), allow(unused_variables, reason = "nothing is sealed"))]
    pub fn of(effect: &Effect, recipient: &Recipient) -> Self {
        let mut json = Array::new();
        let mut push = |words: &[&str]| words.iter().for_each(|word| json.push(word));
        match effect {
            Effect::Redirect(Redirection { url, flash, cookies }) => {
                let cookie = flash.as_deref().map(|message| flash::line(Some(message)));
                // By its name, a redirect that is told twice is followed once.
                let name = Ticket::new().map(|name| name.to_string()).unwrap_or_default();
                push(&["redirect", url, &cookie.unwrap_or_default(), &name]);
                #[cfg(feature = "cookies")]
                if let Some(sealed) = super::sealed::Sealed::of(cookies, recipient) {
                    push(&[&sealed.address, &sealed.text]);
                }
            }
            Effect::Query(History::Push, query) => push(&["push", query]),
            Effect::Query(History::Replace, query) => push(&["replace", query]),
            Effect::FollowQuery => push(&["follow"]),
            Effect::Emit(name, detail) => {
                push(&["emit", name]);
                json.push_json(detail);
            }
        }
        Self(json.finish())
    }
}
