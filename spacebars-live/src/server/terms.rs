//! What a handler has said about a page.

use std::any::TypeId;
use std::time::Duration;

use crate::action::sent::UploadLimits;

pub(super) struct Terms {
    /// The host and the whole path.
    pub place: String,
    /// Without its `?`.
    pub query: String,
    /// A hash of who is asking.
    pub visitor: u64,
    pub message_limit: usize,
    pub action_limit: Duration,
    pub upload_limits: UploadLimits,
}

/// A view that is kept is given only to a request for which all of these are the same.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Claim {
    place: String,
    pub query: String,
    visitor: u64,
    view: TypeId,
}

impl Terms {
    pub fn claim<V: 'static>(&self) -> Claim {
        let Self { place, query, visitor, .. } = self;
        Claim {
            place: place.clone(),
            query: query.clone(),
            visitor: *visitor,
            view: TypeId::of::<V>(),
        }
    }
}
