//! Values in the places that need more than HTML escaping.

use spacebars_shared::attribute::is_name_char;
use spacebars_shared::dialect::Dialect;
use spacebars_shared::escape::{Activation, Escape, Host};

use crate::buffer::Buffer;
use crate::error::{Error, ErrorInternals, quoted};
use crate::escaping::style::Extent;
use crate::escaping::{html, script, style, url};
use crate::trusted::Trust;
use crate::value::stringify::ToJson;
use crate::value::{Kind, Scratch, Value, ValueInternals};

impl Buffer<'_> {
    /// Writes script or CSS into its host.
    fn hosted(&mut self, host: Host, dialect: Dialect) -> impl FnMut(&str) {
        move |piece| match host {
            Host::Element => self.push(piece),
            _ => self.push_escaped(piece, dialect),
        }
    }
}

/// Whether a quick look shows that a script or a style takes `text` as it is.
#[inline(always)]
pub(super) fn is_plain(text: &str, escape: Escape) -> bool {
    match escape {
        Escape::StyleValue(_) | Escape::StyleDeclarations(_) | Escape::StyleString => {
            style::is_plain(text)
        }
        Escape::ScriptString(Host::Element | Host::Attribute | Host::Htmx) => {
            script::is_plain(text)
        }
        _ => false,
    }
}

/// Writes `value` into a place that needs more than HTML escaping.
pub(crate) fn write(
    buffer: &mut Buffer<'_>,
    value: Value<'_>,
    escape: Escape,
    dialect: Dialect,
) -> Result<(), Error> {
    match (escape, value.0) {
        _ if escape.is_json() => {
            return write_script(buffer, &value, escape, dialect);
        }
        (
            Escape::StyleValue(host) | Escape::StyleDeclarations(host),
            Kind::Trusted(Trust::Style, css),
        ) => {
            buffer.hosted(host, dialect)(css);
            return Ok(());
        }
        (Escape::UrlPart(rule) | Escape::EncodedPart(rule) | Escape::UrlName(rule), _) => {
            let so_far = buffer.text.get(buffer.attribute.start..).unwrap_or_default();
            let here = url::escape_after(so_far, rule, escape == Escape::UrlName(rule));
            let here = if escape == Escape::EncodedPart(rule) { here.for_helper() } else { here };
            return buffer.write_value(value, here, dialect);
        }
        (Escape::Trigger, Kind::Trusted(Trust::Script, _)) => {
            return buffer.write_value(value, Escape::Text, dialect);
        }
        (Escape::Document, Kind::Trusted(Trust::Markup, markup)) => {
            buffer.push_escaped(markup, dialect);
            return Ok(());
        }
        (Escape::Dormant(Activation::Markup), Kind::Trusted(Trust::Markup, markup)) => {
            html::markup_as_text(markup, &mut |piece| buffer.push(piece));
            return Ok(());
        }
        (Escape::Dormant(Activation::Section), Kind::Trusted(Trust::Markup, _)) => {
            return buffer.write_value(value, Escape::Raw, dialect);
        }
        (Escape::Dormant(Activation::Section), Kind::Template(page))
            if page.__about().is_markup() =>
        {
            return buffer.write_value(value, Escape::Raw, dialect);
        }
        (Escape::Document, Kind::Template(page)) if page.__about().is_markup() => {
            return buffer.write_value(value, Escape::Text, dialect);
        }
        _ if dialect == Dialect::Spacebars && value.is_absent() => return Ok(()),
        _ => {}
    }
    value.with_text(|text| {
        match escape {
            // In a long text, the writers' own search is as quick, and need not be made twice.
            _ if text.len() < 32 && is_plain(text, escape) => buffer.push(text),
            Escape::Candidate => {
                url::encode_candidate(text, &mut |piece| buffer.push_escaped(piece, dialect))
            }
            Escape::Dormant(Activation::Markup | Activation::Section) => {
                buffer.push_escaped(text, Dialect::Handlebars)
            }
            Escape::Dormant(Activation::Link)
                if url::could_run_script(text)
                    && !matches!(value.0, Kind::Trusted(Trust::Url, _)) =>
            {
                buffer.push(url::INVALID)
            }
            Escape::Dormant(_) => html::pieces_for_code(text, &mut |piece| buffer.push(piece)),
            Escape::StyleUrl => style::url_content(text, &mut |piece| buffer.push(piece)),
            Escape::Document => {
                html::pieces(text, &mut |piece| buffer.push_escaped(piece, dialect))
            }
            Escape::ScriptString(host @ (Host::Filter | Host::Datastar)) => {
                let Scratch(content) = &mut Scratch::default();
                script::string_content(text, &mut |piece| content.push_str(piece));
                buffer.push(&script::respelled_for(host, content, true));
            }
            Escape::ScriptString(_) => {
                script::string_content(text, &mut |piece| buffer.push(piece))
            }
            Escape::Encoded if !url::is_encoded(text, matches!(value.0, Kind::Trusted(..))) => {
                buffer.push_percent_encoded(text)
            }
            Escape::Trigger if text.contains('[') => {
                return Err(Error::data(format!(
                    "in `hx-trigger`, the `[` of {} would start JavaScript; write the filter in \
                     the template, or pass a `TrustedScript`",
                    quoted(text)
                )));
            }
            Escape::StyleString => style::string_content(text, &mut |piece| buffer.push(piece)),
            Escape::StyleValue(host) => {
                style::code(text, Extent::Value, &mut buffer.hosted(host, dialect))
            }
            Escape::StyleDeclarations(host) => {
                style::code(text, Extent::Declarations, &mut buffer.hosted(host, dialect))
            }
            Escape::AttributeName(_) if !text.chars().all(is_name_char) => {
                return Err(Error::data(format!("{} cannot be an attribute's name", quoted(text))));
            }
            Escape::AttributeName(holding) if !holding.suits(text) => {
                return Err(Error::data(format!(
                    "data cannot name the attribute {}, which a library runs or follows; write \
                     that name in the template",
                    quoted(text)
                )));
            }
            Escape::AttributeName(_) => buffer.push(text),
            _ => buffer.push_escaped(text, dialect),
        }
        Ok(())
    })?
}

pub(crate) fn write_script(
    buffer: &mut Buffer<'_>,
    value: &dyn ToJson,
    escape: Escape,
    dialect: Dialect,
) -> Result<(), Error> {
    let host = match escape {
        Escape::ScriptValue(host)
        | Escape::ScriptOperand(host)
        | Escape::ScriptBody(host)
        | Escape::ScriptCode(host)
        | Escape::JsonValue(host) => host,
        _ => Host::Element,
    };
    let mut out = buffer.hosted(host, dialect);
    let known = value.known().map(Value::plain);
    let wants_code = escape == Escape::ScriptCode(host);
    let is_for_browser = matches!(host, Host::Element | Host::Attribute);
    match known {
        Some(Kind::Trusted(Trust::Script, code)) => out(code),
        Some(Kind::Trusted(Trust::Markup, _)) => {
            return Err(Error::data(
                "a `SafeString` is markup, and cannot be a value in a script; for code give a \
                 `TrustedScript`, and for a string write `json value`",
            ));
        }
        Some(Kind::Text(text)) if is_for_browser && !wants_code => {
            script::hardened_string(text, &mut out)
        }
        _ => {
            let Scratch(json) = &mut Scratch::default();
            value.write_json(json)?;
            if wants_code
                && json.starts_with('"')
                && !matches!(known, Some(Kind::Trusted(Trust::Json, _)))
            {
                return Err(Error::data(
                    "a string stands here in place of code, where it would gain quotes; write \
                     `json value` to mean a string, or pass code as a `TrustedScript`",
                ));
            }
            // In JavaScript, unlike in JSON, this key would set the object's prototype.
            if escape != Escape::JsonValue(host)
                && host != Host::Htmx
                && json.ends_with(['}', ']'])
                && json.contains("\"__proto__\":")
            {
                *json = json
                    .replace("{\"__proto__\":", "{[\"__proto__\"]:")
                    .replace(",\"__proto__\":", ",[\"__proto__\"]:");
            }
            if escape == Escape::ScriptOperand(host) && !json.ends_with(['"', ']'])
                || escape == Escape::ScriptBody(host) && json.starts_with('{')
            {
                json.insert(0, '(');
                json.push(')');
            }
            if !is_for_browser {
                *json = script::respelled_for(host, json, false);
            }
            script::harden(json, &mut out);
        }
    }
    Ok(())
}
