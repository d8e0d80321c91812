//! What generated code writes to.

use std::marker::PhantomData;

use spacebars_shared::attribute::UrlRule;
use spacebars_shared::escape::{Enclosure, Escape};

use super::Buffer;
use super::cursor::Cursor;
use super::tape::{Opened, Shape};
use crate::error::{Error, ErrorKind};
use crate::escaping::attribute::{self, Mark};
use crate::escaping::script::{self, ToJson};
use crate::escaping::spread::{self, Attributes, Merged};
use crate::escaping::url;
use crate::probe::Printable;
use crate::status::Status;
use crate::template::Branch;
use crate::value::number::as_thousandths;
use crate::value::{Kind, Value};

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

/// Writes to a buffer until [`Out::finish`].
pub struct Out<'b, 'a, S> {
    cursor: Cursor<'b, 'a>,
    is_recording: bool,
    sink: PhantomData<S>,
}

/// Declares a method for each dialect. A const argument would cost rustc a body of its own at each tag.
macro_rules! between_texts {
    ($($(#[$documentation:meta])* $escape:ident: $spacebars:ident, $handlebars:ident;)*) => {$(
        between_texts!(@ $(#[$documentation])* $spacebars, $escape, false);
        between_texts!(@ $(#[$documentation])* $handlebars, $escape, true);
    )*};
    (@ $(#[$documentation:meta])* $name:ident, $escape:ident, $handlebars:literal) => {
        $(#[$documentation])*
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub fn $name(&mut self, before: &str, value: impl Printable, after: &str, position: &'static str) {
            self.run::<$handlebars>(before, value.value(), after, Escape::$escape, position);
        }
    };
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
    #[inline(always)]
    pub fn status(&self) -> &'a Status {
        self.cursor.buffer().status
    }

    /// Lends the buffer to code that is not inlined.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lend<R>(&mut self, work: impl FnOnce(&mut Buffer<'a>) -> R) -> R {
        self.cursor.with(work)
    }

    /// Whether fixed text is being left out and structure recorded.
    #[inline(always)]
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<const HANDLEBARS: bool>(
        &mut self,
        before: &str,
        value: Value<'_>,
        after: &str,
        escape: Escape,
        position: &'static str,
    ) {
        if !S::RECORDS {
            return self.write::<HANDLEBARS>(before, value, after, escape, position);
        }
        // Choosing the texts while rendering would keep their copies from being inlined.
        self.fixed(before);
        self.write::<HANDLEBARS>("", value, "", escape, position);
        self.fixed(after);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write<const HANDLEBARS: bool>(
        &mut self,
        before: &str,
        value: Value<'_>,
        after: &str,
        escape: Escape,
        position: &'static str,
    ) {
        match value.plain() {
            Kind::Text(text) if escape != Escape::Raw => {
                self.cursor.escaped::<HANDLEBARS>(before, text, after)
            }
            Kind::Unsigned(number) => self.cursor.number(before, None, number, 0, after),
            Kind::Signed(number) => {
                self.cursor.number(before, Some(number < 0), number.unsigned_abs(), 0, after)
            }
            Kind::Float(number) if let Some(size) = as_thousandths(number) => {
                self.cursor.number(before, Some(number < 0.0), size / 1000, size % 1000, after);
            }
            Kind::Nothing => {
                self.cursor.push(before);
                self.cursor.push(after);
            }
            _ => {
                self.cursor.push(before);
                self.cursor.with(|buffer| buffer.print(value, escape, HANDLEBARS, position));
                return self.cursor.push(after);
            }
        }
        if self.is_recording()
            && let Some((tape, end)) = self.cursor.tape()
        {
            tape.value(end);
        }
    }

    between_texts! {
        /// A value at element level, between two fixed texts.
        Markup: markup, markup_in_handlebars;
        /// A value where everything is text, between two fixed texts.
        Text: text, text_in_handlebars;
        /// An unescaped value, between two fixed texts.
        Raw: raw, raw_in_handlebars;
    }

    /// One of those, when a path ends early.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn nothing(&mut self, before: &str, after: &str) {
        self.run::<false>(before, Value(Kind::Nothing), after, Escape::Text, "");
    }

    /// A value that is all of a URL attribute, between the fixed texts around that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn url(
        &mut self,
        before: &str,
        value: impl Printable,
        after: &str,
        rule: UrlRule,
        handlebars: bool,
        position: &'static str,
    ) {
        let value = value.value();
        if value.as_str().is_some_and(|text| url::starts_harmlessly(text, rule)) {
            return match handlebars {
                true => self.run::<true>(before, value, after, Escape::Text, position),
                false => self.run::<false>(before, value, after, Escape::Text, position),
            };
        }
        self.cursor.with(|buffer| {
            buffer.push(before);
            let written =
                attribute::write_whole(buffer, value, Escape::Text, Some(rule), handlebars);
            buffer.status.at(position).ok(written);
            buffer.push(after);
        });
    }

    /// A value in any other place.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn escaped(
        &mut self,
        value: impl Printable,
        escape: Escape,
        handlebars: bool,
        position: &'static str,
    ) {
        self.cursor.with(|buffer| buffer.print(value.value(), escape, handlebars, position));
    }

    /// A value in a script.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn json(
        &mut self,
        value: impl ToJson,
        escape: Escape,
        handlebars: bool,
        position: &'static str,
    ) {
        self.cursor.with(|buffer| {
            buffer.as_one_value(|buffer| {
                let written = script::write_value(buffer, &value, escape, handlebars);
                buffer.status.at(position).ok(written);
            });
        });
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

    /// Notes a value that is about to be written into that attribute.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn note(&mut self, value: impl Printable) {
        self.cursor.with(|buffer| attribute::note(buffer, value.value()));
    }

    /// Checks that attribute's URL, and removes the attribute if it is `optional` and empty.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn end_attribute(&mut self, mark: Mark, optional: bool, url: Option<UrlRule>, quote: &str) {
        if self.cursor.with(|buffer| attribute::end(buffer, mark, optional, url)) {
            self.cursor.push(quote);
        }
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
        position: &'static str,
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
    pub fn watch_newline(&mut self) -> bool {
        self.cursor.with(Buffer::watch_newline)
    }

    /// Ends that watch, if there was one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keep_newline(&mut self, is_watched: bool) {
        if is_watched {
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
    pub fn fragile(&mut self, enclosure: Enclosure, position: &'static str) {
        if self.cursor.buffer().enclosure.meets(enclosure) {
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
    pub fn unknown_template(&mut self, name: impl Printable, position: &'static str) {
        if crate::Truthy::is_truthy(&name.value()) {
            let message = format!(
                "{} names none of the templates in `dynamic(...)`",
                name.value().describe()
            );
            self.status().at(position).fail(Error::data(message));
        }
    }

    /// Starts a branch, or a list item with this key.
    #[inline(always)]
    pub fn open(&mut self, shape: Shape, key: u64) -> Opened {
        match self.is_recording().then(|| self.cursor.tape()).flatten() {
            Some((tape, _)) => tape.open_fragment(shape, key),
            None => Opened::default(),
        }
    }

    /// Starts a loop.
    #[inline(always)]
    pub fn open_list(&mut self) -> Opened {
        match self.is_recording().then(|| self.cursor.tape()).flatten() {
            Some((tape, _)) => tape.open_list(),
            None => Opened::default(),
        }
    }

    /// Ends a branch, a list item or a loop.
    #[inline(always)]
    pub fn close(&mut self, opened: Opened) {
        if self.is_recording()
            && let Some((tape, _)) = self.cursor.tape()
        {
            tape.close(opened);
        }
    }

    /// Starts something that is recorded as one value.
    #[inline(always)]
    pub fn begin_value(&mut self) {
        if S::RECORDS {
            self.cursor.with(Buffer::begin_value);
            self.is_recording = false;
        }
    }

    /// Ends it.
    #[inline(always)]
    pub fn end_value(&mut self) {
        if S::RECORDS {
            self.cursor.with(Buffer::end_value);
            self.is_recording = self.cursor.buffer().is_recording();
        }
    }

    /// Fails a live view at markup that browsers rearrange.
    #[inline(always)]
    pub fn rearranged(&mut self, reason: &str, position: &'static str) {
        if self.is_recording() {
            self.status().at(position).fail(Error::new(
                ErrorKind::Markup,
                format!("this cannot be updated live: {reason}"),
            ));
        }
    }
}
