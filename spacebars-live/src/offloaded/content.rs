//! What the clones of one `Offloaded` and its session have in common.

use std::sync::Arc;

#[derive(Clone)]
pub(super) struct OffloadedContent {
    /// Tells one call of `Offloaded::new`, with its clones, from all others.
    pub origin: u64,
    /// Absent once the page has it.
    pub html: Option<Arc<str>>,
    /// Given when a session first shows it.
    pub reference: Option<Reference>,
    /// Whether the server itself needs the HTML, and must not forget it.
    pub is_needed: bool,
    /// Absent unless the HTML has messages.
    #[cfg(feature = "fluent")]
    pub language: Option<super::language::RenderedIn>,
}

/// What stands for the HTML in a session's renders. It is too short for a patch to splice.
#[derive(Clone, Copy)]
pub(super) struct Reference {
    /// Random, so that no data can spell a reference.
    pub session: u32,
    /// Rises within a session, from 1.
    pub number: u64,
}

impl std::fmt::Display for Reference {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "<!{:x}.{:x}>", self.session, self.number)
    }
}
