//! Writes a message with its arguments, as HTML or as a value.

use spacebars_shared::dialect::Dialect;
use spacebars_shared::escape::{Enclosure, Escape};
use spacebars_shared::fluent::{Locale, Locales, NumberFormat, Numeral, Pattern, Selection};

use super::isolation::{isolated, may_have_marks};
use super::language::provided_place;
use crate::buffer::{Buffer, Cursor, Kernel};
use crate::error::Error;
use crate::print::{Out, Sink};
use crate::status::Site;
use crate::trusted::Trust;
use crate::value::{AsValue, Kind, Scratch, Value, ValueInternals};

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

/// Runs `work` on the text of `value`, in which a float has no exponent.
fn with_digits<R>(value: Value<'_>, work: impl FnOnce(&str) -> R) -> Result<R, Error> {
    match value.plain() {
        Kind::Float(number) if number.is_normal() => Ok(work(&number.to_string())),
        Kind::Single(number) if number.is_normal() => Ok(work(&number.to_string())),
        _ => value.with_text(work),
    }
}

/// The text of `value`, if that may be a number which a helper has formatted, as 1.000 in German.
fn formatted(value: Value<'_>) -> Option<&str> {
    let Kind::Text(text) = value.plain() else { return None };
    let (first, rest) = text.trim_start_matches('-').split_once('.')?;
    (first.len() <= 3 && first != "0" && rest.len() == 3).then_some(text)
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
            Pattern::Number(slot, _) if formatted(self.arguments[*slot]).is_some() => {
                visit(MessagePiece::Argument(self.arguments[*slot]))
            }
            Pattern::Number(slot, format) => with_digits(self.arguments[*slot], |text| {
                visit(MessagePiece::Argument(format.apply(text).as_value()))
            })?,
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
            _ if let Some(text) = formatted(by) => return Ok(selection.for_word(text)),
            _ => return with_digits(by, |text| selection.for_text(text, self.locale)),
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
        let buffer = &mut Buffer::new(&mut text.0, site.0);
        // It may be printed anywhere, so a template among the arguments must be fit for that.
        buffer.enclosure = Enclosure::FOREIGN.with(Enclosure::FIELD);
        write_html(self.chosen(), arguments, tag, buffer);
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
    let may_isolate = is_prose && may_have_marks(buffer);
    let written = Pieces { locale, arguments }.each(pattern, &mut |piece| {
        match piece {
            MessagePiece::Words(words) => buffer.push_escaped(words, dialect),
            MessagePiece::Argument(value) => {
                // Spacebars would print nothing for it.
                let is_false = matches!(value.plain(), Kind::Bool(false));
                let value = if is_false { "false".as_value() } else { value };
                let write = |buffer: &mut Buffer<'_>| {
                    buffer.print(value, Escape::Markup, dialect, position)
                };
                match may_isolate {
                    true => isolated(buffer, locale.is_right_to_left, write),
                    false => write(buffer),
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
    /// Whether it stands between the elements of HTML.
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
