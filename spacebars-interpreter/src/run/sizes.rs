//! How large a value is, so that reading it can count against the limits.

use std::collections::HashMap;

use spacebars_core::Value;
use spacebars_core::helper::builtins;
use spacebars_core::status::Site;
use spacebars_core::value::{Kind, ValueInternals};

use super::arena::items_of;
use super::ledger::Size;
use super::state::{Run, VALUE_SIZE};
use crate::host::Copying;
use crate::limits::Limit;
use crate::stack::{with_room_at, with_room_for};

/// A list or an object of fewer bytes is measured anew each time.
const LARGE: usize = 1 << 10;

/// How many results of comparing large values one render keeps.
const MOST_COMPARISONS: usize = 1 << 12;

/// What tells a list or an object from all others in the arena. An empty object has no address of
/// its own.
fn address(value: Value<'_>) -> Option<usize> {
    match value.kind() {
        Kind::List(list) => Some(std::ptr::from_ref(list).addr()),
        Kind::Object(entries @ [_, ..]) => Some(entries.as_ptr().addr()),
        _ => None,
    }
}

/// The length of `value`, if it is a string.
pub(super) fn text_size(value: Value<'_>) -> usize {
    value.as_str().map_or(0, str::len)
}

/// The address and the length of a list, an object or a long string.
fn extent(value: Value<'_>) -> Option<(usize, usize)> {
    match value.kind() {
        Kind::List(items) => Some((address(value)?, items.length())),
        Kind::Object(entries) => Some((address(value)?, entries.len())),
        _ => {
            let text = value.as_str().filter(|text| text.len() >= LARGE)?;
            Some((text.as_ptr().addr(), text.len()))
        }
    }
}

impl<'a> Run<'a> {
    /// About how many bytes `value` has. Finding that out is counted as work.
    pub(super) fn size_of(&self, value: Value<'a>) -> usize {
        self.measured(value, &mut self.ledger.borrow_mut().sizes.get_or_insert_default().into())
    }

    /// About how many bytes a `value` has that may not outlast this tag.
    pub(super) fn size_of_answer(&self, value: Value<'_>) -> usize {
        self.measured(value, &mut None)
    }

    fn measured(&self, value: Value<'_>, known: &mut Option<&mut HashMap<usize, Size>>) -> usize {
        let size = self.measure(value, 0, known);
        self.levels.set(self.levels.get().max(size.levels));
        size.bytes
    }

    /// The size of a `value` that is inside so many `outer` lists and objects.
    fn measure(
        &self,
        value: Value<'_>,
        outer: usize,
        known: &mut Option<&mut HashMap<usize, Size>>,
    ) -> Size {
        let Some(address) = address(value) else {
            return Size { bytes: VALUE_SIZE + text_size(value), ..Size::default() };
        };
        let earlier = known.as_ref().and_then(|known| known.get(&address)).copied();
        let mut size = earlier.unwrap_or(Size { bytes: VALUE_SIZE, levels: 1 });
        if outer + size.levels > self.limits.depth {
            self.fail(self.limits.passed(Limit::Nesting));
        }
        let items = items_of(value).unwrap_or_default().iter().map(|item| ("", *item));
        let entries = if let Kind::Object(entries) = value.kind() { entries } else { &[] };
        if earlier.is_some() || !self.step((items.len() + entries.len()).div_ceil(4)) {
            return size;
        }
        let add_parts = || {
            for (key, inner) in items.chain(entries.iter().copied()) {
                let inner = self.measure(inner, outer + 1, known);
                size.bytes = size.bytes.saturating_add(key.len() + inner.bytes);
                size.levels = size.levels.max(inner.levels + 1);
            }
        };
        with_room_at(outer, add_parts);
        if let Some(known) = known.as_mut().filter(|_| size.bytes >= LARGE) {
            known.insert(address, size);
        }
        size
    }

    /// Runs `work`, which may recurse through any value that this render has met.
    #[inline]
    pub(super) fn with_room_for_values<R>(&self, work: impl FnOnce() -> R) -> R {
        with_room_for(self.levels.get(), work)
    }

    /// Whether `a` equals `b`. Two large values are compared only once.
    pub(super) fn are_equal(&self, a: Value<'a>, b: Value<'a>, site: Site<'_>) -> bool {
        let compare = || self.with_room_for_values(|| builtins::eq(&[a, b], site));
        // Only of two values of one kind and length are the parts read.
        let is_one_kind = address(a).is_some() == address(b).is_some();
        let alike = extent(a).zip(extent(b)).filter(|(a, b)| is_one_kind && a.1 == b.1);
        let Some(pair) = alike.map(<[_; 2]>::from) else {
            return self.work_through(text_size(a) + text_size(b)) && compare();
        };
        if let Some(known) = self.ledger.borrow().comparisons.get(&pair) {
            return *known;
        }
        let bytes = self.size_of(a) + self.size_of(b);
        let are_equal = self.work_through(bytes) && compare();
        let comparisons = &mut self.ledger.borrow_mut().comparisons;
        if bytes >= LARGE && comparisons.len() < MOST_COMPARISONS {
            comparisons.insert(pair, are_equal);
        }
        are_equal
    }

    /// See [`Request::count_copy`](crate::host::Request::count_copy).
    pub(super) fn count_copy(&self, value: Value<'a>, copying: Copying) -> Option<usize> {
        let bytes = self.size_of(value);
        let is_lent = copying == Copying::ToLend;
        let address = address(value).filter(|_| !is_lent || bytes >= LARGE);
        let copies = &mut self.ledger.borrow_mut().copies;
        if address.is_some_and(|address| copies.has(address)) {
            self.work_through(if is_lent { 0 } else { bytes });
            return address;
        }
        self.work_through(bytes);
        let shared = address.filter(|address| copies.add(*address, bytes, self.limits.values));
        if shared.is_none() && self.reserve(0, bytes) && is_lent {
            self.lent.set(self.lent.get() + bytes);
        }
        shared
    }

    /// Gives back the room of the copies that a call was lent, since they ended with it.
    pub(super) fn take_back_all_but(&self, lent: usize) {
        self.bytes_left.set(self.bytes_left.get() + self.lent.replace(lent) - lent);
    }
}
