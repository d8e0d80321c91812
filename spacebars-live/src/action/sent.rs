//! What a browser sends with an event.

#![cfg_attr(not(feature = "serde"), allow(dead_code, reason = "only forms read it"))]

/// What came with an event.
#[derive(Default)]
pub struct Sent {
    /// Each name with its value. A checkbox that is not ticked, or a list with no choice, has none.
    pub(crate) fields: Vec<(String, Option<String>)>,
    /// The longest field, if they were too long to be sent.
    pub(crate) too_long: Option<String>,
}

impl Sent {
    pub(crate) const MAX_FIELDS: usize = 10_000;
}
