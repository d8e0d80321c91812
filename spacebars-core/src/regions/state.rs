//! What a render notes of regions and of the values that it awaits.

use std::cell::{RefCell, RefMut};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use std::time::Duration;

use super::selection::{FragmentNames, Selected, Selection};
use crate::error::{Error, ErrorInternals};
use crate::status::Status;
use crate::unready::Unready;

/// What a region is known by in all the renders of a stream.
pub(super) type RegionId = u64;

/// The region that is the whole page.
pub(super) const PAGE: RegionId = 0;

#[derive(Default)]
pub(super) struct RegionState {
    /// For the next body that starts at this depth. The templates inside it never see it.
    pub offer: Option<(u32, Offer)>,
    /// The values of the `#let` that is about to be entered, if any is a `Later`.
    pub met: Option<MetValues>,
    /// A value that is in here stays pending for the whole render.
    pub unready: Unready,
    /// The time limit, once it has passed.
    pub expired: Option<Duration>,
    /// Whether fragments are being cut out. What asks for those wants them whole, and in order.
    pub is_cutting: bool,
    /// The regions that this render is for, unless it is for the page.
    pub due: BTreeSet<RegionId>,
    /// The regions around those.
    pub leading: BTreeSet<RegionId>,
    /// What the guards were told of `due`.
    pub selection: Option<Rc<Selection>>,
    /// Each `#let` that the render is in.
    pub path: Vec<RegionId>,
    /// How often each `#let` has been met with the same value, in the same region.
    pub repeats: BTreeMap<RegionId, u32>,
    /// What becomes of the page's own text.
    pub page: WrittenRegion,
    /// The regions that have marks, in the order in which they start.
    pub written: Vec<WrittenRegion>,
    /// The place of the innermost of those that the render is in.
    pub current: Option<usize>,
}

/// Which regions a body is asked for.
pub(super) enum Offer {
    Fragments(FragmentNames),
    Due(Rc<Selection>),
}

pub(super) struct MetValues {
    /// The address of the first.
    pub first: usize,
    /// Those that are not ready.
    pub pending: Vec<usize>,
    /// Whether the `#let` has nothing to show for one of those.
    pub must_wait: bool,
    /// Where the first of those stands.
    pub position: Option<Box<str>>,
}

/// A region as one render has left it.
#[derive(Default)]
pub(super) struct WrittenRegion {
    pub id: RegionId,
    pub outer: Vec<RegionId>,
    /// Its number, if it is in the outermost template, whose guards can skip the rest.
    pub number: Option<u32>,
    /// Whether elements of ours can be sent where it starts.
    pub is_in_html: bool,
    /// When any of these values has come, it is rendered again.
    pub waits_for: Vec<usize>,
    /// Whether it has nothing to show until then.
    pub is_withheld: bool,
    pub position: Option<Box<str>>,
}

impl RegionState {
    pub fn of(status: &Status) -> RefMut<'_, Self> {
        let state = status.regions.get_or_init(|| Box::new(RefCell::<Self>::default()));
        let state: Option<&RefCell<Self>> = state.downcast_ref();
        state.expect("only this function fills it").borrow_mut()
    }

    /// The state, if the render has any.
    #[inline]
    pub fn if_any(status: &Status) -> Option<RefMut<'_, Self>> {
        status.regions.get().map(|_| Self::of(status))
    }

    /// The state of a render that has ended.
    pub fn take(status: &Status) -> Result<Self, Error> {
        let state = Self::if_any(status).map(|mut state| std::mem::take(&mut *state));
        let state = state.unwrap_or_default();
        if state.unready.has_orphans() {
            return Err(Error::data(
                "a `Later` was made while rendering, and would start anew in each render; keep it \
                 in a field",
            ));
        }
        Ok(state)
    }
}

/// The values that the render of `status` has met, and that are not ready.
///
/// # Errors
///
/// One of them was made during the render.
pub fn take_unready(status: &Status) -> Result<Unready, Error> {
    RegionState::take(status).map(|state| state.unready)
}

impl Selected {
    /// What the body that starts now is to write. `regions` has the name of each that is a fragment.
    #[inline]
    pub fn take(status: &Status, regions: &[impl AsRef<str>]) -> Self {
        RegionState::if_any(status)
            .map_or(Self(None), |state| Self::offered(state, status, regions))
    }

    fn offered(
        mut state: RefMut<'_, RegionState>,
        status: &Status,
        regions: &[impl AsRef<str>],
    ) -> Self {
        Self(match state.offer.take_if(|(depth, _)| *depth == status.depth()) {
            None => None,
            Some((_, Offer::Due(selection))) => Some(selection),
            Some((_, Offer::Fragments(names))) => {
                Some(Selection::of_fragments(&names, regions).unwrap_or_else(|error| {
                    status.fail(error);
                    Selection::of(Vec::new())
                }))
            }
        })
    }
}
