//! Where the values of one render are kept. They are all freed at once.

use std::cell::Cell;

use bumpalo::Bump;
use spacebars_core::value::compare::number;
use spacebars_core::value::{Kind, List, ValueInternals};
use spacebars_core::{Truthy, Value};

/// The most memory that a thread keeps between renders.
const LARGEST_SPARE: usize = 1 << 20;

thread_local!(static SPARE: Cell<Option<Bump>> = const { Cell::new(None) });

/// Runs `work` with an empty arena, which steady rendering need not allocate.
pub(crate) fn with_arena<R>(work: impl FnOnce(&Bump) -> R) -> R {
    let mut arena = SPARE.try_with(Cell::take).ok().flatten().unwrap_or_default();
    let result = work(&arena);
    if arena.allocated_bytes() <= LARGEST_SPARE {
        arena.reset();
        SPARE.try_with(|spare| spare.set(Some(arena))).ok();
    }
    result
}

struct ArenaList<'a>(&'a [Value<'a>]);

impl List for ArenaList<'_> {
    fn each(&self, visit: &mut dyn FnMut(Value<'_>)) {
        self.0.iter().copied().for_each(visit);
    }

    fn length(&self) -> usize {
        self.0.len()
    }

    fn as_slice(&self) -> Option<&[Value<'_>]> {
        Some(self.0)
    }
}

/// `items` as one value.
pub(crate) fn list<'a>(items: &'a [Value<'a>], arena: &'a Bump) -> Value<'a> {
    Kind::List(arena.alloc(ArenaList(items))).into_value()
}

/// The items of `value`, if it is a list in an arena.
#[inline]
pub(crate) fn items_of(value: Value<'_>) -> Option<&[Value<'_>]> {
    match value.kind() {
        Kind::List(list) => list.as_slice(),
        _ => None,
    }
}

/// The truth of a value in an arena, where only numbers are of the kind `Display`.
pub(crate) trait IsTrue {
    fn is_true(&self) -> bool;
}

impl IsTrue for Value<'_> {
    #[inline]
    fn is_true(&self) -> bool {
        match self.kind() {
            Kind::Display(_) => number(*self).is_none_or(|number| number.is_truthy()),
            _ => self.is_truthy(),
        }
    }
}
