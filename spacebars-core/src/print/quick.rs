//! The values that are written inline, without the general writers.
//!
//! The place is a constant and a value's kind nearly always follows from its type, so the compiler
//! keeps one arm for each tag.

use spacebars_shared::attribute::UrlRule;
use spacebars_shared::dialect::Dialect;
use spacebars_shared::escape::{Escape, Host, XmlContext};

use super::context::is_plain;
use super::value::kernel;
use crate::buffer::{Cursor, Kernel};
use crate::escaping::{script, url, xml};
use crate::value::number::{Digits, as_thousandths, is_ordinary};
use crate::value::{Kind, Typed, Value, ValueInternals};

/// Whether `value` cannot be a URL that `rule` refuses.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn is_harmless_url(value: Value<'_>, rule: UrlRule) -> bool {
    match value.plain() {
        Kind::Text(text) | Kind::Trusted(_, text) => url::starts_harmlessly(text, rule),
        Kind::Nothing | Kind::Bool(_) | Kind::Signed(_) | Kind::Unsigned(_) | Kind::Float(_) => {
            true
        }
        _ => false,
    }
}

/// Whether `value`, once it is escaped for HTML, is sure to be fit for its `place` in XML.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn is_plain_xml(value: Value<'_>, place: XmlContext) -> bool {
    match value.plain() {
        Kind::Text(text) => xml::is_plain(text, place),
        Kind::Nothing | Kind::Bool(_) | Kind::Signed(_) | Kind::Unsigned(_) | Kind::Float(_) => {
            true
        }
        _ => false,
    }
}

// Each method writes the value between two fixed texts and gives `true`, or else writes nothing.
impl Cursor<'_, '_> {
    /// For any place but a script's values. `value` is that of a `V`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn try_value<V: Typed, const IS_HTML: bool>(
        &mut self,
        [before, after]: [&str; 2],
        value: Value<'_>,
        escape: Escape,
        dialect: Dialect,
        position: &str,
    ) -> bool {
        match (value.plain(), kernel(escape, dialect)) {
            // The kernel finds nothing in a plain text, but copies a short one with no call.
            (Kind::Text(text), kernel)
                if const { V::EXPECTED.text }
                    && (const { IS_HTML } || kernel.is_some() || is_plain(text, escape)) =>
            {
                self.escaped(before, text, after, kernel.unwrap_or(Kernel::Html(dialect)))
            }
            (Kind::Display(value), kernel) if const { V::EXPECTED.display } => {
                self.push(before);
                self.with(|buffer| match kernel.is_some() || escape == Escape::Raw {
                    true => buffer.show(value, kernel, position),
                    false => buffer.show_whole(value, escape, dialect, position),
                });
                self.push(after);
            }
            (Kind::Nothing, _) => self.word(before, "", after),
            (Kind::Bool(false), _)
                if const { V::EXPECTED.boolean }
                    && dialect == Dialect::Spacebars
                    && escape != Escape::Choice =>
            {
                self.word(before, "", after)
            }
            (other, _) => return self.try_literal::<V>(before, other, after),
        }
        true
    }

    /// A piece of a text that is being joined. This writes any value, as its text.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn piece(&mut self, piece: Value<'_>, kernel: Kernel, position: &str) {
        match piece.plain() {
            Kind::Nothing => {}
            Kind::Text(text) | Kind::Trusted(_, text) => self.escaped("", text, "", kernel),
            other if self.try_literal::<Value<'_>>("", other, "") => {}
            _ => self.with(|buffer| buffer.show_text(piece, kernel, position)),
        }
    }

    /// For a value in a script.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn try_json(
        &mut self,
        [before, after]: [&str; 2],
        value: Value<'_>,
        escape: Escape,
    ) -> bool {
        let quote = match escape {
            Escape::ScriptValue(Host::Element) | Escape::JsonValue(Host::Element) => "\"",
            Escape::ScriptValue(Host::Attribute) | Escape::JsonValue(Host::Htmx) => "&quot;",
            Escape::ScriptCode(_) => {
                return self.try_literal::<Value<'_>>(before, value.plain(), after);
            }
            _ => return false,
        };
        match value.plain() {
            Kind::Text(text) if script::is_plain(text) => {
                self.push(before);
                self.escaped(quote, text, quote, Kernel::Html(Dialect::Spacebars));
                self.push(after);
            }
            Kind::Nothing => self.word(before, "null", after),
            other => return self.try_literal::<Value<'_>>(before, other, after),
        }
        true
    }

    /// Numbers and booleans, which mean nothing to HTML, CSS, URLs or strings.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn try_literal<V: Typed>(&mut self, before: &str, value: Kind<'_>, after: &str) -> bool {
        match value {
            Kind::Bool(true) if const { V::EXPECTED.boolean } => self.word(before, "true", after),
            Kind::Bool(false) if const { V::EXPECTED.boolean } => self.word(before, "false", after),
            Kind::Unsigned(number) if const { V::EXPECTED.unsigned } => {
                self.number(before, None, number, 0, after)
            }
            Kind::Signed(number) if const { V::EXPECTED.signed } => {
                self.number(before, Some(number < 0), number.unsigned_abs(), 0, after)
            }
            Kind::Float(number)
                if const { V::EXPECTED.float }
                    && let Some(size) = as_thousandths(number) =>
            {
                self.number(before, Some(number < 0.0), size / 1000, size % 1000, after);
            }
            Kind::Float(number) if const { V::EXPECTED.float } && is_ordinary(number) => {
                self.word(before, Digits::default().of(number), after)
            }
            Kind::Single(number) if const { V::EXPECTED.float } && is_ordinary(number.into()) => {
                self.word(before, Digits::default().of_single(number), after)
            }
            _ => return false,
        }
        true
    }
}
