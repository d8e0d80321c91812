//! The answer of a scanner that cannot vouch for a place.

/// Why no value can be made safe at some place, and what to do instead.
pub(crate) struct Refusal {
    pub place: &'static str,
    pub help: &'static str,
}
