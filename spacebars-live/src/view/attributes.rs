//! What differs between two renderings of a start tag.

use spacebars_core::print::rendered::attributes;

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
