//! The language that messages are shown in.

use std::cell::Cell;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicU64, Ordering};

use spacebars_shared::fluent::{Locales, canonical_tag, shorter_tags};

use crate::provided::read_provided;

thread_local! {
    /// How often a message has looked for its language.
    static USES: Cell<u64> = const { Cell::new(0) };
}

/// No real tag is longer.
const LONGEST: usize = 64;
/// The bits of [`Language::found`] that hold a place.
const PLACE: u64 = 0xFFFF;

/// The language of `{{t "key"}}`. Provide one, and each message is taken from the first of `nb-NO`,
/// `nb` and the source language that has it.
///
/// ```
/// use spacebars::{Language, Template, template};
///
/// #[spacebars::helper]
/// fn price(amount: f64, #[provided] language: &Language) -> String {
///     let text = format!("{amount:.2}");
///     if language.as_str().starts_with("nb") { text.replace('.', ",") } else { text }
/// }
///
/// let page = template!("{{price 2.5}}").provide(Language::new("nb_no"));
/// assert_eq!(page.render()?, "2,50");
/// # Ok::<(), spacebars::Error>(())
/// ```
pub struct Language {
    tag: String,
    /// The id of the last list of languages that it was looked for in, with its place there.
    found: AtomicU64,
}

impl Language {
    /// The language with this tag, in any case. What cannot be read at the end of `tag` is left
    /// out, and if that is all of it, the language is `und`, which gets the source's messages.
    #[must_use]
    pub fn new(tag: impl AsRef<str>) -> Self {
        let tag = tag.as_ref().trim();
        let tag = shorter_tags(&tag[..tag.floor_char_boundary(LONGEST)]).find_map(canonical_tag);
        Self { tag: tag.unwrap_or_else(|| "und".to_owned()), found: AtomicU64::new(PLACE) }
    }

    /// The tag in its usual spelling, such as `nb-NO`.
    #[must_use]
    pub fn as_str(&self) -> &str {
        &self.tag
    }

    #[inline]
    fn place_among(&self, locales: Locales<'_>) -> usize {
        let found = self.found.load(Ordering::Relaxed);
        let place = (found & PLACE) as usize;
        match found & !PLACE == locales.id & !PLACE && place < locales.all.len() {
            true => place,
            false => self.search(locales),
        }
    }

    #[cold]
    fn search(&self, locales: Locales<'_>) -> usize {
        let place = locales.find(&self.tag).unwrap_or(0);
        if (place as u64) < PLACE {
            self.found.store(locales.id & !PLACE | place as u64, Ordering::Relaxed);
        }
        place
    }
}

/// The place among `locales` of the provided language, or else of the source language.
#[inline]
pub(super) fn provided_place(locales: Locales<'_>) -> usize {
    USES.set(USES.get() + 1);
    read_provided(|language: &Language| language.place_among(locales)).unwrap_or(0)
}

/// Runs `render`, and says whether it wrote a message.
pub fn noting_messages<R>(render: impl FnOnce() -> R) -> (R, bool) {
    let before = USES.get();
    let result = render();
    (result, USES.get() != before)
}

impl Clone for Language {
    fn clone(&self) -> Self {
        Self { tag: self.tag.clone(), found: self.found.load(Ordering::Relaxed).into() }
    }
}

impl PartialEq for Language {
    fn eq(&self, other: &Self) -> bool {
        self.tag == other.tag
    }
}

impl Eq for Language {}

impl Hash for Language {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.tag.hash(state);
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.tag)
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Language").field(&self.tag).finish()
    }
}
