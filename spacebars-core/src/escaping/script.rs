//! Values in JavaScript and JSON.

use spacebars_shared::escape::{Escape, Host};

use super::{Spelling, hosted, replace_chars};
use crate::Error;
use crate::output::Buffer;
use crate::probe::Printable;
use crate::trusted::Trust;
use crate::value::{Kind, Value};

/// Something that can stand in a script.
pub trait ToJson {
    /// Appends its JSON.
    fn write_json(&self, out: &mut String) -> Result<(), Error>;

    /// Its code, if it is trusted script.
    fn code(&self) -> Option<&str> {
        None
    }
}

impl<P: Printable> ToJson for P {
    fn write_json(&self, out: &mut String) -> Result<(), Error> {
        write_json(self.value(), out)
    }

    fn code(&self) -> Option<&str> {
        match self.value().0 {
            Kind::Trusted(Trust::Script, code) => Some(code),
            _ => None,
        }
    }
}

fn short_escape(c: char) -> Option<Spelling> {
    match c {
        '\\' => Some(Spelling::Fixed("\\\\")),
        '\n' => Some(Spelling::Fixed("\\n")),
        '\r' => Some(Spelling::Fixed("\\r")),
        '\t' => Some(Spelling::Fixed("\\t")),
        _ => (c < ' ').then_some(Spelling::Script),
    }
}

/// Whether `c` means something to HTML, or ends a line in older JavaScript.
fn is_risky(c: char) -> bool {
    matches!(c, '<' | '>' | '&' | '\'' | '\u{2028}' | '\u{2029}')
}

pub(crate) fn write_string(text: &str, out: &mut String) {
    out.push('"');
    replace_chars(text, &mut |piece| out.push_str(piece), |_, c| {
        if c == '"' { Some(Spelling::Fixed("\\\"")) } else { short_escape(c) }
    });
    out.push('"');
}

/// Writes `value` as `JSON.stringify` would.
pub(crate) fn write_json(value: Value<'_>, out: &mut String) -> Result<(), Error> {
    let mut result = Ok(());
    let mut separator = "";
    let mut member = |out: &mut String, key: Option<&str>, value: Value<'_>| {
        out.push_str(std::mem::replace(&mut separator, ","));
        if let Some(key) = key {
            write_string(key, out);
            out.push(':');
        }
        if result.is_ok() {
            result = write_json(value, out);
        }
    };
    match value.plain() {
        Kind::Nothing => out.push_str("null"),
        Kind::Float(_) | Kind::Single(_) if !value.as_f64().is_some_and(f64::is_finite) => {
            out.push_str("null")
        }
        Kind::Bool(_)
        | Kind::Signed(_)
        | Kind::Unsigned(_)
        | Kind::Float(_)
        | Kind::Single(_)
        | Kind::Trusted(Trust::Json, _) => value.write_text(out)?,
        Kind::Text(_)
        | Kind::Trusted(..)
        | Kind::Display(_)
        | Kind::Template(_)
        | Kind::Opaque(_) => value.with_text(|text| write_string(text, out))?,
        Kind::List(list) => {
            out.push('[');
            list.each(&mut |item| member(out, None, item));
            out.push(']');
        }
        _ => {
            out.push('{');
            value.entries(&mut |key, item| member(out, Some(key), item));
            out.push('}');
        }
    }
    result
}

/// Respells JSON so that HTML finds nothing in it. Such characters occur only in its strings.
pub(crate) fn harden(json: &str, out: &mut dyn FnMut(&str)) {
    replace_chars(json, out, |_, c| is_risky(c).then_some(Spelling::Script));
}

/// Writes text into a string with either kind of quote, in an element or an attribute.
pub(super) fn string_content(text: &str, out: &mut dyn FnMut(&str)) {
    replace_chars(text, out, |_, c| {
        if is_risky(c) || c == '"' || c == '`' { Some(Spelling::Script) } else { short_escape(c) }
    });
}

pub(crate) fn write_value(
    buffer: &mut Buffer<'_>,
    value: &dyn ToJson,
    escape: Escape,
    handlebars: bool,
) -> Result<(), Error> {
    let host = match escape {
        Escape::ScriptValue(host) | Escape::ScriptOperand(host) => host,
        _ => Host::Element,
    };
    let mut out = hosted(buffer, host, handlebars);
    if let Some(code) = value.code() {
        out(code);
        return Ok(());
    }
    Value::with_scratch(|json| {
        value.write_json(json)?;
        // In JavaScript, unlike in JSON, this key would set the object's prototype.
        if escape != Escape::JsonValue && json.contains("\"__proto__\":") {
            *json = json
                .replace("{\"__proto__\":", "{[\"__proto__\"]:")
                .replace(",\"__proto__\":", ",[\"__proto__\"]:");
        }
        if escape == Escape::ScriptOperand(host) && !json.ends_with(['"', ']']) {
            json.insert(0, '(');
            json.push(')');
        }
        harden(json, &mut out);
        Ok(())
    })
}
