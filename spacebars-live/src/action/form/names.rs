//! Splits names such as `lines[0].count`, `address[city]` and `tags[]`, one part at a time.

use std::collections::BTreeMap;

use crate::action::control::Control;

/// One control, while its name is being read.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub control: &'a Control,
    /// Its place among those that were sent.
    pub at: usize,
    /// The end of the name that has not been read yet.
    pub rest: &'a str,
}

impl<'a> Entry<'a> {
    /// The part of the name that has been read.
    pub fn path(self) -> &'a str {
        &self.control.name[..self.control.name.len() - self.rest.len()]
    }

    /// Absent for a checkbox that is not ticked.
    pub fn value(self) -> Option<&'a str> {
        // Errors tell texts apart by their addresses, and an empty `String` has none of its own.
        let value = self.control.value.as_deref()?;
        Some(if value.is_empty() { &self.control.name[..0] } else { value })
    }

    /// Whether the value belongs here, and not to something further in.
    pub fn is_leaf(self) -> bool {
        matches!(self.rest, "" | "[]")
    }

    /// The next part of the name, and the entry after that.
    pub fn split(self) -> (&'a str, Self) {
        let (key, rest) = match self.rest.strip_prefix('[').and_then(|inner| inner.split_once(']'))
        {
            Some(bracketed) => bracketed,
            None => {
                let text = self.rest.strip_prefix('.').unwrap_or(self.rest);
                let first = text.chars().next().map_or(0, char::len_utf8);
                text.split_at(text[first..].find(['.', '[']).map_or(text.len(), |at| first + at))
            }
        };
        (key, Self { rest, ..self })
    }

    /// All that is left of the name as one part, and the entry after that.
    pub fn whole(self) -> (&'a str, Self) {
        match self.split() {
            (key, entry) if entry.rest.is_empty() && !self.path().is_empty() => (key, entry),
            _ if self.path().is_empty() => (self.rest, Self { rest: "", ..self }),
            _ => (self.rest.trim_start_matches('.'), Self { rest: "", ..self }),
        }
    }
}

/// Entries with the part that their names have in common, in the order of the page.
pub(super) type Groups<'a> = Vec<(&'a str, Vec<Entry<'a>>)>;

fn grouped<'a>(entries: impl Iterator<Item = (&'a str, Entry<'a>)>) -> Groups<'a> {
    let mut groups = Groups::new();
    let mut places = BTreeMap::new();
    for (key, entry) in entries {
        let at = *places.entry(key).or_insert(groups.len());
        match groups.get_mut(at) {
            Some((_, group)) => group.push(entry),
            None => groups.push((key, vec![entry])),
        }
    }
    groups
}

/// The entries by their next part, or by all that is left of a name that `is_whole`.
pub(super) fn by_key<'a>(entries: &[Entry<'a>], is_whole: impl Fn(&str) -> bool) -> Groups<'a> {
    let next = |entry: &Entry<'a>| {
        Some(entry.whole()).filter(|(key, _)| is_whole(key)).unwrap_or(entry.split())
    };
    grouped(entries.iter().map(next))
}

/// The entries of each item of a list. Those with an index come in its order, and gaps are closed.
pub(super) fn by_item<'a>(entries: &[Entry<'a>]) -> Vec<Vec<Entry<'a>>> {
    let (plain, indexed): (Vec<Entry<'a>>, Vec<_>) =
        entries.iter().partition(|entry| entry.is_leaf());
    let mut items = grouped(indexed.into_iter().map(Entry::split));
    items.sort_by_key(|(index, _)| index.parse().unwrap_or(u128::MAX));
    // Of boxes that share a name, only the ticked ones are items.
    let ticked = plain.into_iter().filter(|entry| entry.value().is_some());
    let items = items.into_iter().map(|(_, entries)| entries);
    items.chain(ticked.map(|entry| vec![entry.split().1])).collect()
}
