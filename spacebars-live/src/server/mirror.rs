//! What a session knows of what its page shows, so that a new socket is sent only what it lacks.

use super::message::PageState;
use crate::action::hasher;
use crate::offloaded::ledger::Ledger;
use crate::view::delivered::Delivered;
use crate::view::snapshot::{EMPTY_PATCH, Snapshot};

#[derive(Default)]
pub(super) struct Mirror {
    delivered: Delivered,
    /// How many patches have been made that were not empty.
    changes: u64,
    /// What the page has said on a new socket, until a render succeeds.
    claim: Option<PageState>,
}

impl Mirror {
    /// The revision that is given to a page which may show anything.
    const UNSURE: u64 = 1 << 50;

    /// Takes in what a page says on a new socket.
    pub fn connect(&mut self, shown: PageState) {
        // A number that another session gave cannot match, since this one has given none yet.
        let is_current = self.changes > 0 && shown == PageState::Revision(self.changes);
        self.claim = (!is_current || self.claim.is_some()).then_some(shown);
    }

    /// What the page is to count on from.
    pub fn revision(&self) -> u64 {
        match self.claim {
            None => self.changes,
            Some(_) => Self::UNSURE,
        }
    }

    /// The patch that leads to `new`. The render before it was `old`.
    pub fn patch(&mut self, old: &Snapshot, new: &Snapshot, ledger: &Ledger) -> String {
        let digest = || new.digest(hasher(), &ledger.unsent());
        let patch = match self.claim.take() {
            None => new.patch_from(old, &mut self.delivered),
            // An earlier patch may have reached the page since it said this.
            Some(PageState::Render(hash)) if self.changes == 0 && hash == digest() => {
                self.delivered = new.delivered_in_html();
                EMPTY_PATCH.to_owned()
            }
            Some(_) => new.sync(&mut self.delivered),
        };
        self.changes += u64::from(patch != EMPTY_PATCH);
        patch
    }
}
