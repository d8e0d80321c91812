//! Reads the tags of HTML that has been rendered.

use std::borrow::Cow;

/// `text`, from the first byte for which `is_stop` holds. That byte must start a character.
fn from_first(text: &str, is_stop: impl Fn(u8) -> bool) -> &str {
    &text[text.bytes().position(is_stop).unwrap_or(text.len())..]
}

/// The name of the element that `tag` starts.
pub fn element_name(tag: &str) -> &str {
    let name = tag.strip_prefix('<').unwrap_or(tag);
    let rest = from_first(name, |byte| byte.is_ascii_whitespace() || matches!(byte, b'/' | b'>'));
    &name[..name.len() - rest.len()]
}

/// The tag that `html` starts with, and what follows it.
pub fn split_tag(html: &str) -> Option<(&str, &str)> {
    let mut quote = None;
    let mut last = b'<';
    let end = html.bytes().position(|byte| {
        match (quote, byte) {
            (None, b'"' | b'\'') if last == b'=' => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
        last = if byte.is_ascii_whitespace() { last } else { byte };
        quote.is_none() && byte == b'>'
    })?;
    Some(html.split_at(end + 1))
}

/// Each attribute of `tag` with its name. The tag was checked, and its values escaped.
pub fn attributes(tag: &str) -> impl Iterator<Item = (&str, &str)> + Clone {
    let is_space = |byte: u8| byte.is_ascii_whitespace();
    let mut rest = from_first(tag.strip_suffix('>').unwrap_or(tag), is_space);
    std::iter::from_fn(move || {
        let start = from_first(rest, |byte| !is_space(byte) && byte != b'/');
        let first = start.chars().next()?.len_utf8();
        let after_name =
            from_first(&start[first..], |byte| is_space(byte) || matches!(byte, b'=' | b'/'));
        rest = match after_name.trim_ascii_start().strip_prefix('=').map(str::trim_ascii_start) {
            Some(value) if let [quote @ (b'"' | b'\''), ..] = *value.as_bytes() => {
                from_first(&value[1..], |byte| byte == quote).get(1..).unwrap_or_default()
            }
            Some(value) => from_first(value, is_space),
            None => after_name,
        };
        Some((&start[..start.len() - after_name.len()], &start[..start.len() - rest.len()]))
    })
}

/// Each tag of `html`, between the text before it and all that follows it.
pub fn tags(mut html: &str) -> impl Iterator<Item = (&str, &str, &str)> {
    let starts_tag = |two: &[u8]| {
        two[0] == b'<' && (two[1].is_ascii_alphabetic() || matches!(two[1], b'/' | b'!'))
    };
    std::iter::from_fn(move || {
        let (text, rest) = html.split_at(html.as_bytes().windows(2).position(starts_tag)?);
        let comment = rest.starts_with("<!--").then(|| rest.split_once("-->")).flatten();
        let (tag, after) = comment.map(|(_, after)| ("", after)).or_else(|| split_tag(rest))?;
        // Whatever these hold is text.
        let name = element_name(tag);
        let holds_text =
            ["script", "style", "textarea"].iter().any(|own| own.eq_ignore_ascii_case(name));
        let end = holds_text.then(|| end_tag(after, name));
        html = &after[end.flatten().unwrap_or(0)..];
        Some((text, tag, after))
    })
}

/// Where the first end tag of the element `name` starts in `html`.
pub fn end_tag(html: &str, name: &str) -> Option<usize> {
    let has_name = |at: &usize| {
        let rest = &html[at + 2..];
        let ends_name = |c: char| c.is_ascii_whitespace() || matches!(c, '/' | '>');
        rest.split_at_checked(name.len()).is_some_and(|(own, rest)| {
            own.eq_ignore_ascii_case(name) && rest.starts_with(ends_name)
        })
    };
    html.match_indices("</").map(|(at, _)| at).find(has_name)
}

/// `html` with its character references decoded.
pub fn decoded(html: &str) -> Cow<'_, str> {
    if from_first(html, |byte| byte == b'&').is_empty() {
        return html.into();
    }
    let mut pieces = html.split('&');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.split_once(';').and_then(|(name, rest)| Some((reference(name)?, rest))) {
            Some((characters, rest)) => text.extend([&characters, rest]),
            None => text.extend(["&", piece]),
        }
    }
    text.into()
}

/// What `&name;` stands for.
fn reference(name: &str) -> Option<String> {
    let code = match name.as_bytes() {
        b"amp" => Some('&'.into()),
        b"lt" => Some('<'.into()),
        b"gt" => Some('>'.into()),
        b"quot" => Some('"'.into()),
        [b'#', b'x' | b'X', ..] => u32::from_str_radix(&name[2..], 16).ok(),
        [b'#', ..] => name[1..].parse().ok(),
        _ => {
            let spelled = format!("&{name};");
            return Some(
                entities::ENTITIES.iter().find(|known| known.entity == spelled)?.characters.into(),
            );
        }
    };
    char::from_u32(code?).map(String::from)
}

/// The value of one of the [`attributes`], as it is written.
pub fn written_value<'t>((name, whole): (&str, &'t str)) -> &'t str {
    let value =
        from_first(&whole[name.len()..], |byte| byte != b'=' && !byte.is_ascii_whitespace());
    let is_quoted = value.starts_with(['"', '\'']);
    if is_quoted { value.get(1..value.len() - 1).unwrap_or_default() } else { value }
}

/// An attribute's value, without its quotes and with its character references decoded.
pub fn value_of<'t>(attribute: (&str, &'t str)) -> Cow<'t, str> {
    decoded(written_value(attribute))
}

/// The value of the attribute `wanted`.
pub fn attribute(tag: &str, wanted: &str) -> Option<String> {
    attributes(tag)
        .find(|(name, _)| name.eq_ignore_ascii_case(wanted))
        .map(|own| value_of(own).into_owned())
}
