//! A view's HTML, with the comments by which the client finds its places.
//!
//! A fragment's *parts* are its values, fragments, lists and elements with tags, and a list's parts
//! are its items. A *path* is a series of part numbers. Each comment holds its place's whole path,
//! from `0` for the view, so it stays right whatever other scripts remove or copy.
//!
//! | Comment | Stands |
//! |---|---|
//! | `sb:SOURCE` | Before the view, with where its patches come from |
//! | `sb(PATH`, `sb)PATH` | Around a value |
//! | `sb{PATH SHAPE.KEY`, `sb}PATH` | Around a fragment, or a list (no shape or key) |
//! | `sb@PATH NAME ATTRIBUTES` | Before an element with tags in its start tag |
//! | `sb#PATH NAME ATTRIBUTES` | In place of `sb@`, if the element's text has tags |
//! | `sb^` | Where the string output would lose a line feed |
//! | `sb=` | Before the `sb@` of a field whose value the template computes |
//! | `sb?` | In place of `sb=`, if a map may hold the value |

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use spacebars_core::print::controls::{Audience, show_values};
use spacebars_core::print::rendered::{attributes, element_name, tags};

use super::entries::Entry;
use super::shape::{Piece, pieces};
use super::wire::{Shapes, key_label, shape_label, value_html};

/// What is encoded in a view's source. That includes `-`, which could end the comment.
const ENCODED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'_').remove(b'~');

pub(crate) fn html(root: Entry<'_>, shapes: &Shapes, source: &str) -> String {
    let mut html = format!("<!--sb:{}-->", utf8_percent_encode(source, ENCODED));
    write(root, "0", shapes, &mut html);
    let has_controls = html.contains("<select") || html.contains("<textarea");
    has_controls.then(|| show_values(&html, Audience::Live)).flatten().unwrap_or(html)
}

fn write(entry: Entry<'_>, path: &str, shapes: &Shapes, out: &mut String) {
    let entry = entry.content();
    match entry.shape() {
        Some(id) => {
            out.extend([
                "<!--sb{",
                path,
                " ",
                &shape_label(id),
                ".",
                &key_label(entry.key()),
                "-->",
            ]);
            fragment(entry, shapes.get(&id).map_or("", |shape| shape), path, shapes, out);
        }
        None if entry.is_list() => {
            out.extend(["<!--sb{", path, " .-->"]);
            for (number, item) in entry.entries().enumerate() {
                write(item, &format!("{path}.{number}"), shapes, out);
            }
        }
        None => {
            let html = value_html(entry.text);
            return out.extend(["<!--sb(", path, "-->", &html, "<!--sb)", path, "-->"]);
        }
    }
    out.extend(["<!--sb}", path, "-->"]);
}

fn fragment(entry: Entry<'_>, shape: &str, path: &str, shapes: &Shapes, out: &mut String) {
    let mut slots = entry.entries();
    let mut pieces = pieces(shape);
    let mut paths = (0..).map(|number: usize| format!("{path}.{number}"));
    while let Some(piece) = pieces.next() {
        match piece {
            Piece::Text(text) => out.push_str(text),
            Piece::Value => out.extend(slots.next().map(|slot| slot.text)),
            Piece::Range => {
                if let Some((slot, path)) = slots.next().zip(paths.next()) {
                    write(slot, &path, shapes, out);
                }
            }
            Piece::StartTag(has_text) => {
                let group = pieces.by_ref().take_while(|piece| *piece != Piece::EndOfGroup);
                let texts = group.filter_map(|piece| match piece {
                    Piece::Text(text) => Some(text),
                    _ => slots.next().map(|slot| slot.text),
                });
                let tag: String = texts.collect();
                let path = paths.next().unwrap_or_default();
                let kind = if has_text { "<!--sb#" } else { "<!--sb@" };
                out.extend([kind, &path, " ", &description(&tag), "-->", &tag]);
            }
            Piece::Hint(mark) => out.extend(["<!--sb", mark, "-->"]),
            Piece::ElementText | Piece::EndOfGroup => {}
        }
    }
}

/// What tells the element from its neighbours, and our classes and styles from those that other
/// scripts add before the client starts.
fn description(tag: &str) -> String {
    let mut description = element_name(tag).to_owned();
    for (name, whole) in attributes(tag) {
        let is_whole = ["id", "class", "style"].iter().any(|own| own.eq_ignore_ascii_case(name));
        description.extend([" ", if is_whole { whole } else { name }]);
    }
    description.replace('<', "&lt;").replace('>', "&gt;")
}

/// Each tag of marked `html`, with the keys of the list items that have begun in it and are still
/// open.
pub(crate) fn tags_in_rows(html: &str) -> impl Iterator<Item = (&str, String)> {
    let mut open = Vec::new();
    tags(html).filter_map(move |(_, tag, after)| {
        if !tag.is_empty() {
            return Some((tag, open.concat()));
        }
        let before = html[..html.len() - after.len()].trim_end_matches("-->");
        let comment = before.rsplit_once("<!--").map_or("", |(_, comment)| comment);
        if comment.starts_with("sb{") {
            open.push(comment.rsplit_once('.').map_or("", |(_, key)| key));
        } else if comment.starts_with("sb}") {
            open.pop();
        }
        None
    })
}

pub(crate) fn is_field(tag: &str) -> bool {
    ["input", "select", "textarea"].iter().any(|name| element_name(tag).eq_ignore_ascii_case(name))
}
