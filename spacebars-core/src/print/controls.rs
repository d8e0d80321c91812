//! `<select value>` and `<textarea value>`. HTML has no such attributes, so the markup must show the value.
//!
//! Options may come from loops, components or raw HTML, so this works on what has been rendered.

use std::ops::Range;

use super::rendered::{attribute, attributes, decoded, element_name, tags, written_value};
use crate::buffer::Buffer;

/// What the markup is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Page {
    Plain,
    /// The client follows the `value` from now on, and takes back the `selected` that it finds marked.
    Live,
}

/// A part of the HTML, and what replaces it.
type Edit = (Range<usize>, String);

/// Ends the hold that began at `start`, before such an element.
pub(super) fn finish(buffer: &mut Buffer<'_>, start: usize) {
    if !buffer.is_recording()
        && let Some(shown) = show_values(&buffer.text[start..], Page::Plain)
    {
        buffer.text.replace_range(start.., &shown);
    }
    buffer.release();
}

/// `html` with each such element showing its value, unless none has one.
pub fn show_values(html: &str, page: Page) -> Option<String> {
    let mut edits = Vec::new();
    for (_, tag, after) in tags(html) {
        let is = |name: &str| element_name(tag).eq_ignore_ascii_case(name);
        let Some(value) = attributes(tag)
            .take_while(|_| is("select") || is("textarea"))
            .find(|(name, _)| name.eq_ignore_ascii_case("value"))
        else {
            continue;
        };
        if is("select") {
            edits.extend(select(html, tag, after, &decoded(written_value(value)), page));
            continue;
        }
        edits.extend((page == Page::Plain).then(|| removal(html, value.1)));
        let text = written_value(value).replace('<', "&lt;");
        // Browsers drop a first line break.
        let lead = if text.starts_with(['\n', '\r']) { "\n" } else { "" };
        let content = after.split_once("</textarea").map_or(after, |(content, _)| content);
        edits.push((range(html, content), [lead, &text].concat()));
    }
    edits.sort_by_key(|(range, _)| range.start);
    let (mut shown, mut done) = (String::new(), 0);
    for (range, text) in &edits {
        shown.extend([html.get(done..range.start)?, text]);
        done = range.end;
    }
    (!edits.is_empty()).then(|| shown + &html[done..])
}

/// Where `part` stands in `html`, of which it is a slice.
fn range(html: &str, part: &str) -> Range<usize> {
    let start = part.as_ptr().addr() - html.as_ptr().addr();
    start..start + part.len()
}

/// Takes out an attribute, with the space before it.
fn removal(html: &str, attribute: &str) -> Edit {
    let Range { start, end } = range(html, attribute);
    (html[..start].trim_ascii_end().len()..end, String::new())
}

/// Selects the option that has `value` and no other, if there is one. `inside` follows the `tag`.
fn select(html: &str, tag: &str, inside: &str, value: &str, page: Page) -> Vec<Edit> {
    let is = |tag: &str, name: &str| element_name(tag).eq_ignore_ascii_case(name);
    let options: Vec<(&str, String)> = tags(inside)
        .take_while(|(_, tag, _)| !is(&tag.replacen('/', "", 1), "select"))
        .filter(|(_, tag, _)| is(tag, "option"))
        .map(|(_, tag, after)| (tag, attribute(tag, "value").unwrap_or_else(|| label(after))))
        .collect();
    let mut chosen: Vec<usize> =
        options.iter().position(|(_, own)| own == value).into_iter().collect();
    if chosen.is_empty() && attribute(tag, "multiple").is_some() {
        // A list prints with commas.
        let items: std::collections::HashSet<&str> = value.split(',').collect();
        chosen = (0..options.len()).filter(|at| items.contains(&*options[*at].1)).collect();
    }
    let mark = if page == Page::Live { " selected=\"sb\"" } else { " selected" };
    let edit = |(at, (tag, _)): (usize, &(&str, String))| {
        let own = attributes(tag).find(|(name, _)| name.eq_ignore_ascii_case("selected"));
        let end = range(html, tag).end - 1;
        match (chosen.binary_search(&at).is_ok(), own) {
            (true, None) => Some((end..end, mark.to_owned())),
            (false, Some((_, whole))) if !chosen.is_empty() => Some(removal(html, whole)),
            _ => None,
        }
    };
    options.iter().enumerate().filter_map(edit).collect()
}

/// The text of the option whose content starts `html`, which is its value if it has no other.
fn label(html: &str) -> String {
    let (mut text, mut rest) = (String::new(), html);
    for (before, tag, after) in tags(html) {
        text.push_str(before);
        let name = element_name(tag.trim_start_matches(['<', '/'])).to_ascii_lowercase();
        rest = if matches!(&*name, "option" | "optgroup" | "select" | "hr") { "" } else { after };
        if rest.is_empty() {
            break;
        }
    }
    decoded(&(text + rest)).split_ascii_whitespace().collect::<Vec<_>>().join(" ")
}
