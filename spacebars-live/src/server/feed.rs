//! The patches of one `watch` channel. Each is rendered and compared once, for all who watch it.

use std::any::{Any, TypeId};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, Weak};

use axum::body::Bytes;
use futures_util::stream::{BoxStream, StreamExt, unfold};
use spacebars_core::Template;
use spacebars_core::status::Status;
use tokio::sync::watch::Receiver;

use super::edits::Edits;
use crate::lock::lock;
use crate::view::snapshot::{EMPTY_PATCH, Sent, Snapshot};

/// Server-sent events, each a whole patch.
pub(super) type Events = BoxStream<'static, Bytes>;

/// A channel is known by the address of its value, which its feed keeps from being used again.
type Channel = (usize, TypeId);

static FEEDS: Mutex<BTreeMap<Channel, Weak<dyn Any + Send + Sync>>> = Mutex::new(BTreeMap::new());

struct Feed<T> {
    channel: Channel,
    state: Mutex<State<T>>,
}

struct State<T> {
    receiver: Receiver<T>,
    edits: Edits,
    /// The last value that rendered.
    newest: Option<Arc<Snapshot>>,
    /// The event that leads to it from each snapshot that a browser has shown, or from any state.
    events: Vec<(Weak<Snapshot>, Option<Bytes>)>,
}

/// A sync with the current value, then a patch for each change, until the sender is dropped.
pub(super) fn events<T: Template + Send + Sync + 'static>(mut receiver: Receiver<T>) -> Events {
    receiver.mark_changed();
    let watcher = (Feed::of(&receiver), receiver, Edits::now(), None);
    let next = async |(feed, mut receiver, mut edits, mut shown): (
        Arc<Feed<T>>,
        Receiver<T>,
        Edits,
        _,
    )| {
        loop {
            tokio::select! {
                changed = receiver.changed() => changed.ok()?,
                () = edits.changed() => {}
            }
            let event = lock(&feed.state).event_for(&mut shown);
            if let Some(event) = event {
                return Some((event, (feed, receiver, edits, shown)));
            }
        }
    };
    unfold(watcher, next).boxed()
}

impl<T: Send + Sync + 'static> Feed<T> {
    fn of(receiver: &Receiver<T>) -> Arc<Self> {
        let channel = (std::ptr::from_ref(&*receiver.borrow()).addr(), TypeId::of::<T>());
        let mut feeds = lock(&FEEDS);
        let known = feeds.get(&channel).and_then(Weak::upgrade);
        known.and_then(|feed| feed.downcast().ok()).unwrap_or_else(|| {
            let (receiver, edits) = (receiver.clone(), Edits::now());
            let state = Mutex::new(State { receiver, edits, newest: None, events: Vec::new() });
            let feed = Arc::new(Self { channel, state });
            feeds.insert(channel, Arc::<Self>::downgrade(&feed));
            feed
        })
    }
}

impl<T> Drop for Feed<T> {
    fn drop(&mut self) {
        let mut feeds = lock(&FEEDS);
        // A new feed may already have taken its place.
        if feeds.get(&self.channel).is_some_and(|feed| feed.strong_count() == 0) {
            feeds.remove(&self.channel);
        }
    }
}

impl<T: Template> State<T> {
    /// What brings a browser from `shown` to the newest value, if they differ.
    fn event_for(&mut self, shown: &mut Option<Arc<Snapshot>>) -> Option<Bytes> {
        // A template may read more than its value, such as the time, so a newcomer gets a fresh render.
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
            None => newest.sync(&mut Sent::new()),
        };
        let event = (patch != EMPTY_PATCH).then(|| Bytes::from(format!("data: {patch}\n\n")));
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
