//! What a `#let` does in one render of a stream: write its content, leave a place, or be skipped.
//!
//! Each stretch of a page comes from the first render that could write it. Later ones only pass
//! through on their way to the regions that are due.

use std::hash::{DefaultHasher, Hash, Hasher};

use spacebars_shared::awaiting::LetPlace;
use spacebars_shared::escape::Enclosure;

use super::marks::RegionMark;
use super::state::{MetValues, Notes, PAGE, RegionId, WrittenRegion};
use crate::buffer::Buffer;
use crate::status::Patience;

/// A `#let` whose content is being run.
#[derive(Clone, Copy)]
pub enum EnteredLet {
    /// It awaits nothing.
    Ordinary,
    /// It is on the way to other regions, or is written as a part of the one around it.
    Unmarked,
    /// It is written between marks, inside the region that has this place in the notes.
    Marked(Option<usize>),
}

impl EnteredLet {
    /// Enters the `#let` with this `number` as a region, unless its content is not to be run.
    pub fn enter(buffer: &mut Buffer<'_>, number: u32, place: LetPlace) -> Option<Self> {
        let status = buffer.status;
        let Some(mut notes) = Notes::if_any(status) else { return Some(Self::Ordinary) };
        let Some(met) = notes.met.take() else { return Some(Self::Ordinary) };
        if status.patience == Patience::Patch {
            return (!met.must_wait || place == LetPlace::Text).then_some(Self::Ordinary);
        }
        let id = notes.identify((status.depth(), number, met.first));
        let enclosures = Enclosure::SVG.with(Enclosure::MATH).with(Enclosure::TEXT);
        let is_in_html =
            place == LetPlace::Html && !buffer.is_held() && !buffer.enclosure.meets(enclosures);
        let can_replace = is_in_html && status.patience == Patience::Replace && !notes.is_cutting;
        let must_wait = !met.pending.is_empty() && (met.must_wait || !can_replace);
        let is_due = notes.due.contains(&id);
        let is_leading = notes.leading.contains(&id);
        let entered = match notes.writing() {
            None if is_due => None,
            None => Some(is_leading),
            Some(_) if met.pending.is_empty() => Some(true),
            // Text that may yet change has no fixed places. And what is to be replaced is replaced
            // as a whole. So the region around this one waits in its stead.
            Some(outer) if buffer.is_held() || !outer.waits_for.is_empty() => {
                outer.waits_for.extend(&met.pending);
                outer.is_withheld |= must_wait;
                Some(!must_wait)
            }
            Some(_) => None,
        };
        if let Some(is_entered) = entered {
            notes.path.extend(is_entered.then_some(id));
            return is_entered.then_some(Self::Unmarked);
        }
        let MetValues { pending, position, .. } = met;
        let written = WrittenRegion {
            id,
            outer: notes.path.clone(),
            number: (status.depth() == 0).then_some(number),
            is_in_html,
            waits_for: pending,
            is_withheld: must_wait,
            position,
        };
        notes.written.push(written);
        RegionMark::LetStart.write(buffer);
        if must_wait {
            RegionMark::LetEnd.write(buffer);
            return None;
        }
        notes.path.push(id);
        let outer = notes.current;
        let own = notes.written.len() - 1;
        notes.move_to(Some(own));
        Some(Self::Marked(outer))
    }

    pub fn leave(self, buffer: &mut Buffer<'_>) {
        if matches!(self, Self::Ordinary) {
            return;
        }
        let mut notes = Notes::of(buffer.status);
        notes.path.pop();
        if let Self::Marked(outer) = self {
            notes.move_to(outer);
            RegionMark::LetEnd.write(buffer);
        }
    }
}

impl Notes {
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
