//! Facts about XML: its references, its doctype, and the namespaces in which browsers run script.

use std::fmt::Write;

use spacebars_shared::xml::{is_allowed, is_name};

use super::references::{self, Within};

const BROWSERS: [&str; 3] = [
    "http://www.w3.org/1999/xhtml",
    "http://www.w3.org/2000/svg",
    "http://www.w3.org/1998/Math/MathML",
];
/// A stylesheet's elements of no namespace may become HTML.
pub(crate) const XSLT: &str = "http://www.w3.org/1999/XSL/Transform";

pub(crate) fn is_for_browsers(namespace: &str) -> bool {
    BROWSERS.contains(&namespace)
}

/// Fixed `text` with the same meaning, but well formed. Otherwise the offset of an entity that
/// neither HTML nor the `doctype` has.
pub(crate) fn well_formed(text: &str, doctype: &str) -> Result<String, usize> {
    let mut spelled = String::new();
    let mut done = 0;
    for (at, c) in text.char_indices() {
        let name = || {
            text[at + 1..]
                .split_once(';')
                .map(|(name, _)| name)
                .filter(|name| is_name(name) || name.starts_with('#'))
        };
        match c {
            _ if at < done => {}
            '<' => spelled.push_str("&lt;"),
            // What stands before the text may end in `]]`.
            '>' if matches!(&text[..at], "" | "]") || text[..at].ends_with("]]") => {
                spelled.push_str("&gt;")
            }
            '&' if let Some(name) = name() => {
                done = at + name.len() + 2;
                reference(&text[at..done], doctype, &mut spelled).ok_or(at)?;
            }
            '&' => spelled.push_str("&amp;"),
            _ => spelled.push(if is_allowed(c) { c } else { char::REPLACEMENT_CHARACTER }),
        }
    }
    Ok(spelled)
}

/// Writes the reference `whole`, by number if only HTML has its name.
fn reference(whole: &str, doctype: &str, out: &mut String) -> Option<()> {
    let name = &whole[1..whole.len() - 1];
    let mut declared =
        doctype.split("<!ENTITY").skip(1).filter_map(|rest| rest.split_whitespace().next());
    if matches!(name, "amp" | "lt" | "gt" | "quot" | "apos") || declared.any(|own| own == name) {
        out.push_str(whole);
        return Some(());
    }
    match references::decode(whole, Within::Text).ok().filter(|decoded| decoded != whole) {
        Some(decoded) if !decoded.chars().all(is_allowed) => return None,
        Some(_) if name.starts_with('#') => out.push_str(&whole.replace('X', "x")),
        Some(decoded) => {
            decoded.chars().try_for_each(|c| write!(out, "&#{};", u32::from(c))).ok()?
        }
        // Another file may declare it.
        None if is_name(name) && (doctype.contains("SYSTEM") || doctype.contains("PUBLIC")) => {
            out.push_str(whole)
        }
        None => return None,
    }
    Some(())
}

/// Where the `>` of the doctype that starts `text` stands, after any declarations in it.
pub(crate) fn end_of_doctype(text: &str) -> Option<usize> {
    let mut at = 0;
    let mut is_inside = false;
    loop {
        at += text[at..].find(['"', '\'', '[', ']', '<', '>'])?;
        let rest = &text[at..];
        at += match rest.as_bytes()[0] {
            b'>' if !is_inside => return Some(at),
            b'"' | b'\'' => rest[1..].find(&rest[..1])? + 2,
            b'<' if rest.starts_with("<!--") => rest.find("-->")? + 3,
            byte => {
                is_inside = byte == b'[' || is_inside && byte != b']';
                1
            }
        };
    }
}
