//! Things that are declared once and then used by number.

use std::collections::BTreeMap;

/// Items in the order of their first use.
///
/// Keys are always text, so that users compile one kind of map rather than one for each item.
pub(super) struct Numbered<T> {
    numbers: BTreeMap<String, usize>,
    pub items: Vec<T>,
}

impl<T> Default for Numbered<T> {
    fn default() -> Self {
        Self { numbers: BTreeMap::new(), items: Vec::new() }
    }
}

impl<T> Numbered<T> {
    /// The number of the item with this key, which `make` gives if it is new.
    pub fn number(&mut self, key: &str, make: impl FnOnce() -> T) -> usize {
        if let Some(number) = self.numbers.get(key) {
            return *number;
        }
        self.numbers.insert(key.to_owned(), self.items.len());
        self.items.push(make());
        self.items.len() - 1
    }
}
