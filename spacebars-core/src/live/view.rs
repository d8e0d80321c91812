//! One browser's copy of a template.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::diff::Differ;
use super::entries::Entry;
use super::wire::{Wire, write_html};
use crate::escaping::url::is_unreserved;
use crate::output::Buffer;
use crate::output::tape::Tape;
use crate::status::Status;
use crate::template::Content;
use crate::{Error, SafeString, Template};

/// What one browser shows of a template, from which each new value gives a [`Patch`].
///
/// A view holds the values of its last render and none of the fixed markup. It knows no
/// transport: deliver every patch, in order, to `apply` of the browser's view.
#[derive(Clone)]
pub struct View {
    recorded: Recorded,
    /// The shapes whose fixed markup the browser has.
    sent: BTreeSet<u64>,
}

#[derive(Clone, Default)]
struct Recorded {
    words: Vec<u64>,
    text: String,
    shapes: BTreeMap<u64, &'static str>,
}

impl Recorded {
    /// Records `template` with room for what `self` holds and a little more.
    fn next(&self, template: &(impl Template + ?Sized)) -> Result<Self, Error> {
        if !template.__about().is_markup() {
            return Err(Error::data(
                "a template with `escape = \"none\"` is not HTML, and cannot be live",
            ));
        }
        let roomy = |length: usize| length + length / 32 + 512;
        let mut tape = Tape::with_capacity(roomy(self.words.len() * 8) / 8);
        let (mut text, status) = (String::with_capacity(roomy(self.text.len())), Status::default());
        let mut buffer = Buffer::new(&mut text, &status);
        buffer.tape = Some(&mut tape);
        template.__record(&mut buffer, Content::NONE);
        status.result()?;
        let Tape { mut words, shapes, .. } = tape;
        if words.len().max(text.len()) >= Tape::LIMIT {
            return Err(Error::data("a live view is limited to 1 GB of values"));
        }
        // There is one view for each connection, so what doubling left over adds up.
        if text.capacity() > 2 * roomy(text.len()) || text.len() > roomy(self.text.len()) {
            text.shrink_to_fit();
        }
        if words.capacity() > 2 * roomy(words.len()) || words.len() > roomy(self.words.len()) {
            words.shrink_to_fit();
        }
        Ok(Self { words, text, shapes })
    }

    fn root(&self) -> Entry<'_> {
        Entry::root(&self.words, &self.text)
    }
}

impl View {
    /// Renders `template` for the first time.
    ///
    /// # Errors
    ///
    /// As [`Template::render`], or the template has markup that browsers rearrange, such as a
    /// `tr` straight in a `table`.
    pub fn new(template: &(impl Template + ?Sized)) -> Result<Self, Error> {
        Ok(Self { recorded: Recorded::default().next(template)?, sent: BTreeSet::new() })
    }

    /// The current HTML, with the comments by which the client finds each tag.
    ///
    /// Given the URL of an event stream on the page's own origin, the client connects to it.
    #[must_use]
    pub fn html(&self, events: Option<&str>) -> SafeString {
        let mut html = String::from("<!--sb:");
        for byte in events.unwrap_or_default().bytes() {
            match is_unreserved(byte) && byte != b'-' {
                true => html.push(byte.into()),
                false => html += &format!("%{byte:02X}"),
            }
        }
        html.push_str("-->");
        write_html(self.recorded.root(), &self.recorded.shapes, &mut html);
        SafeString::new(html)
    }

    /// Renders a new value, and gives what changed since the last one.
    ///
    /// # Errors
    ///
    /// As [`View::new`]. The view is then unchanged, and can be updated again.
    pub fn update(&mut self, template: &(impl Template + ?Sized)) -> Result<Patch, Error> {
        let next = self.recorded.next(template)?;
        let mut differ = Differ::new(Wire::new(&next.shapes, &mut self.sent));
        differ.entry(self.recorded.root(), next.root());
        let patch = Patch(differ.wire.finish());
        self.recorded = next;
        Ok(patch)
    }

    /// A patch that brings a page in any state of this template up to date. Send it first on
    /// every connection; the browser changes only what differs.
    pub fn sync(&mut self) -> Patch {
        self.sent.clear();
        let mut wire = Wire::new(&self.recorded.shapes, &mut self.sent);
        wire.sync(self.recorded.root());
        Patch(wire.finish())
    }
}

impl fmt::Debug for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("View").finish_non_exhaustive()
    }
}

/// What changed in a [`View`], as one line of JSON.
///
/// The format belongs to the [`CLIENT`](super::CLIENT) of the same release.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "the view counts this patch as delivered"]
pub struct Patch(String);

impl Patch {
    /// Whether nothing changed, so that there is nothing to send.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.0 == "[]"
    }

    /// The JSON.
    #[must_use]
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Patch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl From<Patch> for String {
    fn from(patch: Patch) -> Self {
        patch.0
    }
}

/// Serialises as the string of its JSON, which is what the client's `apply` takes.
#[cfg(feature = "serde")]
impl serde_core::Serialize for Patch {
    fn serialize<S: serde_core::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.0)
    }
}
