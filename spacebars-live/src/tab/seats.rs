//! What lasts for as long as a page is connected, such as its visitor's place in a `Presence`.

#![cfg_attr(not(feature = "axum"), allow(dead_code, reason = "only a presence has seats"))]

use std::sync::{Arc, Mutex, Weak};

use crate::lock::lock;

/// Gives something that is held while the page is connected.
pub(super) struct Seat {
    take: Box<dyn Fn() -> Box<dyn Send> + Send + Sync>,
    held: Mutex<Option<Box<dyn Send>>>,
}

impl Seat {
    pub fn new<T: Send + 'static>(take: impl Fn() -> T + Send + Sync + 'static) -> Arc<Self> {
        Arc::new(Self { take: Box::new(move || Box::new(take())), held: Mutex::default() })
    }
}

/// The seats of one page.
#[derive(Default)]
pub(super) struct Seats {
    /// For a moment there are two, when a page is back before its old socket has closed.
    sockets: usize,
    all: Vec<Weak<Seat>>,
}

/// Held by a page's socket. The session may be busy with an action when that closes.
pub(crate) struct Attendance(Arc<Mutex<Seats>>);

impl Seats {
    pub fn add(&mut self, seat: &Arc<Seat>) {
        // Only a full list is swept, and then left at most half full, so that few additions pay.
        if self.all.len() == self.all.capacity() {
            self.all.retain(|seat| seat.strong_count() > 0);
            self.all.reserve(self.all.len());
        }
        self.all.push(Arc::downgrade(seat));
        self.settle_one(seat);
    }

    fn settle(&self) {
        self.all.iter().filter_map(Weak::upgrade).for_each(|seat| self.settle_one(&seat));
    }

    fn settle_one(&self, seat: &Seat) {
        match self.sockets {
            0 => *lock(&seat.held) = None,
            _ => _ = lock(&seat.held).get_or_insert_with(&seat.take),
        }
    }
}

impl Attendance {
    pub(super) fn of(seats: &Arc<Mutex<Seats>>) -> Self {
        let mut open = lock(seats);
        open.sockets += 1;
        open.settle();
        Self(seats.clone())
    }
}

impl Drop for Attendance {
    fn drop(&mut self) {
        let mut seats = lock(&self.0);
        seats.sockets -= 1;
        seats.settle();
    }
}
