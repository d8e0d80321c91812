//! Splits names such as `lines[0].count`, `address[city]` and `tags[]`, one part at a time.

use std::collections::{BTreeMap, BTreeSet};

/// One name and value that was sent.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub name: &'a str,
    /// The end of the name that has not been read yet.
    pub rest: &'a str,
    /// Absent for a checkbox that is not ticked.
    pub value: Option<&'a str>,
    /// For a file, its place among those that were sent. Its value is then its name.
    pub file: Option<usize>,
}

impl<'a> Entry<'a> {
    /// The part of the name that has been read.
    pub fn path(self) -> &'a str {
        &self.name[..self.name.len() - self.rest.len()]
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

    /// The same, where all that is left is one part.
    pub fn whole(self) -> (&'a str, Self) {
        match self.split() {
            (key, entry) if entry.rest.is_empty() && !self.path().is_empty() => (key, entry),
            _ if self.path().is_empty() => (self.rest, Self { rest: "", ..self }),
            _ => (self.rest.trim_start_matches('.'), Self { rest: "", ..self }),
        }
    }
}

pub(super) type Groups<'a> = BTreeMap<&'a str, Vec<Entry<'a>>>;

/// The entries by their next part, or by all that is left of a name that `is_whole`.
pub(super) fn by_key<'a>(entries: &[Entry<'a>], is_whole: impl Fn(&str) -> bool) -> Groups<'a> {
    let mut groups = Groups::new();
    for entry in entries {
        let (key, inner) =
            Some(entry.whole()).filter(|(key, _)| is_whole(key)).unwrap_or(entry.split());
        groups.entry(key).or_default().push(inner);
    }
    groups
}

/// The entries of each item of a list. Those with an index come in its order, and gaps are closed.
pub(super) fn by_item<'a>(entries: &[Entry<'a>]) -> Vec<Vec<Entry<'a>>> {
    let (mut items, mut places) = (Vec::<(Option<u128>, Vec<Entry<'a>>)>::new(), BTreeMap::new());
    // In `rows[].a`, `rows[].b`, `rows[].a`, a name that comes again starts the next item.
    let mut seen = BTreeSet::new();
    for entry in entries {
        let (key, inner) = entry.split();
        if key.is_empty()
            && (inner.is_leaf() || !seen.insert(inner.rest) && !inner.rest.ends_with("[]"))
        {
            places.remove(key);
            seen = BTreeSet::from([inner.rest]);
        }
        // Of boxes that share a name, only the ticked ones are items.
        if key.is_empty() && inner.is_leaf() && inner.value.is_none() {
            continue;
        }
        let at = *places.entry(key).or_insert_with(|| {
            items.push((key.parse().ok(), Vec::new()));
            items.len() - 1
        });
        items[at].1.push(inner);
    }
    items.sort_by_key(|(index, _)| index.unwrap_or(u128::MAX));
    items.into_iter().map(|(_, entries)| entries).collect()
}

/// `path` without its numbers, which the same field of every row has in common.
pub(super) fn pattern(path: &str) -> String {
    let is_number = |part: &&str| part.trim_end_matches(['.', '[', ']']).parse::<u128>().is_ok();
    path.split_inclusive(['.', '[', ']']).filter(|part| !is_number(part)).collect()
}
