//! Views whose page has been sent, and that wait for its socket.

use std::any::Any;
use std::collections::BTreeMap;
use std::sync::Mutex;
use std::time::Duration;

use tokio::sync::oneshot;

use super::credentials::Credentials;
use super::runtime::Permit;
use super::terms::Claim;
use crate::lock::lock;
use crate::tab::mounted::Mounted;

/// How long a view waits. Crawlers never connect.
const WAIT: Duration = Duration::from_secs(15);

struct Parked {
    claim: Claim,
    view: Box<dyn Any + Send>,
    /// Dropping this ends its timer.
    _taken: oneshot::Sender<()>,
}

/// The waiting views, by the ids of their pages.
pub(super) struct Parking(Mutex<BTreeMap<u64, Parked>>);

/// Removes a view, also if its runtime ends first.
struct Expiry {
    page: u64,
    parking: &'static Parking,
}

impl Drop for Expiry {
    fn drop(&mut self) {
        // The user's value must not be dropped under the lock.
        let _view = lock(&self.parking.0).remove(&self.page);
    }
}

impl Parking {
    pub const fn new() -> Self {
        Self(Mutex::new(BTreeMap::new()))
    }

    /// Keeps `view` for a while.
    pub fn park<V: Send + 'static>(
        &'static self,
        claim: Claim,
        view: Mounted<V>,
        page: u64,
        permit: Permit,
    ) {
        let (_taken, is_taken) = oneshot::channel();
        let expiry = Expiry { page, parking: self };
        lock(&self.0).insert(page, Parked { claim, view: Box::new(view), _taken });
        tokio::spawn(async move {
            let _held = (permit, expiry);
            tokio::time::timeout(WAIT, is_taken).await.ok();
        });
    }

    pub fn take<V: 'static>(&self, page: u64, request: &Claim) -> Option<Mounted<V>> {
        let mut all = lock(&self.0);
        let parked = all.extract_if(page..=page, |_, parked| parked.claim.admits(request)).next();
        drop(all);
        Some(*parked?.1.view.downcast().ok()?)
    }

    pub fn remove_all_of(&self, visitor: &Credentials) {
        let _views: Vec<_> =
            lock(&self.0).extract_if(.., |_, parked| parked.claim.visitor == *visitor).collect();
    }
}
