//! Attributes that are judged once their whole value is written: optional ones, and URLs.

use std::fmt::Display;

use spacebars_shared::attribute::{UrlRule, WhenEmpty};
use spacebars_shared::dialect::Dialect;
use spacebars_shared::escape::Escape;

use crate::Error;
use crate::buffer::{AttributeState, Buffer, Cursor, Kernel};
use crate::escaping::url;
use crate::trusted::Trust;
use crate::value::{Kind, Value, ValueInternals};

/// Where an attribute and its value start.
#[derive(Clone, Copy)]
pub struct Mark {
    start: usize,
    value: usize,
    /// What was seen of an attribute that this one is inside, through a triple-braced template.
    outer: AttributeState,
}

impl Cursor<'_, '_> {
    /// Starts the value of the attribute whose hold began at `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn begin_attribute_value(&mut self, start: usize) -> Mark {
        let value = self.length();
        let seen = AttributeState { start: value, ..AttributeState::default() };
        Mark { start, value, outer: std::mem::replace(self.attribute_state(), seen) }
    }

    /// Notes that `value` is about to be written into it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn note(&mut self, value: Value<'_>) {
        let length = self.length();
        let seen = self.attribute_state();
        seen.is_present |= !value.is_absent();
        if !matches!(value.0, Kind::Trusted(Trust::Url, _)) {
            seen.data.get_or_insert(length);
        }
    }

    /// Whether its URL is sure to be still in the host or the path.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn is_before_query(&self, rule: UrlRule) -> bool {
        url::is_before_query(self.text_from(self.buffer().attribute.start), rule)
    }

    /// Ends the hold that began at the mark, and says whether the attribute stays.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn end_attribute(
        &mut self,
        mark: Mark,
        when_empty: WhenEmpty,
        rule: Option<UrlRule>,
    ) -> bool {
        let AttributeState { is_present, data, .. } =
            std::mem::replace(self.attribute_state(), mark.outer);
        self.release();
        if when_empty == WhenEmpty::Removed && !is_present && self.length() == mark.value {
            self.with(|buffer| buffer.text.truncate(mark.start));
            return false;
        }
        if let (Some(rule), Some(data)) = (rule, data)
            && !url::starts_harmlessly(self.text_from(mark.value), rule)
        {
            self.with(move |buffer| check_url(buffer, mark.value, data, rule));
        }
        true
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
    buffer.with_cursor(|cursor| {
        let start = cursor.hold();
        let mark = cursor.begin_attribute_value(start);
        cursor.note(value);
        let written = cursor.with(|buffer| buffer.write_value(value, escape, dialect));
        cursor.end_attribute(mark, WhenEmpty::Kept, rule);
        written
    })
}

/// Checks and writes a URL that is neither absent nor trusted.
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
    if !url::starts_harmlessly(&buffer.text[start..], rule) {
        check_url(buffer, start, start, rule);
    }
}

/// Replaces the URL that is written from `start` on, with data from `data` on, if it fails `rule`.
#[inline(never)]
fn check_url(buffer: &mut Buffer<'_>, start: usize, data: usize, rule: UrlRule) {
    if data >= buffer.text.len() || url::is_allowed(&buffer.text[start..], data - start, rule) {
        return;
    }
    if rule == UrlRule::Confirm {
        // After a space it is only text, and reads the same.
        return buffer.text.insert(start, ' ');
    }
    buffer.text.truncate(start);
    buffer.text.push_str(url::INVALID);
}
