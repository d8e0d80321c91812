//! Attributes that are judged once their whole value is written: optional ones, and URLs.

use std::fmt::Display;

use spacebars_shared::attribute::{UrlRule, WhenEmpty};
use spacebars_shared::dialect::Dialect;
use spacebars_shared::escape::Escape;

use crate::Error;
use crate::buffer::{AttributeState, Buffer, Kernel};
use crate::escaping::url;
use crate::trusted::Trust;
use crate::value::{Kind, Value};

/// Where an attribute and its value start.
#[derive(Clone, Copy)]
pub struct Mark {
    start: usize,
    value: usize,
    /// What was seen of an attribute that this one is inside, through a triple-braced template.
    outer: AttributeState,
}

#[inline]
pub(crate) fn begin_value(buffer: &mut Buffer<'_>, start: usize) -> Mark {
    let value = buffer.text.len();
    let seen = AttributeState { start: value, ..AttributeState::default() };
    Mark { start, value, outer: std::mem::replace(&mut buffer.attribute, seen) }
}

#[inline]
pub(crate) fn note(buffer: &mut Buffer<'_>, value: Value<'_>) {
    let seen = &mut buffer.attribute;
    seen.is_present |= !value.is_absent();
    if !matches!(value.0, Kind::Trusted(Trust::Url, _)) {
        seen.data.get_or_insert(buffer.text.len());
    }
}

/// Writes a value that is all of an attribute's, and checks it by `rule`.
#[inline(never)]
pub(crate) fn write_whole(
    buffer: &mut Buffer<'_>,
    value: Value<'_>,
    escape: Escape,
    rule: Option<UrlRule>,
    dialect: Dialect,
) -> Result<(), Error> {
    let start = buffer.hold();
    let mark = begin_value(buffer, start);
    note(buffer, value);
    let written = buffer.write_value(value, escape, dialect);
    end(buffer, mark, WhenEmpty::Kept, rule);
    written
}

/// The same for a URL that is neither absent nor trusted.
#[inline(never)]
pub(crate) fn show_url(
    buffer: &mut Buffer<'_>,
    value: &dyn Display,
    rule: UrlRule,
    dialect: Dialect,
    position: &str,
) {
    let start = buffer.hold();
    buffer.show(value, Some(Kernel::Html(dialect)), position);
    buffer.release();
    check_url(buffer, start, start, rule);
}

/// Ends the hold that began at the mark, and says whether the attribute stays.
pub(crate) fn end(
    buffer: &mut Buffer<'_>,
    mark: Mark,
    when_empty: WhenEmpty,
    rule: Option<UrlRule>,
) -> bool {
    let AttributeState { is_present, data, .. } =
        std::mem::replace(&mut buffer.attribute, mark.outer);
    buffer.release();
    if when_empty == WhenEmpty::Removed && !is_present && buffer.text.len() == mark.value {
        buffer.text.truncate(mark.start);
        return false;
    }
    if let (Some(rule), Some(data)) = (rule, data) {
        check_url(buffer, mark.value, data, rule);
    }
    true
}

/// Replaces the URL that is written from `start` on, with data from `data` on, if it fails `rule`.
#[inline]
fn check_url(buffer: &mut Buffer<'_>, start: usize, data: usize, rule: UrlRule) {
    if data < buffer.text.len() && !url::is_allowed(&buffer.text[start..], data - start, rule) {
        buffer.text.truncate(start);
        buffer.text.push_str(url::INVALID);
    }
}
