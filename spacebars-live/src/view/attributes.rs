//! Reads rendered start tags, and what differs between two renderings of one.

/// The name of the element that `tag` starts.
pub(crate) fn element_name(tag: &str) -> &str {
    let ends = |c: char| c.is_ascii_whitespace() || matches!(c, '/' | '>');
    tag.trim_start_matches('<').split(ends).next().unwrap_or_default()
}

/// The tag that `html` starts with, and what follows it.
pub(crate) fn split_tag(html: &str) -> Option<(&str, &str)> {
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
pub(crate) fn attributes(tag: &str) -> impl Iterator<Item = (&str, &str)> + Clone {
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

/// What the escapers write.
const REFERENCES: [(&str, &str); 8] = [
    ("&lt;", "<"),
    ("&gt;", ">"),
    ("&quot;", "\""),
    ("&#x27;", "'"),
    ("&#39;", "'"),
    ("&#x60;", "`"),
    ("&#x3D;", "="),
    ("&amp;", "&"),
];

/// Each tag of `html`, between the text before it and all that follows it.
pub(crate) fn tags(mut html: &str) -> impl Iterator<Item = (&str, &str, &str)> {
    let starts_tag =
        |rest: &str| rest.starts_with(|c: char| c.is_ascii_alphabetic() || matches!(c, '/' | '!'));
    std::iter::from_fn(move || {
        let (start, _) = html.match_indices('<').find(|(at, _)| starts_tag(&html[at + 1..]))?;
        let (text, rest) = html.split_at(start);
        let comment = rest.starts_with("<!--").then(|| rest.split_once("-->")).flatten();
        let (tag, after) = comment.map(|(_, after)| ("", after)).or_else(|| split_tag(rest))?;
        // Whatever these hold is text.
        let name = element_name(tag).to_ascii_lowercase();
        let end =
            matches!(name.as_str(), "script" | "style").then(|| after.find(&format!("</{name}")));
        html = &after[end.flatten().unwrap_or(0)..];
        Some((text, tag, after))
    })
}

pub(crate) fn decoded(html: &str) -> String {
    REFERENCES
        .iter()
        .fold(html.to_owned(), |text, (reference, plain)| text.replace(reference, plain))
}

pub(crate) fn value_of((name, whole): (&str, &str)) -> String {
    let value = whole[name.len()..].trim_start().trim_start_matches('=').trim_start();
    let is_quoted = value.starts_with(['"', '\'']);
    decoded(if is_quoted { value.get(1..value.len() - 1).unwrap_or_default() } else { value })
}

/// The value of the attribute `wanted`.
pub(crate) fn attribute(tag: &str, wanted: &str) -> Option<String> {
    attributes(tag).find(|(name, _)| name.eq_ignore_ascii_case(wanted)).map(value_of)
}

/// The attributes to set, as HTML, and the names of those to remove.
pub(crate) fn changes<'a>(old: &'a str, new: &'a str) -> (String, Vec<&'a str>) {
    // As in a browser, the first of a name counts.
    let find = |tag: &'a str, name: &str| {
        attributes(tag).find(|(other, _)| other.eq_ignore_ascii_case(name)).map(|(_, whole)| whole)
    };
    let set: Vec<&str> = attributes(new)
        .filter(|(name, _)| find(old, name) != find(new, name))
        .map(|(_, whole)| whole)
        .collect();
    (
        set.join(" "),
        attributes(old).map(|(name, _)| name).filter(|name| find(new, name).is_none()).collect(),
    )
}

#[cfg(test)]
mod tests {
    use super::changes;

    #[test]
    fn only_what_differs_is_listed() {
        let old = r#"<a id=k class = 'a "b' title="x>y" hidden/>"#;
        let new = r#"<a id=k class = 'c' title="x>y" lang="en" />"#;
        assert_eq!(changes(old, new), (r#"class = 'c' lang="en""#.to_owned(), vec!["hidden"]));
        assert_eq!(changes(old, old), (String::new(), vec![]));
    }
}
