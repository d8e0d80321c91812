//! Views whose page has been sent, and that wait for its socket.

use std::any::Any;
use std::collections::BTreeMap;
use std::sync::Mutex;
use std::time::Duration;

use tokio::sync::oneshot;

use super::runtime::{Counted, Runtime};
use super::terms::Claim;
use crate::lock::lock;
use crate::tab::mounted::Mounted;

/// How long a view waits. Crawlers never connect.
const WAIT: Duration = Duration::from_secs(15);

/// A page's id, and who may have its view.
type Address = (u64, Claim);

/// Each view, with what ends its timer.
type Parked = (Box<dyn Any + Send>, oneshot::Sender<()>);

static PARKED: Mutex<BTreeMap<Address, Parked>> = Mutex::new(BTreeMap::new());

/// Removes a view, also if its runtime ends first.
struct Expiry(Address);

impl Drop for Expiry {
    fn drop(&mut self) {
        // The user's value must not be dropped under the lock.
        let _view = lock(&PARKED).remove(&self.0);
    }
}

/// Keeps `view` for a while, if there is room.
pub(super) fn park<V: Send + 'static>(page: u64, claim: Claim, view: Mounted<V>) {
    let Some(permit) = Runtime::current().permit(Counted::Parked) else { return };
    let ((taken, is_taken), expiry) = (oneshot::channel(), Expiry((page, claim)));
    lock(&PARKED).insert(expiry.0.clone(), (Box::new(view), taken));
    tokio::spawn(async move {
        let _held = (permit, expiry);
        tokio::time::timeout(WAIT, is_taken).await.ok();
    });
}

pub(super) fn take<V: 'static>(page: u64, claim: Claim) -> Option<Mounted<V>> {
    let (view, _) = lock(&PARKED).remove(&(page, claim))?;
    Some(*view.downcast().ok()?)
}
