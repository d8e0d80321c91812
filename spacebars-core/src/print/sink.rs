//! What generated code writes to.

use std::marker::PhantomData;

use spacebars_shared::attribute::{UrlRule, WhenEmpty};
use spacebars_shared::dialect::Dialect;
use spacebars_shared::escape::{Enclosure, Escape, XmlContext};

use super::attribute::{self, Mark};
use super::context::write_script;
use super::quick::is_harmless_url;
use super::spread::{self, Attributes, Merged};
use crate::buffer::tape::{Opened, Shape};
use crate::buffer::{Buffer, Cursor};
use crate::error::{Error, ErrorKind};
use crate::status::Status;
use crate::template::{Branch, Content};
use crate::value::stringify::ToJson;
use crate::value::{Kind, Printable, Value};

/// A derived template's one body, which both of its hidden methods call.
pub trait Body {
    /// Writes to the sink `S`.
    fn write<S: Sink>(&self, buffer: &mut Buffer<'_>, content: Content<'_>);
}

/// Whether an [`Out`] records structure. Where it does not, the structure calls compile to nothing.
pub trait Sink {
    /// Whether structure is recorded.
    const RECORDS: bool;
}

/// The sink for strings and writers.
pub struct Text;
/// The sink for live views.
pub struct Recording;

impl Sink for Text {
    const RECORDS: bool = false;
}

impl Sink for Recording {
    const RECORDS: bool = true;
}

/// Says that the first line feed of some content is being looked for.
pub struct Watch;

/// Writes to a buffer until [`Out::finish`].
pub struct Out<'b, 'a, S> {
    cursor: Cursor<'b, 'a>,
    is_recording: bool,
    sink: PhantomData<S>,
}

// Forcing these inline in a debug build would only make it slow to compile.
impl<'b, 'a, S: Sink> Out<'b, 'a, S> {
    /// Starts writing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(buffer: &'b mut Buffer<'a>) -> Self {
        Self {
            is_recording: S::RECORDS && buffer.is_recording(),
            cursor: Cursor::new(buffer),
            sink: PhantomData,
        }
    }

    /// Leaves what was written in the buffer.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn finish(mut self) {
        self.cursor.with(|_| ());
    }

    /// The status of the render.
    #[inline]
    pub fn status(&self) -> &'a Status {
        self.cursor.buffer().status
    }

    /// Lends the buffer to code that is not inlined.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lend<R>(&mut self, work: impl FnOnce(&mut Buffer<'a>) -> R) -> R {
        self.cursor.with(work)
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
            self.cursor.push(text);
        }
    }

    /// A value between two fixed texts, anywhere but where [`Out::json`] is for.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn print(
        &mut self,
        before: &str,
        value: impl Printable,
        after: &str,
        escape: Escape,
        dialect: Dialect,
        position: &str,
    ) {
        if !S::RECORDS {
            return self.write(before, value.value(), after, escape, dialect, position);
        }
        // Choosing the texts while rendering would keep their copies from being inlined.
        self.fixed(before);
        self.write("", value.value(), "", escape, dialect, position);
        self.fixed(after);
    }

    /// As [`Out::print`], through one copy of its code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn print_apart(
        &mut self,
        before: &str,
        value: impl Printable,
        after: &str,
        escape: Escape,
        dialect: Dialect,
        position: &str,
    ) {
        let value = value.value();
        self.cursor.with(|buffer| {
            Out::<S>::print_to(buffer, [before, after], value, escape, dialect, position)
        });
    }

    #[inline(never)]
    fn print_to(
        buffer: &mut Buffer<'_>,
        [before, after]: [&str; 2],
        value: Value<'_>,
        escape: Escape,
        dialect: Dialect,
        position: &str,
    ) {
        let mut out = Out::<S>::new(buffer);
        out.print(before, value, after, escape, dialect, position);
        out.finish();
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(
        &mut self,
        before: &str,
        value: Value<'_>,
        after: &str,
        escape: Escape,
        dialect: Dialect,
        position: &str,
    ) {
        if self.cursor.try_value([before, after], value, escape, dialect, position) {
            return self.record_value();
        }
        self.cursor.push(before);
        self.cursor.with(|buffer| buffer.print(value, escape, dialect, position));
        self.cursor.push(after);
    }

    /// Makes what the cursor has just written one value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn record_value(&mut self) {
        if self.is_recording()
            && let Some((tape, end)) = self.cursor.tape()
        {
            tape.value(end);
        }
    }

    /// Runs the code that several tags share, on the `literals` of one of them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shared<L>(&mut self, tag: &dyn Fn(&mut Buffer<'_>, L), literals: L) {
        self.cursor.with(|buffer| tag(buffer, literals));
    }

    /// A value that is all of a URL attribute, between the fixed texts around that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn url(
        &mut self,
        before: &str,
        value: impl Printable,
        after: &str,
        rule: UrlRule,
        dialect: Dialect,
        position: &str,
    ) {
        let value = value.value();
        if is_harmless_url(value, rule) {
            return self.print(before, value, after, Escape::Text, dialect, position);
        }
        self.cursor.push(before);
        self.cursor.with(|buffer| match value.0 {
            Kind::Display(value) => attribute::show_url(buffer, value, rule, dialect, position),
            _ => {
                let written =
                    attribute::write_whole(buffer, value, Escape::Text, Some(rule), dialect);
                buffer.status.at(position).ok(written);
            }
        });
        self.cursor.push(after);
    }

    /// A value in a script, between two fixed texts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn json(
        &mut self,
        before: &str,
        value: impl ToJson,
        after: &str,
        escape: Escape,
        dialect: Dialect,
        position: &str,
    ) {
        if !self.is_recording()
            && let Some(value) = value.known()
            && self.cursor.try_json([before, after], value, escape)
        {
            return;
        }
        self.fixed(before);
        self.cursor.with(|buffer| {
            buffer.as_one_value(|buffer| {
                let written = write_script(buffer, &value, escape, dialect);
                buffer.status.at(position).ok(written);
            });
        });
        self.fixed(after);
    }

    /// The content that a component was passed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn content(&mut self, branch: Option<Branch<'_>>) {
        self.cursor.with(|buffer| match branch {
            Some(branch) => branch(buffer),
            None => buffer.as_one_value(|_| ()),
        });
    }

    /// The text that `write` renders.
    pub fn rendered(&mut self, write: impl FnOnce(&mut Buffer<'a>)) -> String {
        self.cursor.with(|buffer| buffer.capture(write))
    }

    /// Where an attribute starts that is looked at again by [`Out::end_attribute`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn hold(&mut self) -> usize {
        self.cursor.with(Buffer::hold)
    }

    /// Where that attribute's value starts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn begin_attribute_value(&mut self, start: usize) -> Mark {
        self.cursor.with(|buffer| attribute::begin_value(buffer, start))
    }

    /// Writes the fixed text `before` a value of that attribute, and notes the value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn note(&mut self, before: &str, value: impl Printable) {
        self.fixed(before);
        self.cursor.with(|buffer| attribute::note(buffer, value.value()));
    }

    /// Checks that attribute's URL, and removes an empty one if asked.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_attribute(
        &mut self,
        mark: Mark,
        when_empty: WhenEmpty,
        url: Option<UrlRule>,
        quote: &str,
    ) {
        if self.cursor.with(|buffer| attribute::end(buffer, mark, when_empty, url)) {
            self.cursor.push(quote);
        }
    }

    /// Makes what was written since [`Out::hold`] fit for its place in an XML document.
    pub fn end_xml(&mut self, start: usize, place: XmlContext, position: &str) {
        self.cursor.with(|buffer| {
            let finished = super::xml::finish(buffer, start, place);
            buffer.status.at(position).ok(finished);
        });
    }

    /// Starts attributes that maps may replace, until [`Out::release`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn merge(&mut self, name_bits: u64) -> Merged {
        Merged::new(self.hold(), name_bits)
    }

    /// An attribute map. It replaces attributes of the same names in `merged`, if that is given.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn spread(
        &mut self,
        attributes: impl Attributes,
        element: &str,
        merged: Option<&Merged>,
        position: &str,
    ) {
        self.cursor.with(|buffer| spread::write(buffer, &attributes, element, merged, position));
    }

    /// Ends a [`Out::merge`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn release(&mut self) {
        self.cursor.with(Buffer::release);
    }

    /// Starts the content of a `pre` or `textarea`, whose first line feed must survive.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn watch_newline(&mut self) -> Option<Watch> {
        self.cursor.with(Buffer::watch_newline).then_some(Watch)
    }

    /// Ends that watch, if there was one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keep_newline(&mut self, watch: Option<Watch>) {
        if watch.is_some() {
            self.cursor.with(Buffer::keep_newline);
        }
    }

    /// Notes what encloses the templates that are printed until [`Out::leave`], which takes the result.
    #[inline]
    pub fn enclose(&mut self, enclosure: Enclosure) -> Enclosure {
        let outer = self.cursor.buffer().enclosure;
        self.cursor.with(|buffer| buffer.enclosure = outer.with(enclosure));
        outer
    }

    /// Ends that.
    #[inline]
    pub fn leave(&mut self, outer: Enclosure) {
        self.cursor.with(|buffer| buffer.enclosure = outer);
    }

    /// Fails if this template is printed where browsers would misread the text at `position`.
    #[inline]
    pub fn fragile(&mut self, enclosure: Enclosure, position: &str) {
        if enclosure == Enclosure::TEMPLATE && self.cursor.buffer().enclosure.meets(enclosure) {
            let message = "an XML document cannot be printed inside another template, where a browser may read this as HTML";
            self.status().at(position).fail(Error::new(ErrorKind::Markup, message));
        } else if self.cursor.buffer().enclosure.meets(enclosure) {
            self.status().at(position).fail(Error::new(
                ErrorKind::Markup,
                "this template is printed inside `svg`, `math` or `noscript`, where browsers would read markup in this text; print it elsewhere, or spell the `<` as `&lt;`",
            ));
        }
    }

    /// Ends an indented partial.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unindent(&mut self, whole: Option<&str>, own: usize) {
        if !S::RECORDS {
            self.cursor.with(|buffer| buffer.unindent(whole.unwrap_or_default(), own));
        }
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

    /// Starts a branch, or a list item with this key.
    #[inline]
    pub fn open(&mut self, shape: Shape, key: u64) -> Opened {
        match self.is_recording().then(|| self.cursor.tape()).flatten() {
            Some((tape, _)) => tape.open_fragment(shape, key),
            None => Opened::default(),
        }
    }

    /// Starts a loop.
    #[inline]
    pub fn open_list(&mut self) -> Opened {
        match self.is_recording().then(|| self.cursor.tape()).flatten() {
            Some((tape, _)) => tape.open_list(),
            None => Opened::default(),
        }
    }

    /// Ends a branch, a list item or a loop.
    #[inline]
    pub fn close(&mut self, opened: Opened) {
        if self.is_recording()
            && let Some((tape, _)) = self.cursor.tape()
        {
            tape.close(opened);
        }
    }

    /// Starts something that is recorded as one value.
    #[inline]
    pub fn begin_value(&mut self) {
        if S::RECORDS {
            self.cursor.with(Buffer::begin_value);
            self.is_recording = false;
        }
    }

    /// Ends it.
    #[inline]
    pub fn end_value(&mut self) {
        if S::RECORDS {
            self.cursor.with(Buffer::end_value);
            self.is_recording = self.cursor.buffer().is_recording();
        }
    }

    /// Fails a live view at markup that browsers rearrange.
    #[inline]
    pub fn rearranged(&mut self, reason: &str, position: &str) {
        if self.is_recording() {
            self.status().at(position).fail(Error::new(
                ErrorKind::Markup,
                format!("this cannot be updated live: {reason}"),
            ));
        }
    }
}
