//! The patches of one `watch` channel. Each is rendered and compared once, for all who watch it.

use std::any::{Any, TypeId};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, Weak};

use axum::body::Bytes;
use futures_util::stream::{StreamExt, unfold};
use spacebars_core::Template;
use spacebars_core::status::Status;
use tokio::sync::watch::Receiver;

use super::edits::Edits;
use super::sse::{Events, StreamMessage};
use crate::lock::lock;
use crate::view::snapshot::{EMPTY_PATCH, SentShapes, Snapshot};

/// A channel is known by the address of its value, which its feed keeps from being used again.
type Channel = (usize, TypeId);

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
    ) -> Events {
        receiver.mark_changed();
        let watcher =
            Watcher { feed: self.of(&receiver), receiver, edits: Edits::now(), shown: None };
        unfold(watcher, Watcher::next).boxed()
    }

    fn of<T: Send + Sync + 'static>(&'static self, receiver: &Receiver<T>) -> Arc<Feed<T>> {
        let channel = (std::ptr::from_ref(&*receiver.borrow()).addr(), TypeId::of::<T>());
        let mut feeds = lock(&self.0);
        let known = feeds.get(&channel).and_then(Weak::upgrade);
        known.and_then(|feed| feed.downcast().ok()).unwrap_or_else(|| {
            let state = LastRender {
                receiver: receiver.clone(),
                edits: Edits::now(),
                newest: None,
                events: Vec::new(),
            };
            let feed = Arc::new(Feed { feeds: self, channel, state: Mutex::new(state) });
            feeds.insert(channel, Arc::<Feed<T>>::downgrade(&feed));
            feed
        })
    }
}

impl<T: Template> Watcher<T> {
    async fn next(mut self) -> Option<(Bytes, Self)> {
        loop {
            tokio::select! {
                changed = self.receiver.changed() => changed.ok()?,
                () = self.edits.changed() => {}
            }
            let event = lock(&self.feed.state).event_for(&mut self.shown);
            if let Some(event) = event {
                return Some((event, self));
            }
        }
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
        // A template may read more than its value, such as the time, so a newcomer gets a fresh
        // render.
        self.refresh(shown.is_none());
        let newest = self.newest.as_ref()?;
        let old = shown.replace(newest.clone());
        let from = old.as_ref().map_or_else(Weak::new, Arc::downgrade);
        if let Some((_, event)) = self.events.iter().find(|(known, _)| known.ptr_eq(&from)) {
            return event.clone();
        }
        let patch = match old {
            // A browser has at least the shapes of what it shows.
            Some(old) => newest.patch_from(&old, &mut old.shapes.keys().copied().collect()),
            None => newest.sync(&mut SentShapes::new()),
        };
        let event = (patch != EMPTY_PATCH).then(|| StreamMessage::Patch(&patch).bytes());
        self.events.push((from, event.clone()));
        event
    }

    fn refresh(&mut self, is_forced: bool) {
        let value = self.receiver.borrow_and_update();
        if !(self.edits.catch_up() | value.has_changed() | is_forced) {
            return;
        }
        let last = self.newest.clone().unwrap_or_default();
        match last.next(&*value, &Status::default()) {
            Ok(next) if next == *last => {}
            Ok(next) => (self.newest, self.events) = (Some(Arc::new(next)), Vec::new()),
            Err(error) => {
                log::error!(target: "spacebars", "a live view was not updated: {error:#}")
            }
        }
    }
}
