//! The one spelling that all ways of writing a name share.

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
