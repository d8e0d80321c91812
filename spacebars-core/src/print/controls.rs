//! `<select value>` and `<textarea value>`. HTML has no such attributes, so the markup must show
//! the value.
//!
//! Options may come from loops, components or raw HTML, so this works on what has been rendered.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ops::Range;

use spacebars_shared::dialect::Dialect;

use super::rendered::{
    attribute, attributes, decoded, element_name, end_tag, tags, value_of, written_value,
};
use crate::Error;
use crate::buffer::Buffer;
use crate::value::{Kind, Value, ValueInternals};

/// What the markup is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Audience {
    Plain,
    /// The client follows the `value` from now on, and takes back the `selected` that it finds
    /// marked.
    Live,
}

impl Audience {
    fn selected(self) -> &'static str {
        if self == Self::Live { " selected=\"sb\"" } else { " selected" }
    }
}

/// Writes `value` for `Escape::Choice`.
pub(super) fn write_choice(
    buffer: &mut Buffer<'_>,
    value: Value<'_>,
    dialect: Dialect,
) -> Result<(), Error> {
    let write = |buffer: &mut Buffer<'_>, value: Value<'_>| {
        value.with_text(|text| buffer.push_escaped(text, dialect))
    };
    let Kind::List(list) = value.plain() else { return write(buffer, value) };
    let mut written = Ok(());
    buffer.push("\n");
    list.each(&mut |item| {
        if written.is_ok() {
            written = write(buffer, item);
            buffer.push("\n");
        }
    });
    written
}

/// Whether `tag` starts the element `name`.
fn is(tag: &str, name: &str) -> bool {
    element_name(tag).eq_ignore_ascii_case(name)
}

/// A part of the HTML, and what replaces it.
pub type Edit = (Range<usize>, String);

/// Ends the hold that began at `start`, before such an element.
pub(super) fn finish(buffer: &mut Buffer<'_>, start: usize) {
    if !buffer.is_recording()
        && let Some(shown) = show_values(&buffer.text[start..], Audience::Plain)
    {
        buffer.text.replace_range(start.., &shown);
    }
    buffer.release();
}

/// `html` with each such element showing its value, unless none has one.
pub fn show_values(html: &str, audience: Audience) -> Option<String> {
    let mut edits = Vec::new();
    // Plain markup is one such element.
    for (_, tag, after) in tags(html).take(if audience == Audience::Plain { 1 } else { usize::MAX })
    {
        if !is(tag, "select") && !is(tag, "textarea") {
            continue;
        }
        let Some(value) = attributes(tag).find(|(name, _)| name.eq_ignore_ascii_case("value"))
        else {
            continue;
        };
        if is(tag, "select") {
            edits.extend(select(html, tag, after, &value_of(value), audience));
            continue;
        }
        edits.extend((audience == Audience::Plain).then(|| removal(html, value.1)));
        edits.push(write_textarea(html, after, &written_value(value).replace('<', "&lt;")));
    }
    edited(html, edits)
}

/// Makes the `escaped` text all that a textarea holds. `inside` follows its start tag in `html`.
pub fn write_textarea(html: &str, inside: &str, escaped: &str) -> Edit {
    // Browsers drop a first line break.
    let lead = if escaped.starts_with(['\n', '\r']) { "\n" } else { "" };
    let content = &inside[..end_tag(inside, "textarea").unwrap_or(inside.len())];
    (range(html, content), [lead, escaped].concat())
}

/// `html` with these `edits`, unless there are none or two of them overlap.
pub fn edited(html: &str, mut edits: Vec<Edit>) -> Option<String> {
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    let mut shown = String::new();
    let mut done = 0;
    for (range, text) in &edits {
        shown.extend([html.get(done..range.start)?, text]);
        done = range.end;
    }
    (!edits.is_empty()).then(|| shown + &html[done..])
}

/// Where `part` stands in `html`, of which it is a slice.
pub fn range(html: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - html.as_ptr().addr();
    start..start + part.len()
}

/// Takes out an attribute, with the space before it.
pub fn removal(html: &str, attribute: &str) -> Edit {
    let Range { start, end } = range(html, attribute);
    (html[..start].trim_ascii_end().len()..end, String::new())
}

/// Selects the options that `value` names and no others. `inside` follows the `tag`.
fn select(html: &str, tag: &str, inside: &str, value: &str, audience: Audience) -> Vec<Edit> {
    let wanted: BTreeSet<&str> = match value.strip_prefix('\n') {
        Some(items) => items.split_terminator('\n').collect(),
        None => [value].into(),
    };
    let is_multiple = attribute(tag, "multiple").is_some();
    let mut is_any_chosen = false;
    let edits = select_where(html, inside, audience, &mut |value| {
        let is_chosen = (is_multiple || !is_any_chosen) && wanted.contains(value);
        is_any_chosen |= is_chosen;
        is_chosen
    });
    // If one option must be chosen and none is named, the markup decides.
    if is_multiple || is_any_chosen { edits } else { Vec::new() }
}

/// Selects each option whose value `is_wanted`, and no others. `inside` follows the start tag.
pub fn select_where(
    html: &str,
    inside: &str,
    audience: Audience,
    is_wanted: &mut dyn FnMut(&str) -> bool,
) -> Vec<Edit> {
    let is_end = |tag: &str| tag.strip_prefix("</").is_some_and(|rest| is(rest, "select"));
    let mut edits = Vec::new();
    for (_, tag, after) in tags(inside).take_while(|(_, tag, _)| !is_end(tag)) {
        if !is(tag, "option") {
            continue;
        }
        let mut own = None;
        let mut selected = None;
        for attribute @ (name, whole) in attributes(tag) {
            if name.eq_ignore_ascii_case("value") {
                own.get_or_insert(attribute);
            } else if name.eq_ignore_ascii_case("selected") {
                selected = Some(whole);
            }
        }
        let is_chosen = is_wanted(&own.map_or_else(|| label(after), value_of));
        let end = range(html, tag).end - 1;
        match (is_chosen, selected) {
            (true, None) => edits.push((end..end, audience.selected().to_owned())),
            (false, Some(whole)) => edits.push(removal(html, whole)),
            _ => {}
        }
    }
    edits
}

/// The text of the option whose content starts `html`, which is its value if it has no other.
fn label(html: &str) -> Cow<'_, str> {
    if let Some((text, rest)) = html.split_once('<')
        && rest.starts_with("/option>")
        && text
            .split(' ')
            .all(|word| !word.is_empty() && !word.contains(['\t', '\n', '\r', '\x0C', '&']))
    {
        return text.into();
    }
    let mut text = String::new();
    let mut rest = html;
    for (before, tag, after) in tags(html) {
        text.push_str(before);
        let name = element_name(tag.trim_start_matches(['<', '/'])).to_ascii_lowercase();
        rest = if matches!(&*name, "option" | "optgroup" | "select" | "hr") { "" } else { after };
        if rest.is_empty() {
            break;
        }
    }
    decoded(&(text + rest)).split_ascii_whitespace().collect::<Vec<_>>().join(" ").into()
}
