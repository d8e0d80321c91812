//! Reads the rows of a wrong form one at a time.
//!
//! Each mistake costs a reading, and a reading of the whole form costs as much as it has fields. So
//! once an item of a list or an entry of a map is wrong, that and each later one is read in a form
//! that has only its own controls. The whole form is read again when they all have their messages.

use std::collections::BTreeSet;
use std::rc::Rc;

/// An item of a list, or an entry of a map.
struct FormRow {
    /// The names of the types that lead from the whole form to it, with its own.
    types: Rc<[&'static str]>,
    /// The places of its controls.
    places: Vec<usize>,
}

/// Where a value stands, in a reading of one row.
pub(super) enum Standing {
    /// It holds the row. It lacks its other parts, so its own failures mean nothing.
    AroundTheRow,
    TheRow,
    /// It is in the row, or the whole form is being read.
    Inside,
    /// It is not on the way to the row. Without its tag, an enum's content gets another type.
    Astray,
}

#[derive(Default)]
pub(super) struct RowReader {
    /// The names of the types that are being read, from the whole form inwards.
    open: Vec<&'static str>,
    /// The one that is being read, if any is.
    current: Option<FormRow>,
    /// The last is the next.
    waiting: Vec<FormRow>,
    /// Those that this reading has added. The innermost come last, as they do in `waiting`.
    added: Vec<FormRow>,
    /// The depth and the first control of each row that has had its turn, or is waiting for it.
    seen: BTreeSet<(usize, usize)>,
}

impl RowReader {
    /// Starts a reading. Gives the places of its controls, unless it is of the whole form.
    pub fn begin(&mut self) -> Option<Vec<usize>> {
        self.current = self.waiting.pop();
        self.current.as_ref().map(|row| row.places.clone())
    }

    /// Notes that a value of the type `name` is being read, until [`RowReader::leave`].
    pub fn enter(&mut self, name: &'static str, has_controls: bool) -> Standing {
        let depth = self.open.len();
        self.open.push(name);
        match self.current.as_ref().and_then(|row| row.types.get(depth..)?.split_first()) {
            None => Standing::Inside,
            Some((wanted, _)) if *wanted != name || !has_controls => Standing::Astray,
            Some((_, [])) => Standing::TheRow,
            Some(_) => Standing::AroundTheRow,
        }
    }

    pub fn leave(&mut self) {
        self.open.pop();
    }

    /// Has a row of the type `name` that has `failed` read alone, and then the `later` ones beside
    /// it. Each is given by the places of its controls.
    pub fn add(
        &mut self,
        name: &'static str,
        failed: Vec<usize>,
        later: impl DoubleEndedIterator<Item = Vec<usize>>,
    ) {
        let depth = self.open.len();
        if failed.first().is_none_or(|first| self.seen.contains(&(depth, *first))) {
            return;
        }
        let types: Rc<[_]> = self.open.iter().copied().chain([name]).collect();
        let is_new = |places: &Vec<usize>| {
            places.first().is_some_and(|first| self.seen.insert((depth, *first)))
        };
        let rows = later.rev().chain([failed]).filter(is_new);
        self.added.splice(..0, rows.map(|places| FormRow { types: types.clone(), places }));
    }

    /// Ends a reading. If it `has_learnt` something, its row is read once more.
    pub fn end(&mut self, has_learnt: bool) {
        self.waiting.extend(self.current.take().filter(|_| has_learnt));
        self.waiting.append(&mut self.added);
    }
}
