//! The patches of one `watch` channel. Each is rendered and compared once, for all who watch it.
//!
//! Every watcher starts on the channel's common feed, which renders with no provided values. If the
//! template looks for one, that render is dropped, and each watcher moves to a feed for its own.

use std::any::{Any, TypeId};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, Weak};

use axum::body::Bytes;
use futures_util::stream::{StreamExt, unfold};
use spacebars_core::provided::{addresses, noting_searches};
use spacebars_core::status::Status;
use spacebars_core::{Nonce, ProvidedValues, Template};
use tokio::sync::watch::Receiver;

use super::edits::Edits;
use super::sse::{Events, StreamMessage};
use super::ticket::Ticket;
use crate::lock::lock;
use crate::view::delivered::Delivered;
use crate::view::snapshot::{EMPTY_PATCH, Snapshot};

/// Where the client puts its document's nonce into the JSON of a patch. No data can spell this
/// escape, since the character is otherwise written as itself, and a backslash is doubled.
const PLACE_FOR_NONCE: &str = r"\uFDD0";

/// What a feed is known by. The feed keeps these addresses from being used again.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Channel {
    /// The address of the channel's value.
    address: usize,
    kind: TypeId,
    /// Whether a nonce is provided, and the addresses of the other values. Absent for the common
    /// feed.
    provided: Option<(bool, Vec<usize>)>,
}

/// The feed of each channel that is being watched.
pub(super) struct Feeds(Mutex<BTreeMap<Channel, Weak<dyn Any + Send + Sync>>>);

struct Feed<T> {
    feeds: &'static Feeds,
    channel: Channel,
    state: Mutex<LastRender<T>>,
}

struct LastRender<T> {
    receiver: Receiver<T>,
    edits: Edits,
    /// Absent for the common feed.
    values: Option<ProvidedValues>,
    /// What the template gets as its nonce. No browser is told it, so raw HTML cannot hold it.
    stand_in: Option<String>,
    /// Whether this is the common feed, and cannot serve its template.
    needs_values: bool,
    /// Whether no render has been tried yet.
    is_new: bool,
    /// The last value that rendered.
    newest: Option<Arc<Snapshot>>,
    /// The event that leads to it from each snapshot that a browser has shown, or from any state.
    events: Vec<(Weak<Snapshot>, Option<Bytes>)>,
}

/// One browser's place in a feed.
struct Watcher<T> {
    feed: Arc<Feed<T>>,
    receiver: Receiver<T>,
    edits: Edits,
    values: ProvidedValues,
    shown: Option<Arc<Snapshot>>,
}

impl Feeds {
    pub const fn new() -> Self {
        Self(Mutex::new(BTreeMap::new()))
    }

    /// A sync with the current value, then a patch for each change, until the sender is dropped.
    pub fn events<T: Template + Send + Sync + 'static>(
        &'static self,
        mut receiver: Receiver<T>,
        values: ProvidedValues,
    ) -> Events {
        receiver.mark_changed();
        let feed = self.of(&receiver, None);
        let watcher = Watcher { feed, receiver, edits: Edits::now(), values, shown: None };
        unfold(watcher, Watcher::next).boxed()
    }

    fn of<T: Send + Sync + 'static>(
        &'static self,
        receiver: &Receiver<T>,
        values: Option<&ProvidedValues>,
    ) -> Arc<Feed<T>> {
        let has_nonce = |values: &ProvidedValues| values.get::<Nonce>().is_some();
        let channel = Channel {
            address: std::ptr::from_ref(&*receiver.borrow()).addr(),
            kind: TypeId::of::<T>(),
            provided: values
                .map(|values| (has_nonce(values), addresses(values, |value| !value.is::<Nonce>()))),
        };
        let mut feeds = lock(&self.0);
        let known = feeds.get(&channel).and_then(Weak::upgrade);
        known.and_then(|feed| feed.downcast().ok()).unwrap_or_else(|| {
            let stand_in = values.filter(|values| has_nonce(values)).and_then(|_| Ticket::new());
            let stand_in = stand_in.map(|ticket| ticket.to_string());
            let state = LastRender {
                receiver: receiver.clone(),
                edits: Edits::now(),
                values: values.map(|values| match has_nonce(values) {
                    true => values.clone().with(Nonce::new(stand_in.as_deref().unwrap_or(""))),
                    false => values.clone(),
                }),
                stand_in,
                needs_values: false,
                is_new: true,
                newest: None,
                events: Vec::new(),
            };
            let feed =
                Arc::new(Feed { feeds: self, channel: channel.clone(), state: Mutex::new(state) });
            feeds.insert(channel, Arc::<Feed<T>>::downgrade(&feed));
            feed
        })
    }
}

impl<T: Template + Send + Sync + 'static> Watcher<T> {
    async fn next(mut self) -> Option<(Bytes, Self)> {
        loop {
            tokio::select! {
                changed = self.receiver.changed() => changed.ok()?,
                () = self.edits.changed() => {}
            }
            if let Some(event) = self.event() {
                return Some((event, self));
            }
        }
    }

    fn event(&mut self) -> Option<Bytes> {
        let mut state = lock(&self.feed.state);
        // A template may read more than its value, such as the time, so a newcomer gets a fresh
        // render.
        state.refresh(self.shown.is_none());
        if !state.needs_values {
            return state.event_for(&mut self.shown);
        }
        drop(state);
        self.feed = self.feed.feeds.of(&self.receiver, Some(&self.values));
        self.event()
    }
}

impl<T> Drop for Feed<T> {
    fn drop(&mut self) {
        let mut feeds = lock(&self.feeds.0);
        // A new feed may already have taken its place.
        if feeds.get(&self.channel).is_some_and(|feed| feed.strong_count() == 0) {
            feeds.remove(&self.channel);
        }
    }
}

impl<T: Template> LastRender<T> {
    /// What brings a browser from `shown` to the newest value, if they differ.
    fn event_for(&mut self, shown: &mut Option<Arc<Snapshot>>) -> Option<Bytes> {
        let newest = self.newest.as_ref()?;
        let old = shown.replace(newest.clone());
        let from = old.as_ref().map_or_else(Weak::new, Arc::downgrade);
        if let Some((_, event)) = self.events.iter().find(|(known, _)| known.ptr_eq(&from)) {
            return event.clone();
        }
        let mut delivered = Delivered::default();
        let mut patch = match old {
            Some(old) => {
                // A browser has at least the shapes of what it shows.
                delivered.shapes.extend(old.shapes.keys());
                delivered.stand_in.clone_from(&self.stand_in);
                newest.patch_from(&old, &mut delivered)
            }
            None => newest.sync(&mut delivered),
        };
        if let Some(stand_in) = &self.stand_in {
            patch = patch.replace(stand_in, PLACE_FOR_NONCE);
        }
        let event = (patch != EMPTY_PATCH).then(|| StreamMessage::Patch(&patch).bytes());
        self.events.push((from, event.clone()));
        event
    }

    fn refresh(&mut self, is_forced: bool) {
        let value = self.receiver.borrow_and_update();
        let is_due = self.edits.catch_up() | value.has_changed() | is_forced | self.is_new;
        if !is_due || self.needs_values {
            return;
        }
        self.is_new = false;
        let last = self.newest.clone().unwrap_or_default();
        let values = self.values.clone().unwrap_or_default();
        let (rendered, has_searched) =
            noting_searches(|| values.during(|| last.next(&*value, &Status::default())));
        match rendered {
            _ if has_searched && self.values.is_none() => self.needs_values = true,
            Ok(next) if next == *last => {}
            Ok(next) => (self.newest, self.events) = (Some(Arc::new(next)), Vec::new()),
            Err(error) => {
                log::error!(target: "spacebars", "a live view was not updated: {error:#}")
            }
        }
    }
}
