//! How an [`Out`] enters and leaves the regions that can be rendered by themselves.

use spacebars_shared::awaiting::LetPlace;

use super::sink::{Out, Sink};
use crate::regions::{EnteredLet, Selected};

impl<S: Sink> Out<'_, '_, S> {
    /// Starts the fragment `number`, and says whether it is to be cut out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn begin_fragment(&mut self, selected: &Selected, number: u32) -> bool {
        let is_cut = selected.cuts(number);
        if is_cut {
            self.lend(|buffer| selected.cross_edge(buffer));
        }
        is_cut
    }

    /// Ends it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_fragment(&mut self, selected: &Selected, is_cut: bool) {
        if is_cut {
            self.lend(|buffer| selected.cross_edge(buffer));
        }
    }

    /// Starts the content of the `#let` whose values have just been awaited, unless it is left out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn begin_let(&mut self, number: u32, place: LetPlace) -> Option<EnteredLet> {
        if self.status().regions.get().is_none() {
            return Some(EnteredLet::ORDINARY);
        }
        let entered = self.lend(|buffer| EnteredLet::enter(buffer, number, place));
        if entered.is_none() {
            self.record_value();
        }
        entered
    }

    /// Ends it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_let(&mut self, entered: EnteredLet) {
        if !entered.is_ordinary() {
            self.lend(|buffer| entered.leave(buffer));
        }
    }
}
