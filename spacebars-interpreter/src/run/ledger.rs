//! What a render remembers of its large values, so that none is worked through twice.
//!
//! Each is known by its address, since no value in the arena ever changes or moves.

use std::collections::{BTreeMap, BTreeSet, HashMap};

/// About how many times as much memory a value takes as `serde_json::Value`.
const JSON_FACTOR: usize = 6;

/// How large a value is.
#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    pub bytes: usize,
    /// How many lists and objects are inside each other.
    pub levels: usize,
}

#[derive(Default)]
pub(super) struct Ledger {
    pub sizes: Option<HashMap<usize, Size>>,
    /// Whether two values are equal, by the address and the length of each.
    pub comparisons: BTreeMap<[(usize, usize); 2], bool>,
    pub copies: Copies,
}

/// The values that the host keeps a copy of until the render ends.
#[derive(Default)]
pub(super) struct Copies {
    addresses: BTreeSet<usize>,
    bytes: usize,
}

impl Copies {
    pub fn has(&self, address: usize) -> bool {
        self.addresses.contains(&address)
    }

    /// Adds a value of so many `bytes`, and says whether all of them still fit in `room`.
    pub fn add(&mut self, address: usize, bytes: usize, room: usize) -> bool {
        let fits = self.bytes * JSON_FACTOR + bytes <= room;
        if fits {
            self.addresses.insert(address);
            self.bytes += bytes;
        }
        fits
    }
}
