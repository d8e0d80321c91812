//! Grows the stack, so that no template and no data can overflow it.

pub(crate) use spacebars_syntax::with_room;

/// Lists and objects that nest no deeper than this fit in what [`with_room`] leaves.
pub(crate) const SHALLOW: usize = 32;
/// What printing, comparing or converting a value may need for each of its levels.
const BYTES_PER_LEVEL: usize = 8 << 10;

/// Runs `work` on the parts of a list or an object that is inside so many `outer` ones.
#[inline]
pub(crate) fn with_room_at<R>(outer: usize, work: impl FnOnce() -> R) -> R {
    if outer < SHALLOW { work() } else { with_room(work) }
}

/// Runs `work`, which recurses through values that nest so many `levels` deep.
#[inline]
pub(crate) fn with_room_for<R>(levels: usize, work: impl FnOnce() -> R) -> R {
    if levels <= SHALLOW {
        return work();
    }
    let needed = (levels + SHALLOW) * BYTES_PER_LEVEL;
    stacker::maybe_grow(needed, needed + (4 << 20), work)
}
