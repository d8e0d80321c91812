//! What generated code writes to.

use std::marker::PhantomData;

use spacebars_shared::attribute::{UrlRule, WhenEmpty};
use spacebars_shared::escape::Enclosure;
use spacebars_shared::libraries::Libraries;

use super::attribute::Mark;
use super::inclusion::Included;
use super::merge::Merged;
use super::spread::{self, GivesAttributes};
use crate::buffer::{Buffer, Cursor, Fork};
use crate::error::{Error, ErrorInternals, ErrorKind};
use crate::status::Status;
use crate::template::{Branch, Content};
use crate::value::{Printable, ValueInternals};

/// A derived template's one body, which both of its hidden methods call.
pub trait Body {
    /// Writes to the sink `S`.
    fn write<S: Sink>(&self, cursor: &mut Cursor<'_, '_>, content: Content<'_>);
}

/// Whether an [`Out`] records structure. Where it does not, the structure calls compile to nothing.
pub trait Sink {
    /// Whether structure is recorded.
    const RECORDS: bool;
}

/// The sink for strings and writers.
pub struct TextSink;
/// The sink for live views.
pub struct Recording;

impl Sink for TextSink {
    const RECORDS: bool = false;
}

impl Sink for Recording {
    const RECORDS: bool = true;
}

/// Says that the first line feed of some content is being looked for.
pub struct Watch;

/// Writes to a buffer until [`Out::finish`].
pub struct Out<'b, 'a, S> {
    pub(super) at: Fork<'b, 'a>,
    pub(super) is_recording: bool,
    sink: PhantomData<S>,
}

// Forcing these inline in a debug build would only make it slow to compile.
impl<'b, 'a, S: Sink> Out<'b, 'a, S> {
    /// Starts writing at the end of `buffer`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(buffer: &'b mut Buffer<'a>) -> Self {
        Self::at(Fork::of_buffer(buffer))
    }

    /// Goes on where the caller's `cursor` is.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn resume(cursor: &'b mut Cursor<'_, 'a>) -> Self {
        Self::at(Fork::of(cursor))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn at(at: Fork<'b, 'a>) -> Self {
        Self {
            is_recording: S::RECORDS && at.cursor.buffer().is_recording(),
            at,
            sink: PhantomData,
        }
    }

    /// Hands over what was written.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish(self) {
        self.at.join();
    }

    /// The status of the render.
    #[inline]
    pub fn status(&self) -> &'a Status {
        self.at.cursor.buffer().status
    }

    /// Lends the buffer to code that is not inlined.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lend<R>(&mut self, work: impl FnOnce(&mut Buffer<'a>) -> R) -> R {
        self.at.cursor.with(work)
    }

    /// Lends the cursor to a block, which may be inlined.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lend_cursor(&mut self, work: impl FnOnce(&mut Cursor<'_, 'a>)) {
        self.at.cursor.lend(work);
    }

    /// Whether fixed text is being left out and structure recorded.
    #[inline]
    pub fn is_recording(&self) -> bool {
        S::RECORDS && self.is_recording
    }

    /// Fixed text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn fixed(&mut self, text: &str) {
        if !self.is_recording() {
            self.at.cursor.push(text);
        }
    }

    /// Makes what the cursor has just written one value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn record_value(&mut self) {
        if self.is_recording()
            && let Some((tape, end)) = self.at.cursor.tape()
        {
            tape.value(end);
        }
    }

    /// Runs the code that several tags share, on the `literals` of one of them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shared<L>(&mut self, tag: &dyn Fn(&mut Cursor<'_, '_>, L), literals: L) {
        self.at.cursor.lend(|cursor| tag(cursor, literals));
    }

    /// A value that is included, as in `{{> name}}`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn include(&mut self, value: impl Included, position: &str) {
        value.include(&mut self.at.cursor, position);
    }

    /// The content that a component was passed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn content(&mut self, branch: Option<Branch<'_>>) {
        match branch {
            Some(branch) => self.at.cursor.lend(
                #[cfg_attr(not(debug_assertions), inline(always))]
                |cursor| branch(cursor),
            ),
            None => self.record_value(),
        }
    }

    /// The text that `write` renders.
    pub fn rendered(&mut self, write: impl FnOnce(&mut Buffer<'a>)) -> String {
        self.at.cursor.with(|buffer| buffer.capture(write))
    }

    /// Where an attribute starts that is looked at again by [`Out::end_attribute`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn hold(&mut self) -> usize {
        self.at.cursor.hold()
    }

    /// Where the value starts, in the attribute that [`Out::hold`] has put at `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn begin_attribute_value(&mut self, start: usize) -> Mark {
        self.at.cursor.begin_attribute_value(start)
    }

    /// Writes the fixed text `before` a value in a held attribute, and notes the value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn note(&mut self, before: &str, value: impl Printable) {
        self.fixed(before);
        self.at.cursor.note(value.value());
    }

    /// Checks the URL of a held attribute, and removes an empty attribute if asked.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_attribute(
        &mut self,
        mark: Mark,
        when_empty: WhenEmpty,
        url: Option<UrlRule>,
        quote: &str,
    ) {
        if self.at.cursor.end_attribute(mark, when_empty, url) {
            self.at.cursor.push(quote);
        }
    }

    /// Starts attributes that maps may replace, until [`Out::release`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn merge(&mut self, name_bits: u64, is_xml: bool) -> Merged {
        Merged::new(self.hold(), name_bits, is_xml)
    }

    /// An attribute map. It replaces attributes of the same names in `merged`, if that is given.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn spread(
        &mut self,
        attributes: impl GivesAttributes,
        element: (&str, Libraries),
        merged: Option<&Merged>,
        position: &str,
    ) {
        self.at.cursor.with(|buffer| spread::write(buffer, &attributes, element, merged, position));
    }

    /// Ends a [`Out::merge`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn release(&mut self) {
        self.at.cursor.release();
    }

    /// Starts the content of a `pre` or `textarea`, whose first line feed must survive.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn watch_newline(&mut self) -> Option<Watch> {
        self.at.cursor.with(Buffer::watch_newline).then_some(Watch)
    }

    /// Ends what [`Out::watch_newline`] has started, if it has.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keep_newline(&mut self, watch: Option<Watch>) {
        if watch.is_some() {
            self.at.cursor.with(Buffer::keep_newline);
        }
    }

    /// Notes what encloses the templates that are printed until [`Out::leave`], which takes the
    /// result.
    #[inline]
    pub fn enclose(&mut self, enclosure: Enclosure) -> Enclosure {
        let outer = self.at.cursor.buffer().enclosure;
        *self.at.cursor.enclosure() = outer.with(enclosure);
        outer
    }

    /// Ends an [`Out::enclose`].
    #[inline]
    pub fn leave(&mut self, outer: Enclosure) {
        *self.at.cursor.enclosure() = outer;
    }

    /// Fails if this template is printed where browsers would misread the text at `position`.
    #[inline]
    pub fn fragile(&mut self, enclosure: Enclosure, position: &str) {
        if enclosure == Enclosure::TEMPLATE && self.at.cursor.buffer().enclosure.meets(enclosure) {
            let message = "an XML document cannot be printed inside another template, where a \
                           browser may read this as HTML";
            self.status().at(position).fail(Error::new(ErrorKind::Markup, message));
        } else if self.at.cursor.buffer().enclosure.meets(enclosure) {
            self.status().at(position).fail(Error::new(
                ErrorKind::Markup,
                "this template is printed inside `svg`, `math` or `noscript`, where browsers would \
                 read markup in this text; print it elsewhere, or spell the `<` as `&lt;`",
            ));
        }
    }

    /// Where the text of an indented partial starts, for [`Out::unindent`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn position(&mut self) -> usize {
        self.at.cursor.with(|buffer| buffer.position())
    }

    /// Ends the indented partial that began at `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unindent(&mut self, start: usize, whole: Option<&str>, own: usize) {
        if !self.is_recording() {
            self.at.cursor.with(|buffer| buffer.unindent(start, whole.unwrap_or_default(), own));
        }
    }

    /// Has the `select` or `textarea` that was written since [`Out::hold`] show its `value`.
    pub fn end_control(&mut self, start: usize) {
        self.at.cursor.with(|buffer| super::controls::finish(buffer, start));
    }

    /// Fails a dynamic inclusion whose name is not listed. No name includes nothing.
    pub fn unknown_template(&mut self, name: impl Printable, position: &str) {
        if crate::Truthy::is_truthy(&name.value()) {
            let message = format!(
                "{} names none of the templates in `dynamic(...)`",
                name.value().describe()
            );
            self.status().at(position).fail(Error::data(message));
        }
    }
}
