//! Escaping by context: everything beyond plain HTML escaping.

pub(crate) mod attribute;
pub(crate) mod html;
pub(crate) mod script;
pub(crate) mod spread;
mod style;
pub(crate) mod url;

use spacebars_shared::attribute::is_name_char;
use spacebars_shared::escape::{Awakening, Escape, Host};

use crate::Error;
use crate::error::quoted;
use crate::output::Buffer;
use crate::trusted::Trust;
use crate::value::{Kind, Value};

/// Writes `text` to `out`, with each character that `replace` has a spelling for replaced.
fn replace_chars(
    text: &str,
    out: &mut dyn FnMut(&str),
    mut replace: impl FnMut(usize, char) -> Option<Spelling>,
) {
    let mut done = 0;
    for (at, c) in text.char_indices() {
        if let Some(spelling) = replace(at, c) {
            out(&text[done..at]);
            spelling.write(c, out);
            done = at + c.len_utf8();
        }
    }
    out(&text[done..]);
}

/// The ways to spell a character by its code.
#[derive(Clone, Copy)]
enum Spelling {
    /// `%3C`
    Percent,
    /// `\u003c`, for characters of the basic plane.
    Script,
    /// `\3c `, for ASCII.
    Style,
    /// `&#x0028;`, for characters of the basic plane.
    Reference,
    Fixed(&'static str),
}

impl Spelling {
    fn write(self, c: char, out: &mut dyn FnMut(&str)) {
        let mut number = |prefix: &str, digits: &str, code: usize, count: usize, suffix: &str| {
            out(prefix);
            (0..count).rev().for_each(|place| out(&digits[code >> (4 * place) & 15..][..1]));
            out(suffix);
        };
        match self {
            Self::Percent => c
                .encode_utf8(&mut [0; 4])
                .bytes()
                .for_each(|byte| number("%", "0123456789ABCDEF", byte.into(), 2, "")),
            Self::Script => number("\\u", "0123456789abcdef", c as usize, 4, ""),
            Self::Style => number("\\", "0123456789abcdef", c as usize, 2, " "),
            Self::Reference => number("&#x", "0123456789ABCDEF", c as usize, 4, ";"),
            Self::Fixed(text) => out(text),
        }
    }
}

/// Writes script or CSS into its host.
fn hosted<'b>(buffer: &'b mut Buffer<'_>, host: Host, handlebars: bool) -> impl FnMut(&str) + 'b {
    move |piece| match host {
        Host::Element => buffer.push(piece),
        Host::Attribute => buffer.push_escaped(piece, handlebars),
    }
}

/// Writes `value` into a place that needs more than HTML escaping.
pub(crate) fn write(
    buffer: &mut Buffer<'_>,
    value: Value<'_>,
    escape: Escape,
    handlebars: bool,
) -> Result<(), Error> {
    match (escape, value.0) {
        (Escape::ScriptValue(_) | Escape::ScriptOperand(_) | Escape::JsonValue, _) => {
            return script::write_value(buffer, &value, escape, handlebars);
        }
        (
            Escape::StyleValue(host) | Escape::StyleDeclarations(host),
            Kind::Trusted(Trust::Style, css),
        ) => {
            hosted(buffer, host, handlebars)(css);
            return Ok(());
        }
        (Escape::UrlPart(rule), _) => {
            let so_far = buffer.text.get(buffer.attribute.start..).unwrap_or_default();
            return buffer.write_value(value, url::escape_after(so_far, rule), handlebars);
        }
        (Escape::Document, Kind::Trusted(Trust::Markup, markup)) => {
            buffer.push_escaped(markup, handlebars);
            return Ok(());
        }
        (Escape::Dormant(Awakening::Markup), Kind::Trusted(Trust::Markup, markup)) => {
            html::markup_as_text(markup, &mut |piece| buffer.push(piece));
            return Ok(());
        }
        (Escape::Document, Kind::Template(page)) if page.__about().is_markup() => {
            return buffer.write_value(value, Escape::Text, handlebars);
        }
        _ if !handlebars && value.is_absent() => return Ok(()),
        _ => {}
    }
    value.with_text(|text| {
        match escape {
            Escape::Query => url::percent_encode(text, &mut |piece| buffer.push(piece)),
            Escape::Candidate => {
                url::encode_candidate(text, &mut |piece| buffer.push_escaped(piece, handlebars))
            }
            Escape::Dormant(Awakening::Markup) => buffer.push_escaped(text, true),
            Escape::Dormant(Awakening::Link)
                if url::could_run_script(text)
                    && !matches!(value.0, Kind::Trusted(Trust::Url, _)) =>
            {
                buffer.push(url::INVALID)
            }
            Escape::Dormant(_) => html::pieces_for_code(text, &mut |piece| buffer.push(piece)),
            Escape::StyleUrl => style::url_content(text, &mut |piece| buffer.push(piece)),
            Escape::Document => {
                html::pieces(text, &mut |piece| buffer.push_escaped(piece, handlebars))
            }
            Escape::ScriptString => script::string_content(text, &mut |piece| buffer.push(piece)),
            Escape::StyleString => style::string_content(text, &mut |piece| buffer.push(piece)),
            Escape::StyleValue(host) => {
                style::code(text, false, &mut hosted(buffer, host, handlebars))
            }
            Escape::StyleDeclarations(host) => {
                style::code(text, true, &mut hosted(buffer, host, handlebars))
            }
            Escape::AttributeName if !text.chars().all(is_name_char) => {
                return Err(Error::data(format!(
                    "{} cannot be part of an attribute's name",
                    quoted(text)
                )));
            }
            Escape::AttributeName => buffer.push(text),
            _ => buffer.push_escaped(text, handlebars),
        }
        Ok(())
    })?
}
