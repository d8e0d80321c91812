//! Views whose page has been sent, and that wait for its socket.

use std::any::Any;
use std::collections::BTreeMap;
use std::sync::Mutex;
use std::time::Duration;

use tokio::sync::oneshot;

use super::credentials::Credentials;
use super::runtime::{Counted, Runtime};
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

/// By the ids of their pages.
static PARKED: Mutex<BTreeMap<u64, Parked>> = Mutex::new(BTreeMap::new());

/// Removes a view, also if its runtime ends first.
struct Expiry(u64);

impl Drop for Expiry {
    fn drop(&mut self) {
        // The user's value must not be dropped under the lock.
        let _view = lock(&PARKED).remove(&self.0);
    }
}

/// Keeps `view` for a while, if there is room.
pub(super) fn park<V: Send + 'static>(page: u64, claim: Claim, view: Mounted<V>) {
    let Some(permit) = Runtime::current().permit(Counted::Parked) else { return };
    let (_taken, is_taken) = oneshot::channel();
    let expiry = Expiry(page);
    lock(&PARKED).insert(page, Parked { claim, view: Box::new(view), _taken });
    tokio::spawn(async move {
        let _held = (permit, expiry);
        tokio::time::timeout(WAIT, is_taken).await.ok();
    });
}

pub(super) fn take<V: 'static>(page: u64, request: &Claim) -> Option<Mounted<V>> {
    let mut all = lock(&PARKED);
    let parked = all.extract_if(page..=page, |_, parked| parked.claim.admits(request)).next();
    drop(all);
    Some(*parked?.1.view.downcast().ok()?)
}

pub(super) fn remove_all_of(visitor: &Credentials) {
    let _views: Vec<_> =
        lock(&PARKED).extract_if(.., |_, parked| parked.claim.visitor == *visitor).collect();
}
