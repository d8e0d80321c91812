//! Limits belong to a tokio runtime, since tests run many servers in one process.

use std::sync::Mutex;

use tokio::runtime::{Handle, Id};

use crate::lock::lock;

/// One `T` for each runtime that asks.
pub(crate) struct PerRuntime<T: 'static>(Mutex<Vec<(Option<Id>, &'static T)>>);

impl<T> PerRuntime<T> {
    pub const fn new() -> Self {
        Self(Mutex::new(Vec::new()))
    }

    /// That of the runtime which calls this. `make` makes it the first time.
    pub fn current(&self, make: fn() -> T) -> &'static T {
        let id = Handle::try_current().ok().map(|handle| handle.id());
        let mut all = lock(&self.0);
        if let Some((_, value)) = all.iter().find(|(known, _)| *known == id) {
            return value;
        }
        let value = Box::leak(Box::new(make()));
        all.push((id, value));
        value
    }
}
