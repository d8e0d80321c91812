//! JSON arrays in which some items are JSON text already.

use serde_core::Serialize;

/// An array that is being written.
pub(crate) struct Array(Vec<u8>);

impl Array {
    pub fn new() -> Self {
        Self(vec![b'['])
    }

    /// Adds `item`, which must be made of strings, numbers and lists, since those cannot fail.
    pub fn push(&mut self, item: impl Serialize) {
        self.separate();
        serde_json::to_writer(&mut self.0, &item).expect("the protocol's types are plain JSON");
    }

    /// Adds an item that has been written before.
    #[cfg(feature = "axum")]
    pub fn push_json(&mut self, json: &str) {
        self.separate();
        self.0.extend(json.as_bytes());
    }

    /// Adds the items of `other`.
    pub fn append(&mut self, other: Self) {
        if let [_bracket, items @ ..] = &other.0[..]
            && !items.is_empty()
        {
            self.separate();
            self.0.extend(items);
        }
    }

    pub fn finish(mut self) -> String {
        self.0.push(b']');
        String::from_utf8(self.0).expect("every item is UTF-8")
    }

    fn separate(&mut self) {
        if self.0.len() > 1 {
            self.0.push(b',');
        }
    }
}
