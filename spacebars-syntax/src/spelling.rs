//! The one spelling that all ways of writing a name share, and the names that are never methods.

/// Methods that traits give to nearly every type, sorted. In a template these are always fields.
#[rustfmt::skip]
const UNIVERSAL_METHODS: &[&str] = &[
    "as_mut", "as_ref", "borrow", "borrow_mut", "clone", "clone_from", "clone_into", "cmp", "deref",
    "deref_mut", "drop", "eq", "fmt", "ge", "gt", "hash", "into", "into_future", "into_iter",
    "into_response", "le", "lt", "ne", "partial_cmp", "render", "render_async", "render_into",
    "serialize", "to_owned", "try_into", "type_id", "write_to",
];

/// Whether a method called `name` can be tried without meeting a trait's.
pub fn may_be_method(name: &str) -> bool {
    UNIVERSAL_METHODS.binary_search(&name).is_err() && !name.starts_with("__")
}

/// Whether `name` has only small ASCII letters and underscores, as most names do.
pub fn is_plain_word(name: &str) -> bool {
    let mut rest = name.as_bytes();
    while let [b'a'..=b'z' | b'_', more @ ..] = rest {
        rest = more;
    }
    rest.is_empty()
}

/// `pageTitle`, `PageTitle` and `page-title` become `page_title`; `homeURL` becomes `home_url`, and
/// `memberIDs` becomes `member_ids`.
pub fn snake_case(name: &str) -> String {
    if is_plain_word(name) {
        return name.to_owned();
    }
    let chars: Vec<char> = name.chars().collect();
    let mut snake = String::new();
    for (at, &c) in chars.iter().enumerate() {
        let before = at.checked_sub(1).map(|before| chars[before]);
        let ends_acronym = before.is_some_and(char::is_uppercase)
            && chars.get(at + 1).is_some_and(|next| next.is_lowercase())
            && !ends_in_plural(&chars[at..]);
        if c.is_uppercase()
            && (ends_acronym
                || before.is_some_and(|before| before.is_lowercase() || before.is_numeric()))
        {
            snake.push('_');
        }
        if c == '-' { snake.push('_') } else { snake.extend(c.to_lowercase()) }
    }
    snake
}

/// Whether `rest`, which starts at an acronym's last capital, goes on with a plural's `s`.
fn ends_in_plural(rest: &[char]) -> bool {
    match rest {
        [_, 's'] => true,
        // These are words of their own, as in `saveURLAsFile`.
        ['A' | 'I' | 'O' | 'U', 's', ..] => false,
        [_, 's', next, ..] => !next.is_lowercase(),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_universal_method_is_found() {
        assert!(!UNIVERSAL_METHODS.iter().any(|name| may_be_method(name)));
    }
}
