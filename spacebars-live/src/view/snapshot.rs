//! One recorded render, and the patches that lead to it.

#[cfg(feature = "axum")]
use std::{
    collections::HashMap,
    hash::{Hash, Hasher},
    sync::Arc,
};

use spacebars_core::buffer::Buffer;
use spacebars_core::buffer::tape::Tape;
use spacebars_core::error::ErrorInternals;
use spacebars_core::status::Status;
use spacebars_core::template::Content;
use spacebars_core::{Error, Template, failed_text};

use super::delivered::Delivered;
use super::diff::Differ;
use super::entries::Entry;
use super::marked;
use super::memo::Memos;
use super::recorder::{Recorder, TOO_LARGE};
use super::wire::{Operation, Shapes, Tree, Wire};

/// A patch that changes nothing.
pub(crate) const EMPTY_PATCH: &str = "[]";

#[derive(Clone, Default)]
pub(crate) struct Snapshot {
    words: Vec<u64>,
    text: String,
    memos: Memos,
    pub shapes: Shapes,
}

impl PartialEq for Snapshot {
    fn eq(&self, other: &Self) -> bool {
        self.root() == other.root()
    }
}

impl Snapshot {
    /// Records `template` with room for what `self` holds and a little more.
    pub fn next(
        &self,
        template: &(impl Template + ?Sized),
        status: &Status,
    ) -> Result<Self, Error> {
        if !template.__about().is_markup() {
            return Err(Error::data(
                "a template with `escape = \"none\"` is not HTML, and cannot be live",
            ));
        }
        let roomy = |length: usize| length + length / 32 + 512;
        let mut tape = Tape::with_capacity(roomy(self.words.len() * 8) / 8);
        Recorder::attach(&mut tape, &self.memos);
        let mut text = String::with_capacity(roomy(self.text.len()));
        let mut buffer = Buffer::new(&mut text, status);
        buffer.tape = Some(&mut tape);
        failed_text::watching(&mut buffer, |buffer| {
            buffer.with_cursor(|cursor| template.__record(cursor, Content::NONE))
        });
        status.result()?;
        let memos = Recorder::finish(&mut tape);
        let Tape { mut words, shapes, .. } = tape;
        if words.len().max(text.len()) >= Tape::LIMIT {
            return Err(Error::data(TOO_LARGE));
        }
        // There is one view for each connection, so what doubling left over adds up.
        if text.capacity() > 2 * roomy(text.len()) || text.len() > roomy(self.text.len()) {
            text.shrink_to_fit();
        }
        if words.capacity() > 2 * roomy(words.len()) || words.len() > roomy(self.words.len()) {
            words.shrink_to_fit();
        }
        Ok(Self { words, text, memos, shapes })
    }

    fn root(&self) -> Entry<'_> {
        Entry::root(&self.words, &self.text, &self.memos)
    }

    /// The marked HTML. The client takes its patches from `source`.
    pub fn html(&self, source: &str) -> String {
        marked::html(self.root(), &self.shapes, source)
    }

    /// What a browser has that has only been given [`Self::html`].
    pub fn delivered_in_html(&self) -> Delivered {
        Delivered::in_html(self.root())
    }

    /// A hash that two renders share if they give the same page. `pieces` has the HTML of the
    /// values that are references.
    #[cfg(feature = "axum")]
    pub fn digest(&self, mut hasher: impl Hasher, pieces: &HashMap<String, Arc<str>>) -> u64 {
        fn add(entry: Entry<'_>, hasher: &mut impl Hasher, pieces: &HashMap<String, Arc<str>>) {
            let entry = entry.content();
            if entry.is_value() {
                let html = entry.text.starts_with('<').then(|| pieces.get(entry.text)).flatten();
                return html.map_or(entry.text, |html| html).hash(hasher);
            }
            // No text has this byte.
            (0xFE_u8, entry.shape(), entry.key(), entry.entries().count()).hash(hasher);
            entry.entries().for_each(|inner| add(inner, hasher, pieces));
        }
        add(self.root(), &mut hasher, pieces);
        hasher.finish()
    }

    /// The patch for a browser that shows `old`.
    pub fn patch_from(&self, old: &Self, delivered: &mut Delivered) -> String {
        let mut differ = Differ::new(Wire::new(&self.shapes, delivered));
        differ.entry(old.root(), self.root());
        differ.wire.finish()
    }

    /// The patch for a browser in any state.
    pub fn sync(&self, delivered: &mut Delivered) -> String {
        *delivered = Delivered::default();
        let mut wire = Wire::new(&self.shapes, delivered);
        wire.push(Operation::Sync { tree: Tree(self.root()) });
        wire.finish()
    }
}
