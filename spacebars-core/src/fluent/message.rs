//! Writes a message with its arguments, as HTML or as a value.

use spacebars_shared::dialect::Dialect;
use spacebars_shared::escape::Escape;
use spacebars_shared::fluent::{Locale, Locales, NumberFormat, Numeral, Pattern, Selection};

use super::language::provided_place;
use crate::buffer::{Buffer, Cursor, Kernel};
use crate::error::Error;
use crate::print::{Out, Sink};
use crate::status::Site;
use crate::trusted::Trust;
use crate::value::{AsValue, Kind, Scratch, Value, ValueInternals};

/// These two keep a text of one direction from reordering the words around it.
const FIRST_STRONG_ISOLATE: &str = "\u{2068}";
const POP_ISOLATE: &str = "\u{2069}";

/// One message in all languages.
#[derive(Clone, Copy)]
pub struct Message<'a>(pub Locales<'a>, pub &'a [Pattern]);

/// A message with its arguments in their places.
pub struct MessageValue {
    text: Scratch,
    is_markup: bool,
}

impl AsValue for MessageValue {
    fn as_value(&self) -> Value<'_> {
        let text = &self.text.0;
        Value(if self.is_markup { Kind::Trusted(Trust::Markup, text) } else { Kind::Text(text) })
    }
}

impl MessageValue {
    /// For generated code, which imports no [`AsValue`].
    pub fn value(&self) -> Value<'_> {
        self.as_value()
    }
}

fn is_markup(value: Value<'_>) -> bool {
    match value.0 {
        Kind::Template(template) => template.__about().is_markup(),
        other => matches!(other, Kind::Trusted(Trust::Markup, _)),
    }
}

/// Whether `text` has a letter of a script that runs from right to left, or a mark that says so.
fn has_right_to_left(text: &str) -> bool {
    let is_one = |c| {
        matches!(c, '\u{590}'..='\u{8ff}' | '\u{200f}' | '\u{202b}' | '\u{202e}' | '\u{2067}'
            | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}' | '\u{10800}'..='\u{10fff}'
            | '\u{1e800}'..='\u{1efff}')
    };
    !text.is_ascii() && text.chars().any(is_one)
}

/// Chooses the variants of a pattern, and hands out its pieces in order.
struct Pieces<'a, 'v> {
    locale: &'a Locale,
    arguments: &'a [Value<'v>],
}

/// The translator's text, or an argument.
enum MessagePiece<'a> {
    Words(&'a str),
    Argument(Value<'a>),
}

impl Pieces<'_, '_> {
    fn each(
        &self,
        pattern: &Pattern,
        visit: &mut impl FnMut(MessagePiece<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match pattern {
            Pattern::Missing => Ok(()),
            Pattern::Text(text) => visit(MessagePiece::Words(text)),
            Pattern::Argument(slot) => visit(MessagePiece::Argument(self.arguments[*slot])),
            Pattern::Number(slot, format) => self.arguments[*slot]
                .with_text(|text| visit(MessagePiece::Argument(format.apply(text).as_value())))?,
            Pattern::Parts(parts) => parts.iter().try_for_each(|part| self.each(part, visit)),
            Pattern::Select(slot, selection) => {
                self.each(self.variant(selection, self.arguments[*slot])?, visit)
            }
        }
    }

    fn variant<'p>(&self, selection: &'p Selection, by: Value<'_>) -> Result<&'p Pattern, Error> {
        let NumberFormat { least_digits, .. } = selection.format;
        let number = match by.plain() {
            Kind::Unsigned(size) if least_digits == 0 => Numeral::whole(size, false),
            Kind::Signed(own) if least_digits == 0 => Numeral::whole(own.unsigned_abs(), own < 0),
            _ => return by.with_text(|text| selection.for_text(text, self.locale)),
        };
        Ok(selection.for_number(&number, self.locale))
    }
}

impl<'a> Message<'a> {
    #[inline]
    pub(super) fn chosen(self) -> (&'a Pattern, &'a Locale) {
        self.0.pattern(self.1, provided_place(self.0))
    }

    /// The text of a message that has no arguments.
    pub fn fixed(self) -> &'a str {
        if let (Pattern::Text(text), _) = self.chosen() { text } else { "" }
    }

    /// The message as text, whatever its `arguments` are.
    pub fn text(self, arguments: &[Value<'_>], site: Site<'_>) -> MessageValue {
        let mut text = Scratch::default();
        site.ok(self.write_text(arguments, &mut text.0));
        MessageValue { text, is_markup: false }
    }

    pub(super) fn write_text(self, arguments: &[Value<'_>], out: &mut String) -> Result<(), Error> {
        let (pattern, locale) = self.chosen();
        Pieces { locale, arguments }.each(pattern, &mut |piece| match piece {
            MessagePiece::Words(words) => words.as_value().write_text(out),
            MessagePiece::Argument(value) => value.write_text(out),
        })
    }

    /// The message as markup if one of its `arguments` is, and otherwise as text.
    pub fn value(self, arguments: &[Value<'_>], site: Site<'_>) -> MessageValue {
        if !arguments.iter().copied().any(is_markup) {
            return self.text(arguments, site);
        }
        let mut text = Scratch::default();
        // Markup may land between single quotes, for which only Handlebars escapes.
        let tag = MessageTag { is_prose: false, dialect: Dialect::Handlebars, position: site.1 };
        write_html(self.chosen(), arguments, tag, &mut Buffer::new(&mut text.0, site.0));
        MessageValue { text, is_markup: true }
    }

    /// How many bytes the message takes at most, given the size of each argument.
    pub fn size(self, sizes: &[usize]) -> usize {
        fn of(pattern: &Pattern, sizes: &[usize]) -> usize {
            match pattern {
                Pattern::Missing => 0,
                Pattern::Text(text) => text.len(),
                Pattern::Argument(slot) | Pattern::Number(slot, _) => sizes[*slot].max(32),
                Pattern::Parts(parts) => {
                    parts.iter().map(|part| of(part, sizes)).fold(0, usize::saturating_add)
                }
                Pattern::Select(slot, Selection { variants, .. }) => {
                    let largest = variants.iter().map(|(_, variant)| of(variant, sizes)).max();
                    largest.unwrap_or(0).saturating_add(sizes[*slot] + variants.len())
                }
            }
        }
        of(self.chosen().0, sizes)
    }
}

fn write_html(
    (pattern, locale): (&Pattern, &Locale),
    arguments: &[Value<'_>],
    MessageTag { is_prose, dialect, position }: MessageTag<'_>,
    buffer: &mut Buffer<'_>,
) {
    let may_isolate = is_prose && !buffer.is_kept_for_more();
    let written = Pieces { locale, arguments }.each(pattern, &mut |piece| {
        match piece {
            MessagePiece::Words(words) => buffer.push_escaped(words, dialect),
            MessagePiece::Argument(value) => {
                let mut write = |value: Value<'_>| {
                    let is_isolated = may_isolate
                        && (locale.is_right_to_left
                            || value.as_str().is_some_and(has_right_to_left));
                    if is_isolated {
                        buffer.push(FIRST_STRONG_ISOLATE);
                    }
                    buffer.print(value, Escape::Markup, dialect, position);
                    if is_isolated {
                        buffer.push(POP_ISOLATE);
                    }
                };
                match value.plain() {
                    Kind::Display(_) | Kind::List(_) | Kind::Bool(_) => {
                        value.with_text(|text| write(text.as_value()))?;
                    }
                    _ => write(value),
                }
            }
        }
        Ok(())
    });
    buffer.status.at(position).ok(written);
}

/// Where a message is written as HTML.
#[derive(Clone, Copy)]
struct MessageTag<'a> {
    /// Whether only people read it.
    is_prose: bool,
    dialect: Dialect,
    position: &'a str,
}

impl<S: Sink> Out<'_, '_, S> {
    /// A message where an element could stand, between two fixed texts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn message(
        &mut self,
        around: [&str; 2],
        message: &Message<'_>,
        arguments: &[Value<'_>],
        is_prose: bool,
        dialect: Dialect,
        position: &str,
    ) {
        let tag = MessageTag { is_prose, dialect, position };
        self.lend_cursor(|cursor| write_between(cursor, around, message, arguments, &tag));
    }
}

#[inline(never)]
fn write_between(
    cursor: &mut Cursor<'_, '_>,
    [before, after]: [&str; 2],
    message: &Message<'_>,
    arguments: &[Value<'_>],
    tag: &MessageTag<'_>,
) {
    // A live view has the fixed texts in its shape.
    let is_recording = cursor.buffer().is_recording();
    let [before, after] = if is_recording { ["", ""] } else { [before, after] };
    match message.chosen() {
        (Pattern::Text(text), _) if !is_recording => {
            cursor.escaped(before, text, after, Kernel::Html(tag.dialect));
        }
        chosen => {
            cursor.push(before);
            cursor.with(|buffer| {
                buffer.as_one_value(|buffer| write_html(chosen, arguments, *tag, buffer));
            });
            cursor.push(after);
        }
    }
}
