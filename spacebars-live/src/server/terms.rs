//! What a handler has said about a page.

use std::any::TypeId;
use std::time::Duration;

use super::credentials::Credentials;
use super::recipient::Recipient;
use crate::action::sent::UploadLimits;
use crate::tab::parameters::Owners;

pub(super) struct Terms {
    /// The host and the whole path.
    pub place: String,
    /// Without its `?`.
    pub query: String,
    pub visitor: Credentials,
    pub message_limit: usize,
    pub action_limit: Duration,
    pub upload_limits: UploadLimits,
    pub upload_deadline: Duration,
    pub recipient: Box<Recipient>,
}

/// What a view was made for.
#[derive(Clone)]
pub(super) struct Claim {
    place: String,
    pub query: String,
    /// Which parameters of that the view follows by itself.
    pub owners: Owners,
    pub visitor: Credentials,
    view: TypeId,
}

impl Terms {
    pub fn claim<V: 'static>(&self) -> Claim {
        Claim {
            place: self.place.clone(),
            query: self.query.clone(),
            owners: Owners::default(),
            visitor: self.visitor.clone(),
            view: TypeId::of::<V>(),
        }
    }
}

impl Claim {
    /// Whether the view may serve a `request` that the router and the handler have let in.
    pub fn admits(&self, request: &Self) -> bool {
        (&self.place, self.view) == (&request.place, request.view)
            && self.visitor.are_kept_by(&request.visitor)
            && self.owners.can_follow(&self.query, &request.query)
    }
}
