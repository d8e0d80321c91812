//! Reads the tags of HTML that has been rendered.

use std::borrow::Cow;

/// The name of the element that `tag` starts.
pub fn element_name(tag: &str) -> &str {
    let ends = |c: char| c.is_ascii_whitespace() || matches!(c, '/' | '>');
    tag.trim_start_matches('<').split(ends).next().unwrap_or_default()
}

/// The tag that `html` starts with, and what follows it.
pub fn split_tag(html: &str) -> Option<(&str, &str)> {
    let (mut quote, mut last) = (None, b'<');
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
    let is_space = |c: char| c.is_ascii_whitespace();
    let mut rest = tag.strip_suffix('>').unwrap_or(tag).trim_start_matches(|c| !is_space(c));
    std::iter::from_fn(move || {
        let start = rest.trim_start_matches(|c| is_space(c) || c == '/');
        let first = start.chars().next()?.len_utf8();
        let after_name =
            start[first..].trim_start_matches(|c| !is_space(c) && c != '=' && c != '/');
        rest = match after_name
            .trim_start_matches(is_space)
            .strip_prefix('=')
            .map(|value| value.trim_start_matches(is_space))
        {
            Some(value) if value.starts_with(['"', '\'']) => {
                value[1..].split_once(&value[..1]).map_or("", |(_, after)| after)
            }
            Some(value) => value.trim_start_matches(|c| !is_space(c)),
            None => after_name,
        };
        Some((&start[..start.len() - after_name.len()], &start[..start.len() - rest.len()]))
    })
}

/// Each tag of `html`, between the text before it and all that follows it.
pub fn tags(mut html: &str) -> impl Iterator<Item = (&str, &str, &str)> {
    let starts_tag =
        |rest: &str| rest.starts_with(|c: char| c.is_ascii_alphabetic() || matches!(c, '/' | '!'));
    std::iter::from_fn(move || {
        let (start, _) = html.match_indices('<').find(|(at, _)| starts_tag(&html[at + 1..]))?;
        let (text, rest) = html.split_at(start);
        let comment = rest.starts_with("<!--").then(|| rest.split_once("-->")).flatten();
        let (tag, after) = comment.map(|(_, after)| ("", after)).or_else(|| split_tag(rest))?;
        // Whatever these hold is text.
        let end = ["</script", "</style", "</textarea"]
            .into_iter()
            .find(|end| end[2..].eq_ignore_ascii_case(element_name(tag)))
            .map(|end| after.find(end));
        html = &after[end.flatten().unwrap_or(0)..];
        Some((text, tag, after))
    })
}

/// `html` with its character references decoded.
pub fn decoded(html: &str) -> Cow<'_, str> {
    let mut pieces = html.split('&');
    let mut text = Cow::Borrowed(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.split_once(';').and_then(|(name, rest)| Some((reference(name)?, rest))) {
            Some((characters, rest)) => text.to_mut().extend([&characters, rest]),
            None => text.to_mut().extend(["&", piece]),
        }
    }
    text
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
    let value = whole[name.len()..].trim_start().trim_start_matches('=').trim_start();
    let is_quoted = value.starts_with(['"', '\'']);
    if is_quoted { value.get(1..value.len() - 1).unwrap_or_default() } else { value }
}

/// The same, decoded.
pub fn value_of<'t>(attribute: (&str, &'t str)) -> Cow<'t, str> {
    decoded(written_value(attribute))
}

/// The value of the attribute `wanted`.
pub fn attribute(tag: &str, wanted: &str) -> Option<String> {
    attributes(tag)
        .find(|(name, _)| name.eq_ignore_ascii_case(wanted))
        .map(|own| value_of(own).into_owned())
}
