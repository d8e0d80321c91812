//! What a `#let` does in one render of a stream: write its content, leave a place, or be skipped.
//!
//! Each stretch of a page comes from the first render that could write it. Later ones only pass
//! through on their way to the regions that are due.

use std::hash::{DefaultHasher, Hash, Hasher};

use spacebars_shared::awaiting::LetPlace;
use spacebars_shared::escape::Enclosure;

use super::marks::RegionMark;
use super::state::{MetValues, PAGE, RegionId, RegionState, WrittenRegion};
use crate::buffer::Buffer;
use crate::error::{Error, ErrorInternals};
use crate::status::OnPending;

/// A `#let` whose content is being run.
#[derive(Clone, Copy)]
pub struct EnteredLet {
    way: WayIn,
    /// Whether one of its variables is nothing, since its value has not come.
    is_pending: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum WayIn {
    /// No stream needs to know of it.
    Unnoted,
    /// It is on the way to other regions, or is written as a part of the one around it.
    Unmarked,
    /// It is written between marks, inside the region that has this place in the state.
    Marked(Option<usize>),
}

/// What a stream does with a `#let`.
enum Treatment {
    Skip,
    PassThrough,
    Mark,
}

impl EnteredLet {
    /// A `#let` that awaits nothing.
    pub const ORDINARY: Self = Self { way: WayIn::Unnoted, is_pending: false };

    /// Enters the `#let` with this `number` as a region, unless its content is not to be run.
    pub fn enter(buffer: &mut Buffer<'_>, number: u32, place: LetPlace) -> Option<Self> {
        let status = buffer.status;
        let met = RegionState::if_any(status).and_then(|mut state| state.met.take());
        let Some(met) = met else { return Some(Self::ORDINARY) };
        // The helper would work on half of its text, and might keep that.
        if let Some(position) = met.position.as_deref().filter(|_| buffer.is_captured) {
            status.at(position).fail(Error::data(
                "a `#let` cannot wait in a block whose helper captures its content; put the \
                 `#let` around that block",
            ));
        }
        let is_pending = !met.pending.is_empty();
        let way = match status.on_pending {
            _ if status.failed() => return None,
            OnPending::Patch if met.must_wait && place != LetPlace::Text => return None,
            OnPending::Patch => WayIn::Unnoted,
            _ => enter_in_stream(buffer, number, place, met)?,
        };
        Some(Self { way, is_pending })
    }

    /// Whether [`Self::leave`] has nothing to do.
    #[inline]
    pub fn is_ordinary(self) -> bool {
        self.way == WayIn::Unnoted && !self.is_pending
    }

    pub fn leave(self, buffer: &mut Buffer<'_>) {
        if self.is_pending {
            buffer.status.explain(
                "a value of the `#let` around it is still pending, so test `@resolved` first",
            );
        }
        let mut state = RegionState::of(buffer.status);
        if self.way != WayIn::Unnoted {
            state.path.pop();
        }
        if let WayIn::Marked(outer) = self.way {
            state.move_to(outer);
            RegionMark::LetEnd.write(buffer);
        }
    }
}

fn enter_in_stream(
    buffer: &mut Buffer<'_>,
    number: u32,
    place: LetPlace,
    met: MetValues,
) -> Option<WayIn> {
    let status = buffer.status;
    let mut state = RegionState::of(status);
    let id = state.identify((status.depth(), number, met.first));
    let is_enclosed = buffer.enclosure.meets(Enclosure::FOREIGN.with(Enclosure::INERT));
    let is_in_html = place == LetPlace::Html && !buffer.is_held() && !is_enclosed;
    let can_replace = is_in_html && status.on_pending == OnPending::Replace && !state.is_cutting;
    let must_wait = !met.pending.is_empty() && (met.must_wait || !can_replace);
    let is_due = state.due.contains(&id);
    let is_leading = state.leading.contains(&id);
    let treatment = match state.writing() {
        None if is_due => Treatment::Mark,
        None if is_leading => Treatment::PassThrough,
        None => Treatment::Skip,
        Some(_) if met.pending.is_empty() => Treatment::PassThrough,
        // Text that may yet change has no fixed places. And what is to be replaced is replaced as a
        // whole. So the region around this one waits in its stead.
        Some(outer) if buffer.is_held() || !outer.waits_for.is_empty() => {
            outer.waits_for.extend(&met.pending);
            outer.is_withheld |= must_wait;
            if must_wait { Treatment::Skip } else { Treatment::PassThrough }
        }
        Some(_) => Treatment::Mark,
    };
    let way = match treatment {
        Treatment::Skip => return None,
        Treatment::PassThrough => WayIn::Unmarked,
        Treatment::Mark => {
            let outer = state.path.clone();
            state.written.push(WrittenRegion {
                id,
                outer,
                number: (status.depth() == 0).then_some(number),
                is_in_html,
                waits_for: met.pending,
                is_withheld: must_wait,
                position: met.position,
            });
            RegionMark::LetStart.write(buffer);
            if must_wait {
                RegionMark::LetEnd.write(buffer);
                return None;
            }
            let outer = state.current;
            let own = state.written.len() - 1;
            state.move_to(Some(own));
            WayIn::Marked(outer)
        }
    };
    state.path.push(id);
    Some(way)
}

impl RegionState {
    /// The id of the region that is met now, of which `details` are the same in every render.
    fn identify(&mut self, details: impl Hash) -> RegionId {
        let mut hasher = DefaultHasher::new();
        (self.path.last().unwrap_or(&PAGE), details).hash(&mut hasher);
        let repeats = self.repeats.entry(hasher.finish()).or_default();
        *repeats += 1;
        repeats.hash(&mut hasher);
        hasher.finish()
    }

    /// The innermost region whose text is kept, if the render is in one.
    fn writing(&mut self) -> Option<&mut WrittenRegion> {
        match self.current {
            Some(current) => self.written.get_mut(current),
            None => self.due.is_empty().then_some(&mut self.page),
        }
    }

    fn move_to(&mut self, region: Option<usize>) {
        self.current = region;
        self.selection.iter().for_each(|selection| selection.is_inside.set(region.is_some()));
    }
}
