//! Reads TOML from its parser's own tree, since only that has each value as it is written.

use std::ops::Range;

use serde_json::Value;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::fault::{Fault, LONE_SURROGATE, too_deep};
use super::number::decimal;

/// The depth that the parser takes.
const MOST_LEVELS: usize = 80;

fn fault(text: &str, offset: usize, message: String) -> Fault {
    let before = text.get(..offset).unwrap_or_default();
    let column = before.rsplit('\n').next().unwrap_or_default().chars().count() + 1;
    ((before.split('\n').count(), column), message)
}

/// The place of the word without quotes that is around `offset`.
fn word_at(text: &str, offset: usize) -> Range<usize> {
    let is_inside = |c: char| c.is_alphanumeric() || "+-_.:".contains(c);
    let (before, after) = text.split_at_checked(offset).unwrap_or_default();
    let rest = after.trim_start_matches(is_inside);
    before.trim_end_matches(is_inside).len()..before.len() + after.len() - rest.len()
}

/// Words the parser's `error`. Only its text tells the kinds of mistake apart.
fn refusal(text: &str, error: &toml::de::Error) -> Fault {
    let offset = error.span().map_or(0, |span| span.start);
    let place = word_at(text, offset);
    let word = &text[place.clone()];
    let before = &text[..place.start];
    let is_value = before.trim_end_matches([' ', '\t']).ends_with(['=', '[', ',']);
    let is_surrogate = before.ends_with('\\')
        && word.get(..3).is_some_and(|start| ("ud8"..="udf").contains(&&*start.to_lowercase()));
    let message = match error.message() {
        cause if cause.contains("recursion") => too_deep(MOST_LEVELS),
        _ if is_surrogate => LONE_SURROGATE.to_owned(),
        cause if is_value && cause.starts_with("invalid") && !word.is_empty() => {
            let message = format!("`{word}` is no number or date in TOML; put a text in quotes");
            return fault(text, place.start, message);
        }
        cause => format!("this is not TOML: {cause}"),
    };
    fault(text, offset, message)
}

fn table(text: &str, entries: &DeTable<'_>) -> Result<Value, Fault> {
    entries.iter().map(|(key, item)| Ok((key.get_ref().to_string(), value(text, item)?))).collect()
}

/// Dates become their text, which `formatdate` reads. So do the floats that JSON lacks.
fn value(text: &str, parsed: &Spanned<DeValue<'_>>) -> Result<Value, Fault> {
    let written = text.get(parsed.span()).unwrap_or_default();
    Ok(match parsed.get_ref() {
        DeValue::String(string) => string.as_ref().into(),
        DeValue::Integer(number) => match i64::from_str_radix(number.as_str(), number.radix()) {
            Ok(number) => number.into(),
            Err(_) => {
                let message = "this integer needs more than the 64 bits that TOML has; put it in \
                               quotes to keep its digits";
                return Err(fault(text, parsed.span().start, message.to_owned()));
            }
        },
        DeValue::Float(number) => {
            decimal(number.as_str()).map_or_else(|| written.into(), Value::Number)
        }
        DeValue::Boolean(value) => (*value).into(),
        DeValue::Datetime(_) => written.to_uppercase().replace(' ', "T").into(),
        DeValue::Array(items) => return items.iter().map(|item| value(text, item)).collect(),
        DeValue::Table(entries) => table(text, entries)?,
    })
}

pub fn read(text: &str) -> Result<Value, Fault> {
    table(text, DeTable::parse(text).map_err(|error| refusal(text, &error))?.get_ref())
}
