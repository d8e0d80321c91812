//! Character references such as `&amp;` and `&#65;`.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::LazyLock;

/// The length of `&middot`, the longest reference that browsers read without its `;`.
const LONGEST_LEGACY: usize = 7;

static NAMED: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    entities::ENTITIES.iter().map(|entity| (entity.entity, entity.characters)).collect()
});

fn named(reference: &str) -> Option<&'static str> {
    match reference {
        // Most templates need no others, and so never build the table.
        "&amp;" => Some("&"),
        "&lt;" => Some("<"),
        "&gt;" => Some(">"),
        "&quot;" => Some("\""),
        "&nbsp;" => Some("\u{a0}"),
        _ => NAMED.get(reference).copied(),
    }
}

/// Where a reference stands. In an attribute, fewer are read without their `;`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Within {
    Text,
    Attribute,
}

/// A reference that is wrong.
pub(crate) struct BadReference {
    pub start: usize,
    pub length: usize,
    pub message: String,
    pub help: String,
}

/// `text` with its references decoded.
pub(crate) fn decode(text: &str, within: Within) -> Result<Cow<'_, str>, BadReference> {
    if crate::scan::before(text, b'&') == text.len() {
        return Ok(Cow::Borrowed(text));
    }
    let mut decoded = String::new();
    let mut done = 0;
    for (start, _) in text.match_indices('&') {
        let fault = |(length, message, help)| BadReference { start, length, message, help };
        if let Some((length, characters)) = reference(&text[start..], within).map_err(fault)? {
            decoded.push_str(&text[done..start]);
            decoded.push_str(&characters);
            done = start + length;
        }
    }
    Ok(if done == 0 { Cow::Borrowed(text) } else { Cow::Owned(decoded + &text[done..]) })
}

/// A reference's length and meaning, nothing for an `&` that HTML leaves alone, or a fault.
type Reference = Result<Option<(usize, String)>, (usize, String, String)>;

fn reference(text: &str, within: Within) -> Reference {
    let is_numeric = text[1..].starts_with('#');
    let after =
        text[1 + usize::from(is_numeric)..].trim_start_matches(|c: char| c.is_ascii_alphanumeric());
    let name = &text[..text.len() - after.len()];
    let literal = "write `&amp;` for an ampersand";
    if name.len() <= 1 + usize::from(is_numeric) {
        return Ok(None);
    }
    if after.starts_with(';') {
        let whole = &text[..=name.len()];
        let characters = if is_numeric {
            numeric(&name[2..]).map(String::from)
        } else {
            named(whole).map(str::to_owned)
        };
        return characters.map(|characters| Some((whole.len(), characters))).ok_or_else(|| {
            let near = crate::nearest(
                whole,
                entities::ENTITIES
                    .iter()
                    .map(|entity| entity.entity)
                    .filter(|known| known.ends_with(';') && !is_numeric),
            );
            let help = near.map_or_else(
                || literal.to_owned(),
                |near| format!("did you mean `{near}`? If not, {literal}"),
            );
            (whole.len(), format!("`{whole}` is not a character reference"), help)
        });
    }
    let decoded_part = if is_numeric {
        Some(name).filter(|name| {
            name[2..].starts_with(|c: char| c.is_ascii_digit() || c == 'x' || c == 'X')
        })
    } else if within == Within::Attribute {
        Some(name).filter(|name| !after.starts_with('=') && named(name).is_some())
    } else {
        (3..=name.len().min(LONGEST_LEGACY))
            .map(|length| &name[..length])
            .rfind(|start| named(start).is_some())
    };
    match decoded_part {
        Some(part) => Err((
            part.len(),
            format!("browsers read `{part}` as a character reference"),
            format!("write `{part};` for that character, or `&amp;` for an ampersand"),
        )),
        None => Ok(None),
    }
}

fn numeric(digits: &str) -> Option<char> {
    let code = match digits.strip_prefix(['x', 'X']) {
        Some(hex) => u32::from_str_radix(hex, 16),
        None => digits.parse(),
    };
    char::from_u32(code.ok()?).filter(|c| *c != '\0')
}

/// Where the reference starts that `text` ends in the middle of, which a value could complete.
pub(crate) fn unfinished(text: &str) -> Option<usize> {
    let before = text.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '#');
    before.strip_suffix('&').map(str::len)
}

/// Whether some reference starts with `start`, which is an `&` and letters, digits or `#`.
pub(crate) fn could_become_one(start: &str) -> bool {
    start.starts_with("&#")
        || entities::ENTITIES.iter().any(|entity| entity.entity.starts_with(start))
}
