//! What one browser has been sent, and so what a patch may refer to.

use std::collections::BTreeSet;

use spacebars_core::value::key::hash;

use super::entries::Entry;
use super::splice::LONG;

/// The default is right after a sync, which gives the client the source of every value.
#[derive(Clone, Default)]
pub(crate) struct Delivered {
    /// The ids of the shapes whose fixed markup it has.
    pub shapes: BTreeSet<u64>,
    /// The sorted hashes of the long values that came in the page's HTML. Parsing has changed
    /// those, so the client cannot count in them.
    parsed: Box<[u64]>,
    /// Text that is replaced on its way to the client, and so must never be cut or counted.
    pub stand_in: Option<String>,
}

impl Delivered {
    /// For a browser that has only the HTML of `root`.
    pub fn in_html(root: Entry<'_>) -> Self {
        let mut parsed = Vec::new();
        add_long_values(root, &mut parsed);
        parsed.sort_unstable();
        parsed.dedup();
        Self { parsed: parsed.into(), ..Self::default() }
    }

    /// Whether `value`, which the page shows, is long and is sure to have come in a patch.
    pub fn has_source_of(&self, value: &str) -> bool {
        let is_parsed =
            || !self.parsed.is_empty() && self.parsed.binary_search(&hash(value)).is_ok();
        value.len() >= LONG && !is_parsed()
    }

    /// Whether `text` reaches the client as it is.
    pub fn is_verbatim(&self, text: &str) -> bool {
        self.stand_in.as_ref().is_none_or(|stand_in| !text.contains(stand_in))
    }
}

fn add_long_values(entry: Entry<'_>, hashes: &mut Vec<u64>) {
    let entry = entry.content();
    if !entry.is_value() {
        entry.entries().for_each(|inner| add_long_values(inner, hashes));
    } else if entry.text.len() >= LONG {
        hashes.push(hash(entry.text));
    }
}
